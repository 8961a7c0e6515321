//! The reaction times, in simulated time and the worst over many phases. The benchmark prints them.

use std::cell::Cell;
use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::Duration;

use bpac_hdl::{Channel, Line, Module};
use bpac_sim::inside::START_UP;
use bpac_sim::{Circuit, Compiler, Error, Model, Rack, Setup, Station, World, spoken};

const TICK: Duration = Duration::from_micros(977);
const SEEDS: u64 = 6;
/// A logic cycle is 17 ticks long, so this many delays put the event at every point in it.
const DELAYS: u32 = 18;
/// The hum and the logic cycle come back into step after 94 ms, so this many delays put the cut at
/// every point in each, and at every lag between them.
const HUM_DELAYS: u32 = 103;
const HUM_SEEDS: usize = 2;
/// A contact is read twice in a logic cycle.
const SAMPLING: Duration = Duration::from_micros(8240);

/// A signal at X, and the section that it leads into.
pub struct Signal {
    /// Its control relay.
    pub relay: &'static str,
    /// The stem of the section's axle counter relay.
    pub axle_counter: &'static str,
    section: &'static str,
}

pub fn signals(module: &Module) -> Vec<Signal> {
    let signal = |relay, axle_counter, section| Signal {
        relay,
        axle_counter,
        section,
    };
    match module.line {
        _ if module.options.intermediate_block => {
            vec![
                signal("ascr", "aztr_n", "X-IB"),
                signal("ibscr", "aztr_f", "Y-IB"),
            ]
        }
        Line::Single => vec![signal("ascr", "aztr", "X-Y")],
        _ => vec![signal("ascr", "aztr_d", "X-Y")],
    }
}

/// What takes X's signals off: actions, and the seconds after each.
fn clearing(module: &Module) -> Vec<(&'static str, u64)> {
    let mut steps = vec![("X SM-KEY in", 0)];
    if module.options.intermediate_block {
        steps.extend([
            ("Y SM-KEY in", 0),
            ("Y DIRECTION coming", 0),
            ("X DIRECTION going", 3),
        ]);
    }
    if module.line == Line::Sge {
        steps.extend([
            ("Y SM-KEY in", 0),
            ("Y press PLUNGER", 1),
            ("Y COMMUTATOR line-clear", 1),
        ]);
    } else {
        steps.extend([("X press BELL TGT", 3), ("X release BELL TGT", 0)]);
    }
    if module.options.intermediate_block {
        steps.push(("X IBS-CONTROL reverse", 0));
    }
    steps.push(("X LSS-CONTROL reverse", 2));
    steps
}

/// Lets time pass until a condition holds, and says how long that took.
fn wait(
    world: &mut World,
    holds: impl Fn(&World) -> Result<bool, Error>,
) -> Result<Duration, Error> {
    let start = world.elapsed();
    while !holds(world)? {
        world.advance(TICK);
        assert!(
            world.elapsed() - start < Duration::from_secs(2),
            "no reaction in 2 s"
        );
    }
    Ok(world.elapsed() - start)
}

/// X with its signals off, for each seed.
fn cleared(module: &Module, at_x: [Model; 2]) -> Result<Vec<World>, Error> {
    let rack = Rack::of(module);
    let world = |seed| {
        let mut setup = Setup::default();
        setup.seed = seed;
        let mut world = World::new(&rack, [at_x.clone(), rack.models()?], &setup);
        // Only an intermediate block's consent needs the start lock to have run.
        if module.options.intermediate_block {
            world.start_up();
        } else {
            world.press_start();
            world.advance(START_UP);
        }
        for (action, seconds) in clearing(module) {
            world.act(action)?;
            world.advance(Duration::from_secs(seconds));
        }
        assert_eq!(world.shows("X LSS")?, "green");
        Ok(world)
    };
    (0..SEEDS).map(world).collect()
}

/// The same with the module's own channels, made once since a start lock takes long.
fn sound(module: &Module) -> Result<Vec<World>, Error> {
    static WORLDS: LazyLock<Mutex<HashMap<Module, Vec<World>>>> = LazyLock::new(Mutex::default);
    let mut worlds = WORLDS.lock().unwrap_or_else(PoisonError::into_inner);
    if !worlds.contains_key(module) {
        worlds.insert(module.clone(), cleared(module, Rack::of(module).models()?)?);
    }
    Ok(worlds[module].clone())
}

