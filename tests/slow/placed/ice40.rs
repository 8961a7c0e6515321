//! Changes to the packed `.bin`.

use std::process::Command;

use super::*;

/// Unpacks the bitstream, has `change` edit the rows of each logic tile, and packs it again.
fn edit_tiles(design: &mut Design, change: impl Fn(&str, &mut [Vec<u8>])) {
    let folder = tempfile::tempdir().unwrap();
    let [bin, asc] = ["chip.bin", "chip.asc"].map(|name| folder.path().join(name));
    let run = |program, from, to| {
        let status = Command::new(program).args([from, to]).status();
        let status = status.expect("on Debian: sudo apt-get install fpga-icestorm");
        assert!(status.success(), "{program}");
    };
    fs::write(&bin, &design.bitstream).unwrap();
    run("iceunpack", &bin, &asc);
    let text = fs::read_to_string(&asc).unwrap();
    let mut rows: Vec<_> = text.lines().map(|line| line.as_bytes().to_vec()).collect();
    for (number, line) in text.lines().enumerate() {
        if let Some((x, y)) = line
            .strip_prefix(".logic_tile ")
            .and_then(|it| it.split_once(' '))
        {
            change(&format!("X{x}/Y{y}"), &mut rows[number + 1..][..16]);
        }
    }
    rows.push(Vec::new());
    fs::write(&asc, rows.join(&b'\n')).unwrap();
    run("icepack", &asc, &bin);
    design.bitstream = fs::read(&bin).unwrap();
}

/// Clears one bit of a machine's trap, so that it overlooks one code of odd parity.
fn blind_a_trap(design: &mut Design) {
    let is_trap = |name: &str, _: &Value| name.ends_with("_machine.illegal_SB_LUT4_O_LC");
    let place = place(design.cell(is_trap));
    let (tile, cell) = place.split_once("/lc").unwrap();
    let routes = design.routed.to_string();
    let is_routed = |pin: &usize| routes.contains(&format!("{tile}/lutff_{cell}:in_{pin};"));
    // Where a cell's two rows hold its output when only that pin is high.
    let (row, column) = [(1, 40), (1, 41), (0, 42), (0, 39)][(0..4).find(is_routed).unwrap()];
    edit_tiles(design, |position, rows| {
        if position == tile {
            let bit = &mut rows[2 * cell.parse::<usize>().unwrap() + row][column];
            assert_eq!(std::mem::replace(bit, b'0'), b'1');
        }
    });
}

#[test]
fn one_changed_lut_bit_that_no_table_can_reach_fails() {
    with_channel_b("ice40", |design, read| {
        let changed = design.changed(blind_a_trap);
        let forms = read(&changed).unwrap();
        // No inputs whatever show the change at a pin, so no table can.
        let in_service = prover().in_service(&forms.verilog, &forms.placed);
        assert_eq!(in_service.unwrap(), Verdict::Equivalent);
        assert_differs(Ok(forms), "the next value of");

        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("single-b.bin");
        let args = ["single-b", "--bitstreams", folder.path().to_str().unwrap()];
        let cases = [(design, 0, "equivalent"), (&changed, 1, "different")];
        for (design, status, result) in cases {
            fs::write(&file, &design.bitstream).unwrap();
            let report = command::prove(folder.path(), &args, status);
            assert_eq!(report["placed"][0]["result"], result);
            assert_eq!(report["placed"][0]["sha256"], command::sha256(&file));
        }
    });
}

#[test]
fn a_tile_on_the_falling_edge_is_refused() {
    with_channel_b("ice40", |design, read| {
        let changed = design.changed(|design| {
            let place = place(design.cell(|_, cell| cell["parameters"]["DFF_ENABLE"] == "1"));
            edit_tiles(design, |position, rows| {
                if place.starts_with(&format!("{position}/")) {
                    rows[0][0] = b'1';
                }
            });
        });
        assert_refused(read(&changed), "rising edge of clk");
    });
}

#[test]
fn a_clock_that_stops_at_a_column_buffer_is_refused() {
    with_channel_b("ice40", |design, read| {
        let switch_off = |_: &str, rows: &mut [Vec<u8>]| {
            rows[8..].iter_mut().for_each(|row| row[7] = b'0');
        };
        let changed = design.changed(|design| edit_tiles(design, switch_off));
        assert_refused(read(&changed), "column buffer");
    });
}
