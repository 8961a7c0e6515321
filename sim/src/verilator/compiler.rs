//! Runs Verilator and the C++ compiler to make a shared library of a circuit.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, fs};

use bpac_host::error::{Error as HostError, Result as HostResult};
use bpac_host::output::write_into;
use bpac_host::run::Run;
use bpac_host::{cache, tool};
use minijinja::{Environment, context};

use super::edge::Edge;
use super::library::Library;
use super::watch::WATCHED_BITS;
use super::{Circuit, FAULT_CODE_BITS, Inputs, Model, memo};
use crate::Error;

const HARNESS: &str = include_str!("../../templates/harness.v");
const BRIDGE: &str = include_str!("../../templates/bridge.cpp");
const INSTRUMENTS: &str = include_str!("../../templates/instruments.cpp");

/// Verilator 5.006 can change a design's logic when it merges one-bit gates. `-O3` turns that pass
/// on, so it must come first. A look-up table would hide an enable from the C++ compiler.
const VERILATOR_FLAGS: &str = "--cc -O3 -fno-const-bit-op-tree -fno-table \
    --flatten --no-timing --x-initial unique -Wno-fatal \
    --prefix Vchannel --top-module bpac_harness --Mdir . bpac_harness.v channel.v";
const CXX_FLAGS: &str = "-std=gnu++17 -fPIC -fvisibility=hidden -pthread -w";
const RUNTIME_FLAGS: &str = "-O0 -c runtime.cpp -o runtime.o";
const MODEL_FLAGS: &str = "-O2 -shared bridge.cpp -o model.so";
/// Passes that would hoist logic out of its enable, or pack one-bit registers only to unpack them.
const GCC_MODEL_FLAGS: &str = "-fno-tree-vectorize -fno-store-merging -fno-code-hoisting \
    -fno-tree-tail-merge -fno-crossjumping";
const RUNTIME: &str = "#include \"verilated.cpp\"\n#include \"verilated_threads.cpp\"\n";

/// The per-user cache: `BPAC_CACHE`, else `bpac` in the XDG cache folder.
pub fn cache_dir() -> Result<PathBuf, Error> {
    Ok(cache::folder()?)
}

/// The tools that compile models, and the cache of their results.
#[derive(Debug, Clone)]
pub struct Compiler {
    verilator: PathBuf,
    cxx: PathBuf,
    include: PathBuf,
    versions: String,
    cache: PathBuf,
}

impl Compiler {
    /// Finds the tools, and uses the per-user cache.
    pub fn find() -> Result<Self, Error> {
        Self::with_cache(&cache_dir()?)
    }

    /// Finds Verilator (`BPAC_VERILATOR`, else on the path) and the C++ compiler (`CXX`, else `c++`).
    pub fn with_cache(cache: &Path) -> Result<Self, Error> {
        let (verilator, cxx) = (tool::VERILATOR.find()?, tool::CXX.find()?);
        let version = Run::new(&verilator).args(tool::VERILATOR.probe).answer()?;
        let major = version
            .strip_prefix("Verilator ")
            .and_then(|rest| rest.split('.').next()?.parse::<u32>().ok());
        if major.is_none_or(|major| major < 5) {
            let (tool, advice) = (verilator.display(), tool::VERILATOR.how_to_get());
            return Err(Error::Tool(format!(
                "{tool} is not Verilator 5 or later. {advice}"
            )));
        }
        let root = Run::new(&verilator)
            .args(["--getenv", "VERILATOR_ROOT"])
            .answer()?;
        Ok(Self {
            include: Path::new(root.trim()).join("include"),
            versions: version + &Run::new(&cxx).args(tool::CXX.probe).answer()? + env::consts::ARCH,
            cache: std::path::absolute(cache.join("verilator")).map_err(Error::writing(cache))?,
            verilator,
            cxx,
        })
    }

    /// Compiles a circuit, or loads it from the cache.
    pub fn compile(&self, circuit: Circuit) -> Result<Model, Error> {
        let harness = harness(&circuit)?;
        let key = cache::key([
            &self.versions,
            VERILATOR_FLAGS,
            CXX_FLAGS,
            RUNTIME_FLAGS,
            MODEL_FLAGS,
            GCC_MODEL_FLAGS,
            BRIDGE,
            include_str!("edge.rs"),
            include_str!("memo.rs"),
            &constants(&circuit),
            &(harness.clone() + instruments(&circuit)),
            &circuit.verilog,
        ]);
        let path = self.cached(&format!("model-{key}"), "model.so", |folder| {
            self.build_model(folder, &harness, &circuit)
        })?;
        let library = Library::load(&path).map_err(|cause| {
            Error::Tool(format!(
                "{cause}. Delete {} to have it built again",
                path.display()
            ))
        })?;
        Ok(Model {
            circuit: Arc::new(circuit),
            library,
            setting: 0,
            tally: None,
        })
    }

    /// The file that `build` makes. Nothing else is kept, nor a failure, whose log is elsewhere.
    fn cached(
        &self,
        entry: &str,
        file: &str,
        build: impl FnOnce(&Path) -> HostResult<()>,
    ) -> HostResult<PathBuf> {
        let entry = self.cache.join(entry);
        let is_whole = |folder: &Path| cache::has_content(&folder.join(file));
        cache::get_or_make(&entry, is_whole, |folder| {
            let work = folder.join("work");
            cache::remake_folder(&work)?;
            build(&work).or_else(|error| cache::remove_folder(folder).and(Err(error)))?;
            fs::rename(work.join(file), folder.join(file))
                .map_err(HostError::io("write", folder))?;
            cache::remove_folder(&work)
        })?;
        Ok(entry.join(file))
    }

