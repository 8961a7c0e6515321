//! The drawings are read back as a person would read them, from their shapes and words alone,
//! and held against the generated Verilog in Icarus.

mod circuits;
mod icarus;
mod layout;
mod shapes;
mod states;
mod tracing;

use bpac_hdl::schematic::{self, Circuit};
use bpac_hdl::{Line, Module};

fn modules() -> impl Iterator<Item = Module> {
    Module::kinds().into_iter()
}

/// The kinds of module have most of their circuits in common.
fn distinct_circuits() -> Vec<Circuit> {
    let mut distinct = Vec::new();
    for circuit in modules().flat_map(|module| schematic::circuits(&module)) {
        if !distinct.contains(&circuit) {
            distinct.push(circuit);
        }
    }
    distinct
}

fn single_line_circuit(stem: &str) -> Circuit {
    let mut circuits = schematic::circuits(&Module::new(Line::Single)).into_iter();
    circuits.find(|circuit| circuit.stem == stem).unwrap()
}

fn sheet(circuit: &Circuit) -> String {
    super::circuit(circuit, &|_| None)
}

#[test]
fn the_readme_picture_is_current() {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../docs/images/circuit-tcfr-pick.svg"
    );
    let drawn = sheet(&single_line_circuit("tcfr_pick"));
    if std::env::var_os("UPDATE_PICTURES").is_some() {
        std::fs::write(path, &drawn).unwrap();
    }
    let committed = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(
        committed == drawn,
        "{path} is stale: run `UPDATE_PICTURES=1 cargo test --lib readme_picture`"
    );
}

#[test]
fn each_contact_is_a_link_and_its_address_stays_text() {
    let address = |relay: &str| format!("#{relay}\"><script>&");
    let circuit = single_line_circuit("btsr");
    let svg = super::circuit(&circuit, &|contact| Some(address(&contact.relay)));
    let document = roxmltree::Document::parse(&svg).unwrap();
    let links: Vec<_> = document
        .descendants()
        .filter(|node| node.has_tag_name("a"))
        .collect();
    assert_eq!(links.len(), circuit.network.contacts().len());
    for link in links {
        let name = link
            .children()
            .find(|node| node.has_tag_name("text"))
            .unwrap();
        assert_eq!(
            link.attribute("href").unwrap(),
            address(name.text().unwrap())
        );
    }
}
