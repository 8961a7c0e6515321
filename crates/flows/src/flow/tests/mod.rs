//! Each guard of the flow, shown to fail on a planted case that goes through the real tools.

mod constraints;
mod placement;
mod runner;
mod synthesis;

use bpac_hdl::CLOCK_HZ;
use tempfile::TempDir;

use super::source::{Checker, Port, PortKind, Source};
use super::{Pin, Runner, Target};
use crate::families::{ecp5, ice40, machxo2};
use crate::testing::{assert_cannot_run, assert_check_fails, edited};
use bpac_host::error::Result;

const MACHXO2: &Target = &machxo2::TARGET;
const ICE40: &Target = &ice40::TARGET;
const ECP5: &Target = &ecp5::TARGET;

/// Passes every check. The tests plant a fault in it with [`planted`].
const SOUND: &str = include_str!("sound.v");

fn sound() -> Source {
    let checker = |module: &str, instances, flip_flops| Checker {
        module: module.to_owned(),
        instances,
        flip_flops,
    };
    Source {
        top: "sound".to_owned(),
        verilog: SOUND.to_owned(),
        ports: ports(),
        clock_hz: CLOCK_HZ,
        checkers: vec![checker("copy", 2, 1), checker("machine", 1, 3)],
        flip_flops: 6,
        divided_clock_hz: None,
        has_state_machines: true,
    }
}

fn ports() -> Vec<Port> {
    let ports = [
        ("clk", PortKind::Clock),
        ("go", PortKind::Input),
        ("alarm", PortKind::Output),
    ];
    ports
        .map(|(name, kind)| Port {
            is_pulled_up: false,
            name: name.to_owned(),
            kind,
        })
        .into()
}

fn planted(edits: &[(&str, &str)]) -> Source {
    let verilog = edits
        .iter()
        .fold(SOUND.to_owned(), |text, (old, new)| edited(&text, old, new));
    Source { verilog, ..sound() }
}

fn runner() -> Runner {
    Runner::new(&Target::all().collect::<Vec<_>>()).unwrap_or_else(|error| panic!("{error}"))
}

/// The installed tools with no earlier results, in a folder with an awkward name.
fn fresh_runner() -> (Runner, TempDir) {
    let folder = TempDir::with_prefix("bpac $x 'रेल' ").unwrap();
    let mut runner = runner();
    runner.results = folder.path().to_owned();
    (runner, folder)
}
