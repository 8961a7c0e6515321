//! The committed Verilog is current, clean and fit for review.

use std::collections::BTreeSet;
use std::process::Command;
use std::time::Duration;

use bpac_hdl::{Channel, Design, FarEnd, Line, Module};

/// Both channels of every build.
fn designs() -> Vec<Design> {
    let both = |module: &Module| Channel::ALL.map(|channel| module.generate(channel));
    Module::builds().iter().flat_map(both).collect()
}

/// The text of each module whose name ends in `suffix`.
fn modules<'a>(design: &'a Design, suffix: &'a str) -> impl Iterator<Item = &'a str> {
    let modules = design.verilog.split("\nmodule ").skip(1);
    modules.filter(move |text| text.split(' ').next().unwrap().ends_with(suffix))
}

#[test]
fn committed_verilog_is_current() {
    for (module, channel) in Module::builds()
        .iter()
        .flat_map(|it| Channel::ALL.map(|own| (it, own)))
    {
        let design = module.generate(channel);
        let (folder, expected) = match module.name() {
            _ if module.options.far_end == FarEnd::RelayRack => {
                ("single-relay-rack", module.changed_verilog(channel))
            }
            _ if module.is_standard() => ("", design.verilog),
            name => (name, module.changed_verilog(channel)),
        };
        let file = format!(
            "{}/verilog/{folder}/{}.v",
            env!("CARGO_MANIFEST_DIR"),
            design.top
        );
        let text = std::fs::read_to_string(&file).unwrap();
        assert!(
            text.replace("\r\n", "\n") == expected,
            "{file} is stale: run `make verilog`"
        );
    }
}

#[test]
fn a_further_working_s_file_has_every_circuit_that_differs_and_no_other() {
    let mut module = Module::new(Line::Single);
    module.options.siding_keys = true;
    let changes = module.changed_verilog(Channel::A);
    for wanted in [
        "assign sknr_feed",
        "assign snk_lamp_feed",
        "module single_a (",
    ] {
        assert!(changes.contains(wanted), "{wanted}");
    }
    for same in ["assign tar1_feed", "module single_a_supervisor"] {
        assert!(!changes.contains(same), "{same}");
    }
}

#[test]
fn verilator_and_icarus_have_nothing_to_say() {
    let verilator = std::env::var("BPAC_VERILATOR").unwrap_or("verilator".into());
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("channel.v");
    for design in designs() {
        std::fs::write(&file, design.verilog).unwrap();
        for (tool, arguments) in [
            (
                verilator.as_str(),
                [
                    "--lint-only",
                    "-Wall",
                    "-Wno-DECLFILENAME",
                    "+1364-2005ext+v",
                ],
            ),
            ("iverilog", ["-g2005", "-Wall", "-t", "null"]),
        ] {
            let output = Command::new(tool).args(arguments).arg(&file).output();
            let output =
                output.unwrap_or_else(|_| panic!("{tool} is needed: `make test` installs it"));
            let warnings = String::from_utf8_lossy(&output.stderr);
            assert!(
                output.status.success() && warnings.is_empty(),
                "{tool}: {warnings}"
            );
        }
    }
}

#[test]
fn no_name_is_machine_made_and_no_warning_is_waived() {
    for design in designs() {
        let verilog = &design.verilog;
        for word in ["$", "__", "lint_off", "32'd"] {
            assert!(!verilog.contains(word), "{} has {word}", design.top);
        }
    }
}

#[test]
fn each_coil_is_one_assignment_that_names_its_clause() {
    for module in Module::kinds() {
        let design = module.generate(Channel::A);
        let mut coils = Vec::new();
        for module in modules(&design, "_circuits") {
            assert!(!module.contains("always"), "a circuit is contacts only");
            for paragraph in module
                .split("\n\n")
                .filter(|text| text.contains("  assign "))
            {
                let (comment, assignment) = paragraph.split_once("  assign ").unwrap();
                let cites = comment
                    .split('(')
                    .skip(1)
                    .map(|rest| {
                        rest.trim_start_matches(|c: char| c.is_uppercase() || " \n/".contains(c))
                    })
                    .any(|rest| rest.starts_with(char::is_numeric));
                assert!(cites && !assignment.contains("assign "), "{paragraph}");
                coils.push(assignment.split(' ').next().unwrap());
            }
        }
        let relays: &[&str] = match module.line {
            Line::Sge => &["bpnr", "tolsr", "tar", "lssr", "ascr"],
            _ => &[
                "bpnr", "tgtnr", "cnr", "tgtxr", "tar1", "tar2", "car", "jpr120", "fr1", "fr2",
                "ascr",
            ],
        };
        for relay in relays {
            assert!(
                coils.contains(&format!("{relay}_feed").as_str()),
                "no circuit for {relay}"
            );
        }
    }
}

