//! The terminals and inner relays that single and double line share. The order of each list
//! fixes the numbers in the event log.

/// A wire's stem, its name for people, and what it is.
#[derive(Clone, Copy)]
pub struct Named {
    pub wire: &'static str,
    pub name: &'static str,
    pub meaning: &'static str,
}

pub const fn named(wire: &'static str, name: &'static str, meaning: &'static str) -> Named {
    Named {
        wire,
        name,
        meaning,
    }
}

/// The item of a standard list that has this wire.
pub fn shared(list: &[Named], wire: &str) -> Named {
    let item = list.iter().find(|item| item.wire == wire);
    *item.unwrap_or_else(|| panic!("{wire} is not a standard terminal"))
}

/// A lamp that an option has wired from a contact, past the PLDs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WiredLamp {
    pub name: &'static str,
    pub colour: &'static str,
    /// The port that reads the same contact.
    pub contact: String,
}

/// Green on an input's front contact, and red on its back contact.
pub fn repeaters((name, input): (&'static str, &str)) -> [WiredLamp; 2] {
    [("green", "front"), ("red", "back")].map(|(colour, side)| WiredLamp {
        name,
        colour,
        contact: format!("{input}_{side}"),
    })
}

pub struct Terminals {
    /// Each has a `_front` and a `_back` pin.
    pub inputs: Vec<Named>,
    /// The inputs that have a third position, at which neither contact is made.
    pub centre_off: Vec<&'static str>,
    pub relays: Vec<Named>,
    /// Each has a `_pulse` pin.
    pub vital: Vec<Named>,
    pub lamps: Vec<Named>,
    pub wired_past: Vec<WiredLamp>,
}

impl Terminals {
    pub fn shared_and(
        inputs: &[Named],
        relays: &[Named],
        vital: &[Named],
        lamps: &[Named],
    ) -> Self {
        Self {
            inputs: [INPUTS, inputs].concat(),
            centre_off: Vec::new(),
            relays: [RELAYS, relays].concat(),
            vital: [VITAL, vital].concat(),
            lamps: [LAMPS, lamps].concat(),
            wired_past: Vec::new(),
        }
    }

    /// The outside relays that have a pick-up coil and a release coil.
    pub fn latches(&self) -> Vec<&'static str> {
        let coils = self.vital.iter();
        coils
            .filter_map(|coil| coil.wire.strip_suffix("_pick"))
            .collect()
    }

    /// The neutral outside relays that the module both feeds and reads.
    pub fn signal_relays(&self) -> Vec<&'static str> {
        let is_read = |wire: &&str| self.inputs.iter().any(|input| input.wire == *wire);
        self.vital
            .iter()
            .map(|coil| coil.wire)
            .filter(is_read)
            .collect()
    }
}

const INPUTS: &[Named] = &[
    named(
        "hsatpr",
        "HSATPR",
        "first track past the home signal is clear",
    ),
    named(
        "hsbtpr",
        "HSBTPR",
        "second track past the home signal is clear",
    ),
    named(
        "asgncr",
        "ASGNCR",
        "last stop signal and its control are normal",
    ),
    named(
        "hsgncr",
        "HSGNCR",
        "reception signals and their controls are normal",
    ),
    named("ascr", "ASCR", "last stop signal is off"),
    named("tgtr", "TGTR", "line clear is taken (latched)"),
    named("tcfr", "TCFR", "line clear is granted (latched)"),
    named("tcfxr", "TCFXR", "far end asks for line clear"),
    named("tcfcr", "TCFCR", "far end co-operates in a cancellation"),
    named("tgtyr", "TGTYR", "far end grants line clear"),
    named("asgncpr", "ASGNCPR", "far end is normal"),
    named("tgtzr", "TGTZR", "far end has no line clear granted"),
    named("sm_key", "SM-KEY", "key is in"),
    named("bell_button", "BELL-BUTTON", "pressed"),
    named("tgt_button", "TGT-BUTTON", "pressed"),
    named("cancel_button", "CANCEL-BUTTON", "pressed"),
    named("co_op_button", "CO-OP-BUTTON", "pressed"),
    named("start_button", "START-BUTTON", "pressed"),
];

const RELAYS: &[Named] = &[
    named("bpnr", "BPNR", "bell button, with the SM key"),
    named("tgtnr", "TGTNR", "train going to button"),
    named("cnr", "CNR", "cancel button"),
    named(
        "tgtnsr",
        "TGTNSR",
        "buttons released since the last line clear",
    ),
    named(
        "cnsr",
        "CNSR",
        "buttons released since the last cancellation",
    ),
    named("tgtxr", "TGTXR", "asking for line clear"),
    named("car", "CAR", "cancellation in force"),
    named("jpr120", "120JPR", "cancellation time has run"),
    named("tar1", "TAR1", "train on the first track"),
    named("tar1_hold", "TAR1-HOLD", "slow release of TAR1 is running"),
    named("tar2", "TAR2", "train has arrived"),
    named("fr1", "FR1", "first flashing relay"),
    named("fr2", "FR2", "second flashing relay"),
    named("tasr", "TASR", "train is approaching in the section"),
    named(
        "tar_step",
        "TAR-STEP",
        "a step of an arrival is being timed",
    ),
    named("coopsr", "COOPSR", "CO-OP released since the last enquiry"),
];

const VITAL: &[Named] = &[
    named("ascr", "ASCR-FEED", "ASCR's coil, through the SM's control"),
    named("tgtr_pick", "TGTR-PICK", "TGTR's pick-up coil"),
    named("tgtr_release", "TGTR-RELEASE", "TGTR's release coil"),
    named("tcfr_pick", "TCFR-PICK", "TCFR's pick-up coil"),
    named("tcfr_release", "TCFR-RELEASE", "TCFR's release coil"),
    named("counter", "COUNTER", "cancellation counter"),
    named("far_tcfxr", "FAR-TCFXR", "UFSBI input 2: the enquiry"),
    named("far_tcfcr", "FAR-TCFCR", "UFSBI input 3: co-operation"),
    named("far_tgtyr", "FAR-TGTYR", "UFSBI input 4: the grant"),
    named(
        "far_asgncpr",
        "FAR-ASGNCPR",
        "UFSBI input 5: this end is normal",
    ),
    named(
        "far_tgtzr",
        "FAR-TGTZR",
        "UFSBI input 6: no line clear granted",
    ),
    named("far_blr", "FAR-BLR", "UFSBI input 7: the bell"),
];

const LAMPS: &[Named] = &[
    named("tcf_green_lamp", "TCF", "green"),
    named("tcf_red_lamp", "TCF", "red"),
    named("tgt_green_lamp", "TGT", "green"),
    named("tgt_red_lamp", "TGT", "red"),
    named("co_op_lamp", "CO-OP", "yellow"),
    named("cancel_lamp", "CANCEL", "yellow"),
    named("snoek_lamp", "SNOEK", "yellow"),
];