/// The longest of each time that `trial` gives, when it is begun at each of so many ticks.
fn worst<const N: usize>(
    worlds: Vec<World>,
    delays: u32,
    trial: impl Fn(&mut World) -> Result<[Duration; N], Error>,
) -> Result<[Duration; N], Error> {
    let mut worst = [Duration::ZERO; N];
    for mut world in worlds {
        for _ in 0..delays {
            world.advance(TICK);
            for (worst, time) in worst.iter_mut().zip(trial(&mut world.clone())?) {
                // The event itself fell somewhere in the tick before it was seen.
                *worst = (*worst).max(time + TICK);
            }
        }
    }
    Ok(worst)
}

/// From the opening of the axle counter relay's front contact to the signal's driver dropping.
pub fn train_entry(module: &Module, signal: Signal) -> Result<Duration, Error> {
    let front = format!("{}_front", signal.axle_counter);
    let driver = format!("{}_pulse", signal.relay);
    let [time] = worst(sound(module)?, DELAYS, |world| {
        world.act(&format!("{} occupied", signal.section))?;
        wait(world, |world| {
            Ok(world.pin(Station::X, Channel::A, &front) == Some(false))
        })?;
        assert_eq!(world.driver(Station::X, &driver), Some(true));
        let dropped = |world: &World| Ok(world.driver(Station::X, &driver) == Some(false));
        Ok([wait(world, dropped)?])
    })?;
    Ok(time)
}

/// The wire of that contact is cut, and picks up 50 Hz. The times to the driver's dropping are from
/// the first break that the module's sampling cannot miss, and from the cut. It must then stay down.
pub fn hum(module: &Module, signal: Signal) -> Result<[Duration; 2], Error> {
    let front = format!("{}_front", signal.axle_counter);
    let driver = format!("{}_pulse", signal.relay);
    let is_dropped = |world: &World| world.driver(Station::X, &driver) == Some(false);
    let (mut worlds, watch) = (sound(module)?, Cell::new(50 * HUM_DELAYS));
    worlds.truncate(HUM_SEEDS);
    worst(worlds, HUM_DELAYS, |world| {
        world.act(&format!("X {}.front hum", spoken(signal.axle_counter)))?;
        let is_open = |world: &World| world.pin(Station::X, Channel::A, &front) == Some(false);
        let unseen = wait(world, |world| {
            let mut later = world.clone();
            Ok(wait(&mut later, |it| Ok(!is_open(it)))? >= SAMPLING)
        })?;
        assert!(!is_dropped(world));
        let time = wait(world, |world| Ok(is_dropped(world)))?;
        // The first trial is followed for seconds, and each for a whole beat of hum and logic cycle.
        for _ in 0..watch.replace(HUM_DELAYS) {
            world.advance(TICK);
            assert!(is_dropped(world), "hum picked {driver} again");
        }
        Ok([time, unseen + time])
    })
}

/// From a relay picking in channel A alone to the last vital driver dropping.
/// The planted error picks it when one button is pressed alone with the SM key out.
pub fn difference(module: &Module) -> Result<Duration, Error> {
    let (relay, button, pressed) = match module.line {
        Line::Sge => ("tar", "PLUNGER", "plunger_up"),
        _ if module.options.intermediate_block => ("bpnr", "TGT", "tgtgr_feed & bell_button_down"),
        _ => ("bpnr", "TGT", "tgt_button_up & bell_button_down"),
    };
    let mut faulty = Circuit::from(&module.generate(Channel::A));
    let coil = format!("assign {relay}_feed =");
    assert_eq!(faulty.verilog.matches(&coil).count(), 1);
    faulty.verilog = faulty
        .verilog
        .replace(&coil, &format!("{coil} ({pressed} & ~sm_key_up) |"));
    let [_, b] = Rack::of(module).models()?;
    let worlds = cleared(module, [Compiler::find()?.compile(faulty)?, b])?;
    let [time] = worst(worlds, DELAYS, |world| {
        world.act("X SM-KEY out")?;
        world.act(&format!("X press {button}"))?;
        wait(world, |world| {
            Ok(world.shows(&format!("X {relay}"))? == "up")
        })?;
        assert_eq!(world.shows("X OUTPUTS")?, "on");
        let time = wait(world, |world| Ok(world.shows("X OUTPUTS")? == "off"))?;
        assert!(world.shows("X FAULT")?.contains("difference"));
        Ok([time])
    })?;
    Ok(time)
}
