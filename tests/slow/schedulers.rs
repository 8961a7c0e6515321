//! The rearranged clock edge and the memoised model do just what Verilator's own scheduler does, on
//! every kind of module.

use std::time::Duration;

use bpac_hdl::{Channel, Line, Module};
use bpac_sim::{Circuit, Compiler, Rack, Scheduler, Setup, Station, World};
use fastrand::Rng;
use rayon::prelude::*;

type Steps = &'static [(&'static str, u64)];

const DIRECTION: Steps = &[(
    "X SM-KEY in; Y SM-KEY in; X DIRECTION going; Y DIRECTION coming",
    5000,
)];
const PANEL: Steps = &[
    ("X SM-KEY in; Y SM-KEY in; X press BELL TGT", 2500),
    ("X release BELL TGT; X LSS-CONTROL reverse", 1000),
    (
        "X-Y occupied; X LSS-CONTROL normal; Y HOME-CONTROL reverse; Y HSAT occupied",
        1000,
    ),
    ("Y HSBT occupied; Y HSAT clear; X-Y clear", 1000),
    ("Y HSBT clear; Y HOME-CONTROL normal", 2500),
    ("X press BELL TGT", 2500),
    (
        "X release BELL TGT; X press CO-OP; Y press BELL CANCEL",
        2500,
    ),
];
const SGE: Steps = &[
    ("Y SM-KEY in; Y press PLUNGER", 500),
    ("Y COMMUTATOR line-clear", 1500),
    ("X LSS-CONTROL reverse", 1000),
    ("X-Y occupied; Y COMMUTATOR train-on-line", 2000),
];
const SIDING_KEYS: Steps = &[("Y press SCK", 500), ("Y CATCH-KEY out", 500)];
const FAILURES: Steps = &[(
    "X CLOCK(B) fast; Y FRAME(A) corrupted; Y HSATPR.front open",
    2500,
)];
/// Each has its own way through the core. They last long enough for a watchdog to run out.
const TROUBLES: [[&str; 2]; 11] = [
    ["HSATPR.back short", "HSATPR.back ok"],
    ["HSATPR.front open", "HSATPR.front ok"],
    ["HSATPR.front hum", "HSATPR.front ok"],
    ["HSAT occupied", "HSAT clear"],
    ["SUPPLY dip", "SM-KEY in"],
    ["CLOCK(B) fast 160 ppm", "CLOCK(B) slow 160 ppm"],
    ["CLOCK(A) fast 1500 ppm", "CLOCK(A) slow 1 ppm"],
    ["CLOCK(B) stopped", "CLOCK(B) fast 90 ppm"],
    ["PIN(A) hsatpr_front low", "PIN(A) hsatpr_front ok"],
    ["PIN(B) frame_in high", "PIN(B) frame_in ok"],
    ["FRAME(B) corrupted", "SM-KEY out"],
];

/// The plain world, the rearranged one and the memoised one.
struct LockStep {
    worlds: [World; 3],
    name: &'static str,
    /// By station and channel: the rearranged probes may follow the plain ones by two clocks.
    probes_lag: [[bool; 2]; 2],
}

impl LockStep {
    fn new(module: &Module) -> Self {
        let [plain, rearranged] = [Scheduler::Plain, Scheduler::Rearranged].map(|wanted| {
            let world = World::at_rest_with(module, wanted).unwrap();
            assert!(world.schedulers().all(|it| it == wanted), "{wanted:?}");
            world
        });
        Self {
            worlds: [plain, rearranged, World::at_rest_memoised(module).unwrap()],
            name: module.name(),
            probes_lag: Default::default(),
        }
    }

