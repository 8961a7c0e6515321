//! A build plan: files and the commands to run on them. Making one touches nothing.

use std::collections::BTreeMap;

use bpac_host::tool::Tool;

#[derive(Default)]
pub struct Plan {
    /// By name. Commands name files relative to the build folder, as YoWASP has its own `/tmp`.
    pub files: BTreeMap<String, Vec<u8>>,
    pub steps: Vec<Step>,
}

pub struct Step {
    /// Shown as progress, and the stem of the step's log.
    pub stage: &'static str,
    pub tool: Tool,
    pub args: Vec<String>,
    /// The step has failed unless it leaves each of these, whatever its exit status.
    pub outputs: &'static [&'static str],
    /// Whether the first of them is what the tool prints.
    pub prints_output: bool,
}

impl Plan {
    pub fn file(mut self, name: &str, content: impl Into<Vec<u8>>) -> Self {
        self.files.insert(name.to_owned(), content.into());
        self
    }

    pub fn step(
        mut self,
        stage: &'static str,
        tool: Tool,
        args: &[&str],
        outputs: &'static [&'static str],
    ) -> Self {
        let args = args.iter().map(|&arg| arg.to_owned()).collect();
        self.steps.push(Step {
            stage,
            tool,
            args,
            outputs,
            prints_output: false,
        });
        self
    }

    /// Says that the last step prints its first output, instead of writing it.
    pub fn printed(mut self) -> Self {
        if let Some(step) = self.steps.last_mut() {
            step.prints_output = true;
        }
        self
    }
}
