//! The two channels of the further kinds never differ: from each step of a train's journey, staff
//! and trains do anything at all, with bounce and 200 ppm between the clocks.

use bpac_hdl::{Line, Module};
use bpac_sim::{Setup, World};
use fastrand::Rng;

use crate::workings::{further_kinds, mirrored, train};
use crate::{powered_module, shows, work};

const ACTIONS_FROM_EACH_STEP: usize = 80;

/// Things that can be worked, each with its positions. One that is repeated is the likelier.
type Things = &'static [(&'static str, &'static str)];

const ANYWHERE: Things = &[
    ("X SM-KEY", "out, in, in"),
    ("X LSS-CONTROL", "reverse, normal"),
    ("X HOME-CONTROL", "reverse, normal, normal"),
    ("X HSAT", "occupied, clear"),
    ("link", "fail, ok, ok, ok, ok"),
];
const PANEL: Things = &[
    (
        "X",
        "press BELL TGT, press BELL CANCEL, release BELL TGT CANCEL",
    ),
    ("X", "press CO-OP, release CO-OP, tap ACKN"),
    ("X HSBT", "occupied, clear"),
    ("X SHUNT-RELEASE-KEY", "in, out, out, out"),
    ("X SHUNT-KEY", "out, in, in"),
];
const WHOLE_LINE: Things = &[("X-Y", "occupied, clear, clear")];
const INTERMEDIATE_BLOCK: Things = &[
    ("X-IB", "occupied, clear, clear"),
    ("X AZTR(F)", "down, up, up, up"),
    ("X DIRECTION", "going, coming, centre"),
    ("X IBS-CONTROL", "reverse, normal"),
];
const SIDING_KEYS: Things = &[
    ("X", "press SCK, release SCK"),
    ("X SLIP-KEY", "out, in"),
    ("X CATCH-KEY", "out, in"),
];
const INSTRUMENT: Things = &[
    ("X", "press PLUNGER, press PLUNGER, release PLUNGER"),
    ("X COMMUTATOR", "line-clear, line-closed, train-on-line"),
    ("X COMMUTATOR", "line-clear, line-closed"),
];

fn things(module: &Module) -> Vec<(&'static str, &'static str)> {
    let options = module.options;
    let mut things = ANYWHERE.to_vec();
    things.extend(if module.line == Line::Sge {
        INSTRUMENT
    } else {
        PANEL
    });
    things.extend(if options.intermediate_block {
        INTERMEDIATE_BLOCK
    } else {
        WHOLE_LINE
    });
    things.extend(if options.siding_keys {
        SIDING_KEYS
    } else {
        &[]
    });
    things
}

fn meddle(module: &Module, mut world: World, rng: &mut Rng) {
    let things = things(module);
    let mut done = Vec::new();
    for _ in 0..ACTIONS_FROM_EACH_STEP {
        let (thing, positions) = rng.choice(&things).unwrap();
        let position = rng
            .choice(positions.split(", ").collect::<Vec<_>>())
            .unwrap();
        let action = format!("{thing} {position}");
        let action = if rng.bool() {
            mirrored(&action)
        } else {
            action
        };
        let longest = if rng.bool() { 60 } else { 700 };
        let millis = rng.u64(..longest);
        work(&mut world, &action, millis);
        done.push((action, millis));
        for fault in ["X FAULT", "Y FAULT"] {
            assert_eq!(shows(&world, fault), "none", "{}: {done:?}", module.name());
        }
    }
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn meddling_shuts_no_further_kind_down() {
    for module in further_kinds() {
        let mut setup = Setup::default();
        setup.clock_ppm = [[100, -100], [-100, 100]];
        let mut rng = Rng::with_seed(module.code().into());
        let mut world = powered_module(&module, &setup);
        world.start_up();
        let mut cleared = false;
        for (actions, seconds) in train(&module) {
            work(&mut world, actions, seconds * 1000);
            cleared |= shows(&world, "X LSS") == "green";
            meddle(&module, world.clone(), &mut rng);
        }
        assert!(cleared, "{}: the train never had its signal", module.name());
    }
}
