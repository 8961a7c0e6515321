//! The circuits say how a capture's inputs are dated, and they and the queue changed with the start lock. A capture
//! does not name its build, so it is read by the earlier circuits unless it shows that it is later.

use bpac_hdl::schematic::{Circuit, Contact};

use super::causes::LONGEST_TRANSIT;
use super::records::Record;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Build {
    #[default]
    MayBeEarlier,
    Later,
}

/// Each is a coil, an input, whether the contact is a front one, and whether its opening picks the coil.
#[rustfmt::skip]
pub const RETIRED_CONTACTS: [(&str, &str, bool, bool); 9] = [
    ("ALR", "ASGNCPR", true, true),
    ("ALR", "TGTZR", true, true),
    ("ALTR", "ASGNCPR", true, false),
    ("ALTR", "TGTZR", true, false),
    ("TAR-STEP", "AZTR(R)", true, false),
    ("TAR-STEP", "AZTR(D)", true, false),
    ("TAR-STEP", "ASGNCR", true, false),
    ("TCFR-RELEASE", "COMMUTATOR-CLOSED", true, false),
    ("TCFR-RELEASE", "PLUNGER", false, false),
];

/// Whether only later builds have this contact in the circuit, or behind it.
pub fn is_added(circuit: &Circuit, contact: &Contact) -> bool {
    !circuit.network.contacts().contains(&contact)
        || matches!(
            (circuit.name.as_str(), contact.relay.as_str()),
            ("TASR" | "TAR1", "HSGNCR") | ("FAR-TGTYR", "HSATPR" | "HSBTPR")
        )
}

/// Looks through a capture's records for what only a later build does.
#[derive(Default)]
pub struct Signs {
    pub build: Build,
    /// Since when the section that trains arrive from has been clear.
    clear_since: Option<u64>,
}

impl Signs {
    pub fn note(&mut self, record: Record) {
        match record.signal.map(|it| it.name()) {
            Ok("AZTR" | "AZTR(R)" | "AZTR(N)") => {
                self.clear_since = record.up.then_some(record.cycle);
            }
            Ok("FSPR" | "IBAR" | "LCCR") => self.build = Build::Later,
            // It has outlasted the occupation.
            Ok("TASR")
                if !record.up
                    && (self.clear_since).is_some_and(|it| it + LONGEST_TRANSIT < record.cycle) =>
            {
                self.build = Build::Later;
            }
            _ => {}
        }
    }
}
