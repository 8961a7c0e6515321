//! An intermediate block signal each way on single line (IBS 3.5). The standard logic works the
//! block-controlled section, and its signal circuit feeds IBSCR.

mod channel_a;
mod channel_b;
mod terminals;

use bpac_generator::sockets::Plug::Wire;

use crate::kinds::timing::{self, BlockTimer, Timing};
use crate::kinds::working::{Choice, Kind, Manual, Working};

pub const WORKING: Working = Working {
    manual: Some(Manual {
        heading: "Intermediate block",
        clause: "IBS 3.5",
    }),
    kinds: &[Kind {
        code: 4,
        name: "single-ibs",
        title: "single-line (intermediate block)",
        straps: &[1, 2],
        builds_on: &["single"],
    }],
    refusal: |line| {
        format!(
            "`intermediate_block` needs line = \"single\", not \"{}\": it sets a direction of \
                 traffic, and each line of a double line has only one",
            line.name()
        )
    },
    terminals: terminals::add_to,
    channel_a: channel_a::parts,
    channel_b: channel_b::parts,
    plugs: &[
        ("section_clear", Wire("bazr_feed")),
        ("section_occupied", Wire("aztr_n_down")),
        ("buzzer_section_clear", Wire("bzcr_feed")),
        ("tgt_pressed", Wire("tgtgr_feed")),
        ("enquiry", Wire("tcfxpr_feed")),
        ("signal_feed", Wire("ibscr_feed")),
        ("signal_demand", Wire("ibscr_demand")),
        ("signal_on", Wire("sgdr_feed")),
    ],
    captions: CAPTIONS,
    timers: TIMERS,
    ..Working::new("intermediate-block", CHOICE)
};

const CHOICE: Choice = Choice::Flag {
    key: "intermediate_block",
    help: "Add an intermediate block signal each way (single line)",
};

#[rustfmt::skip]
const TIMERS: &[BlockTimer] = &[
    BlockTimer { name: "direction_time", contact: "DIRECTION-TIMER", run_by: "dtr", setting: None, cycles: |_| timing::cycles(Timing::DIRECTION_TIME) },
    BlockTimer { name: "passage_time", contact: "PASSAGE-TIMER", run_by: "lspr", setting: Some("occupation_time"), cycles: Timing::occupation_cycles },
    BlockTimer { name: "approach_lock_time", contact: "LOCK-TIMER", run_by: "altr", setting: Some("cancel_time"), cycles: Timing::cancel_cycles },
];

const SPARE: &str = "Spare (IBS 3.5). This lamp is wired from its contact, past the PLDs.";
const CAPTIONS: &[(&str, &str)] = &[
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
    ("co_op_lamp_feed", SPARE),
    ("snoek_lamp_feed", SPARE),
    ("shunt_key_green_lamp_feed", SPARE),
    ("shunt_key_red_lamp_feed", SPARE),
];
