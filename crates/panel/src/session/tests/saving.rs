//! Whatever was done, the saved scenario passes, and its checks can fail.

use std::time::Duration;

use bpac_hdl::Line;
use bpac_sim::{Outcome, Scenario, World, play};
use fastrand::Rng;

use super::{LINE_CLEAR, PAGE, modules, work, worked, worked_on};
use crate::face::STATIONS;

fn replay(text: &str) -> Outcome {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let scenario = Scenario::read(file.path()).unwrap_or_else(|error| panic!("{error}"));
    let mut world = World::at_rest(&scenario.module()).unwrap();
    play(&scenario, &mut world).unwrap()
}

pub fn passes(text: &str) -> Outcome {
    let outcome = replay(text);
    assert!(outcome.passed(), "{}\n{text}", outcome.failures[0]);
    outcome
}

/// `BPAC_PANEL_SEEDS=200` tries more.
#[test]
fn random_sessions_replay() {
    let seeds = std::env::var("BPAC_PANEL_SEEDS").map_or(6, |count| count.parse().unwrap());
    let modules = modules();
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let module = &modules[seed as usize % modules.len()];
        let mut session = worked_on(module, "0");
        if rng.bool() && module.line != Line::Sge {
            work(&mut session, LINE_CLEAR);
        }
        let all: Vec<_> = session.sentences.keys().cloned().collect();
        let is_failure =
            |it: &&String| [".", "CLOCK", "FRAME"].iter().any(|mark| it.contains(mark));
        let (failures, usual): (Vec<_>, Vec<_>) = all.iter().partition(is_failure);
        let mend = [
            "X power on-without-start",
            "Y power on-without-start",
            "link ok",
        ];
        for _ in 0..80 {
            match rng.u8(..12) {
                0 => session.act(rng.choice(&failures).unwrap(), PAGE),
                1 => session.act(rng.choice(mend).unwrap(), PAGE),
                2 => {
                    let order = rng.choice(["send", "stop", "receive", "push-back", "pass"]);
                    let train = rng.usize(..session.trains[0].count());
                    session.order(rng.choice(STATIONS).unwrap(), train, order.unwrap())
                }
                _ => session.act(rng.choice(&usual).unwrap(), PAGE),
            }
            .unwrap();
            let longest = rng
                .choice([1, 3, 40, 40, 400, 400, 1000, 1000, 4000])
                .unwrap();
            session.advance(Duration::from_millis(rng.u64(..longest)));
        }
        session.advance(Duration::from_secs(rng.u64(..15)));
        let outcome = passes(&session.scenario("random"));
        assert!(outcome.checks > 50, "seed {seed}: {outcome:?}");
    }
}

#[test]
fn a_cancellation_is_saved_with_its_wait_and_a_long_idle_is_cut() {
    let mut session = worked(Line::Single, LINE_CLEAR);
    work(
        &mut session,
        "X press CO-OP; Y SM-KEY in; 1; Y press BELL; Y press CANCEL; 1",
    );
    work(
        &mut session,
        "X release CO-OP; Y release BELL; Y release CANCEL; 180",
    );
    work(&mut session, "X press BELL; X press TGT; 4");
    let text = session.scenario("cancel");
    assert!(passes(&text).simulated < Duration::from_secs(180), "{text}");

    let mut rest = text.as_str();
    for sentence in [
        "Y COUNTER 1",
        "for = \"120 s\"",
        "Y CANCEL flashing-yellow",
        "Y TCF off",
        "X TGT green",
    ] {
        rest = rest
            .split_once(sentence)
            .unwrap_or_else(|| panic!("{sentence}: {text}"))
            .1;
    }
    assert!(!replay(&text.replace("X SM-KEY in", "X SM-KEY out")).passed());
}

#[test]
fn any_title_stays_text_and_an_untouched_panel_can_be_saved() {
    let session = worked(Line::Double, "0");
    for title in [
        "",
        "<script>alert(1)</script>",
        "a\"\n[[step]]\nsee = '''\"\"\"\\ \r\0\u{7f} रेल",
    ] {
        let text = session.scenario(title);
        assert_eq!(
            text.parse::<toml::Table>().unwrap()["title"].as_str(),
            Some(title)
        );
        assert_eq!(passes(&text).steps, 1);
    }
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn a_recording_stops_before_it_is_too_large_to_replay() {
    let mut session = worked(Line::Single, "0");
    while session.view().recording {
        for _ in 0..1000 {
            work(
                &mut session,
                "X SHUNT-RELEASE-KEY in; X SHUNT-RELEASE-KEY out",
            );
        }
    }
    work(&mut session, LINE_CLEAR);
    assert_eq!(session.view().shows["X TGT"], "green");
    passes(&session.scenario("full"));
}
