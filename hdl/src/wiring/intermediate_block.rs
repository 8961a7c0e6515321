//! The single-line module with an intermediate block signal each way (IBS 3.5). The standard logic
//! works the block-controlled section, and its signal circuit feeds IBSCR.

use super::machines::machine;
use crate::channel_a::approach_lock::ApproachLockCircuits;
use crate::channel_a::intermediate_block::{DirectionCircuits, LastStopCircuits};
use crate::channel_b::approach_lock::{ApproachLockMachine, ConsentMachine};
use crate::channel_b::intermediate_block::{
    DirectionMachine, IntermediateBlockRules, NearSectionMachine,
};
use crate::kinds::module::Channel;
use crate::kinds::terminals::intermediate_block::GIVEN_UP;
use bpac_generator::assembly::Instance;
use bpac_generator::substitution::{reword, substitute};

const SUBSTITUTES: &[(&str, &str)] = &[
    ("aztr_up", "bazr_feed"),
    // Only an arrival reads this, and a train arrives from the near section.
    ("aztr_down", "aztr_n_down"),
    ("tgt_button_up", "tgtgr_feed"),
    ("tcfxr_up", "tcfxpr_feed"),
    ("ascr_down", "sgdr_feed"),
    ("ascr_demand", "ibscr_demand"),
    ("ascr_feed", "ibscr_feed"),
];

pub fn add_parts(mut standard: Vec<Instance>, channel: Channel) -> Vec<Instance> {
    substitute(&mut standard, SUBSTITUTES);
    let mut parts = Vec::new();
    match channel {
        Channel::A => {
            parts.push(Instance::of::<DirectionCircuits>("direction_circuits"));
            correct_comments(&mut standard);
            parts.extend(standard);
            parts.push(Instance::of::<LastStopCircuits>("last_stop_circuits"));
            parts.push(Instance::of::<ApproachLockCircuits>(
                "approach_lock_circuits",
            ));
        }
        Channel::B => {
            parts.push(Instance::of::<IntermediateBlockRules>(
                "intermediate_block_rules",
            ));
            parts.push(machine::<DirectionMachine>("direction"));
            parts.push(machine::<NearSectionMachine>("near_section"));
            parts.push(machine::<ConsentMachine>("consent"));
            parts.push(machine::<ApproachLockMachine>("approach_lock"));
            parts.extend(standard);
        }
    }
    parts
}

fn correct_comments(circuits: &mut [Instance]) {
    reword(
        circuits,
        "ibscr_feed",
        "IBSCR, IB signal control relay (IBS 3.5, 6.3, 6.5). Fed while an unused line clear is held \
         and still granted. The SM's control drops ASGNCR, and is also in series with the coil.",
    );
    for (wire, _) in GIVEN_UP {
        let spare = "Spare (IBS 3.5). This lamp is wired from its contact, past the PLDs.";
        reword(circuits, &format!("{wire}_feed"), spare);
    }
}
