//! Real files, cut short or given another device's IDCODE after they were packed.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use super::*;
use crate::families::{ecp5, machxo2};
use crate::flow::placement::{BITSTREAM, Bitstream};
use crate::flow::routed::Routed;
use crate::flow::trellis::CONFIG;
use crate::flow::{self, Pin, PinOut, Port, PortKind, Runner, Source, Target};
use crate::testing::{assert_check_fails, edited};

fn built(target: &Target, pins: [&str; 3]) -> (Runner, Bitstream, PinOut) {
    let ports = [
        ("clk", PortKind::Clock),
        ("go", PortKind::Input),
        ("alarm", PortKind::Output),
    ];
    let ports = ports.map(|(name, kind)| Port {
        name: name.to_owned(),
        kind,
        is_pulled_up: false,
    });
    let source = Source {
        top: "sound".to_owned(),
        verilog: include_str!("../../tests/sound.v").to_owned(),
        ports: ports.to_vec(),
        clock_hz: bpac_hdl::CLOCK_HZ,
        checkers: Vec::new(),
        flip_flops: 6,
        has_state_machines: true,
        divided_clock_hz: None,
    };
    let pins = pins.map(|name| Pin::parse(name).unwrap());
    let pins: PinOut = ports.into_iter().zip(pins).collect();
    let runner = Runner::new(&[target]).unwrap();
    let synthesis = flow::synthesise(&runner, &source, target, &|_| {}).unwrap();
    let part = target.constraints(None).unwrap().part;
    let built = flow::place_and_pack(&runner, &synthesis, &part, &pins, &|_| {}).unwrap();
    (runner, built, pins)
}

fn copy_of(built: &Bitstream) -> TempDir {
    let copy = TempDir::new().unwrap();
    for file in fs::read_dir(&built.folder).unwrap().map(|it| it.unwrap()) {
        fs::copy(file.path(), copy.path().join(file.file_name())).unwrap();
    }
    copy
}

fn assert_refuses_damage(file: &Path, check: impl Fn() -> Result<()>) {
    check().unwrap();
    let whole = fs::read(file).unwrap();
    for length in [whole.len() - 1, whole.len() - 8, whole.len() / 2, 0] {
        fs::write(file, &whole[..length]).unwrap();
        assert_check_fails(check(), "is cut short");
    }
    let opening = whole.windows(8).position(|it| it == OPENING).unwrap();
    let mut changed = whole.clone();
    // That of the LCMXO2-1200ZE.
    changed[opening + 8..][..4].copy_from_slice(&[0x01, 0x2b, 0x20, 0x43]);
    fs::write(file, &changed).unwrap();
    assert_check_fails(check(), "another device: its IDCODE is 012B2043");
    changed.drain(opening + 4..opening + 12);
    fs::write(file, &changed).unwrap();
    assert_check_fails(check(), "does not begin by verifying the IDCODE");
}

const MACHXO2_PINS: [&str; 3] = ["128", "1", "73"];

#[test]
#[ignore = "`make test-slow` runs it"]
fn the_checked_file_must_be_whole_and_for_its_device() {
    for (target, pins) in [
        (&machxo2::TARGET, MACHXO2_PINS),
        (&ecp5::TARGET, ["A7", "B3", "P3"]),
    ] {
        let (_, built, pins) = built(target, pins);
        let (routed, copy) = (Routed::read(&built.folder).unwrap(), copy_of(&built));
        let check = || (target.check)(copy.path(), &routed, &pins);
        assert_refuses_damage(&copy.path().join(BITSTREAM), check);
    }
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn so_must_the_stamped_file() {
    let (runner, mut built, _) = built(&machxo2::TARGET, MACHXO2_PINS);
    let stamp = |it: &Bitstream| flow::with_usercode(&runner, &machxo2::TARGET, it, 105, &|_| {});
    let copy = copy_of(&built);
    let [file, config] = [BITSTREAM, CONFIG].map(|name| copy.path().join(name));
    let text = fs::read_to_string(&config).unwrap();
    fs::write(&file, stamp(&built).unwrap().unwrap()).unwrap();
    let idcodes = [("LCMXO2-1200HC", 0x012b_a043)];
    assert_refuses_damage(&file, || {
        check(&idcodes, text.as_bytes(), &fs::read(&file).unwrap())
    });

    // The cache mends a damaged file, so the packer is made to write one for another part.
    let other = edited(&text, "Part: LCMXO2-1200HC", "Part: LCMXO2-1200ZE");
    fs::write(&config, other).unwrap();
    built.folder = copy.path().to_owned();
    assert_check_fails(stamp(&built), "another device: its IDCODE is 012BA043");
}
