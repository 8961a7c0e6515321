//! Runs a bench beside a channel's generated Verilog.

use bpac_generator::cross_check;
use bpac_hdl::Design;

/// `body` is the inside of the bench's module. Returns what it prints.
pub fn run(design: &Design, body: &str) -> String {
    let source = format!("{}\nmodule bench;\n{body}\nendmodule\n", design.verilog);
    cross_check::icarus(&source, "bench")
}

/// The text of the block logic's module, which declares its wires and holds its parts.
pub fn block(design: &Design) -> &str {
    let (_, rest) = design
        .verilog
        .split_once(&format!("module {}_block (", design.top))
        .unwrap();
    rest.split_once("endmodule").unwrap().0
}
