//! Carries out plans, each in a clean folder, and keeps the results.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use bpac_host::cache::{self, has_content};
use bpac_host::error::{Error, Result};
use bpac_host::input::read;
use bpac_host::output::write_into;
use bpac_host::tool::Tool;
use serde::de::DeserializeOwned;

use super::plan::{Plan, Step};
use super::target::Target;
use super::tools::Program;
use super::{OnStage, pypi};

pub struct Runner {
    pub(super) programs: HashMap<Tool, Program>,
    /// Holds a folder for each plan that was run, named by the hash of the plan and its tools.
    pub(super) results: PathBuf,
}

impl Runner {
    /// Finds the tools that `targets` need, and sets up those that are missing.
    pub fn new(targets: &[&Target]) -> Result<Self> {
        let tools = targets.iter().flat_map(|target| target.tools);
        Self::with_tools(&tools.copied().collect::<Vec<_>>())
    }

    pub fn with_tools(tools: &[Tool]) -> Result<Self> {
        let cache = cache::folder()?;
        let mut programs = HashMap::new();
        // Overrides first, so that a mistyped one is reported before a long installation.
        for &tool in tools {
            if let Some(path) = tool.named()?.filter(|_| !programs.contains_key(&tool)) {
                programs.insert(tool, Program::at(tool, path)?);
            }
        }
        for &tool in tools {
            if let Entry::Vacant(entry) = programs.entry(tool) {
                entry.insert(pypi::pinned(&cache, tool)?);
            }
        }
        Ok(Self {
            programs,
            results: cache.join("builds"),
        })
    }

    /// The exact tools of `target`, by name.
    pub fn versions(&self, target: &Target) -> BTreeMap<String, String> {
        let version = |tool: &Tool| (tool.name.to_owned(), self.programs[tool].version.clone());
        target.tools.iter().map(version).collect()
    }

    /// Changes whenever the results of `target`'s tools might.
    pub fn identities(&self, target: &Target) -> Vec<&str> {
        let identity = |tool| self.programs[tool].identity.as_str();
        target.tools.iter().map(identity).collect()
    }

    /// The same for all its tools.
    pub fn identity(&self) -> String {
        let mut all: Vec<_> = self.programs.values().map(|it| &it.identity).collect();
        all.sort();
        cache::key(all)
    }

    /// Lets plans use tools from the system's packages.
    pub fn add(&mut self, tools: &[Tool]) -> Result<()> {
        for &tool in tools {
            if let Entry::Vacant(entry) = self.programs.entry(tool) {
                entry.insert(Program::at(tool, tool.find()?)?);
            }
        }
        Ok(())
    }

    /// Gives the folder with the plan's files, logs and outputs.
    pub(crate) fn run(&self, plan: &Plan, progress: OnStage) -> Result<PathBuf> {
        let entry = self.results.join(self.key(plan));
        let mut outputs = plan.steps.iter().flat_map(|step| step.outputs);
        let is_whole = |folder: &Path| outputs.all(|name| has_content(&folder.join(name)));
        cache::get_or_make(&entry, is_whole, |folder| {
            write_into(folder, &plan.files)?;
            plan.steps.iter().try_for_each(|step| {
                progress(step.stage);
                self.run_step(step, folder)
            })
        })?;
        Ok(entry)
    }

    fn key(&self, plan: &Plan) -> String {
        let files = (plan.files.iter()).flat_map(|(name, content)| [name.as_bytes(), content]);
        let steps = plan.steps.iter().flat_map(|step| {
            let words = [&self.programs[&step.tool].identity]
                .into_iter()
                .chain(&step.args);
            words.map(|word| word.as_bytes())
        });
        cache::key(files.chain(steps))
    }

    fn run_step(&self, step: &Step, folder: &Path) -> Result<()> {
        let name = step.tool.name;
        let mut run = self.programs[&step.tool]
            .run()
            .called(name)
            .args(&step.args);
        if step.prints_output {
            run = run.printing_to(folder.join(step.outputs[0]));
        }
        let log = folder.join(format!("{}.log", step.stage));
        let ended = run.in_folder(folder).logging_to(log).finish()?;
        // A tool that says why it refuses the design has made a check. Otherwise it broke.
        let refusal = ended.printed.lines().find(|line| line.contains("ERROR:"));
        if let Some(line) = refusal.filter(|_| !ended.succeeded()) {
            let error = Error::check_failed(format!("{name} stopped: {line}"));
            return Err(ended.blame(error));
        }
        let ended = ended.success()?;
        match step
            .outputs
            .iter()
            .find(|it| !has_content(&folder.join(it)))
        {
            Some(output) => Err(ended.blame(Error::cannot_run(format!(
                "{name} reported success but wrote no {output}"
            )))),
            None => Ok(()),
        }
    }
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    serde_json::from_slice(&read(path)?).map_err(|cause| {
        Error::cannot_run(format!(
            "{} is damaged: {cause}. Delete its folder and build again",
            path.display()
        ))
    })
}
