//! Only the right module, with each channel in its own slot and both of one build, starts (3.8.1).

use std::time::Duration;

use bpac_hdl::{FarEnd, Line, Module};
use bpac_sim::{Model, Rack, Setup, World};

use crate::{shows, start, work};

/// Every bitstream that could end up in a socket. The third pair differs only in a setting.
fn channels() -> Vec<(Module, usize, Model)> {
    let mut other_build = Module::new(Line::Single);
    other_build.timing.tar1_hold += Duration::from_secs(1);
    let mut all = Vec::new();
    for module in [
        Module::new(Line::Single),
        Module::new(Line::Double),
        other_build,
    ] {
        let models = Rack::of(&module)
            .models()
            .unwrap_or_else(|error| panic!("{error}"));
        all.extend(
            models
                .into_iter()
                .enumerate()
                .map(|(channel, model)| (module.clone(), channel, model)),
        );
    }
    all
}

#[test]
fn only_the_right_pairing_ever_starts() {
    let channels = channels();
    let mut started = 0;
    for &line in Line::ALL {
        let rack = Rack::of(&Module::new(line));
        for (a, b) in channels
            .iter()
            .flat_map(|a| channels.iter().map(move |b| (a, b)))
        {
            let right = a.0 == b.0 && a.0.line == line && (a.1, b.1) == (0, 1);
            let case = format!(
                "{} rack with {:?} in slot A and {:?} in slot B",
                line.name(),
                (&a.0, a.1),
                (&b.0, b.1)
            );
            let models = [[a.2.clone(), b.2.clone()], rack.models().unwrap()];
            let mut world = World::new(&rack, models, &Setup::default());
            // A driver takes 10 ms to pick and a lamp lasts a logic cycle, so neither slips between samples.
            for sample in 0..400 {
                work(
                    &mut world,
                    if sample % 125 == 75 {
                        "X tap START"
                    } else {
                        ""
                    },
                    8,
                );
                if !right {
                    assert_eq!(shows(&world, "X OUTPUTS"), "off", "{case}");
                    assert!(
                        ["X FAULT(A)", "X FAULT(B)"]
                            .iter()
                            .all(|name| shows(&world, name) != "none"),
                        "{case}"
                    );
                }
            }
            assert_eq!(shows(&world, "X MODULE") == "running", right, "{case}");
            assert_eq!(shows(&world, "X OUTPUTS") == "on", right, "{case}");
            started += usize::from(right);
        }
    }
    assert_eq!(started, 3);
}

/// Each channel must find for itself that it is in the wrong place, whatever its partner is. The
/// build for a relay rack must not pass for plain single line, nor the other way.
#[test]
fn every_kind_refuses_every_other_rack_and_slot() {
    let (mut kinds, mut for_a_rack) = (Module::kinds(), Module::new(Line::Single));
    for_a_rack.options.far_end = FarEnd::RelayRack;
    kinds.push(for_a_rack);
    for (keyed_for, module) in kinds.iter().flat_map(|a| kinds.iter().map(move |b| (a, b))) {
        let [a, b] = Rack::of(module)
            .models()
            .unwrap_or_else(|error| panic!("{error}"));
        let swapped_at_y = [[a.clone(), b.clone()], [b, a]];
        let mut world = World::new(&Rack::of(keyed_for), swapped_at_y, &Setup::default());
        start(&mut world);
        let case = format!("{} in a {} rack", module.title(), keyed_for.title());
        let at_x = if keyed_for == module {
            "none"
        } else {
            "keying"
        };
        assert_eq!(shows(&world, "X FAULT"), at_x, "{case}");
        assert_eq!(shows(&world, "Y FAULT"), "keying", "{case}, swapped");
        assert_eq!(
            shows(&world, "X OUTPUTS") == "on",
            keyed_for == module,
            "{case}"
        );
    }
}
