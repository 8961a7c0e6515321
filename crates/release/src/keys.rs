//! What decides each piece of evidence. A piece is reused only while its key is unchanged.

use bpac_flows::settings::Settings;
use bpac_host::cache;

use crate::Request;
use crate::tools::Tools;

/// From the build script: a line with the digest and path of each input, and then the compiler's version.
pub const SOURCES: &str = include_str!(concat!(env!("OUT_DIR"), "/sources.txt"));

const PACK: &str = "crates/review/";
const PROOFS: &str = "proofs";
const TABLES: &str = "tests/";

pub struct Keys<'a> {
    pub sources: &'a str,
    pub settings: &'a Settings,
    pub request: &'a Request<'a>,
    pub tools: &'a Tools,
}

impl Keys<'_> {
    /// `results` lists what the earlier pieces left, which only the pack reads.
    pub fn of(&self, piece: &str, results: &str) -> String {
        let Tools {
            simulator,
            prover,
            synthesis,
        } = self.tools;
        // The user's own pin-outs count by their text, wherever their files are.
        let boards = (self.settings.constraints.iter()).map(|(target, file)| (target, file.text()));
        let boards = format!("{:?}", (&self.settings.targets, Vec::from_iter(boards)));
        let pairs = format!("{:?}", self.request.pairs);
        // A piece names the source that it does not read, so that a new input counts for every piece.
        let (unread, inputs): (&[&str], &[&str]) = match piece {
            "tables" | "soak" => (&[PACK, PROOFS], &[simulator]),
            "proofs" => (&[PACK, TABLES], &[prover]),
            "netlists" => (&[PACK, PROOFS, TABLES], &[prover, synthesis, &boards]),
            "mutants" => (&[PACK], &[simulator, prover]),
            "faults" => (&[PACK, PROOFS], &[simulator, prover, synthesis, &pairs]),
            "review" => (&[], &[simulator, &boards, results]),
            _ => unreachable!("{piece} is no piece of evidence"),
        };
        let sources = self.sources.lines().filter(|line| {
            let (_, path) = line.split_once(' ').unwrap_or_default();
            !unread.iter().any(|start| path.starts_with(start))
        });
        let settings = Settings {
            targets: Vec::new(),
            constraints: Default::default(),
            relay_names: Vec::new(),
            ..self.settings.clone()
        };
        let choices = format!("{:?}", (piece, self.request.is_sampled, settings));
        cache::key(sources.chain(inputs.iter().copied()).chain([&*choices]))
    }
}
