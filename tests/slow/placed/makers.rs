//! The Verilog in the makers' projects, against the reviewed text.

use super::*;

fn verdict(reviewed: &Source, makers: &Source) -> Verdict {
    let runner = Runner::new(&Target::defaults()).unwrap();
    (prover().texts(&runner, [reviewed, makers], &|_| {})).unwrap()
}

#[test]
fn it_is_proved_equal_for_every_build_and_channel() {
    for module in Module::builds() {
        for channel in Channel::ALL {
            let reviewed = Source::generate(&module, channel);
            let makers = reviewed.for_makers();
            assert!(!makers.verilog.contains("  initial "));
            let verdict = verdict(&reviewed, &makers);
            assert_eq!(verdict, Verdict::Equivalent, "{}", module.name());
        }
    }
}

#[test]
fn a_wrong_or_missing_initialiser_fails() {
    let reviewed = Source::generate(&Module::new(Line::Sge), Channel::B);
    for planted in ["state = 3'd3;", "state;"] {
        let mut makers = reviewed.for_makers();
        makers.verilog = makers.verilog.replacen("state = 3'd0;", planted, 1);
        let verdict = verdict(&reviewed, &makers);
        assert!(
            matches!(&verdict, Verdict::Different(what) if what.contains("the power-up value of")),
            "{verdict:?}"
        );
    }
}

/// The proofs read the memory as zeros, and so would not see this.
#[test]
fn a_memory_that_reaches_another_pin_is_refused() {
    let runner = Runner::new(&Target::defaults()).unwrap();
    let [sound, mut leaky] =
        [(); 2].map(|()| Source::generate(&Module::new(Line::Sge), Channel::A));
    leaky.verilog = leaky
        .verilog
        .replacen("(slot[1])", "(slot[1] | recalled[0])", 1);
    let error = prover()
        .texts(&runner, [&sound, &leaky], &|_| {})
        .unwrap_err();
    assert!(
        error
            .to_string()
            .contains("reaches a pin other than event_log"),
        "{error}"
    );
}