    /// Compares every level that each pin takes in each tick, and the inner relays.
    fn play(&mut self, actions: &str, ticks: u64) {
        for world in &mut self.worlds {
            actions.split(';').for_each(|it| world.act(it).unwrap());
        }
        let wiring = &self.worlds[0].rack().wiring;
        let (log, frame) = (wiring.output("event_log"), wiring.output("frame_out"));
        let lamps = !(wiring.vital | log | frame);
        for tick in 0..ticks {
            self.worlds.iter_mut().for_each(World::tick);
            for (station, channel) in [Station::X, Station::Y]
                .into_iter()
                .flat_map(|it| [(it, 0), (it, 1)])
            {
                let shown = |world: usize, pins: u64| {
                    let card = &self.worlds[world].site(station).card;
                    let socket = &card.sockets[channel];
                    let spans = [(socket.outputs, pins), (card.lamps, lamps)];
                    let spans =
                        spans.map(|(it, pins)| [it.now, it.any, it.all].map(|it| it & pins));
                    (spans, socket.clocks, card.drivers.picked)
                };
                let probes = (self.worlds.each_ref())
                    .map(|it| it.site(station).card.sockets[channel].probes.now);
                let lagged = &mut self.probes_lag[station as usize][channel];
                let lags_on = std::mem::replace(lagged, probes[0] != probes[1]) && *lagged;
                let place = (self.name, actions, tick, station, channel);
                assert_eq!(shown(0, !0), shown(1, !0), "rearranged: {place:?}");
                assert_eq!(shown(0, !log), shown(2, !log), "memoised: {place:?}");
                assert!(probes[1] == probes[2] && !lags_on, "{probes:x?}: {place:?}");
            }
        }
    }
}

fn gives_the_same_pins(module: &Module) {
    let mut all = LockStep::new(module);
    let (options, is_sge) = (module.options, module.line == Line::Sge);
    let parts = [
        (DIRECTION, options.intermediate_block),
        (PANEL, !is_sge),
        (SGE, is_sge),
        (SIDING_KEYS, options.siding_keys),
        (FAILURES, true),
    ];
    let section = if options.intermediate_block {
        "Y-IB"
    } else {
        "X-Y"
    };
    for &(actions, ticks) in parts.iter().filter(|it| it.1).flat_map(|it| it.0) {
        all.play(&actions.replace("X-Y", section), ticks);
    }
    let shown = ["Y TCFR", "Y FAULT(B)"].map(|it| all.worlds[0].shows(it).unwrap());
    assert_eq!(shown, ["up", "frame"], "{}", module.name());

    all.play("X CLOCK(B) fast 1 ppm; Y HSATPR.front ok", 1);
    let mut rng = Rng::with_seed(module.code().into());
    for [trouble, repair] in TROUBLES {
        all.play("X POWER off; Y POWER off", rng.u64(1..100));
        all.play("X POWER on; Y POWER on", rng.u64(1200..1500));
        assert_eq!(all.worlds[0].shows("X MODULE").unwrap(), "running");
        for station in ["X", "Y"] {
            all.play(&format!("{station} {trouble}"), rng.u64(1200..1500));
            all.play(&format!("{station} {repair}"), rng.u64(1..300));
        }
    }
}

#[test]
fn every_way_of_clocking_gives_the_same_pins() {
    Module::kinds().par_iter().for_each(gives_the_same_pins);
}

/// The memo takes it that only the verdict and the step read the uptime.
#[test]
#[should_panic(expected = "a look-up differs from the clocked Verilog")]
fn a_design_that_breaks_the_memos_assumption_is_found_out() {
    let (rack, compiler) = (Rack::of(&Module::new(Line::Sge)), Compiler::find().unwrap());
    let models = Channel::ALL.map(|channel| {
        let mut circuit = Circuit::from(&rack.designs[channel as usize]).memoised();
        let notched = "(slot[1] & ~(uptime[6] & (slot == 8'd50)))";
        circuit.verilog = circuit.verilog.replace("(slot[1])", notched);
        compiler.compile(circuit).unwrap()
    });
    let mut world = World::new(&rack, [models.clone(), models], &Setup::default());
    world.start_up();
    world.act("Y SM-KEY in").unwrap();
    world.act("Y press PLUNGER").unwrap();
    world.advance(Duration::from_secs(30));
}
