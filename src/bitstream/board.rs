//! A target by its name, with the part and pin-out that the settings give it.

use bpac_hdl::Line;
use sha2::{Digest, Sha256};

use crate::error::{Error, Result};
use crate::flow::{Constraints, Part, PinOut, Port, Target};
use crate::quartus::{FAMILIES, Family};
use crate::settings::Settings;

#[derive(Clone, Copy)]
pub enum Maker {
    Lattice(&'static Target),
    Altera(&'static Family),
}

impl Maker {
    pub fn of(target: &str) -> Result<Self> {
        let altera = FAMILIES.iter().find(|family| family.name == target);
        let lattice = Target::ALL.iter().find(|known| known.name == target);
        let maker = altera
            .map(|&it| Self::Altera(it))
            .or(lattice.map(|&it| Self::Lattice(it)));
        maker.ok_or_else(|| Error::cannot_run(format!("unknown target `{target}`")))
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Lattice(target) => target.extension,
            Self::Altera(_) => "pof",
        }
    }

    pub fn caution(self) -> &'static str {
        match self {
            Self::Lattice(target) => target.caution,
            Self::Altera(_) => "the part has no pull-downs; the card must supply them.",
        }
    }
}

/// Runs no tool and generates no logic.
pub fn board(settings: &Settings, target: &str, line: Line) -> Result<(Constraints, PinOut)> {
    let own = settings.constraints.get(target);
    let constraints = match Maker::of(target)? {
        Maker::Lattice(target) => target.constraints(own),
        Maker::Altera(family) => family.constraints(own),
    }?;
    let pins = constraints.pin_out(line, &Port::all(&settings.module(line)))?;
    Ok((constraints, pins))
}

pub fn pin_out_sha256(part: &Part, pins: &PinOut) -> String {
    let mut hash = Sha256::new();
    hash.update(format!("{} {}\n", part.device, part.package));
    for (port, pin) in pins {
        hash.update(format!("{} {pin}\n", port.name));
    }
    format!("{:x}", hash.finalize())
}

/// Refuses a mistake in any of the user's constraints files.
pub fn check_own_boards(settings: &Settings) -> Result<()> {
    for target in settings.constraints.keys() {
        for &line in &settings.lines {
            board(settings, target, line)?;
        }
    }
    Ok(())
}
