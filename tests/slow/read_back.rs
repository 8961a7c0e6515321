//! The slow tests of `bpac replay --on bitstream`. `make replay-bitstreams` runs them.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::process::Command;
use std::time::Duration;

use bpac_evidence::replay::Form;
use bpac_flows::settings::Settings;
use bpac_hdl::{Channel, Line, Module};
use bpac_host::progress::Progress;
use bpac_logs::capture::Capture;
use bpac_sim::{Rack, Scenario, Scheduler, Setup, Station, World, play};
use rayon::prelude::*;

const DISPATCH: &str = "tests/tables/9.1-dispatch.toml";

/// The exit status, and all that was printed.
fn run(program: &str, args: &[&str]) -> (Option<i32>, String) {
    let output = Command::new(program).args(args).output();
    let output = output.unwrap_or_else(|cause| {
        panic!("cannot run {program}: {cause}. On Debian: sudo apt-get install fpga-icestorm")
    });
    let printed = [output.stdout, output.stderr].concat();
    (
        output.status.code(),
        String::from_utf8_lossy(&printed).into(),
    )
}

fn succeed(program: &str, args: &[&str]) {
    let (status, printed) = run(program, args);
    assert_eq!(status, Some(0), "{program}: {printed}");
}

/// Inverts the LUT that feeds the flip-flop of the pin `port`, in the text form of a bitstream.
fn invert_lut(asc: &str, verilog: &str, port: &str) -> String {
    // icebox_vlog writes `/* FF x y cell */ always ... port <= ...`.
    let flip_flop = verilog
        .lines()
        .find(|line| line.starts_with("/* FF") && line.contains(&format!(" {port} <=")))
        .expect("a flip-flop drives the pin");
    let place: Vec<_> = flip_flop.split_whitespace().skip(2).take(3).collect();
    let mut lines: Vec<_> = asc.lines().map(|line| line.as_bytes().to_vec()).collect();
    let heading = format!(".logic_tile {} {}", place[0], place[1]);
    let tile = lines.iter().position(|line| line == heading.as_bytes());
    // A cell has two rows of its tile, and its truth table is columns 36 to 43 of both.
    let first_row = tile.unwrap() + 1 + 2 * place[2].parse::<usize>().unwrap();
    for row in &mut lines[first_row..first_row + 2] {
        row[36..44].iter_mut().for_each(|digit| *digit ^= 1);
    }
    String::from_utf8(lines.join(&b'\n')).unwrap() + "\n"
}

#[test]
fn a_bitstream_with_one_changed_lut_fails() {
    let bpac = env!("CARGO_BIN_EXE_bpac");
    let scratch = tempfile::tempdir().unwrap();
    let out = scratch.path().to_str().unwrap();
    let [folder, bin, asc, pcf] =
        ["ice40", "ice40/single-a.bin", "a.asc", "a.pcf"].map(|name| format!("{out}/{name}"));
    let on_files = ["--on", "bitstream", "--bitstreams", &folder];
    let replay = [&["replay", DISPATCH], &on_files[..]].concat();
    succeed(bpac, &["bitstream", "--target", "ice40", "--out", out]);
    succeed(bpac, &replay);

    // The other channel cannot see this pin, so only the table can find the change.
    let lamp = "running_lamp";
    let pins: toml::Table = include_str!("../../constraints/ice40.toml")
        .parse()
        .unwrap();
    let pin = &pins["pins"]["common"][lamp];
    fs::write(&pcf, format!("set_io {lamp} {pin}\n")).unwrap();
    succeed("iceunpack", &[&bin, &asc]);
    let (_, verilog) = run("icebox_vlog", &["-S", "-d", "tq144:4k", "-p", &pcf, &asc]);
    let changed = invert_lut(&fs::read_to_string(&asc).unwrap(), &verilog, lamp);
    fs::write(&asc, changed).unwrap();
    succeed("icepack", &[&asc, &bin]);
    let (status, printed) = run(bpac, &replay);
    assert_eq!(status, Some(1), "{printed}");
    assert!(printed.contains("expected: X MODULE running"), "{printed}");

    // The same file with a bad CRC is no bitstream at all.
    let mut bytes = fs::read(&bin).unwrap();
    bytes[5000] ^= 1;
    fs::write(&bin, bytes).unwrap();
    let (status, printed) = run(bpac, &replay);
    assert_eq!(status, Some(2), "{printed}");
    assert!(
        printed.contains("single-a.bin") && printed.contains("CRC"),
        "{printed}"
    );
}

/// On the Verilog, which is quick, but seeing no more of it than a bitstream shows.
#[test]
fn every_table_can_be_judged_from_the_event_log() {
    let tables = Scenario::read_folder("tests/tables".as_ref()).unwrap();
    assert!(!tables.is_empty());
    // Starting takes minutes of railway time, so each module does it once.
    let modules: HashSet<_> = tables.iter().map(Scenario::module).collect();
    let start = |module| {
        let rack = Rack::of(&module);
        let models = rack.models().unwrap();
        let mut setup = Setup::default();
        setup.read_event_logs = true;
        let mut world = World::new(&rack, [models.clone(), models], &setup);
        world.start_up();
        (module, world)
    };
    let at_rest: HashMap<_, _> = modules.into_par_iter().map(start).collect();
    let failures = tables.par_iter().flat_map(|table| {
        let mut world = at_rest[&table.module()].clone();
        play(table, &mut world).unwrap().failures
    });
    let failures: Vec<_> = failures.map(|failure| failure.to_string()).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// The proofs leave the memory out, so this is what shows that it is wired and set up rightly.
#[test]
fn the_bitstream_recalls_the_same_history_as_the_verilog() {
    let (modules, bar) = ([Module::new(Line::Single)], Progress::new(0, "models"));
    let [verilog, bitstream] = [Form::Rtl(Scheduler::Plain), Form::Bitstream(None)].map(|form| {
        let mut world = form
            .worlds(&Settings::default(), &modules, &bar)
            .unwrap()
            .remove(0);
        let mut work = |action, millis| {
            world.act(action).unwrap();
            world.advance(Duration::from_millis(millis));
            Channel::ALL.map(|it| world.take_event_log(Station::X, it))
        };
        for beat in 0..130 {
            work("X SM-KEY in", 100);
            work("X SM-KEY out", if beat % 50 == 0 { 5000 } else { 100 });
        }
        work("X FRAME(B) corrupted", 17_000);
        let history = |log| Capture::of_file(log)?.last_state()?.history;
        work("X SM-KEY in", 25_000).map(|log| history(log).unwrap().changes)
    });
    assert_eq!(verilog.each_ref().map(Vec::len), [256; 2]);
    assert_eq!(bitstream, verilog);
}

/// Neither part's memory has a model, so it must be left out of the netlist.
#[test]
fn a_table_plays_on_netlists_that_have_a_memory() {
    let on_netlists = ["--on", "netlist", "--target", "machxo2+max10"];
    let replay = ["replay", "tests/tables/sge-6.09-dispatch.toml"];
    succeed(
        env!("CARGO_BIN_EXE_bpac"),
        &[&replay[..], &on_netlists].concat(),
    );
}
