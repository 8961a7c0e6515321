//! The single-line module with an intermediate block signal each way (IBS 3.5). The standard logic
//! works the block-controlled section, and its signal circuit feeds IBSCR.

use super::machines::machine;
use super::terminals::{Terminals, WiredLamp, named, repeaters};
use crate::assembly::Instance;
use crate::module::Channel;
use crate::relays::approach_lock::ApproachLockCircuits;
use crate::relays::intermediate_block::{DirectionCircuits, LastStopCircuits};
use crate::states::approach_lock::{ApproachLockMachine, ConsentMachine};
use crate::states::intermediate_block::{
    DirectionMachine, IntermediateBlockRules, NearSectionMachine,
};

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

/// Each repeats one contact. Their pins, and their bits in the frame, are needed here.
const GIVEN_UP: &[(&str, &str)] = &[
    ("co_op_lamp", "tcfcr_front"),
    ("snoek_lamp", "asgncpr_front"),
    ("shunt_key_green_lamp", "shunt_key_front"),
    ("shunt_key_red_lamp", "shunt_key_back"),
];

pub fn add_terminals(terminals: &mut Terminals) {
    terminals.inputs.retain(|input| input.wire != "aztr");
    for input in &mut terminals.inputs {
        if input.wire == "asgncr" {
            input.meaning = "last stop signal, IB signal and their controls are normal";
        }
    }
    terminals.inputs.extend([
        named("aztr_n", "AZTR(N)", "near section is clear"),
        named("aztr_f", "AZTR(F)", "far section is clear"),
        named("ibscr", "IBSCR", "IB signal is off"),
        named("dcpr", "DCPR", "far end is set to receive"),
        named(
            "direction_switch",
            "DIRECTION-SWITCH",
            "at going; the back contact is coming",
        ),
    ]);
    terminals.centre_off.push("direction_switch");
    terminals.relays.extend([
        named("sgdr", "SGDR", "both signals are on"),
        named("dfr", "DFR", "direction is free to change"),
        named("dcr", "DCR", "direction is coming"),
        named("dtr", "DTR", "direction timer is running"),
        named("dgr", "DGR", "direction is going"),
        named("bazr", "BAZR", "block-controlled section is clear"),
        named("tgtgr", "TGTGR", "TGT button, with direction going"),
        named("tcfxpr", "TCFXPR", "enquiry, with direction coming"),
        named(
            "lssr",
            "LSSR",
            "near section unused since the controls were normal",
        ),
        named("lspr", "LSPR", "a train is passing the last stop signal"),
        named(
            "rsr",
            "RSR",
            "has been set to receive, and not to send since",
        ),
        named("alr", "ALR", "the direction is approach locked"),
        named("altr", "ALTR", "approach lock's timer is running"),
    ]);
    terminals.vital.extend([
        named(
            "ibscr",
            "IBSCR-FEED",
            "IBSCR's coil, through the SM's control",
        ),
        named("far_dcpr", "FAR-DCPR", "UFSBI input 8: set to receive"),
    ]);
    for (wire, contact) in GIVEN_UP {
        let place = terminals.lamps.iter().position(|lamp| lamp.wire == *wire);
        let lamp = terminals.lamps.remove(place.expect("a single-line lamp"));
        terminals.wired_past.push(WiredLamp {
            name: lamp.name,
            colour: lamp.meaning,
            contact: (*contact).to_owned(),
        });
    }
    terminals.lamps.extend([
        named("direction_going_lamp", "DIRECTION-GOING", "green"),
        named("direction_coming_lamp", "DIRECTION-COMING", "green"),
    ]);
    terminals.wired_past.extend(
        [
            ("IBS", "ibscr"),
            ("SECTION(N)", "aztr_n"),
            ("SECTION(F)", "aztr_f"),
        ]
        .into_iter()
        .flat_map(repeaters),
    );
}

pub fn add_parts(standard: Vec<Instance>, channel: Channel) -> Vec<Instance> {
    let standard = standard
        .into_iter()
        .map(|part| part.substitute(SUBSTITUTES));
    let mut parts = Vec::new();
    match channel {
        Channel::A => {
            parts.push(Instance::of::<DirectionCircuits>("direction_circuits"));
            parts.extend(standard.map(reword));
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

fn reword(circuits: Instance) -> Instance {
    let circuits = circuits.reword(
        "ibscr_feed",
        "IBSCR, IB signal control relay (IBS 3.5, 6.3, 6.5). Fed while an unused line clear is held \
         and still granted. The SM's control drops ASGNCR, and is also in series with the coil.",
    );
    GIVEN_UP.iter().fold(circuits, |circuits, (wire, _)| {
        circuits.reword(
            &format!("{wire}_feed"),
            "Spare (IBS 3.5). This lamp is wired from its contact, past the PLDs.",
        )
    })
}
