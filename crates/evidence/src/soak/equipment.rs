//! The faults and power of the two stations, kept within the application conditions, and whether a
//! shutdown had a cause.

use bpac_sim::inside::{Ticks, millis};
use bpac_sim::{Station, World};

use super::hazards::{Breach, Hazard};
use super::layout::Layout;
use super::script::{Event, Latch, Relay};
use super::tally::{Count, Tally};

/// A fault that has gone may still be acted on for this long.
const AFTERMATH: Ticks = millis(2000);
/// A shorted contact that lasts about 1 s leaves its pair distrusted until the restart (3.1.26).
const DISTRUST_TIME: Ticks = millis(900);
/// The slowest relay has followed its coil by now.
const FALLING_BACK: Ticks = millis(500);
const POWER_TO_START: Ticks = millis(500);
/// Staff find the cause before they restart (application condition 18), which takes at least this.
const SHUTDOWN_TO_START: Ticks = millis(1000);
/// Only a fault of a relay that the module feeds and reads back may shut it down.
const READ_BACK: [&str; 4] = ["ASCR.", "IBSCR.", "TGTR.", "TCFR."];

#[derive(Clone)]
struct FailedInput {
    at: Station,
    /// Each contact and its fault.
    contacts: Vec<(String, &'static str)>,
    since: Ticks,
}

impl FailedInput {
    fn is_read_back(&self) -> bool {
        READ_BACK
            .iter()
            .any(|it| self.contacts[0].0.starts_with(it))
    }
}

#[derive(Clone, Default)]
struct Rack {
    is_off: bool,
    is_stopped: bool,
    /// From a shutdown until the next start.
    is_shut_down: bool,
    may_start_at: Ticks,
    stuck: Option<Relay>,
    /// The last to have been freed, and when.
    freed: Option<(Relay, Ticks)>,
    /// Whether that, or the stuck one, was pushed over.
    is_pushed: bool,
    excused_until: Ticks,
    /// Some input may be distrusted, and whether it is a read-back.
    distrust: Option<bool>,
}

#[derive(Clone, Default)]
pub struct Equipment {
    racks: [Rack; 2],
    /// One input at a time (application condition 20).
    failed: Option<FailedInput>,
    next_failure_at: Ticks,
    /// By sender, the latch that has been moved since that line was last at rest.
    moved: [Option<(Station, Latch)>; 2],
}

impl Equipment {
    pub fn is_stopped(&self, at: Station) -> bool {
        self.racks[at as usize].is_stopped
    }

    /// Whether an input may read neither until the module is switched off and on.
    pub fn may_distrust(&self, at: Station) -> bool {
        self.racks[at as usize].distrust.is_some()
    }

    /// Whether a relay is stuck or held by hand, or has only just been freed.
    pub fn is_held(&self, at: Station, relay: Relay, now: Ticks) -> bool {
        let rack = &self.racks[at as usize];
        let is_just_freed = |(it, when)| it == relay && now < when + FALLING_BACK;
        rack.stuck == Some(relay) || rack.freed.is_some_and(is_just_freed)
    }

    pub fn is_being_moved(&self, at: Station, latch: Latch, now: Ticks) -> bool {
        self.racks[at as usize].is_pushed && self.is_held(at, Relay::Latch(latch), now)
    }

    /// Whether a latch of the line from this station has been moved since that was last at rest.
    pub fn has_moved(&self, from: Station) -> bool {
        self.moved[from as usize].is_some()
    }

    /// The line from this station is at rest.
    pub fn forget_move(&mut self, from: Station, now: Ticks) {
        let moved = self.moved[from as usize];
        self.moved[from as usize] =
            moved.filter(|&(at, latch)| self.is_being_moved(at, latch, now));
    }

    fn has_fault(&self, at: Station) -> bool {
        let failed = self.failed.as_ref();
        self.racks[at as usize].stuck.is_some()
            || failed.is_some_and(|it| it.at == at && it.is_read_back())
    }

    /// Gives whether the module has just shut down for a fault.
    pub fn follow(&mut self, at: Station, is_running: bool, now: Ticks) -> Result<bool, Breach> {
        let rack = &mut self.racks[at as usize];
        let was_stopped = std::mem::replace(&mut rack.is_stopped, !is_running);
        if is_running {
            rack.is_shut_down = false;
            return Ok(false);
        }
        if was_stopped {
            return Ok(false);
        }
        (rack.is_shut_down, rack.may_start_at) = (true, now + SHUTDOWN_TO_START);
        let is_excused = now < rack.excused_until || rack.distrust.take() == Some(true);
        if is_excused || self.has_fault(at) {
            return Ok(true);
        }
        Err(Breach {
            hazard: Hazard::NeedlessShutdown,
            story: format!("{at}'s module shuts down with no fault to cause it"),
            check: format!("{at} MODULE stopped"),
        })
    }

