//! A mistake in the wiring stops generation, and never does nothing in silence.

use bpac_generator::assembly::{Assembly, Instance};
use bpac_generator::part::prelude::*;
use bpac_generator::part::{Member, MemberKind};
use bpac_generator::sockets::{Connections, Plug};
use bpac_generator::verilog;

part! {
    /// A circuit, and an alarm.
    struct Chain;
    reads { first_up, second_up, third_up }
    feeds { coil_feed, raised }
    has {
        alarms: Signal<In, Bits<4>>,
    }
}

impl Logic for Chain {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("The coil.");
        self.coil_feed.next = self.first_up.val() & (self.second_up.val() | !self.third_up.val());
        comment!("The alarm.");
        self.raised.next = self.alarms.val().any();
    }
}

fn chain() -> Instance {
    Instance::of::<Chain>("chain")
}

fn printed(part: Instance) -> String {
    let input = |name| Member::new(name, "", (MemberKind::Input, 1));
    let inputs = ["first_up", "second_up", "third_up", "other_up"]
        .map(input)
        .into();
    verilog::print("top", &Assembly::new("", inputs, vec![part]))
}

fn plugged(plugs: &[(&'static str, Plug)]) -> String {
    let connections = Connections {
        plugs: plugs.into(),
        captions: vec![("coil_feed", "Another coil.")],
    };
    let part = chain().padded_bus("alarms", ["first_up"]);
    printed(part.connected(&connections))
}

#[test]
fn a_circuit_is_printed_with_the_contacts_that_it_has() {
    let other = Plug::Wire("other_up");
    for (plug, circuit) in [
        (("second_up", other), "first_up & (other_up | ~third_up)"),
        (("second_up", Plug::Open), "first_up & ~third_up"),
        (("third_up", Plug::Closed), "first_up & second_up"),
        (("third_up", Plug::Open), "first_up"),
    ] {
        let verilog = plugged(&[plug]);
        let expected = format!("// Another coil.\n  assign coil_feed = {circuit};");
        assert!(verilog.contains(&expected), "{verilog}");
        assert!(verilog.contains("({3'd0, first_up})"), "{verilog}");
    }
}

#[test]
#[should_panic(expected = "a tied socket is all that there is")]
fn a_coil_that_could_never_be_fed_is_refused() {
    plugged(&[("first_up", Plug::Open)]);
}

#[test]
#[should_panic(expected = "chain has no port named for firs")]
fn a_rename_must_match() {
    chain().rename("firs", "other");
}

#[test]
#[should_panic(expected = "chain has no constant last_cycle")]
fn an_explanation_must_match() {
    chain().explain("last_cycle", "1 s");
}

#[test]
#[should_panic(expected = "width of chain.alarms")]
fn a_short_bus_is_not_padded_unasked() {
    printed(chain().bus("alarms", ["first_up"]));
}