#[test]
fn the_channels_share_no_block_logic() {
    for module in Module::kinds() {
        let [a, b] = Channel::ALL.map(|channel| module.generate(channel));
        assert_eq!(
            modules(&a, "_machine").count() + modules(&b, "_circuits").count(),
            0
        );
        assert!(modules(&a, "_circuits").count() > 0 && modules(&b, "_machine").count() > 0);
    }
}

#[test]
fn one_flipped_bit_is_never_another_state() {
    for machine in designs()
        .iter()
        .flat_map(|design| modules(design, "_machine"))
    {
        let codes = machine.lines().filter(|line| line.contains("localparam"));
        let codes: Vec<_> = codes
            .map(|line| &line.split_once("3'b").unwrap().1[..3])
            .collect();
        assert!(codes.contains(&"000") && codes.len() >= 3, "{machine}");
        assert!(
            codes.iter().all(|code| code.matches('1').count() % 2 == 0),
            "{codes:?}"
        );
    }
}

#[test]
fn identity_stands_for_the_logic_and_its_settings() {
    let identities: Vec<_> = designs().iter().map(|design| design.identity).collect();
    assert!(identities.chunks(2).all(|pair| pair[0] == pair[1]));
    let distinct: BTreeSet<_> = identities.iter().collect();
    assert_eq!(distinct.len(), identities.len() / 2);
    let mut longer = Module::new(Line::Single);
    longer.timing.cancel_time = Duration::from_secs(150);
    assert_ne!(longer.generate(Channel::A).identity, identities[0]);
}

#[test]
fn a_standard_channel_fits_the_smallest_package() {
    for line in Line::ALL {
        let pins = Module::new(*line).ports().len();
        assert!(pins <= 89, "{line:?} has {pins} pins");
    }
}

#[test]
fn the_block_logic_comes_first_and_the_contents_give_true_lines() {
    for design in designs() {
        let lines: Vec<_> = design.verilog.lines().collect();
        let first_logic = lines.iter().position(|it| it.starts_with("  assign "));
        let wiring = lines.iter().position(|it| *it == "// 3. The wiring");
        assert!(first_logic.unwrap() < 200.min(wiring.unwrap()));
        assert!(!lines[wiring.unwrap()..].iter().any(|it| {
            it.starts_with("module ") && (it.ends_with("_circuits (") || it.ends_with("_machine ("))
        }));

        let table = lines.iter().skip_while(|it| !it.starts_with("// Contents"));
        let table: Vec<_> = table.skip(1).take_while(|it| !it.is_empty()).collect();
        assert!(table.len() >= 7);
        for entry in table {
            let (title, line) = entry[2..].rsplit_once(' ').unwrap();
            let found = lines[line.parse::<usize>().unwrap() - 1];
            let expected = [
                format!("// {}", title.trim()),
                format!("module {} (", title.trim()),
            ];
            assert!(expected.contains(&found.to_owned()), "{entry}: {found}");
        }
    }
}

#[test]
fn the_head_tells_files_of_one_name_apart() {
    let head = |design: &Design| design.verilog.split_once("Generated").unwrap().0.to_owned();
    let heads: BTreeSet<_> = designs().iter().map(head).collect();
    assert_eq!(heads.len(), designs().len());

    let mut module = Module::new(Line::Single);
    module.options.siding_keys = true;
    module.timing.cancel_time = Duration::from_secs(180);
    let head = head(&module.generate(Channel::A));
    for words in ["single-sidings", "siding_keys = true", "\"180 s\""] {
        assert!(head.contains(words), "{head}");
    }
}

#[test]
fn no_comment_names_a_relay_that_a_working_has_replaced() {
    // The words for each contact that a working replaces, and the wire that they stand for.
    let contacts = [
        ("AZTR", "aztr"),
        ("axle counter", "aztr"),
        ("HSGNCR", "hsgncr"),
        ("ASCR", "ascr"),
        ("Repeats the button", "button"),
    ];
    let mut checked = 0;
    for design in designs() {
        let circuits = modules(&design, "_circuits").flat_map(|text| text.split("\n\n"));
        for (comment, code) in circuits.filter_map(|text| text.split_once("  assign ")) {
            // These two say whom they stand for.
            if code.starts_with("bazr_feed") || code.starts_with("sknr_feed") {
                continue;
            }
            for (words, wire) in contacts.iter().filter(|it| comment.contains(it.0)) {
                assert!(code.contains(wire), "{words} over {code}");
                checked += 1;
            }
        }
    }
    assert!(checked > 20);
}
