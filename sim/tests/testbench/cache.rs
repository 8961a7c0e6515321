//! The cache of compiled models gives no stale, partial or colliding build.

use std::path::Path;
use std::time::Duration;
use std::{fs, thread};

use bpac_hdl::{Channel, Line, Module};
use bpac_sim::{Circuit, Compiler, Model, Rack, Setup, Station, World};

/// Every one has the same module name, as two builds of a channel do.
pub fn lamp_circuit(body: &str) -> Circuit {
    let mut circuit = Circuit::default();
    circuit.top = "lamp".into();
    circuit.verilog = format!(
        "module lamp(input clk, input frame_in, output reg running_lamp);\n{body}\nendmodule\n"
    );
    circuit.inputs = vec!["frame_in".into()];
    circuit.outputs = vec!["running_lamp".into()];
    circuit
}

pub fn lamp_is_lit(model: &Model, setup: &Setup) -> bool {
    let pair = [model.clone(), model.clone()];
    let mut world = World::new(
        &Rack::of(&Module::new(Line::Single)),
        [pair.clone(), pair],
        setup,
    );
    world.advance(Duration::from_millis(100));
    world.pin(Station::X, Channel::A, "running_lamp").unwrap()
}

/// The name and time of everything in the cache but its locks.
fn entries(cache: &Path) -> Vec<(String, std::time::SystemTime)> {
    let mut entries: Vec<_> = fs::read_dir(cache.join("verilator"))
        .unwrap()
        .map(Result::unwrap)
        .map(|entry| {
            (
                entry.file_name().into_string().unwrap(),
                entry.metadata().unwrap().modified().unwrap(),
            )
        })
        .filter(|(name, _)| !name.ends_with(".lock"))
        .collect();
    entries.sort();
    entries
}

#[test]
#[ignore = "`make test-slow` runs it"]
fn parallel_builds_neither_collide_nor_go_stale() {
    let cache = tempfile::Builder::new()
        .prefix("a cache $with 'odd' name")
        .tempdir()
        .unwrap();
    let compiler = Compiler::with_cache(cache.path()).unwrap_or_else(|error| panic!("{error}"));
    let build_and_run = |level: u8| {
        let model = compiler.compile(lamp_circuit(&format!(
            "always @(posedge clk) running_lamp <= 1'b{level};"
        )));
        assert_eq!(lamp_is_lit(&model.unwrap(), &Setup::default()), level == 1);
    };
    thread::scope(|scope| {
        for level in [0, 1, 0, 1, 0, 1] {
            scope.spawn(move || build_and_run(level));
        }
    });
    let built = entries(cache.path());
    let kinds: Vec<_> = built
        .iter()
        .map(|(name, _)| name.split('-').next().unwrap())
        .collect();
    assert_eq!(kinds, ["model", "model", "runtime"]);

    build_and_run(1);
    let error = compiler
        .compile(lamp_circuit("this is not Verilog"))
        .err()
        .unwrap()
        .to_string();
    assert!(error.contains("channel.v:2"), "{error}");
    assert_eq!(
        entries(cache.path()),
        built,
        "neither a cached nor a failed build changes the cache"
    );
}
