//! The results of a run, as text and as JSON.

use std::collections::BTreeMap;

use bpac_flows::flow::Target;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Report {
    pub format: u32,
    /// The build identity of each module, which says what logic these results are about.
    pub identities: BTreeMap<String, String>,
    /// Every proof was run.
    pub complete: bool,
    pub passed: bool,
    pub netlists: Vec<Proof>,
    /// The iCE40 bitstreams and the routed designs of the other targets.
    pub placed: Vec<Proof>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Form {
    Netlist,
    /// Read back from the file.
    Bitstream,
    /// As nextpnr wrote it.
    Routed,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Equivalence {
    Equivalent,
    Different,
    Undecided,
    /// It could not be built, or has something that the proof does not allow, such as a second clock.
    Refused,
    /// There is nothing to prove, as the module cannot be built for this part.
    DoesNotFit,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Proof {
    pub target: String,
    pub line: String,
    /// Such as `single-ibs`. A standard module has none, and goes by its line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub module: Option<String>,
    pub channel: String,
    pub form: Form,
    pub flip_flops: usize,
    pub result: Equivalence,
    /// What differs, or why it is undecided, was refused or does not fit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<String>,
    /// Of the bitstream file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sha256: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pin_out_sha256: Option<String>,
    pub seconds: f64,
}

impl Form {
    /// What is proved of a design that is placed in `target`.
    pub fn placed_in(target: &Target) -> Self {
        match target.bitstream_readers {
            [] => Self::Routed,
            _ => Self::Bitstream,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Netlist => "netlist",
            Self::Bitstream => "bitstream",
            Self::Routed => "routed",
        }
    }
}

impl Proof {
    pub fn module_name(&self) -> &str {
        self.module.as_deref().unwrap_or(&self.line)
    }

    pub fn has_failed(&self) -> bool {
        !matches!(
            self.result,
            Equivalence::Equivalent | Equivalence::DoesNotFit
        )
    }

    /// The result, in words.
    pub fn words(&self) -> String {
        let detail = self.detail.as_deref().unwrap_or("no reason is given");
        match self.result {
            Equivalence::Equivalent => "equivalent to its Verilog".into(),
            Equivalence::Different => format!("differs from its Verilog or netlist in {detail}"),
            Equivalence::Undecided => format!("undecided: {detail}"),
            Equivalence::Refused => format!("refused: {detail}"),
            Equivalence::DoesNotFit => format!("does not fit: {detail}"),
        }
    }

    fn text(&self) -> String {
        let mark = match self.result {
            Equivalence::Equivalent => "pass",
            Equivalence::DoesNotFit => "none",
            _ => "FAIL",
        };
        let figures = match self.result {
            Equivalence::Refused | Equivalence::DoesNotFit => String::new(),
            _ => format!(" ({} flip-flops, {:.1} s)", self.flip_flops, self.seconds),
        };
        let file = self
            .sha256
            .as_ref()
            .map(|sum| format!("      SHA-256 {sum}\n"));
        format!(
            "{mark}  {} {}-{} {}: {}{figures}\n{}",
            self.target,
            self.module_name(),
            self.channel,
            self.form.name(),
            self.words(),
            file.unwrap_or_default()
        )
    }
}

impl Report {
    pub fn proofs(&self) -> impl Iterator<Item = &Proof> {
        self.netlists.iter().chain(&self.placed)
    }

    pub fn failures(&self) -> usize {
        self.proofs().filter(|proof| proof.has_failed()).count()
    }

    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a report is plain data") + "\n"
    }

    pub fn text(&self) -> String {
        self.proofs().map(Proof::text).collect()
    }
}
