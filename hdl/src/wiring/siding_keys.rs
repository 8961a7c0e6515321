//! The single-line module with slip and catch siding keys (SIDINGS 3.6).

use crate::channel_a::siding_keys::SidingKeyCircuits;
use crate::channel_b::siding_keys::SidingKeyRules;
use crate::kinds::module::Channel;
use bpac_generator::assembly::Instance;
use bpac_generator::substitution::{reword, substitute};

/// So a key that is out is, to every standard circuit, a reception signal that is not normal.
const SUBSTITUTES: &[(&str, &str)] = &[("hsgncr_up", "sknr_feed")];

pub fn add_parts(mut standard: Vec<Instance>, channel: Channel) -> Vec<Instance> {
    substitute(&mut standard, SUBSTITUTES);
    if channel == Channel::A {
        let snk = "SNK, yellow (4.1.6, SIDINGS 3.6). The last stop signal and the reception signals \
                   are normal, and both siding keys are locked in.";
        reword(&mut standard, "snk_lamp_feed", snk);
    }
    let mut parts = vec![match channel {
        Channel::A => Instance::of::<SidingKeyCircuits>("siding_key_circuits"),
        Channel::B => Instance::of::<SidingKeyRules>("siding_key_rules"),
    }];
    parts.extend(standard);
    parts
}
