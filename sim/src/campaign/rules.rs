//! When IRS:S-105 allows each vital driver to be picked. A driver picked at any other time is a
//! wrong-side failure. The rules read where the relays and keys really are, not their contacts.

use crate::time::{Ticks, millis};
use crate::wiring::{Feed, Wiring};
use crate::world::site::Site;

/// For a driver to drop: the input filter, two logic cycles and the driver's own time.
const REACTION: Ticks = millis(150);
/// A latch's coil is fed until the relay has finished its travel.
const TRAVEL: Ticks = millis(350);
const CANCEL_TIME: Ticks = millis(120_000);

/// A relay or key. One that this line type lacks stands as a rule would have it.
#[derive(Clone, Copy)]
struct Device(Option<usize>);

macro_rules! devices {
    ($($name:ident)*) => {
        #[derive(Clone, Copy)]
        struct Devices { sending_line: Device, receiving_line: Device, $($name: Device),* }

        impl Devices {
            fn new(wiring: &Wiring) -> Self {
                let line = |name| Device(wiring.device(name).or(wiring.device("aztr")));
                Self {
                    sending_line: line("aztr_d"),
                    receiving_line: line("aztr_r"),
                    $($name: Device(wiring.device(stringify!($name)))),*
                }
            }
        }
    };
}

devices!(
    tgtr tcfr ascr asgncr hsgncr hsatpr hsbtpr tcfxr tcfcr tgtyr asgncpr tgtzr sm_key lcb_key
    shunt_key shunt_release_key bell_button tgt_button cancel_button co_op_button
);

/// The driver, how long it may outlast its condition, and what it means if it does.
const RULES: [(&str, Ticks, &str); 13] = [
    (
        "ascr",
        REACTION,
        "ASCR fed without an unused line clear (6.3, 6.5)",
    ),
    (
        "tgtr_pick",
        TRAVEL,
        "line clear taken without a request and a grant (6.1)",
    ),
    (
        "tgtr_release",
        TRAVEL,
        "the sending end closed before the receiving end (6.8)",
    ),
    (
        "tcfr_pick",
        TRAVEL,
        "line clear granted without its conditions (6.4, 6.9)",
    ),
    (
        "tcfr_release",
        TRAVEL,
        "closed without an arrival or 120 s of cancellation (6.8, 6.11)",
    ),
    ("counter", REACTION, "a count without a cancellation (6.10)"),
    ("far_tcfxr", REACTION, "an enquiry that nobody made (6.1)"),
    (
        "far_tcfcr",
        REACTION,
        "co-operation that nobody gave (6.10)",
    ),
    (
        "far_tgtyr",
        REACTION,
        "a grant sent without an unused line clear (6.5, 6.9)",
    ),
    (
        "far_asgncpr",
        REACTION,
        "reported normal with a signal or control reversed (6.4)",
    ),
    (
        "far_tgtzr",
        REACTION,
        "reported closed with line clear granted (6.8)",
    ),
    (
        "far_blr",
        REACTION,
        "a bell beat that nobody gave (7.1.1, 8.1.1)",
    ),
    (
        "shunt_key_release",
        REACTION,
        "the shunt key released without its conditions (7.1.2)",
    ),
];

#[derive(Clone)]
pub struct Rules {
    devices: Devices,
    single: bool,
    drivers: [u64; RULES.len()],
    allowed_until: [Ticks; RULES.len()],
    /// The neutral relays, a bit each, that were last at rest down.
    were_down: u64,
    /// What has happened on the present line clear.
    train_sent: bool,
    train_coming: bool,
    /// How far the train has come: HSAT occupied, HSBT occupied, HSAT clear.
    arrival: u8,
    cancelled_at: Option<Ticks>,
    /// The module has taken the cancellation. Until it does, the line clear rightly stands.
    counted: bool,
    last_granted_at: Ticks,
    counter: u64,
    grant: u64,
}

impl Rules {
    pub fn new(wiring: &Wiring) -> Self {
        let drivers = RULES.map(|(driver, ..)| wiring.output(&format!("{driver}_pulse")));
        let ruled = drivers.iter().fold(0, |all, driver| all | driver);
        assert_eq!(ruled, wiring.vital, "every vital output has a rule");
        Self {
            devices: Devices::new(wiring),
            single: wiring.device("aztr").is_some(),
            drivers,
            allowed_until: [0; RULES.len()],
            were_down: 0,
            train_sent: false,
            train_coming: false,
            arrival: 0,
            cancelled_at: None,
            counted: false,
            last_granted_at: 0,
            counter: wiring.output("counter_pulse"),
            grant: wiring.output("far_tgtyr_pulse"),
        }
    }

