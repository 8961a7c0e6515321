//! A slip in the wiring stops generation, and never does nothing in silence.

use bpac_generator::assembly::{Assembly, Instance};
use bpac_generator::part::prelude::*;
use bpac_generator::part::{Member, MemberKind};
use bpac_generator::substitution::{reword, substitute};
use bpac_generator::verilog;

part! {
    /// Two contacts in series, and an alarm.
    struct Chain;
    reads { first_up, second_up }
    feeds { coil_feed, raised }
    has {
        alarms: Signal<In, Bits<4>>,
    }
}

impl Logic for Chain {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("The coil.");
        self.coil_feed.next = self.first_up.val() & self.second_up.val();
        comment!("The alarm.");
        self.raised.next = self.alarms.val().any();
    }
}

fn chain() -> Instance {
    Instance::of::<Chain>("chain")
}

fn printed(part: Instance) -> String {
    let input = |name| Member::new(name, "", (MemberKind::Input, 1));
    let inputs = ["first_up", "second_up", "other_up"].map(input).into();
    verilog::print("top", &Assembly::new("", inputs, vec![part]))
}

#[test]
fn changes_that_match_are_made() {
    let mut parts = [chain().padded_bus("alarms", ["first_up"])];
    substitute(&mut parts, &[("second_up", "other_up")]);
    reword(&mut parts, "coil_feed", "Another coil.");
    let [part] = parts;
    let verilog = printed(part.add_contact("coil_feed", "other_up", "second_up"));
    assert!(
        verilog.contains("// Another coil.\n  assign coil_feed = first_up & other_up & second_up;")
    );
    assert!(verilog.contains("({3'd0, first_up})"), "{verilog}");
}

#[test]
#[should_panic(expected = "no part uses secnod_up, so other_up would be left out")]
fn a_substitution_must_match() {
    substitute(
        &mut [chain()],
        &[("first_up", "x_up"), ("secnod_up", "other_up")],
    );
}

#[test]
#[should_panic(expected = "chain has no port named for firs")]
fn a_rename_must_match() {
    chain().rename("firs", "other");
}

#[test]
#[should_panic(expected = "no circuit feeds coil")]
fn a_rewording_must_match() {
    reword(&mut [chain()], "coil", "Another coil.");
}

#[test]
#[should_panic(expected = "chain has no constant last_cycle")]
fn an_explanation_must_match() {
    chain().explain("last_cycle", "1 s");
}

#[test]
#[should_panic(expected = "coil_feed has no series contact other_up")]
fn a_contact_to_remove_must_be_there() {
    chain().remove_contact("coil_feed", "other_up");
}

#[test]
#[should_panic(expected = "width of chain.alarms")]
fn a_short_bus_is_not_padded_unasked() {
    printed(chain().bus("alarms", ["first_up"]));
}
