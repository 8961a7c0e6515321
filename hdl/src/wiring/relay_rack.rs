//! The single-line module that works to a relay rack at the far end (3.8.1).

use super::machines::machine;
use crate::channel_a::relay_rack::{RelayRackCircuits, TimerCircuits};
use crate::channel_b::relay_rack::{CrossingMachine, RackGrantMachine, RelayRackWords};
use crate::kinds::module::Channel;
use bpac_generator::assembly::Instance;
use bpac_generator::substitution::{reword, substitute};

/// A rack proves its reception signals in TGTZR alone, so FHNR joins ASGNCPR in these coils.
const NEED_FHNR: [(&str, &str); 3] = [
    ("section_circuits", "car_feed"),
    ("line_clear_circuits", "tcfr_pick_feed"),
    ("line_clear_circuits", "tcfr_release_feed"),
];

/// The contacts that a rack's line circuits do not have.
const NOT_SENT: [(&str, &str); 3] = [
    ("far_tcfcr_feed", "sm_key_up"),
    ("far_tcfcr_feed", "hsgncr_up"),
    ("far_asgncpr_feed", "hsgncr_up"),
];

pub fn adapt(mut parts: Vec<Instance>, channel: Channel) -> Vec<Instance> {
    match channel {
        Channel::A => {
            for (part, coil) in NEED_FHNR {
                change(&mut parts, part, |it| {
                    it.add_contact(coil, "asgncpr_up", "fhnr_feed")
                });
            }
            change(&mut parts, "line_clear_circuits", |it| {
                it.add_contact("tgtr_pick_feed", "tgtyr_up", "ngsr_feed")
            });
            parts.insert(0, Instance::of::<RelayRackCircuits>("relay_rack_circuits"));
            change(&mut parts, "timer_circuits", |it| {
                Instance::of::<TimerCircuits>(&it.name)
            });
            for (coil, contact) in NOT_SENT {
                change(&mut parts, "line_circuits", |it| {
                    it.remove_contact(coil, contact)
                });
            }
            reword(
                &mut parts,
                "far_asgncpr_feed",
                "Far ASGNCPR, UFSBI input 5 (3.8.2.28). This end's last stop signal and keys are \
                 normal.",
            );
            reword(
                &mut parts,
                "snoek_lamp_feed",
                "SNOEK, yellow (4.1.7). The far end's last stop signal and keys are normal.",
            );
        }
        Channel::B => {
            change(&mut parts, "rules", |mut rules| {
                substitute(
                    std::slice::from_mut(&mut rules),
                    &[("asgncpr_up", "far_end_normal")],
                );
                rules
            });
            change(&mut parts, "tgtr_machine", |it| {
                it.wire("latch_may_pick", "tgtr_may_take")
            });
            parts.push(machine::<RackGrantMachine>("rack_grant"));
            parts.push(machine::<CrossingMachine>("crossing"));
            change(&mut parts, "normal_words", |_| {
                Instance::of::<RelayRackWords>("relay_rack_words")
            });
        }
    }
    parts
}

fn change(parts: &mut Vec<Instance>, name: &str, change: impl FnOnce(Instance) -> Instance) {
    let place = parts.iter().position(|part| part.name == name);
    let place = place.unwrap_or_else(|| panic!("single line has no part {name}"));
    let changed = change(parts.remove(place));
    parts.insert(place, changed);
}
