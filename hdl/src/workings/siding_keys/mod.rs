//! Slip and catch siding keys on single line (SIDINGS 3.6).

mod channel_a;
mod channel_b;
mod terminals;

use bpac_generator::sockets::Plug::Wire;

use crate::kinds::module::Line;
use crate::kinds::working::{Choice, Kind, Manual, Working};

pub const WORKING: Working = Working {
    manual: Some(Manual {
        heading: "Siding keys",
        clause: "SIDINGS 3.6",
    }),
    kinds: &[
        Kind {
            code: 5,
            name: "single-sidings",
            title: "single-line (siding keys)",
            straps: &[1, 3],
            builds_on: &["single"],
        },
        Kind {
            code: 6,
            name: "single-ibs-sidings",
            title: "single-line (intermediate block, siding keys)",
            straps: &[2, 3],
            builds_on: &["single", "intermediate-block"],
        },
    ],
    refusal,
    terminals: terminals::add_to,
    channel_a: channel_a::parts,
    channel_b: channel_b::parts,
    // So a key that is out is, to every standard circuit, a reception signal that is not normal.
    plugs: &[("reception_normal", Wire("sknr_feed"))],
    captions: &[(
        "snk_lamp_feed",
        "SNK, yellow (4.1.6, SIDINGS 3.6). The last stop signal and the reception signals are \
         normal, and both siding keys are locked in.",
    )],
    is_idle_until_worked: true,
    ..Working::new("siding-keys", CHOICE)
};

const CHOICE: Choice = Choice::Flag {
    key: "siding_keys",
    help: "Add slip and catch siding keys (single line)",
};

fn refusal(line: Line) -> String {
    let why = match line {
        Line::Sge => "the keys are freed by TGT and TCF, which the SGE instrument does not have",
        _ => "the block manual gives the keys' working for the single-line panel only",
    };
    let line = line.name();
    format!("`siding_keys` needs line = \"single\", not \"{line}\": {why}")
}
