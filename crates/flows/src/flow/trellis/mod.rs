//! What the families of Project Trellis share: the steps of a build, and the checks on its result.

mod config;
mod framing;
mod routes;
mod verilog;

use std::path::Path;

use bpac_host::error::{Error, Result};
use bpac_host::input::read;
use bpac_host::tool::Tool;

pub use self::config::{Config, Setting, SliceSite, setting};
use super::logic::{PlacedVerilog, Placement};
use super::placement::{BITSTREAM, Bitstream, NEXTPNR_ARGS, REPORT, ROUTED};
use super::plan::Plan;
use super::routed::{Placed, Routed, misplaced};
use super::synthesis::Synthesis;
use super::target::{Cells, Lut};
use super::{OnStage, Pin, PinOut, Port, PortKind, Runner};

const CONFIG: &str = "routed.config";
const UNPACKED: &str = "unpacked.config";
const REPACKED: &str = "repacked";
/// The command that sets the USERCODE. Its four bytes follow.
const PROGRAM_USERCODE: [u8; 4] = [0xc2, 0x80, 0, 0];
/// The value of a pad's setting that the unpacked text leaves out.
pub const UNSET: &str = "unset";

pub const fn cells(memory: &'static str) -> Cells {
    Cells {
        lut: Lut {
            kind: "LUT4",
            inputs: ["A", "B", "C", "D"],
            output: "Z",
            table: "INIT",
        },
        flip_flop: "TRELLIS_FF",
        memory,
        other: &[],
    }
}

/// How Trellis and nextpnr name the parts of one die.
pub struct Die {
    pub pack: Tool,
    pub unpack: Tool,
    /// The IDCODE of each device, by the beginning of its name.
    pub idcodes: &'static [(&'static str, u32)],
    /// The type of a logic tile.
    pub logic_tile: &'static str,
    /// The number that Trellis gives to nextpnr's column X0.
    pub first_column: u32,
    /// Whether a switch in a logic tile has bits of its own. Otherwise the file cannot show it.
    pub has_bits: fn(sink: &str, source: &str) -> bool,
    /// Those beyond `REGSET`, `SD` and `GSR`.
    pub flip_flop_settings: fn(&Placed, &SliceSite, &Config) -> Vec<Setting>,
    /// The setting, if any, that says whether a LUT's pin has a route.
    pub open_input_setting: fn(&SliceSite, pin: char, is_open: bool) -> Option<Setting>,
    /// The tile that holds the settings of an I/O block.
    pub pad_tile: fn(x: u32, y: u32, pio: &str) -> String,
    /// Requires 3.3 V, the pull-down and the port's direction.
    pub check_pad: fn(&Pad) -> Result<()>,
    /// Whether a switch gives the positions of its wires as offsets from its own.
    pub has_relative_switches: bool,
    /// The output and input wires of a clock buffer.
    pub clock_buffer: fn(position: &str, name: &str) -> Option<[String; 2]>,
    /// The output that drives a route which starts at this wire.
    pub route_source: fn(&str) -> &str,
}

/// A port's I/O block in the unpacked bitstream.
pub struct Pad<'a> {
    config: &'a Config<'a>,
    pub tile: String,
    pio: &'a str,
    port: &'a Port,
    pin: Pin,
}

impl Pad<'_> {
    pub fn is_output(&self) -> bool {
        self.port.kind == PortKind::Output
    }

    pub fn require(&self, setting: &str, allowed: &[&str]) -> Result<()> {
        let found = (self.config).setting(&self.tile, &format!("{}.{setting}", self.pio));
        let found = found.unwrap_or(UNSET);
        if allowed.contains(&found) {
            return Ok(());
        }
        Err(Error::check_failed(format!(
            "in the bitstream `{}` on pin {} has {setting} {found}, not {}",
            self.port.name, self.pin, allowed[0]
        )))
    }
}

/// The lines of an `.lpf` that nextpnr and Diamond share. `more` goes with each pin's settings.
pub fn pin_preferences(pins: &PinOut, clock_mhz: f64, more: &str) -> String {
    let mut lpf = String::new();
    for (port, pin) in pins {
        let name = &port.name;
        lpf += &format!("LOCATE COMP \"{name}\" SITE \"{pin}\";\n");
        lpf += &format!("IOBUF PORT \"{name}\" IO_TYPE=LVCMOS33 PULLMODE=DOWN{more};\n");
        if port.kind == PortKind::Clock {
            lpf += &format!("FREQUENCY PORT \"{name}\" {clock_mhz} MHZ;\n");
        }
    }
    lpf
}

