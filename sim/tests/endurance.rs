//! The module does not trip for nothing: an hour of random working on each line, with bounce,
//! random clock phases and 200 ppm between the clocks of each module.

mod common;

use std::time::Duration;

use bpac_hdl::Line;
use bpac_sim::{Setup, Station, World};
use fastrand::Rng;

use common::{powered, shows, work};

const HOUR: Duration = Duration::from_secs(3600);

/// Things that staff, trains and the link may do at any moment, each with what undoes it.
const ANYWHERE: &[(&str, &str)] = &[
    ("S press BELL", "S release BELL"),
    ("S press BELL TGT", "S release BELL TGT"),
    ("S press BELL CANCEL", "S release BELL CANCEL"),
    ("S press CO-OP", "S release CO-OP"),
    ("S SM-KEY out", "S SM-KEY in"),
    ("S LSS-CONTROL reverse", "S LSS-CONTROL normal"),
    ("S HOME-CONTROL reverse", "S HOME-CONTROL normal"),
    ("S HSAT occupied", "S HSAT clear"),
    ("S HSBT occupied", "S HSBT clear"),
    ("S-R occupied", "S-R clear"),
    ("link fail", "link ok"),
    ("S UFSBI fail", "S UFSBI ok"),
];
const SINGLE: &[(&str, &str)] = &[
    ("S SHUNT-RELEASE-KEY in", "S SHUNT-RELEASE-KEY out"),
    ("S SHUNT-KEY out", "S SHUNT-KEY in"),
    ("S press ACKN", "S release ACKN"),
    ("S AZTR down", "S AZTR up"),
];
const DOUBLE: &[(&str, &str)] = &[
    ("S LCB-KEY out", "S LCB-KEY in"),
    ("S press ACKN(D) ACKN(R)", "S release ACKN(D) ACKN(R)"),
    ("S AZTR(D) down", "S AZTR(D) up"),
    ("S AZTR(R) down", "S AZTR(R) up"),
];

/// Sentences call the sending station S and the receiving one R.
struct Shift {
    world: World,
    rng: Rng,
    sender: Station,
    mischief: Vec<(&'static str, &'static str)>,
    trains: usize,
    cancellations: usize,
}

impl Shift {
    fn fill(&self, sentences: &str) -> String {
        let (sender, receiver) = (self.sender, self.sender.other());
        let word = |word: &str| match word {
            "S" => sender.to_string(),
            "R" => receiver.to_string(),
            "S-R" => format!("{sender}-{receiver}"),
            _ => word.to_owned(),
        };
        sentences.split(' ').map(word).collect::<Vec<_>>().join(" ")
    }

    /// A shutdown lasts until START is pressed, so none goes unnoticed between two looks.
    fn act(&mut self, sentences: &str, millis: std::ops::Range<u64>) {
        let sentences = self.fill(sentences);
        work(&mut self.world, &sentences, self.rng.u64(millis));
        self.expect("S FAULT", "none");
        self.expect("R FAULT", "none");
    }

    fn shows(&self, name: &str) -> String {
        shows(&self.world, &self.fill(name))
    }

    fn expect(&self, name: &str, state: &str) {
        assert_eq!(
            self.shows(name),
            state,
            "{} at {:?}",
            self.fill(name),
            self.world.elapsed()
        );
    }

    fn take_line_clear(&mut self) {
        self.act("S press BELL TGT", 3000..4000);
        self.act("S release BELL TGT", 100..2000);
        self.expect("S TGT", "green");
    }

    fn run_train(&mut self) {
        self.take_line_clear();
        self.act("S LSS-CONTROL reverse", 1000..3000);
        self.expect("S LSS", "green");
        self.act("S-R occupied", 3200..5000);
        self.expect("S LSS", "red");
        self.act("S LSS-CONTROL normal; R HOME-CONTROL reverse", 500..3000);
        for movement in [
            "R HSAT occupied",
            "R HSBT occupied",
            "R HSAT clear",
            "S-R clear",
            "R HSBT clear",
        ] {
            self.act(movement, 400..1500);
        }
        self.act("R HOME-CONTROL normal", 3000..4000);
        self.expect_closed();
        self.trains += 1;
    }

    fn cancel(&mut self) {
        let counted: u64 = self.shows("R COUNTER").parse().unwrap();
        self.act("S press CO-OP", 1000..2000);
        self.act("R press BELL CANCEL", 1000..2000);
        self.act("S release CO-OP; R release BELL CANCEL", 128_000..129_000);
        self.expect("R TCFR", "down");
        self.cancellations += usize::from(self.shows("R COUNTER") == (counted + 1).to_string());
    }

    fn expect_closed(&self) {
        ["S TGTR", "S TCFR", "R TGTR", "R TCFR"]
            .iter()
            .for_each(|relay| self.expect(relay, "down"));
    }

    /// Anything at all, from a flick shorter than a relay's travel upwards; then the line is put right.
    fn meddle(&mut self) {
        for _ in 0..self.rng.usize(20..200) {
            self.sender = if self.rng.bool() {
                Station::X
            } else {
                Station::Y
            };
            let (start, end) = self.mischief[self.rng.usize(..self.mischief.len())];
            let action = if self.rng.u8(..4) == 0 { start } else { end };
            let longest = if self.rng.bool() { 60 } else { 900 };
            self.act(action, 0..longest);
        }
        for _ in 0..2 {
            self.sender = self.sender.other();
            self.mischief
                .clone()
                .into_iter()
                .for_each(|(_, end)| self.act(end, 0..50));
        }
        self.act("", 4000..5000);
        for _ in 0..2 {
            self.sender = self.sender.other();
            if self.shows("R TCFR") == "up" {
                self.cancel();
            }
        }
        self.expect_closed();
    }
}

fn an_hour(line: Line, seed: u64, own: &[(&'static str, &'static str)]) {
    let mut setup = Setup::default();
    (setup.seed, setup.clock_ppm) = (seed, [[100, -100], [-100, 100]]);
    let mut shift = Shift {
        world: powered(line, &setup),
        rng: Rng::with_seed(seed),
        sender: Station::X,
        mischief: [ANYWHERE, own].concat(),
        trains: 0,
        cancellations: 0,
    };
    shift.world.start_up();
    shift.act("S SM-KEY in; R SM-KEY in", 100..200);
    while shift.world.elapsed() < HOUR {
        shift.sender = if shift.rng.bool() {
            Station::X
        } else {
            Station::Y
        };
        match shift.rng.u8(..12) {
            0 => {
                shift.take_line_clear();
                shift.cancel();
                shift.expect_closed();
            }
            1..=4 => shift.meddle(),
            _ => shift.run_train(),
        }
    }
    let Shift {
        trains,
        cancellations,
        ..
    } = shift;
    assert!(
        trains >= 25 && cancellations >= 3,
        "only {trains} trains and {cancellations} cancellations"
    );
}

#[test]
fn an_hour_on_single_line_has_no_shutdown() {
    an_hour(Line::Single, 1, SINGLE);
}

#[test]
fn an_hour_on_double_line_has_no_shutdown() {
    an_hour(Line::Double, 2, DOUBLE);
}
