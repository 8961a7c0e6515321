//! Each sheet, traced, feeds its load exactly when the Verilog does.

use std::collections::BTreeSet;

use bpac_hdl::{Channel, Design, Line, Module, schematic};

use super::shapes::Shapes;
use super::tracing::Traced;
use super::{icarus, modules, sheet, single_line_circuit};
use crate::drawing::live_circuit;

/// A feed for every level of some wires, by the Verilog. Bit n of a case is `wires[n]`.
struct Table {
    feed: String,
    wires: Vec<String>,
    levels: String,
}

impl Table {
    fn agrees_with(&self, traced: &Traced) -> bool {
        let bits = traced
            .contacts
            .iter()
            .map(|c| self.wires.iter().position(|wire| *wire == c.wire));
        let Some(bits) = bits.collect::<Option<Vec<_>>>() else {
            return false;
        };
        let drawn = (0..1 << self.wires.len()).map(|case: usize| {
            let fed =
                traced.is_fed(|index, contact| (case >> bits[index] & 1 == 1) == contact.made_when);
            if fed { '1' } else { '0' }
        });
        traced.feed == self.feed && drawn.eq(self.levels.chars())
    }
}

fn block_wires(design: &Design) -> Vec<&str> {
    let declared = icarus::block(design).lines().filter_map(|line| {
        let mut words = line
            .split("//")
            .next()?
            .split([' ', ',', ';'])
            .filter(|word| !word.is_empty());
        words
            .find(|word| *word == "wire")
            .and_then(|_| words.next())
    });
    declared.collect()
}

/// A lamp that an option wires past the PLDs leaves a feed with no pin.
fn feeds_in_use(design: &Design) -> BTreeSet<String> {
    let has_pin = |lamp: &str| design.ports.iter().any(|port| port.name == lamp);
    let in_use = block_wires(design).into_iter().filter(|wire| {
        let stem = wire.strip_suffix("_feed");
        stem.is_some_and(|stem| !stem.ends_with("_lamp") || has_pin(stem))
    });
    in_use.map(str::to_owned).collect()
}

/// Every wire that a sheet does not show is held unknown, so a contact that is missing from the
/// sheet puts an `x` in the table.
fn tables(design: &Design, sheets: &[Traced]) -> Vec<Table> {
    let all = block_wires(design);
    let mut bench = format!("{}_block dut ();\ninteger n;\n", design.top);
    bench.extend(all.iter().map(|wire| format!("reg {wire};\n")));
    bench += "initial begin\n";
    bench.extend(
        all.iter()
            .map(|wire| format!("force dut.{wire} = {wire};\n")),
    );
    let mut shown = Vec::new();
    for Traced { feed, contacts, .. } in sheets {
        let wires: BTreeSet<_> = contacts
            .iter()
            .map(|contact| contact.wire.clone())
            .collect();
        let list = wires.iter().rev().cloned().collect::<Vec<_>>().join(", ");
        bench += &format!(
            "release dut.{feed};
             for (n = 0; n < {}; n = n + 1) begin {{{list}}} = n; #1 $write(dut.{feed}); end
             $display; {{{list}}} = 'bx; force dut.{feed} = {feed};\n",
            1 << wires.len()
        );
        shown.push((feed.clone(), Vec::from_iter(wires)));
    }
    let printed = icarus::run(design, &(bench + "end"));
    assert_eq!(printed.lines().count(), sheets.len());
    let tables = shown.into_iter().zip(printed.lines());
    tables
        .map(|((feed, wires), levels)| Table {
            feed,
            wires,
            levels: levels.to_owned(),
        })
        .collect()
}

fn trace(svg: &str, design: &Design) -> Traced {
    Traced::of(&Shapes::of(svg), design).unwrap()
}

fn single_line() -> Design {
    Module::new(Line::Single).generate(Channel::A)
}

#[test]
fn every_feed_has_a_sheet_that_computes_what_its_verilog_does() {
    let mut checked = Vec::new();
    for module in modules() {
        let design = module.generate(Channel::A);
        let circuits = schematic::circuits(&module);
        let traced = |circuit| trace(&sheet(circuit), &design);
        let drawn = circuits.iter().map(|circuit| traced(circuit).feed);
        assert_eq!(BTreeSet::from_iter(drawn), feeds_in_use(&design));
        let unchecked = circuits.iter().filter(|it| !checked.contains(*it));
        let sheets: Vec<_> = unchecked.map(traced).collect();
        checked.extend(circuits);
        for (table, traced) in tables(&design, &sheets).iter().zip(&sheets) {
            assert!(
                table.agrees_with(traced),
                "{} of {}",
                table.feed,
                design.top
            );
            assert!(traced.contacts.iter().all(|contact| contact.drawn_made));
        }
    }
}