impl Die {
    /// `device` has the arguments that choose the part.
    pub fn plan(&self, nextpnr: Tool, device: &[&str], pins: &PinOut, clock_mhz: f64) -> Plan {
        let args = [
            device,
            &["--lpf", "pins.lpf", "--textcfg", CONFIG],
            &NEXTPNR_ARGS,
        ]
        .concat();
        Plan::default()
            .file("pins.lpf", pin_preferences(pins, clock_mhz, ""))
            .step("routing", nextpnr, &args, &[CONFIG, ROUTED, REPORT])
            .step("packing", self.pack, &[CONFIG, BITSTREAM], &[BITSTREAM])
            .step(
                "unpacking",
                self.unpack,
                &[BITSTREAM, UNPACKED],
                &[UNPACKED],
            )
            .step("repacking", self.pack, &[UNPACKED, REPACKED], &[REPACKED])
    }

    /// Compares the unpacked bitstream with the routed design and the pin-out.
    pub fn check(&self, folder: &Path, routed: &Routed, pins: &PinOut) -> Result<()> {
        let file = |name| read(&folder.join(name));
        framing::check(self.idcodes, &file(CONFIG)?, &file(BITSTREAM)?)?;
        // Only then does the unpacked text show all that the bitstream holds.
        if file(BITSTREAM)? != file(REPACKED)? {
            return Err(Error::check_failed(
                "the bitstream changes when unpacked and packed again",
            ));
        }
        let texts = [file(UNPACKED)?, file(CONFIG)?];
        let texts = texts.each_ref().map(|it| String::from_utf8_lossy(it));
        let [config, wanted] = texts.each_ref().map(|it| Config::parse(self, it));
        config::check(self, &config, routed, &wanted)?;

        let cells = routed.io_cells("TRELLIS_IO", "$tr_io", pins)?;
        for (&(ref port, pin), cell) in pins.iter().zip(cells) {
            let place = place(cell.setting("NEXTPNR_BEL"));
            let Some((x, y, pio)) = place.filter(|_| cell.setting("LOC") == pin.to_string()) else {
                return Err(misplaced(&port.name, pin));
            };
            (self.check_pad)(&Pad {
                config: &config,
                tile: (self.pad_tile)(x, y, pio),
                pio,
                port,
                pin,
            })?;
        }
        Ok(())
    }

    /// Packs a checked design again with its USERCODE. It is compressed too, since openFPGALoader
    /// writes no other form to a MachXO2's flash.
    pub fn set_usercode(
        &self,
        runner: &Runner,
        checked: &Bitstream,
        usercode: u32,
        progress: OnStage,
    ) -> Result<Vec<u8>> {
        let args = [
            "--compress",
            "--usercode",
            &usercode.to_string(),
            CONFIG,
            BITSTREAM,
        ];
        let config = read(&checked.folder.join(CONFIG))?;
        let plan = Plan::default()
            .file(CONFIG, config.clone())
            .step("stamping", self.pack, &args, &[BITSTREAM])
            .step(
                "unpacking",
                self.unpack,
                &[BITSTREAM, UNPACKED],
                &[UNPACKED],
            );
        let folder = runner.run(&plan, progress)?;

        let bytes = read(&folder.join(BITSTREAM))?;
        framing::check(self.idcodes, &config, &bytes)?;
        if read(&folder.join(UNPACKED))? != read(&checked.folder.join(UNPACKED))? {
            return Err(Error::check_failed(
                "with its USERCODE the bitstream no longer unpacks to the design that was checked",
            ));
        }
        let mut commands = bytes.windows(8).rev();
        let found = commands.find_map(|command| command.strip_prefix(&PROGRAM_USERCODE));
        if found != Some(&usercode.to_be_bytes()) {
            return Err(Error::check_failed(format!(
                "the bitstream does not set the USERCODE to {usercode:08X}"
            )));
        }
        Ok(bytes)
    }

    pub fn to_verilog(&self, placement: Placement, routed: &Routed) -> Result<PlacedVerilog> {
        let Synthesis { source, target, .. } = placement.synthesis;
        let memory = target.mapping.cells.memory;
        verilog::write(self, routed, &source.top, placement.pins, memory)
    }
}

/// The column, row and name of a cell or wire that nextpnr calls, say, `X0/Y2/PIOA`.
fn place(full_name: &str) -> Option<(u32, u32, &str)> {
    let (x, rest) = full_name.strip_prefix('X')?.split_once("/Y")?;
    let (y, name) = rest.split_once('/')?;
    Some((x.parse().ok()?, y.parse().ok()?, name))
}