    fn build_model(&self, folder: &Path, harness: &str, circuit: &Circuit) -> HostResult<()> {
        let files = [
            ("bpac_harness.v", harness),
            ("channel.v", &circuit.verilog),
            ("bridge.cpp", BRIDGE),
        ];
        write_into(folder, files)?;
        let verilator = Run::new(&self.verilator).args(VERILATOR_FLAGS.split_whitespace());
        let verilated = verilator.in_folder(folder).finish()?.success()?;
        let mut sources = verilated_sources(folder).map_err(HostError::io("read", folder))?;
        // A latch or a loop, of which Verilator warns, makes a wire depend on its own past.
        let warned = verilated.printed.contains("%Warning");
        let one_edge = !circuit.verilog.contains("negedge")
            && circuit.verilog.matches("posedge").count()
                == circuit.verilog.matches("@(posedge clk)").count();
        if circuit.enables.is_some()
            && !warned
            && one_edge
            && let Some(edge) = Edge::read(&sources)
        {
            sources += "\n#define REARRANGED\n";
            if circuit.is_memoised {
                sources += &edge.rearranged(&["often", "rarely", "timer_read"]);
                sources += &memo::each_register(&edge);
            } else {
                sources += &edge.rearranged(&["often", "rarely"]);
            }
        }
        sources += &constants(circuit);
        sources += instruments(circuit);
        write_into(folder, [("model_sources.h", sources)])?;
        let is_gcc = self.versions.contains("Free Software Foundation");
        let tuning = GCC_MODEL_FLAGS.split_whitespace().filter(|_| is_gcc);
        let compiler = self
            .cxx(folder, MODEL_FLAGS)
            .args(tuning)
            .args([self.runtime()?]);
        compiler.finish()?.success().map(drop)
    }

    /// Verilator's runtime, which every model links but which only runs at power-up.
    fn runtime(&self) -> HostResult<PathBuf> {
        let key = cache::key([&self.versions, CXX_FLAGS, RUNTIME_FLAGS, RUNTIME]);
        self.cached(&format!("runtime-{key}"), "runtime.o", |folder| {
            write_into(folder, [("runtime.cpp", RUNTIME)])?;
            self.cxx(folder, RUNTIME_FLAGS)
                .finish()?
                .success()
                .map(drop)
        })
    }

    fn cxx(&self, folder: &Path, flags: &str) -> Run {
        let includes = [self.include.clone(), self.include.join("vltstd")];
        Run::new(&self.cxx)
            .in_folder(folder)
            .args(CXX_FLAGS.split_whitespace())
            .args(flags.split_whitespace())
            .args(
                includes
                    .into_iter()
                    .flat_map(|folder| ["-I".into(), folder]),
            )
    }
}

fn constants(circuit: &Circuit) -> String {
    let place = circuit.inputs.iter().position(|name| name == "frame_in");
    let frame: Inputs = place.map_or(0, |place| 1 << place);
    format!(
        "constexpr uint64_t FRAME = {}ULL, MORE_FRAME = {}ULL;\nconstexpr bool HAS_CYCLE = {};\n",
        frame as u64,
        frame >> 64,
        circuit.has_cycle()
    )
}

fn instruments(circuit: &Circuit) -> &'static str {
    match circuit.is_instrumented() {
        true => INSTRUMENTS,
        false => "",
    }
}

fn harness(circuit: &Circuit) -> Result<String, Error> {
    let Circuit {
        top,
        inputs,
        outputs,
        fault_code,
        enables,
        watched,
        ..
    } = circuit;
    let relays: Vec<_> = circuit.relays.iter().map(|(_, wire)| wire).collect();
    if inputs.len() > 128 || outputs.len().max(relays.len() + FAULT_CODE_BITS) > 64 {
        return Err(Error::Tool(format!(
            "{top} has more than 128 inputs, 64 outputs or 60 inner relays"
        )));
    }
    if watched.len() > WATCHED_BITS {
        return Err(Error::Tool(format!(
            "{top} has more than {WATCHED_BITS} watched wires"
        )));
    }
    Environment::new()
        .render_str(
            HARNESS,
            context! {
                top, inputs, outputs, relays, fault_code, enables, watched,
                has_cycle => circuit.has_cycle(),
                memoised => circuit.is_memoised,
                instrumented => circuit.is_instrumented(),
                watched_bits => WATCHED_BITS,
            },
        )
        .map_err(|cause| Error::Tool(format!("cannot wrap {top}: {cause}")))
}

/// All of Verilator's output as one text, so that a clock edge compiles to one function.
fn verilated_sources(folder: &Path) -> std::io::Result<String> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        names.push(entry?.file_name().to_string_lossy().into_owned());
    }
    names.retain(|name| name.starts_with("Vchannel") && name.ends_with(".cpp"));
    names.sort();
    names
        .iter()
        .map(|name| fs::read_to_string(folder.join(name)))
        .collect()
}
