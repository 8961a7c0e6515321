//! The sentences of trains, and the settings' arithmetic against the simulation.

use std::time::Duration;

use bpac_hdl::{Line, Module};
use bpac_sim::World;
use bpac_sim::inside::{Delays, ticks};
use bpac_sim::railway::{Distance, Geometry, Speed, Survey};

use crate::{read, shows, work};

/// Across a logic cycle, in milliseconds.
const PHASES: [u64; 4] = [0, 4, 8, 12];

fn survey(section: f64, [hsat, hsbt]: [f64; 2], head: f64, [pick, drop]: [u64; 2]) -> Survey {
    Survey {
        geometry: Geometry {
            section_length: Distance::from_metres(section),
            hsat_length: Distance::from_metres(hsat),
            hsbt_length: Distance::from_metres(hsbt),
            counting_head: Distance::from_metres(head),
        },
        relay_pick: Duration::from_millis(pick),
        relay_drop: Duration::from_millis(drop),
        ..Survey::default()
    }
}

/// In how many of the phases the survey's fastest, shortest train is seen to arrive.
fn arrivals(module: &Module, survey: &Survey) -> usize {
    let mut ready = World::at_rest(module).unwrap();
    ready.set_geometry(&survey.geometry);
    ready.set_delays(Delays {
        pick: ticks(survey.relay_pick),
        drop: ticks(survey.relay_drop),
        ..Delays::default()
    });
    if module.line == Line::Sge {
        work(&mut ready, "Y SM-KEY in; Y press PLUNGER", 300);
        work(&mut ready, "Y COMMUTATOR line-clear", 1000);
        work(&mut ready, "Y COMMUTATOR train-on-line", 1000);
    } else {
        work(&mut ready, "X SM-KEY in; X press BELL TGT", 3000);
        work(&mut ready, "X release BELL TGT", 1000);
    }
    assert_eq!(shows(&ready, "Y TCFR"), "up");
    let (length, speed) = (survey.shortest_train, survey.fastest_train);
    let metres = survey.geometry.course(false).end() + length.metres();
    let journey = (1000.0 * metres / speed.metres_per_second()) as u64;
    let arrives = |&phase: &u64| {
        let mut world = ready.clone();
        work(&mut world, "Y HOME-CONTROL reverse", phase);
        let train = format!("X-Y train {length} at {speed}");
        work(&mut world, &train, journey + 500);
        work(&mut world, "Y HOME-CONTROL normal", 1500);
        shows(&world, "Y TCFR") == "down"
    };
    PHASES.into_iter().filter(arrives).count()
}

/// The fastest train that is accepted is always seen. One that is a little faster never is.
#[test]
fn the_settings_arithmetic_is_that_of_the_logic() {
    let (double, sge) = (Module::new(Line::Double), Module::new(Line::Sge));
    let mut long_journey = double.clone();
    long_journey.timing.tar1_hold = Duration::from_millis(100);
    long_journey.timing.occupation_time = Duration::from_secs(6);
    let short_train = |survey| Survey {
        shortest_train: Distance::from_metres(2.0),
        ..survey
    };
    #[rustfmt::skip]
    let cases = [
        (&double, survey(250.0, [13.0, 26.0], 0.0, [150, 200]), "hsat_length", 1.28),
        (&double, survey(250.0, [26.0, 13.0], 0.0, [400, 30]), "hsbt_length", 1.22),
        (&double, short_train(survey(250.0, [26.0, 13.0], 0.0, [30, 200])), "hsbt_length", 1.28),
        (&sge, short_train(survey(250.0, [13.0, 13.0], 0.0, [30, 200])), "hsat_length", 1.2),
        (&long_journey, survey(200.0, [26.0, 26.0], 0.0, [150, 200]), "section_length", 1.02),
        (&long_journey, survey(250.0, [26.0, 26.0], -60.0, [30, 200]), "section_length", 1.02),
    ];
    for (module, survey, key, too_fast) in cases {
        let at = |kmh| Survey {
            fastest_train: Speed::from_kmh(kmh),
            ..survey
        };
        let mut speeds = (1..=2000).rev().map(|tenths| f64::from(tenths) / 10.0);
        let limit = speeds.find(|&it| at(it).check(module).is_ok()).unwrap();
        assert_eq!(at(limit + 0.1).check(module).unwrap_err().keys[1], key);
        assert_eq!(arrivals(module, &at(limit)), PHASES.len(), "{survey:?}");
        // The limit of 200 km/h is the sentences' own.
        let faster = at((limit * too_fast).min(200.0));
        assert!(arrivals(module, &faster) < PHASES.len(), "{survey:?}");
    }

    let with_pick = |pick| survey(400.0, [26.0, 26.0], 0.0, [pick, 30]);
    assert!(with_pick(236).check(&long_journey).is_ok());
    assert_eq!(arrivals(&long_journey, &with_pick(236)), PHASES.len());
    let unseen = with_pick(237).check(&long_journey).unwrap_err();
    assert_eq!(unseen.keys[0], "tar1_hold");
    assert_eq!(arrivals(&long_journey, &with_pick(400)), 0);
}

fn table(heading: &str, sentences: &str) -> String {
    format!("line = 'single'\n{heading}\n[[step]]\ndo = [{sentences}]\nsee = 'X LSS red'")
}

#[test]
fn a_train_reads_as_people_type_it() {
    let actions = |sentences| {
        let scenario = read(table("", sentences)).unwrap();
        scenario.actions().next().unwrap().0.to_vec()
    };
    assert_eq!(
        actions("'x y TRAIN 0.5KM at 160KMPH', 'x–y leading-train push-back AT 7.5 kph'"),
        actions("'X-Y train 500 m at 160 km/h', 'X-Y leading train push back at 7.5 km/h'")
    );
}

#[test]
fn a_train_that_cannot_be_is_refused_with_the_cause() {
    let ibs = "intermediate_block = true";
    for (heading, sentence, cause) in [
        ("", "X-Y train 751 m at 9 km/h", "from 2 m to 750 m"),
        ("", "X-Y train 15 m at 0 km/h", "from 1 km/h to 200 km/h"),
        ("", "X-Y train 15 m at 60 mph", "a number and km/h"),
        ("", "X-Y train 15 m", "the speed comes next"),
        ("", "X-Y train 15 m at 9 km/h with 1 axles", "from 2 to"),
        ("", "X-Y train stop", "no train has left X"),
        ("", "X-Y train reverse", "known here: stop"),
        ("", "X-Y train stop at IBS", "has no IB signal"),
        (ibs, "X-IB train 15 m at 9 km/h", "the whole line"),
        ("hsat_length = '12 m'", "X tap BELL", "from 13 m to 1000 m"),
    ] {
        let text = table(heading, &format!("'{sentence}'"));
        let error = read(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
