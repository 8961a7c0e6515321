//! The single-line module that works to a relay rack at the far end (3.8.1).

use crate::assembly::Instance;
use crate::module::Channel;
use crate::states::relay_rack::RelayRackWords;

/// A rack proves its reception signals in TGTZR alone, so that joins ASGNCPR in these coils.
const NEED_TGTZR: [(&str, &str); 3] = [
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
    let mut change = |name: &str, change: &dyn Fn(Instance) -> Instance| {
        let place = parts.iter().position(|part| part.name == name);
        let place = place.unwrap_or_else(|| panic!("single line has no part {name}"));
        let part = change(parts.remove(place));
        parts.insert(place, part);
    };
    match channel {
        Channel::A => {
            for (part, coil) in NEED_TGTZR {
                change(part, &|part| {
                    part.add_contact(coil, "asgncpr_up", "tgtzr_up")
                });
            }
            for (coil, contact) in NOT_SENT {
                change("line_circuits", &|part| part.remove_contact(coil, contact));
            }
            change("line_circuits", &|part| {
                part.reword(
                    "far_asgncpr_feed",
                    "Far ASGNCPR, UFSBI input 5 (3.8.2.28). This end's last stop signal and keys \
                     are normal.",
                )
            });
        }
        Channel::B => {
            change("rules", &|part| {
                part.substitute(&[("asgncpr_up", "far_end_normal")])
            });
            change("normal_words", &|_| {
                Instance::of::<RelayRackWords>("relay_rack_words")
            });
        }
    }
    parts
}