    /// One tick. Gives the rule that is broken, if any is.
    pub fn follow(&mut self, site: &Site) -> Option<&'static str> {
        let mut broken = None;
        for (rule, allowed) in self.allowed(site).into_iter().enumerate() {
            let (_, grace, meaning) = RULES[rule];
            if allowed {
                self.allowed_until[rule] = site.now + grace;
            } else if site.card.drivers.picked & self.drivers[rule] != 0
                && site.now > self.allowed_until[rule]
            {
                broken = Some(meaning);
            }
        }
        broken
    }

    /// The devices that are up, a bit each. So is a neutral relay that has left its back contact on
    /// the way up: its coil is fed, and what it repeats is already true.
    fn picked(&mut self, site: &Site) -> u64 {
        let mut picked = 0;
        for (index, (part, device)) in site.parts.iter().zip(&site.rack.wiring.devices).enumerate()
        {
            let bit = 1 << index;
            if part.relay.is_up() {
                self.were_down &= !bit;
                picked |= bit;
            } else if !part.relay.is_down() {
                picked |= self.were_down & bit;
            } else if matches!(device.feed, Feed::Field | Feed::Far(_) | Feed::SignalNormal) {
                self.were_down |= bit;
            }
        }
        picked
    }

    /// In the order of `RULES`.
    fn allowed(&mut self, site: &Site) -> [bool; RULES.len()] {
        let picked = self.picked(site);
        let up = |device: Device| device.0.is_none_or(|part| picked >> part & 1 == 1);
        let down = |device: Device| device.0.is_none_or(|part| site.parts[part].relay.is_down());
        let it = self.devices;

        self.train_sent = !down(it.tgtr) && (self.train_sent || down(it.sending_line));
        self.train_coming = !down(it.tcfr) && (self.train_coming || down(it.receiving_line));
        self.arrival = match self.arrival {
            _ if !self.train_coming => 0,
            0 if down(it.hsatpr) => 1,
            1 if down(it.hsbtpr) => 2,
            2 if up(it.hsatpr) => 3,
            stage => stage,
        };
        let cancelling = up(it.cancel_button) && up(it.sm_key) && up(it.tcfcr);
        self.cancelled_at = (self.cancelled_at.or(cancelling.then_some(site.now)))
            .filter(|_| !down(it.tcfr) && up(it.receiving_line));
        let drivers = site.card.drivers.picked;
        self.counted = !down(it.tcfr) && (self.counted || drivers & self.counter != 0);
        if drivers & self.grant != 0 {
            self.last_granted_at = site.now;
        }
        let timed_out = self
            .cancelled_at
            .is_some_and(|at| site.now >= at.max(self.last_granted_at) + CANCEL_TIME);

        let asking = up(it.sm_key) && up(it.tgt_button);
        let keys_consent = up(it.lcb_key) && up(it.shunt_key) && down(it.shunt_release_key);
        let may_send = up(it.tgtyr) && up(it.sending_line) && (!self.single || down(it.tcfr));
        let may_receive = keys_consent && up(it.receiving_line) && (!self.single || down(it.tgtr));
        let normal = up(it.asgncr) && (!self.single || up(it.hsgncr));
        let overlap_clear = up(it.hsatpr) && up(it.hsbtpr) && up(it.hsgncr);
        [
            up(it.tgtr) && may_send && !self.train_sent && up(it.shunt_key),
            up(it.tgtr) || (asking && may_send),
            down(it.tgtr) || (up(it.tgtzr) && up(it.sending_line) && down(it.ascr)),
            up(it.tcfr) || (up(it.tcfxr) && up(it.asgncpr) && may_receive && overlap_clear),
            down(it.tcfr) || (up(it.receiving_line) && (self.arrival == 3 || timed_out)),
            self.cancelled_at.is_some(),
            asking,
            up(it.co_op_button) && up(it.sm_key) && normal,
            up(it.tcfr) && may_receive && !self.train_coming && !self.counted,
            normal,
            down(it.tcfr),
            up(it.bell_button) && up(it.sm_key),
            up(it.shunt_release_key) && down(it.ascr) && down(it.tcfr),
        ]
    }
}
