//! Runs a bench beside a channel's generated Verilog.

use std::process::Command;

use bpac_hdl::Design;

/// `body` is the inside of the bench's module. Returns what it prints.
pub fn run(design: &Design, body: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let source = format!("{}\nmodule bench;\n{body}\nendmodule\n", design.verilog);
    std::fs::write(folder.path().join("all.v"), source).unwrap();
    let run = |program: &str, arguments: &[&str]| {
        let output = Command::new(program)
            .args(arguments)
            .current_dir(&folder)
            .output();
        let output =
            output.expect("Icarus Verilog is needed: `make test` or `apt-get install iverilog`");
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    };
    run("iverilog", &["-g2005", "-s", "bench", "-o", "all", "all.v"]);
    run("vvp", &["-n", "all"])
}

/// The text of the block logic's module, which declares its wires and holds its parts.
pub fn block(design: &Design) -> &str {
    let (_, rest) = design
        .verilog
        .split_once(&format!("module {}_block (", design.top))
        .unwrap();
    rest.split_once("endmodule").unwrap().0
}
