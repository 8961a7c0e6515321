//! Lattice MachXO2, through nextpnr-machxo2 and Project Trellis, or as a project for Diamond.

use bpac_host::error::Result;
use bpac_host::tool::Tool;

use super::{DeviceNames, Devices, Family, Flow, Programmer};
use crate::flow::project::templates;
use crate::flow::routed::Placed;
use crate::flow::target::{Mapping, Package, RoomSaver, Target};
use crate::flow::tools::{YOSYS, pinned};
use crate::flow::trellis::{self, Config, Die, Pad, Setting, SliceSite, UNSET, setting};

pub const FAMILY: Family = Family {
    name: TARGET.name,
    is_default: true,
    extension: "bit",
    caution: "the open flow is experimental and writes no .jed; openFPGALoader takes the .bit.",
    released: include_str!("../../../../../constraints/machxo2.toml"),
    // With both, channel B cannot be placed.
    keeps_history: |module| !module.options.intermediate_block,
    devices: Devices {
        // The checks on the bitstream know the tiles of this die only.
        names: DeviceNames::Beginning("LCMXO2-1200"),
        released_die: "LCMXO2-1200",
    },
    programmer: Programmer {
        command: "openFPGALoader -c ft2232 --write-flash --verify",
        file_prefix: "",
        note: "That needs openFPGALoader 0.10.0 or later, and overwrites the feature row.\n",
    },
    flow: Flow::Open(&TARGET),
};

const NAME: &str = "machxo2";
const NEXTPNR: Tool = pinned(
    "nextpnr-machxo2",
    "BPAC_NEXTPNR_MACHXO2",
    &["--version"],
    "Place and Route",
);
const PACK: Tool = pinned("xo2pack", "BPAC_XO2PACK", &["--help"], "Project Trellis");
const UNPACK: Tool = pinned(
    "xo2unpack",
    "BPAC_XO2UNPACK",
    &["--help"],
    "Project Trellis",
);

pub const TARGET: Target = Target {
    name: NAME,
    tools: &[YOSYS, NEXTPNR, PACK, UNPACK],
    package: Package::Shared("yowasp-nextpnr-machxo2"),
    mapping: Mapping {
        name: NAME,
        // The counters are short and the clock is slow, so carry chains would only take more room.
        synthesis: "synth_lattice -family xo2 -noccu2",
        room_saver: Some(ROOM_SAVER),
        cells: trellis::cells("DP8KC"),
        cell_models: "+/lattice/cells_sim_xo2.v",
        own_models: None,
    },
    placed_lut: "TRELLIS_COMB",
    plan: |part, pins, mhz| DIE.plan(NEXTPNR, &["--device", &part.device], pins, mhz),
    check: |folder, routed, pins| DIE.check(folder, routed, pins),
    set_usercode: Some(|runner, built, code, progress| {
        DIE.set_usercode(runner, built, code, progress)
    }),
    bitstream_readers: &[],
    to_verilog: |_, placement, routed, _| DIE.to_verilog(placement, routed),
    project: Some(templates!("Diamond": "ldf", "sty", "lpf", "tcl")),
};

/// The eight flip-flops of a tile share their reset, so a lone one can take a whole tile, and
/// with 800 of them nextpnr runs out of tiles. So every reset of 16 or fewer is made logic.
/// The LUTs are then mapped for area, since the clock leaves a thousandfold margin of speed.
const ROOM_SAVER: RoomSaver = RoomSaver {
    before_flip_flops: "dfflegalize -minsrst 17 \
        -cell $_DFF_P_ 01 -cell $_DFFE_P?_ 01 -cell $_SDFF_PP?_ 01 -cell $_SDFFE_PP??_ 01",
    lut_mapping: "abc -dress -lut 4 -script +strash;dch;if,-a;mfs2;lutpack,-S,1",
};

const DIE: Die = Die {
    pack: PACK,
    unpack: UNPACK,
    idcodes: &[
        ("LCMXO2-1200HC", 0x012b_a043),
        ("LCMXO2-1200ZE", 0x012b_2043),
        ("LCMXO2-1200UHC", 0x012b_b043),
    ],
    logic_tile: "PLC",
    first_column: 1,
    has_bits,
    flip_flop_settings,
    open_input_setting: |_, _, _| None,
    pad_tile,
    check_pad,
    has_relative_switches: false,
    clock_buffer: |position, name| {
        let number = name.strip_prefix("DCC")?;
        Some(["CLKO", "CLKI"].map(|port| format!("{position}/G_{port}{number}_DCC")))
    },
    route_source: |wire| wire,
};

/// The clock tree's branches have none, and nor has the way from a LUT to its own flip-flop.
fn has_bits(sink: &str, source: &str) -> bool {
    let own_flip_flop = sink
        .strip_prefix("DI")
        .is_some_and(|n| source.strip_prefix('F') == Some(n));
    !(own_flip_flop || sink.starts_with("BRANCH_"))
}

fn flip_flop_settings(cell: &Placed, site: &SliceSite, _: &Config) -> Vec<Setting> {
    let (slice, number) = (site.slice, site.slice_number);
    let reset = format!("LSR{number}");
    let reset_used = if cell.net("LSR").is_some() {
        "LSRMUX"
    } else {
        "0"
    };
    // An enable that is not routed reads high, so the part needs no setting for "always".
    let enable = match cell.setting("CEMUX") {
        "1" => "CE",
        other => other,
    };
    vec![
        setting(cell, slice, "REGMODE", "FF"),
        setting(cell, &format!("CLK{number}"), "CLKMUX", "CLK"),
        setting(cell, &reset, "LSRMUX", "LSR"),
        setting(cell, &reset, "SRMODE", "LSR_OVER_CE"),
        (
            format!("{reset}.LSRONMUX"),
            reset_used.into(),
            "LSRMUX".into(),
        ),
        (format!("{slice}.CEMUX"), enable.into(), "CE".into()),
    ]
}

fn pad_tile(x: u32, y: u32, _: &str) -> String {
    const RIGHT_EDGE: u32 = 21;
    match (x, y) {
        (0, row) => format!("PL{row}"),
        (RIGHT_EDGE, row) => format!("PR{row}"),
        (column, 0) => format!("PT{}", column + 1),
        (column, _) => format!("PB{}", column + 1),
    }
}

/// Trellis names a bit pattern by any setting that has it: DOWN is also FAILSAFE, and LVCMOS33 is
/// also LVTTL33.
fn check_pad(pad: &Pad) -> Result<()> {
    pad.require("PULLMODE", &["DOWN", "FAILSAFE"])?;
    // A clamp diode would let one channel's outputs power the other through its inputs.
    pad.require("CLAMP", &["OFF", UNSET])?;
    match pad.is_output() {
        true => pad.require("BASE_TYPE", &["OUTPUT_LVCMOS33", "OUTPUT_LVTTL33"]),
        false => pad.require("BASE_TYPE", &["INPUT_LVCMOS33", "INPUT_LVTTL33"]),
    }
}
