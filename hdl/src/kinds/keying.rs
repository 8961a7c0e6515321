//! The kinds of logic that a line and its options come to, and how a rack is keyed for each.

use super::module::{Channel, Line, Module};
use super::options::FarEnd;
use super::working::Working::{self, IntermediateBlock, Sge, SidingKeys};

struct KindOfModule {
    line: Line,
    /// Those that change the logic.
    workings: &'static [Working],
    name: &'static str,
    title: &'static str,
    /// The numbers of the line straps that are high.
    straps: &'static [u8],
}

/// In the order of their codes, which start at 1 and must fit three bits.
#[rustfmt::skip]
const KINDS: &[KindOfModule] = &[
    KindOfModule { line: Line::Single, workings: &[], straps: &[1], name: "single", title: "single-line" },
    KindOfModule { line: Line::Double, workings: &[], straps: &[2], name: "double", title: "double-line" },
    KindOfModule { line: Line::Sge, workings: &[Sge], straps: &[3], name: "sge", title: "SGE double-line" },
    KindOfModule { line: Line::Single, workings: &[IntermediateBlock], straps: &[1, 2], name: "single-ibs", title: "single-line (intermediate block)" },
    KindOfModule { line: Line::Single, workings: &[SidingKeys], straps: &[1, 3], name: "single-sidings", title: "single-line (siding keys)" },
    KindOfModule { line: Line::Single, workings: &[IntermediateBlock, SidingKeys], straps: &[2, 3], name: "single-ibs-sidings", title: "single-line (intermediate block, siding keys)" },
];

impl Module {
    /// One module of each kind of logic, with the default times, in the order of their codes.
    pub fn kinds() -> Vec<Self> {
        let module = |kind: &KindOfModule| {
            let mut module = Self::new(kind.line);
            module.options.intermediate_block = kind.workings.contains(&IntermediateBlock);
            module.options.siding_keys = kind.workings.contains(&SidingKeys);
            module
        };
        KINDS.iter().map(module).collect()
    }

    /// The kind of logic, such as `single` or `single-ibs`.
    pub fn name(&self) -> &'static str {
        KINDS[self.place()].name
    }

    /// The kind in words, to go before "module".
    pub fn title(&self) -> &'static str {
        KINDS[self.place()].title
    }

    /// The kind as a number, in frames and in the event log.
    pub fn code(&self) -> u8 {
        self.place() as u8 + 1
    }

    /// Whether its logic is that of IRS:S-105 and no more.
    pub fn is_standard(&self) -> bool {
        self.workings().all(|it| it == Working::AxleCounterReset)
    }

    pub(crate) fn has_several_line_straps(&self) -> bool {
        self.line_straps().len() > 1
    }

    /// The build for a relay rack is of the kind `single`, but must not fit in its place.
    fn line_straps(&self) -> &'static [u8] {
        match self.options.far_end {
            FarEnd::RelayRack => &[1, 2, 3],
            FarEnd::Module => KINDS[self.place()].straps,
        }
    }

    /// An even number is high in every slot, so one open or shorted strap fits no module.
    pub(crate) fn straps(&self, channel: Channel) -> Vec<String> {
        let lines = self.line_straps();
        let slots = match (lines.len() % 2, channel) {
            (1, _) => vec![channel],
            (_, Channel::A) => Channel::ALL.to_vec(),
            (_, Channel::B) => Vec::new(),
        };
        let lines = lines.iter().map(|number| format!("strap_line_{number}"));
        let slots = slots
            .iter()
            .map(|slot| format!("strap_slot_{}", slot.name()));
        lines.chain(slots).collect()
    }

    fn place(&self) -> usize {
        self.check().unwrap_or_else(|conflict| panic!("{conflict}"));
        let of_the_logic = || {
            self.workings()
                .filter(|it| *it != Working::AxleCounterReset)
        };
        let is_this = |kind: &KindOfModule| {
            kind.line == self.line && of_the_logic().eq(kind.workings.iter().copied())
        };
        KINDS
            .iter()
            .position(is_this)
            .expect("every sound choice is listed")
    }
}
