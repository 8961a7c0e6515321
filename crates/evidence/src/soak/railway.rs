//! A world with trains in it, under the eye of the judge.

use bpac_sim::inside::{Ticks, millis};
use bpac_sim::railway::Course;
use bpac_sim::{Station, World};

use super::equipment::Equipment;
use super::hazards::Breach;
use super::layout::{Layout, SIGNALS, TRACKS};
use super::script::{Event, Latch, Relay, Script, Setting};
use super::tally::{Count, Tally};
use super::trains::Route;
use super::watch::Watch;

/// The judge and the drivers look this often. No relay stays up for less.
pub const LOOK: Ticks = 4;
/// By now a control, a dip or a switch has had its effect.
pub const SETTLED: Ticks = millis(1500);

/// What is being done at a station.
#[derive(Clone, Default)]
pub struct Yard {
    /// The controls of its last stop signal and IB signal.
    reversed: [bool; 2],
    pub is_home_reversed: bool,
    /// On HSAT and on HSBT.
    pub shunting: [bool; 2],
    /// Until when a control or a dip may still be moving the signals.
    unsettled_until: Ticks,
    /// When CO-OP was last seen pressed, if the line has a relay rack.
    pub co_operated: Option<Ticks>,
}

/// What a scenario says at one moment.
#[derive(Clone)]
pub struct Entry {
    pub at: Ticks,
    pub sentences: Vec<String>,
    pub remarks: Vec<String>,
}

#[derive(Clone)]
pub struct Railway<'a> {
    pub layout: &'a Layout,
    pub world: World,
    /// By the station that the trains come from.
    pub routes: [Route; 2],
    pub equipment: Equipment,
    pub tally: Tally,
    /// The events that had an effect.
    pub script: Script,
    /// The same as a scenario's sentences, with what the drivers did by themselves.
    pub transcript: Vec<Entry>,
    pub now: Ticks,
    pub(super) stations: [Yard; 2],
    pub(super) watches: [Watch; 2],
    /// When the last stray drop of an axle counter ends, and its section.
    stray_drop: Option<(Ticks, String)>,
}

impl<'a> Railway<'a> {
    /// `at_rest` is a world as a scenario begins.
    pub fn new(layout: &'a Layout, at_rest: &World, setting: Setting) -> Self {
        let mut world = at_rest.clone();
        world.set_delays(setting.slowness.delays());
        world.set_geometry(&setting.geometry);
        if let Some(station) = layout.relay_rack {
            world.put_relay_rack(station);
        }
        Self {
            layout,
            world,
            routes: Default::default(),
            equipment: Equipment::default(),
            tally: Tally::default(),
            script: Script {
                setting,
                events: Vec::new(),
            },
            transcript: Vec::new(),
            now: 0,
            stations: Default::default(),
            watches: Default::default(),
            stray_drop: None,
        }
    }

    pub fn course(&self) -> &Course {
        &self.world.traffic().course
    }

    /// The longest that a word takes to cross the link and move a latch, in milliseconds.
    pub fn crossing(&self) -> u64 {
        self.script.setting.slowness.crossing() + self.rack_time()
    }

    /// What a relay rack adds, whose relays pick one after another.
    pub fn rack_time(&self) -> u64 {
        let [.., pick, _] = self.script.setting.slowness.0;
        self.layout.relay_rack.map_or(0, |_| 3 * pick)
    }

    pub fn is_up(&self, at: Station, device: usize) -> bool {
        self.world.site(at).parts[device].relay.is_up()
    }

    /// Whether a latch has not been seen down since it was last up.
    pub fn is_latched(&self, at: Station, latch: Latch) -> bool {
        self.watches[at as usize].is_latched(latch)
    }

    /// Whether either end holds line clear for a train from this station.
    pub fn is_open(&self, from: Station) -> bool {
        self.is_latched(from, Latch::Tgtr) || self.is_latched(from.other(), Latch::Tcfr)
    }

    pub fn wait(&mut self, time: Ticks) -> Result<(), Breach> {
        for _ in 0..time {
            self.world.tick();
            self.now += 1;
            if let Some((_, gap)) = self.script.events.last_mut() {
                *gap += 1;
            }
            if let Some((_, section)) = self.stray_drop.as_ref().filter(|it| it.0 == self.now) {
                self.speak(format!("{section} clear"));
            }
            if self.now.is_multiple_of(LOOK) {
                self.look()?;
            }
        }
        Ok(())
    }

    pub fn say(&mut self, sentence: impl Into<String>) {
        self.apply(&Event::Say(sentence.into()));
    }