#[test]
fn a_sheet_with_any_one_wire_cut_or_contact_changed_is_caught() {
    let design = single_line();
    for stem in ["btsr", "tar1", "tcfr_release"] {
        let sound = Shapes::of(&sheet(&single_line_circuit(stem)));
        let table = tables(&design, &[Traced::of(&sound, &design).unwrap()]).remove(0);
        let passes = |shapes: &Shapes| {
            Traced::of(shapes, &design).is_ok_and(|traced| table.agrees_with(&traced))
        };
        assert!(passes(&sound));
        for index in 0..sound.wires.len() {
            let mut cut = sound.clone();
            let wire = cut.wires.remove(index);
            assert!(!passes(&cut), "{stem} without {wire:?}");
        }
        for index in 0..sound.polygons.len() {
            let mut changed = sound.clone();
            changed.polygons[index].solid ^= true;
            assert!(
                !passes(&changed),
                "{stem} with contact {index} filled otherwise"
            );
        }
    }
}

/// These are well drawn, so only the comparison with the Verilog can catch them.
#[test]
fn a_sheet_of_slightly_different_logic_is_caught() {
    use schematic::{Network, Source};
    let design = single_line();
    let mistakes: [fn(&mut Vec<Network>); 5] = [
        |chain| drop(chain.remove(1)),
        |chain| contact(&mut chain[1]).front = true,
        |chain| contact(&mut chain[1]).source = Source::HeldCoil("car".to_owned()),
        |chain| contact(&mut chain[0]).made_when = false,
        |chain| chain[0] = Network::Parallel(chain[..2].to_vec()),
    ];
    fn contact(network: &mut Network) -> &mut schematic::Contact {
        let Network::Contact(contact) = network else {
            panic!("BTSR begins with two contacts")
        };
        contact
    }
    let sheets = mistakes.map(|mistake| {
        let mut circuit = single_line_circuit("btsr");
        let Network::Series(chain) = &mut circuit.network else {
            panic!("BTSR is a chain")
        };
        mistake(chain);
        trace(&sheet(&circuit), &design)
    });
    for (index, table) in tables(&design, &sheets).iter().enumerate() {
        assert!(!table.agrees_with(&sheets[index]), "mistake {index}");
    }
}

#[test]
fn a_live_sheet_shows_each_contact_as_it_stands_and_marks_what_would_feed_the_load() {
    let (mut random, mut checked) = (fastrand::Rng::with_seed(5), Vec::new());
    for module in modules() {
        let design = module.generate(Channel::A);
        for circuit in schematic::circuits(&module) {
            if checked.contains(&circuit) {
                continue;
            }
            checked.push(circuit.clone());
            for _ in 0..4 {
                let contacts = circuit.network.contacts().into_iter();
                let high = contacts.filter(|contact| contact.made_when != (random.u8(..4) == 0));
                let high: Vec<_> = high.map(|contact| contact.wire.as_str()).collect();
                let traced = trace(
                    &live_circuit(&circuit, &|wire| high.contains(&wire)),
                    &design,
                );
                let fed = traced.is_fed(|_, contact| contact.drawn_made);
                for contact in &traced.contacts {
                    assert_eq!(
                        contact.drawn_made,
                        high.contains(&contact.wire.as_str()) == contact.made_when
                    );
                    assert!(!contact.marked_open || !(fed || contact.drawn_made));
                }
                assert_eq!(
                    traced.verdict.as_deref(),
                    Some(if fed { "FED" } else { "NOT FED" })
                );
                assert!(traced.is_fed(|_, contact| contact.drawn_made || contact.marked_open));
            }
        }
    }
}

#[test]
fn an_occupied_overlap_is_the_one_contact_marked_in_a_refused_grant() {
    let level =
        |wire: &str| !wire.ends_with("_demand") && !["tcfr_up", "hsatpr_up"].contains(&wire);
    let traced = trace(
        &live_circuit(&single_line_circuit("tcfr_pick"), &level),
        &single_line(),
    );
    let marked = traced.contacts.iter().filter(|contact| contact.marked_open);
    assert_eq!(
        marked.map(|contact| &contact.name).collect::<Vec<_>>(),
        ["HSATPR"]
    );
}
