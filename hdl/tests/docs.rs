//! The tables in the docs say what the port list and the fault list say.

use bpac_hdl::{Channel, Fault, Line, Module, Port, Role};

fn assert_page_has(page: &str, table: &str) {
    let path = format!("{}/../docs/{page}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(
        format!("{text}\n").contains(&format!("---|\n{table}\n")),
        "docs/{page} needs these rows:\n{table}"
    );
}

fn name_and_way(port: &Port) -> String {
    let back = if port.name.ends_with("_front") {
        ", `_back`"
    } else {
        ""
    };
    let way = if port.role.is_input() { "in" } else { "out" };
    format!("| `{}`{back} | {way} |", port.name)
}

#[test]
fn terminal_table_is_current() {
    let [single, double] = [Line::Single, Line::Double].map(|line| Module::new(line).ports());
    let mut ports = single.clone();
    ports.extend(double.iter().filter(|port| !single.contains(port)).cloned());
    ports.sort_by_key(|port| port.role as u8);
    let mut table = String::new();
    for port in ports.iter().filter(|port| !port.name.ends_with("_back")) {
        let line = match (single.contains(port), double.contains(port)) {
            (true, true) => "both",
            (true, false) => "single",
            _ => "double",
        };
        table += &format!("{} {line} | {} |\n", name_and_way(port), port.description);
    }
    assert_page_has("reference/terminals.md", &table);
}

#[test]
fn each_workings_own_terminals_are_current() {
    for (name, like) in [
        ("single-ibs", Line::Single),
        ("single-sidings", Line::Single),
        ("sge", Line::Double),
    ] {
        let module = Module::kinds().into_iter().find(|kind| kind.name() == name);
        let (mut ports, standard) = (module.unwrap().ports(), Module::new(like).ports());
        ports.retain(|port| {
            !standard.contains(port) && port.role != Role::Strap && !port.name.ends_with("_back")
        });
        let row = |port: &Port| format!("{} {} |\n", name_and_way(port), port.description);
        assert_page_has(
            "reference/terminals.md",
            &ports.iter().map(row).collect::<String>(),
        );
    }
}

#[test]
fn keying_table_is_current() {
    let row = |module: &Module| {
        let [a, b] = Channel::ALL.map(|channel| {
            module
                .generate(channel)
                .straps
                .join(", ")
                .replace("strap_", "")
        });
        format!("| `{}` | {} | {a} | {b} |\n", module.name(), module.code())
    };
    assert_page_has(
        "safety/two-out-of-two.md",
        &Module::kinds().iter().map(row).collect::<String>(),
    );
}

#[test]
fn fault_table_is_current() {
    let row = |f: &Fault| {
        format!(
            "| {} | {} | {} | {} |\n",
            f.code(),
            f.name(),
            f.meaning(),
            f.remedy()
        )
    };
    assert_page_has(
        "safety/two-out-of-two.md",
        &Fault::ALL.iter().map(row).collect::<String>(),
    );
}