    /// Does it, if the rules allow.
    pub fn apply(&mut self, event: &Event) {
        let sentences = match *event {
            _ if self.would_fool_the_rack(event) => None,
            Event::Say(ref sentence) => Some(vec![sentence.clone()]),
            Event::Control(at, signal, reversed) => self.control(at, signal, reversed),
            Event::Home(at, reversed) => self.home_control(at, reversed),
            Event::Train(from, movement) => self.move_train(from, movement).then(Vec::new),
            Event::Shunt(at, track, on) => self.shunt(at, track, on),
            Event::StrayDrop {
                from,
                section,
                milliseconds,
            } => self.drop_axle_counter(from, section, milliseconds),
            Event::Dip {
                at,
                milliseconds,
                seed,
            } => {
                self.unsettle(at, millis(milliseconds));
                self.tally.add(Count::Dips, 1);
                Some(vec![format!(
                    "{at} SUPPLY dip {milliseconds} ms seed {seed}"
                )])
            }
            _ => (self.equipment).apply(event, self.layout, &self.world, &mut self.tally, self.now),
        };
        if let Some(sentences) = sentences {
            sentences.into_iter().for_each(|it| self.speak(it));
            self.script.events.push((event.clone(), 0));
        }
    }

    /// A relay rack checks none of its relays, and any move over its tracks may pass for an arrival.
    /// Its timer runs on whatever the far signal does. So those are trusted (application condition 28).
    fn would_fool_the_rack(&self, event: &Event) -> bool {
        let at = match *event {
            Event::Dip { at, .. } | Event::Move(at, _) | Event::Stick(at, Relay::Latch(_)) => at,
            Event::FailContacts(at, ref faults) if faults.iter().any(|it| it.1 != "open") => at,
            Event::Control(at, _, true) if self.has_just_co_operated(at) => at.other(),
            Event::Shunt(at, _, true) if self.is_latched(at, Latch::Tcfr) => at,
            _ => return false,
        };
        self.layout.relay_rack == Some(at)
    }

    fn has_just_co_operated(&self, at: Station) -> bool {
        let answered = |when| when + millis(2 * self.crossing());
        let last = self.stations[at as usize].co_operated;
        last.is_some_and(|when| self.now < answered(when))
    }

    pub(super) fn speak(&mut self, sentence: String) {
        (self.world.act(&sentence)).expect("the soak speaks the scenario language");
        self.tally
            .add(Count::LinkFailures, sentence.ends_with(" fail").into());
        match self.transcript.last_mut() {
            Some(entry) if entry.at == self.now => entry.sentences.push(sentence),
            _ => self.transcript.push(Entry {
                at: self.now,
                sentences: vec![sentence],
                remarks: Vec::new(),
            }),
        }
    }

    /// For the note of the step under way.
    pub(super) fn remark(&mut self, remark: String) {
        if let Some(entry) = self.transcript.last_mut() {
            entry.remarks.push(remark);
        }
    }

    fn unsettle(&mut self, at: Station, length: Ticks) {
        let until = &mut self.stations[at as usize].unsettled_until;
        *until = (*until).max(self.now + length + SETTLED);
    }

    fn control(&mut self, at: Station, signal: usize, reversed: bool) -> Option<Vec<String>> {
        let was = std::mem::replace(&mut self.stations[at as usize].reversed[signal], reversed);
        (was != reversed).then(|| {
            self.unsettle(at, 0);
            vec![control_sentence(at, SIGNALS[signal].0, reversed)]
        })
    }

    fn home_control(&mut self, at: Station, reversed: bool) -> Option<Vec<String>> {
        let was = std::mem::replace(&mut self.stations[at as usize].is_home_reversed, reversed);
        (was != reversed).then(|| vec![control_sentence(at, "HOME", reversed)])
    }

    fn shunt(&mut self, at: Station, track: usize, on: bool) -> Option<Vec<String>> {
        let mut trains = self.routes[at.other() as usize].trains.iter();
        let is_receiving = trains.any(|train| train.signals_passed > self.layout.sections);
        let shunting = &mut self.stations[at as usize].shunting[track];
        if *shunting == on || (on && is_receiving) {
            return None;
        }
        *shunting = on;
        self.tally.add(Count::ShuntMoves, (on && track == 0).into());
        let state = if on { "occupied" } else { "clear" };
        Some(vec![format!("{at} {} {state}", TRACKS[track])])
    }

    /// The counter recovers between two drops, since one that lasts for the shortest running time
    /// is left to staff (application condition 23).
    fn drop_axle_counter(
        &mut self,
        from: Station,
        section: usize,
        milliseconds: u64,
    ) -> Option<Vec<String>> {
        let has_recovered = |(ended, _): &(Ticks, _)| self.now >= ended + SETTLED;
        self.stray_drop.iter().all(has_recovered).then_some(())?;
        let name = self.layout.section_name(from, section);
        let sentence = format!("{name} occupied");
        self.stray_drop = Some((self.now + millis(milliseconds), name));
        self.tally.add(Count::StrayDrops, 1);
        Some(vec![sentence])
    }

    /// No station master gives paper authority against anything that is offered the other way
    /// (application condition 27).
    pub(super) fn may_go_on_paper(&self, from: Station) -> bool {
        let far = from.other();
        let station = &self.stations[far as usize];
        let is_offered = self.is_open(far)
            || self.routes[far as usize].is_in_use(self.course(), self.now)
            || station.reversed.contains(&true)
            || self.now < station.unsettled_until;
        !(self.layout.is_single() && is_offered)
    }
}

fn control_sentence(at: Station, signal: &str, reversed: bool) -> String {
    let position = if reversed { "reverse" } else { "normal" };
    format!("{at} {signal}-CONTROL {position}")
}
