//! The kinds of logic that a line and its options come to, and how a rack is keyed for each.

use crate::module::{Channel, Line, Module};

struct Kind {
    line: Line,
    /// An intermediate block, and siding keys.
    workings: (bool, bool),
    name: &'static str,
    title: &'static str,
    /// The numbers of the line straps that are high.
    straps: &'static [u8],
}

/// In the order of their codes, which start at 1 and must fit three bits.
#[rustfmt::skip]
const KINDS: &[Kind] = &[
    Kind { line: Line::Single, workings: (false, false), straps: &[1], name: "single", title: "single-line" },
    Kind { line: Line::Double, workings: (false, false), straps: &[2], name: "double", title: "double-line" },
    Kind { line: Line::Sge, workings: (false, false), straps: &[3], name: "sge", title: "SGE double-line" },
    Kind { line: Line::Single, workings: (true, false), straps: &[1, 2], name: "single-ibs", title: "single-line (intermediate block)" },
    Kind { line: Line::Single, workings: (false, true), straps: &[1, 3], name: "single-sidings", title: "single-line (siding keys)" },
    Kind { line: Line::Single, workings: (true, true), straps: &[2, 3], name: "single-ibs-sidings", title: "single-line (intermediate block, siding keys)" },
];

impl Module {
    /// One module of each kind of logic, with the default times, in the order of their codes.
    pub fn kinds() -> Vec<Self> {
        let module = |kind: &Kind| {
            let mut module = Self::new(kind.line);
            let options = &mut module.options;
            (options.intermediate_block, options.siding_keys) = kind.workings;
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
        Line::ALL.contains(&self.line) && self.workings() == (false, false)
    }

    pub(crate) fn workings(&self) -> (bool, bool) {
        (self.options.intermediate_block, self.options.siding_keys)
    }

    /// An even number is high in every slot, so one open or shorted strap fits no module.
    pub(crate) fn straps(&self, channel: Channel) -> Vec<String> {
        let lines = KINDS[self.place()].straps;
        let slots = match (lines.len(), channel) {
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
        let is_this = |kind: &Kind| (kind.line, kind.workings) == (self.line, self.workings());
        KINDS
            .iter()
            .position(is_this)
            .expect("every sound choice is listed")
    }
}