    /// The sentences for an event of the equipment, if it is allowed.
    pub fn apply(
        &mut self,
        event: &Event,
        layout: &Layout,
        world: &World,
        tally: &mut Tally,
        now: Ticks,
    ) -> Option<Vec<String>> {
        match *event {
            Event::FailContacts(at, ref contacts) => {
                (self.failed.is_none() && now >= self.next_failure_at).then_some(())?;
                self.failed = Some(FailedInput {
                    at,
                    contacts: contacts.clone(),
                    since: now,
                });
                let hums = contacts.iter().any(|&(_, fault)| fault == "hum");
                tally.add(
                    if hums {
                        Count::HummingWires
                    } else {
                        Count::ContactFaults
                    },
                    1,
                );
                let sentence =
                    |(contact, fault): &(String, &str)| format!("{at} {contact} {fault}");
                Some(contacts.iter().map(sentence).collect())
            }
            Event::MendContacts => {
                let failed = self.failed.take()?;
                let rack = &mut self.racks[failed.at as usize];
                self.next_failure_at = now + AFTERMATH;
                if failed.is_read_back() {
                    rack.excused_until = now + AFTERMATH;
                }
                if failed.contacts[0].1 == "short" && now >= failed.since + DISTRUST_TIME {
                    rack.distrust = rack.distrust.max(Some(failed.is_read_back()));
                }
                let sentence = |(contact, _): &(String, _)| format!("{} {contact} ok", failed.at);
                Some(failed.contacts.iter().map(sentence).collect())
            }
            Event::Stick(at, relay) => {
                let sentence = self.hold(at, relay, false, layout, world, now)?;
                tally.add(
                    match relay {
                        Relay::Latch(_) => Count::StuckLatches,
                        Relay::Signal(_) => Count::StuckSignals,
                    },
                    1,
                );
                Some(vec![sentence])
            }
            Event::Move(at, latch) => {
                // One latch of a line, until that is at rest again (application condition 19).
                let from = latch.sender(at) as usize;
                let is_alone = self.moved[from].is_none()
                    && (!layout.is_single() || self.moved[1 - from].is_none());
                (is_alone && self.racks[at as usize].is_off).then_some(())?;
                let sentence = self.hold(at, Relay::Latch(latch), true, layout, world, now)?;
                self.moved[from] = Some((at, latch));
                tally.add(Count::MovedLatches, 1);
                Some(vec![sentence])
            }
            Event::Free(at) => {
                let rack = &mut self.racks[at as usize];
                let relay = rack.stuck.take()?;
                (rack.freed, rack.excused_until) = (Some((relay, now)), now + AFTERMATH);
                Some(vec![format!("{at} {} free", relay.name())])
            }
            Event::Power(at, on) => {
                let rack = &mut self.racks[at as usize];
                (rack.is_off == on).then_some(())?;
                (rack.is_off, rack.is_stopped, rack.distrust) = (!on, true, None);
                rack.may_start_at = rack.may_start_at.max(now + POWER_TO_START);
                tally.add(Count::PowerFailures, (!on).into());
                let power = if on { "on-without-start" } else { "off" };
                Some(vec![format!("{at} power {power}")])
            }
            Event::Start(at) => {
                let rack = &self.racks[at as usize];
                let is_ready = rack.is_stopped && !rack.is_off && now >= rack.may_start_at;
                let is_allowed = is_ready && !(rack.is_shut_down && self.has_fault(at));
                is_allowed.then(|| vec![format!("{at} tap START")])
            }
            _ => None,
        }
    }

    /// Holds a relay where it is, or else pushes it over. A station has one such at a time
    /// (application condition 20).
    fn hold(
        &mut self,
        at: Station,
        relay: Relay,
        is_pushed: bool,
        layout: &Layout,
        world: &World,
        now: Ticks,
    ) -> Option<String> {
        let armature = &world.site(at).parts[layout.device(relay)].relay;
        let rack = &mut self.racks[at as usize];
        let is_free = rack.stuck.is_none()
            && rack
                .freed
                .is_none_or(|(_, when)| now >= when + FALLING_BACK);
        (is_free && (armature.is_up() || armature.is_down())).then_some(())?;
        (rack.stuck, rack.freed, rack.is_pushed) = (Some(relay), None, is_pushed);
        let place = if armature.is_up() != is_pushed {
            "up"
        } else {
            "down"
        };
        Some(format!("{at} {} forced-{place}", relay.name()))
    }
}
