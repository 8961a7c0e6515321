//! Finds Quartus, and has it compile a project in a clean folder of the cache.

use std::path::{Path, PathBuf};

use bpac_host::error::{Error, Result};
use bpac_host::output::write_into;
use bpac_host::run::Run;
use bpac_host::tool::{Origin, Tool};
use bpac_host::{cache, input};

use super::project::{OUTPUT_FOLDER, Project};
use super::reports;
use crate::flow::OnStage;

pub struct Quartus {
    program: PathBuf,
    version: String,
}

/// A programming file whose reports have passed every check.
pub struct Compiled {
    pub pof: Vec<u8>,
    /// Quartus's own, as in `0x0062BC22`, if its report gives the `.pof`'s.
    pub checksum: Option<String>,
    pub registers: usize,
    /// Logic elements.
    pub luts: usize,
    pub luts_available: usize,
    pub worst_slack_ns: f64,
}

impl Quartus {
    /// The variable should name the `quartus` folder, but is often set to the one above.
    pub const TOOL: Tool = Tool {
        name: "quartus_sh",
        variable: "QUARTUS_ROOTDIR",
        probe: &["--version"],
        origin: Origin::Maker(&["bin", "bin64", "quartus/bin", "quartus/bin64"]),
    };

    pub fn find() -> Result<Option<Self>> {
        Self::TOOL.look_for()?.map(Self::at).transpose()
    }

    fn at(program: PathBuf) -> Result<Self> {
        let ended = Run::new(&program).args(Self::TOOL.probe).finish()?;
        let mut lines = ended.printed.lines();
        match lines
            .find_map(|line| line.trim().strip_prefix("Version "))
            .map(str::to_owned)
        {
            Some(version) => Ok(Self { program, version }),
            None => Err(ended.failure().about("Quartus did not give its version")),
        }
    }

    pub fn program(&self) -> &Path {
        &self.program
    }

    pub fn version(&self) -> &str {
        &self.version
    }

    /// The result is kept only if its reports pass.
    pub fn compile(&self, project: &Project, progress: OnStage) -> Result<Compiled> {
        let files = (project.files.iter()).flat_map(|(name, content)| [name.as_bytes(), content]);
        let tool = [
            self.program.as_os_str().as_encoded_bytes(),
            self.version.as_bytes(),
        ];
        let entry = cache::folder()?
            .join("quartus")
            .join(cache::key(files.chain(tool)));
        let is_whole = |folder: &Path| results(folder, project).is_ok();
        cache::get_or_make(&entry, is_whole, |folder| {
            write_into(
                folder,
                project.files.iter().map(|(name, content)| (name, content)),
            )?;
            progress("compiling in Quartus");
            self.run(folder, project)
        })?;
        results(&entry, project)
    }

    fn run(&self, folder: &Path, project: &Project) -> Result<()> {
        let run =
            Run::new(&self.program)
                .called("Quartus")
                .args(["--flow", "compile", &project.name]);
        let ended = run
            .in_folder(folder)
            .logging_to(folder.join("quartus.log"))
            .finish()?;
        if ended.succeeded() {
            return results(folder, project)
                .map(drop)
                .map_err(|error| ended.blame(error));
        }
        let mut lines = ended.printed.lines().map(str::trim);
        let complaint = lines.find(|line| line.starts_with("Error"));
        let complaint = complaint.map(|line| format!("Quartus stopped: {line}"));
        // A failed fit is a verdict on the design. A missing licence or device pack is not.
        let fit = report(folder, project, "fit.summary").and_then(|text| reports::fit(&text));
        Err(
            match (fit.err().filter(Error::is_check_failed), complaint) {
                (Some(verdict), Some(complaint)) => ended.blame(verdict.advising(complaint)),
                (Some(verdict), None) => ended.blame(verdict),
                (None, Some(complaint)) => ended.blame(Error::cannot_run(complaint)),
                (None, None) => ended.failure(),
            },
        )
    }
}

fn results(folder: &Path, project: &Project) -> Result<Compiled> {
    let fit = reports::fit(&report(folder, project, "fit.summary")?)?;
    let registers = reports::registers(&report(folder, project, "fit.rpt")?, project.registers)?;
    let worst_slack_ns = reports::worst_slack(&report(folder, project, "sta.summary")?)?;
    let checksum = reports::checksum(&report(folder, project, "asm.rpt")?, project.usercode)?;
    let pof = read(folder, project, "pof")?;
    if pof.is_empty() {
        return Err(Error::cannot_run("Quartus wrote an empty .pof"));
    }
    Ok(Compiled {
        pof,
        checksum,
        registers,
        luts: fit.logic_elements,
        luts_available: fit.available,
        worst_slack_ns,
    })
}

fn output(folder: &Path, project: &Project, extension: &str) -> PathBuf {
    let name = format!("{}.{extension}", project.name);
    folder.join(OUTPUT_FOLDER).join(name)
}

fn read(folder: &Path, project: &Project, extension: &str) -> Result<Vec<u8>> {
    let path = output(folder, project, extension);
    if !path.exists() {
        let name = &project.name;
        return Err(Error::cannot_run(format!(
            "Quartus reported success but wrote no {name}.{extension}"
        )));
    }
    input::read(&path)
}

/// Reports hold paths and a degree sign in the system's encoding.
fn report(folder: &Path, project: &Project, extension: &str) -> Result<String> {
    Ok(String::from_utf8_lossy(&read(folder, project, extension)?).into_owned())
}
