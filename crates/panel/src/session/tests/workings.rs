//! The block manuals' workings at the panels: their trains, their locks, and the cause of each refusal.

use bpac_hdl::{Module, Reset};

use super::refusals::{check_on, sentence, worked_correctly};
use super::saving::passes;
use super::{LINE_CLEAR, shows, work, worked_on};

pub const DIRECTION: &str = "X SM-KEY in; Y SM-KEY in; Y DIRECTION coming; 1; X DIRECTION going; 2";
const PLUNGER: &str = "Y SM-KEY in; Y press PLUNGER; 0.5";
const CLEAR: &str = "Y COMMUTATOR line-clear; 1";
const ON_LINE: &str = "Y COMMUTATOR train-on-line; 1";

pub fn kind(name: &str) -> Module {
    let mut kinds = Module::kinds().into_iter();
    kinds.find(|module| module.name() == name).unwrap()
}

#[test]
fn a_second_train_follows_as_far_as_the_ib_signal() {
    // Both are started together, so only the first signal parts them.
    let first =
        "send; go-on#2; 5; X LSS-CONTROL normal; X IBS-CONTROL reverse; 4; X IBS-CONTROL normal; 1";
    let second = "send#2; 4; X LSS-CONTROL normal; 5";
    let script = [DIRECTION, LINE_CLEAR, first, second].join(";");
    let mut session = worked_correctly(&kind("single-ibs"), &script);
    let trains = session.view().trains[0].clone();
    assert_eq!(trains[0].words, "waiting for the Y home signal");
    assert_eq!(trains[1].words, "waiting for the X IB signal");
    work(&mut session, "X IBS-CONTROL reverse; 3.25");
    assert!(sentence(&session).starts_with("X cannot clear the IB signal: the axle counter"));
    work(&mut session, "pass#2; 8");
    assert_eq!(
        session.view().trains[0][1].words,
        "waiting for the other train"
    );
    passes(&session.scenario("two trains"));
}

#[test]
fn direction_and_signals_are_refused_with_the_cause() {
    let module = kind("single-ibs");
    let (keys, going) = ("X SM-KEY in; Y SM-KEY in", "X DIRECTION going; 3.25");
    let (lss, ask) = (
        "X LSS-CONTROL reverse; 3.25",
        "X press BELL; X press TGT; 3.25",
    );
    let near = "the axle counter at X shows the section between X and the IB post";
    let far = "the axle counter at X shows the section between the IB post and Y";
    check_on(
        &module,
        "X cannot set the direction to going",
        &[
            (&[going], "the SM key at X is out"),
            (&[keys, going], "the direction at Y is not set to coming"),
            (&[keys, "Y DIRECTION coming", "Y-IB occupied", going], far),
        ],
    );
    let put_back = "X LSS-CONTROL reverse; 1; X LSS-CONTROL normal; 1; X DIRECTION coming; 3.25";
    check_on(
        &module,
        "X cannot set the direction to coming",
        &[(
            &[DIRECTION, put_back],
            "the direction at X is approach locked",
        )],
    );
    check_on(
        &module,
        "X cannot clear the last stop signal",
        &[(&[DIRECTION, "Y-IB occupied", lss], far)],
    );
    let (train, coming) = ("X-IB occupied", "X DIRECTION coming; 3.25");
    check_on(
        &module,
        "X cannot set the direction to coming",
        &[(&[DIRECTION, train, coming], near)],
    );
    check_on(
        &module,
        "X cannot give up the direction",
        &[(
            &[DIRECTION, LINE_CLEAR, "X DIRECTION centre; 3.25"],
            "X has taken line clear",
        )],
    );
    check_on(
        &module,
        "X cannot clear the last stop signal",
        &[
            (&[lss], "the direction at X is not set to going"),
            (&[DIRECTION, train, lss], near),
            (
                &[DIRECTION, "X IBS-CONTROL reverse", train, "X-IB clear", lss],
                "a train has passed it",
            ),
        ],
    );
    check_on(
        &module,
        "X cannot take line clear",
        &[(&[keys, ask], "the direction at X is not set")],
    );
    check_on(
        &module,
        "X cannot clear the IB signal",
        &[(
            &[DIRECTION, "X IBS-CONTROL reverse; 3.25"],
            "X has not taken line clear",
        )],
    );
}

