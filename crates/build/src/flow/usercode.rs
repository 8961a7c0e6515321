//! Packs a checked MachXO2 design again as it is released: with its USERCODE, and compressed,
//! since openFPGALoader writes no other form to the part's flash.
//!
//! It is a plan of its own, so another USERCODE routes nothing again.

use super::Progress;
use super::machxo2::{CONFIG, TARGET, UNPACKED};
use super::placement::{BITSTREAM, Bitstream};
use super::plan::Plan;
use super::runner::Runner;
use super::target::Target;
use super::tools;
use bpac_host::error::{Error, Result};
use bpac_host::input::read;

/// The command that sets it, which its four bytes follow.
const PROGRAM_USERCODE: [u8; 4] = [0xc2, 0x80, 0, 0];

/// `None` if the part has no USERCODE.
pub fn with_usercode(
    runner: &Runner,
    target: &Target,
    checked: &Bitstream,
    usercode: u32,
    progress: Progress,
) -> Result<Option<Vec<u8>>> {
    if target.name != TARGET.name {
        return Ok(None);
    }
    let args = [
        "--compress",
        "--usercode",
        &usercode.to_string(),
        CONFIG,
        BITSTREAM,
    ];
    let plan = Plan::default()
        .file(CONFIG, read(&checked.folder.join(CONFIG))?)
        .step("stamping", tools::XO2PACK, &args, &[BITSTREAM])
        .step(
            "unpacking",
            tools::XO2UNPACK,
            &[BITSTREAM, UNPACKED],
            &[UNPACKED],
        );
    let folder = runner.run(&plan, progress)?;

    if read(&folder.join(UNPACKED))? != read(&checked.folder.join(UNPACKED))? {
        return Err(Error::check_failed(
            "with its USERCODE the bitstream no longer unpacks to the design that was checked",
        ));
    }
    let bytes = read(&folder.join(BITSTREAM))?;
    let mut commands = bytes.windows(8).rev();
    let found = commands.find_map(|command| command.strip_prefix(&PROGRAM_USERCODE));
    if found != Some(&usercode.to_be_bytes()) {
        return Err(Error::check_failed(format!(
            "the bitstream does not set the USERCODE to {usercode:08X}"
        )));
    }
    Ok(Some(bytes))
}
