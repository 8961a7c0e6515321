//! When IRS:S-105 allows each vital driver to be picked. A driver picked at any other time is a
//! wrong-side failure. The rules read where the relays and keys really are, not their contacts.

use bpac_sim::inside::Site;
use bpac_sim::inside::{Feed, Wiring};
use bpac_sim::inside::{Ticks, millis};

/// For a driver to drop: the input filter, two logic cycles and the driver's own time.
const REACTION: Ticks = millis(150);
/// A latch's coil is fed until the relay has finished its travel.
const TRAVEL: Ticks = millis(350);
const CANCEL_TIME: Ticks = millis(120_000);

/// A relay or key. One that this line type lacks stands as a rule would have it.
#[derive(Clone, Copy)]
struct Device(Option<usize>);

impl Device {
    fn is_among(self, devices: u64) -> bool {
        self.0.is_none_or(|device| devices >> device & 1 == 1)
    }
}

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

/// How things stand at one tick.
struct Moment {
    /// The devices that are up, and those that are down, a bit each.
    picked: u64,
    dropped: u64,
    asking: bool,
    may_send: bool,
    may_receive: bool,
    normal: bool,
    overlap_clear: bool,
    train_sent: bool,
    train_coming: bool,
    arrived: bool,
    cancelled: bool,
    counted: bool,
    timed_out: bool,
}

impl Moment {
    fn up(&self, device: Device) -> bool {
        device.is_among(self.picked)
    }

    fn down(&self, device: Device) -> bool {
        device.is_among(self.dropped)
    }
}

struct Rule {
    driver: &'static str,
    allowed: fn(&Moment, &Devices) -> bool,
    /// How long the driver may outlast that.
    grace: Ticks,
    /// What it means if it does.
    breach: &'static str,
}

const RULES: [Rule; 13] = [
    Rule {
        driver: "ascr",
        allowed: |at, it| at.up(it.tgtr) && at.may_send && !at.train_sent && at.up(it.shunt_key),
        grace: REACTION,
        breach: "ASCR fed without an unused line clear (6.3, 6.5)",
    },
    Rule {
        driver: "tgtr_pick",
        allowed: |at, it| at.up(it.tgtr) || (at.asking && at.may_send),
        grace: TRAVEL,
        breach: "line clear taken without a request and a grant (6.1)",
    },
    Rule {
        driver: "tgtr_release",
        allowed: |at, it| {
            at.down(it.tgtr) || (at.up(it.tgtzr) && at.up(it.sending_line) && at.down(it.ascr))
        },
        grace: TRAVEL,
        breach: "the sending end closed before the receiving end (6.8)",
    },
    Rule {
        driver: "tcfr_pick",
        allowed: |at, it| {
            at.up(it.tcfr)
                || (at.up(it.tcfxr) && at.up(it.asgncpr) && at.may_receive && at.overlap_clear)
        },
        grace: TRAVEL,
        breach: "line clear granted without its conditions (6.4, 6.9)",
    },
    Rule {
        driver: "tcfr_release",
        allowed: |at, it| {
            at.down(it.tcfr) || (at.up(it.receiving_line) && (at.arrived || at.timed_out))
        },
        grace: TRAVEL,
        breach: "closed without an arrival or 120 s of cancellation (6.8, 6.11)",
    },
    Rule {
        driver: "counter",
        allowed: |at, _| at.cancelled,
        grace: REACTION,
        breach: "a count without a cancellation (6.10)",
    },
    Rule {
        driver: "far_tcfxr",
        allowed: |at, _| at.asking,
        grace: REACTION,
        breach: "an enquiry that nobody made (6.1)",
    },
    Rule {
        driver: "far_tcfcr",
        allowed: |at, it| at.up(it.co_op_button) && at.up(it.sm_key) && at.normal,
        grace: REACTION,
        breach: "co-operation that nobody gave (6.10)",
    },
    Rule {
        driver: "far_tgtyr",
        allowed: |at, it| at.up(it.tcfr) && at.may_receive && !at.train_coming && !at.counted,
        grace: REACTION,
        breach: "a grant sent without an unused line clear (6.5, 6.9)",
    },
    Rule {
        driver: "far_asgncpr",
        allowed: |at, _| at.normal,
        grace: REACTION,
        breach: "reported normal with a signal or control reversed (6.4)",
    },
    Rule {
        driver: "far_tgtzr",
        allowed: |at, it| at.down(it.tcfr),
        grace: REACTION,
        breach: "reported closed with line clear granted (6.8)",
    },
    Rule {
        driver: "far_blr",
        allowed: |at, it| at.up(it.bell_button) && at.up(it.sm_key),
        grace: REACTION,
        breach: "a bell beat that nobody gave (7.1.1, 8.1.1)",
    },
    Rule {
        driver: "shunt_key_release",
        allowed: |at, it| at.up(it.shunt_release_key) && at.down(it.ascr) && at.down(it.tcfr),
        grace: REACTION,
        breach: "the shunt key released without its conditions (7.1.2)",
    },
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
        let drivers = RULES.map(|rule| {
            let output = wiring
                .terminals
                .vital
                .iter()
                .find(|it| it.wire == rule.driver);
            output.map_or(0, |output| wiring.output(&output.pin()))
        });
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
            counter: wiring.driver_of("counter"),
            grant: wiring.driver_of("far_tgtyr"),
        }
    }

    /// One tick. Gives the rule that is broken, if any is.
    pub fn follow(&mut self, site: &Site) -> Option<&'static str> {
        let (moment, mut broken) = (self.observe(site), None);
        for ((rule, driver), until) in RULES.iter().zip(self.drivers).zip(&mut self.allowed_until) {
            if (rule.allowed)(&moment, &self.devices) {
                *until = site.now + rule.grace;
            } else if site.card.drivers.picked & driver != 0 && site.now > *until {
                broken = Some(rule.breach);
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

    /// Brings the record of the train and of the cancellation up to date.
    fn observe(&mut self, site: &Site) -> Moment {
        let picked = self.picked(site);
        let positions = site.parts.iter().rev().map(|part| part.relay.is_down());
        let dropped = positions.fold(0, |all, is_down| all << 1 | u64::from(is_down));
        let up = |device: Device| device.is_among(picked);
        let down = |device: Device| device.is_among(dropped);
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
        Moment {
            picked,
            dropped,
            asking,
            may_send,
            may_receive,
            normal,
            overlap_clear,
            train_sent: self.train_sent,
            train_coming: self.train_coming,
            arrived: self.arrival == 3,
            cancelled: self.cancelled_at.is_some(),
            counted: self.counted,
            timed_out,
        }
    }
}