#[test]
fn a_siding_key_comes_out_only_on_its_arrow_and_holds_the_block() {
    let module = kind("single-sidings");
    let (sck, slip) = ("X SM-KEY in; X press SCK", "X SLIP-KEY out");
    check_on(
        &module,
        "X cannot take out the slip siding key",
        &[
            (&[LINE_CLEAR, slip], "SCK is not pressed at X"),
            (&[sck, slip], "X has not taken line clear"),
            (
                &[LINE_CLEAR, "X-Y occupied", "X-Y clear", sck, slip],
                "the arrow at X is flashing",
            ),
        ],
    );
    check_on(
        &module,
        "X cannot take out the catch siding key",
        &[(
            &[LINE_CLEAR, sck, "X CATCH-KEY out"],
            "X has granted no line clear",
        )],
    );
    let catch = "Y SM-KEY in; Y press SCK; 1; Y CATCH-KEY out; Y release SCK";
    let arrive = "send; 4; X LSS-CONTROL normal; receive; 11; Y HOME-CONTROL normal; 4";
    check_on(
        &module,
        "The block does not close at Y",
        &[(
            &[LINE_CLEAR, catch, arrive],
            "the catch siding key at Y is out",
        )],
    );
}

#[test]
fn the_commutator_stays_where_its_lock_holds_it_and_says_why() {
    let module = kind("sge");
    let (close, send) = (
        "Y COMMUTATOR line-closed; 1",
        "send; 4; X LSS-CONTROL normal",
    );
    check_on(
        &module,
        "Y cannot turn the commutator",
        &[
            (&["Y SM-KEY in", CLEAR], "the plunger at Y is not pressed"),
            (&["Y press PLUNGER", CLEAR], "the SM key at Y is out"),
            (
                &[PLUNGER, CLEAR, ON_LINE, close],
                "no train has worked the incoming track at Y",
            ),
            (
                &[PLUNGER, CLEAR, send, ON_LINE, close],
                "the axle counter at Y shows the line from X",
            ),
            (
                &[PLUNGER, CLEAR, send, ON_LINE, "receive; 10", close],
                "the home signal control at Y",
            ),
        ],
    );
    let lss = "X LSS-CONTROL reverse; 3.25";
    check_on(
        &module,
        "X cannot clear the last stop signal",
        &[
            (&[lss], "the commutator at Y is not at Line Clear"),
            (
                &[
                    PLUNGER,
                    CLEAR,
                    "X LSS-CONTROL reverse",
                    "X LSS-CONTROL normal",
                    lss,
                ],
                "this Line Clear has been used",
            ),
        ],
    );

    let mut session = worked_on(&module, &[PLUNGER, CLEAR, ON_LINE, close].join(";"));
    assert_eq!(session.view().set["Y COMMUTATOR"], "train-on-line");
    let arrive = "X-Y occupied; Y HOME-CONTROL reverse; 4; Y HSAT occupied; 1; Y HSAT clear; X-Y clear; Y HOME-CONTROL normal; 1";
    work(&mut session, &[arrive, close].join(";"));
    assert!(!session.view().set.contains_key("Y COMMUTATOR"));
    assert_eq!(sentence(&session), "");

    let dispatch = [
        PLUNGER,
        CLEAR,
        send,
        ON_LINE,
        "receive; 10; Y HOME-CONTROL normal; 1",
        close,
    ];
    let session = worked_correctly(&module, &dispatch.join(";"));
    assert_eq!(shows(&session, "X UPPER-NEEDLE"), "line-closed");
}

#[test]
fn a_counter_can_be_failed_again_after_its_reset() {
    let mut module = kind("double");
    module.options.axle_counter_reset = Some(Reset::NonCoOperative);
    let mut session = worked_on(&module, "Y RESET-KEY in");
    for _ in 0..2 {
        work(&mut session, "X-Y AXLE-COUNTER fail; 1");
        assert_eq!(shows(&session, "X LINE-FREE(D)"), "red");
        work(&mut session, "Y press RESET(R); 1; Y release RESET(R); 1");
        assert_eq!(shows(&session, "X LINE-FREE(D)"), "green");
    }
}
