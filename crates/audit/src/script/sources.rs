//! Where each input comes from, and which coils can be compared. A rack's log has no buttons or keys.

use bpac_hdl::schematic::Source as Contact;
use bpac_hdl::terminals::InputSource;
use bpac_logs::export::Row;
use bpac_logs::signal::Signal;
use bpac_logs::time::Millis;

use crate::layout::{Layout, bit, set_of};
use crate::log::Log;

/// For each button or key: the relays that repeat it, of which the first that is logged is followed,
/// and failing those, the relays that cannot pick without it.
#[rustfmt::skip]
const INFERENCES: [(&str, &[&str], &[&str]); 7] = [
    ("bell_button", &["BPNR", "FAR-BLR"], &["TGTXR", "TGTR", "CAR"]),
    ("plunger", &["BPNR"], &[]),
    ("tgt_button", &["TGTNR"], &["TGTXR", "TGTR"]),
    ("cancel_button", &["CNR"], &["CAR"]),
    ("co_op_button", &["FAR-TCFCR"], &[]),
    ("shunt_key", &["SHKR"], &[]),
    ("shunt_release_key", &["SHUNT-KEY-RELEASE"], &[]),
];

/// The relays that earlier builds lack. One with no row may not be there at all.
const ADDED: [&str; 3] = ["fspr", "ibar", "lccr"];
/// Those that they work otherwise.
const REWORKED: [&str; 4] = ["tasr", "lspr", "alr", "altr"];

#[derive(Clone, PartialEq)]
pub enum Source {
    Logged,
    /// It is up while this relay is.
    Follows(Signal),
    /// It is pressed as each of these relays picks.
    PressedFor(Vec<Signal>),
    Assumed {
        up: bool,
    },
    /// An outside relay with no row, which begins in this position and moves as the logic feeds it.
    Fed {
        up: bool,
    },
}

pub struct Sources {
    pub inputs: Vec<Source>,
    /// The coils with a row.
    pub logged: u64,
    /// The coils that stand in for a button or key.
    pub standing_in: u64,
    /// The coils that need a button of which the log has no sign.
    pub unknowable: u64,
    /// The coils that the log's own build works otherwise.
    pub reworked: u64,
    pub compared: u64,
}

impl Sources {
    pub fn of(log: &Log, layout: &Layout) -> Self {
        let mut first_rows = [None; Signal::MOST];
        for &row in &log.rows {
            first_rows[row.signal.index()].get_or_insert(row);
        }
        let has_row = first_rows.map(|row| row.is_some());
        let logged = layout.signalled(|it| has_row[it.index()]);
        let has_buttons = has_buttons(layout, &has_row);
        let [is_taken, is_granted] = open_throughout(&first_rows);
        let logged_of = |names: &[&str]| -> Vec<Signal> {
            let signals = names.iter().filter_map(|name| Signal::named(name));
            signals
                .filter(|it| has_row[it.index()] && !log.is_capture)
                .collect()
        };
        let read_by = |wire: &str| {
            layout.coils_with(|it| matches!(&it.source, Contact::Outside(stem) if stem == wire))
        };
        let mut unknowable = 0;
        let mut source = |place: usize| {
            let input = &layout.inputs[place];
            let (wire, kind) = (input.terminal.wire, input.terminal.kind);
            let inference = INFERENCES.iter().find(|it| it.0 == wire);
            let (repeaters, needing) =
                inference.map_or(Default::default(), |it| (logged_of(it.1), logged_of(it.2)));
            if has_row[input.signal.index()] {
                Source::Logged
            } else if let Some(&repeater) = repeaters.first() {
                Source::Follows(repeater)
            } else if !needing.is_empty() && !has_buttons {
                Source::PressedFor(needing)
            } else if matches!(kind, InputSource::Latch | InputSource::Signal) {
                Source::Fed {
                    up: (wire == "tgtr" && is_taken) || (wire == "tcfr" && is_granted),
                }
            } else if wire == "tgtzr" {
                Source::Assumed { up: !is_taken }
            } else if wire == "sm_key" {
                let has_acted = read_by(wire) & logged != 0;
                Source::Assumed {
                    up: has_acted || !(has_buttons || log.is_capture),
                }
            } else {
                if matches!(kind, InputSource::Button { .. })
                    && inference.is_none()
                    && !log.is_capture
                {
                    unknowable |= read_by(wire);
                }
                Source::Assumed {
                    up: layout.resting_up & bit(place) != 0,
                }
            }
        };
        let inputs: Vec<_> = (0..layout.inputs.len()).map(&mut source).collect();
        let standing_in = layout.signalled(|it| inputs.contains(&Source::Follows(it)));
        let steady = layout.signalled(|_| log.is_capture) & !layout.coil_set(&ADDED);
        let reworked = layout.coil_set(&REWORKED) * u64::from(log.is_of_an_earlier_build);
        Self {
            compared: (logged | steady) & !(standing_in | unknowable | reworked | layout.flashing),
            reworked,
            inputs,
            logged,
            standing_in,
            unknowable,
        }
    }

    /// Whether any key or button has a row of its own.
    pub fn has_panel(&self, layout: &Layout) -> bool {
        let by_hand = |kind| matches!(kind, InputSource::Button { .. } | InputSource::Key { .. });
        (layout.inputs.iter().zip(&self.inputs))
            .any(|(it, source)| by_hand(it.terminal.kind) && *source == Source::Logged)
    }

    /// The inputs of which the log has no sign at all.
    pub fn assumed(&self) -> u64 {
        set_of(&self.inputs, |it| {
            matches!(it, Source::Assumed { .. } | Source::Fed { .. })
        })
    }
}

/// A log that lies within one line clear has no row of its latch. Says whether the other relays
/// show such a line clear to have been taken, and to have been granted.
fn open_throughout(first_rows: &[Option<Row>; Signal::MOST]) -> [bool; 2] {
    let first = |name| first_rows[Signal::named(name)?.index()];
    let is_granting =
        first("TGTYR").is_some_and(|row| !row.up) && first("TGTZR").is_none_or(|row| row.up);
    let asked = first("TCFXR").map_or(Millis::MAX, |row| row.at);
    let is_used = ["TASR", "TAR1", "TAR2", "CAR"]
        .into_iter()
        .filter_map(first)
        .any(|row| row.at < asked);
    [
        is_granting && first("TGTR").is_none(),
        is_used && first("TCFR").is_none(),
    ]
}

fn has_buttons(layout: &Layout, has_row: &[bool; Signal::MOST]) -> bool {
    let is_button = |kind| matches!(kind, InputSource::Button { label } if label != "start");
    (layout.inputs.iter()).any(|it| is_button(it.terminal.kind) && has_row[it.signal.index()])
}
