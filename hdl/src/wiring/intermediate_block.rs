//! The single-line module with an intermediate block signal each way (IBS 3.5). The standard logic
//! works the block-controlled section, and its signal circuit feeds IBSCR.

use super::machines::machine;
use crate::channel_a::approach_lock::ApproachLockCircuits;
use crate::channel_a::intermediate_block::{DirectionCircuits, LastStopCircuits};
use crate::channel_a::overrun::OverrunCircuits;
use crate::channel_b::approach_lock::ApproachLockMachine;
use crate::channel_b::intermediate_block::{
    DirectionMachine, IntermediateBlockRules, NearSectionMachine,
};
use crate::channel_b::overrun::OverrunMachine;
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

/// For the circuits whose comments a substitute makes false.
const COMMENTS: &[(&str, &str)] = &[
    (
        "ibscr_feed",
        "IBSCR, IB signal control relay (IBS 3.5, 6.3, 6.5). Fed while an unused line clear is held \
         and still granted. The SM's control drops ASGNCR, and is also in series with the coil.",
    ),
    (
        "tgtnr_feed",
        "TGTNR, train going to button relay (3.8.2.9, IBS 3.5). Repeats TGTGR, so the button counts \
         only with the direction set to going.",
    ),
    (
        "tasr_feed",
        "TASR, an added train approach stick relay (6.8, IBS 3.5). Runs a timer of the shortest \
         running time while the near section is occupied and HSAT is clear. It then sticks while that \
         section is occupied or the home control is reversed, since a short train is counted out \
         before it reaches HSAT.",
    ),
    (
        "shunt_key_release_feed",
        "SHUNT KEY, release coil of the key transmitter (7.1.2, 7.4.3, IBS 3.5). Frees the key only \
         with the last stop signal and the IB signal on, and no line clear granted or lost.",
    ),
    (
        "occr_feed",
        "OCCR, section occupied relay (6.7, IBS 3.5). Follows BZCR a cycle late, which shows each \
         change.",
    ),
    (
        "line_free_green_lamp_feed",
        "LINE FREE, green (4.1.9, 6.2, IBS 3.5). BAZR shows the block-controlled section clear.",
    ),
];

pub fn add_parts(mut standard: Vec<Instance>, channel: Channel) -> Vec<Instance> {
    let is_buzzer = |part: &&mut Instance| part.name.starts_with("buzzer_");
    let buzzer = standard
        .iter_mut()
        .find(is_buzzer)
        .expect("single line has a buzzer");
    substitute(std::slice::from_mut(buzzer), &[("aztr_up", "bzcr_feed")]);
    substitute(&mut standard, SUBSTITUTES);
    let mut parts = Vec::new();
    match channel {
        Channel::A => {
            parts.push(Instance::of::<DirectionCircuits>("direction_circuits"));
            parts.push(Instance::of::<OverrunCircuits>("overrun_circuits"));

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
            parts.push(machine::<OverrunMachine>("overrun"));

            parts.push(machine::<ApproachLockMachine>("approach_lock"));
            parts.extend(standard);
        }
    }
    parts
}

fn correct_comments(circuits: &mut [Instance]) {
    for (output, comment) in COMMENTS {
        reword(circuits, output, comment);
    }
    for (wire, _) in GIVEN_UP {
        let spare = "Spare (IBS 3.5). This lamp is wired from its contact, past the PLDs.";
        reword(circuits, &format!("{wire}_feed"), spare);
    }
}
