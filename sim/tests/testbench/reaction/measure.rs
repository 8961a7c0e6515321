//! The two reaction times, in simulated time and the worst over many phases. The benchmark prints them.

use std::time::Duration;

use bpac_hdl::{Channel, Line, Module};
use bpac_sim::{Circuit, Compiler, Error, Model, Rack, Setup, Station, World};

const TICK: Duration = Duration::from_micros(977);
const SEEDS: u64 = 6;
/// A logic cycle is 17 ticks long, so this many delays put the event at every point in it.
const DELAYS: u32 = 18;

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

/// The longest that `trial` takes at X, starting with its signals off.
fn worst(
    module: &Module,
    at_x: [Model; 2],
    trial: impl Fn(&mut World) -> Result<Duration, Error>,
) -> Result<Duration, Error> {
    let rack = Rack::of(module);
    let mut worst = Duration::ZERO;
    for seed in 0..SEEDS {
        let mut setup = Setup::default();
        setup.seed = seed;
        let mut world = World::new(&rack, [at_x.clone(), rack.models()?], &setup);
        world.start_up();
        for (action, seconds) in clearing(module) {
            world.act(action)?;
            world.advance(Duration::from_secs(seconds));
        }
        assert_eq!(world.shows("X LSS")?, "green");
        for _ in 0..DELAYS {
            world.advance(TICK);
            worst = worst.max(trial(&mut world.clone())?);
        }
    }
    // The event itself fell somewhere in the tick before it was seen.
    Ok(worst + TICK)
}

/// From the opening of the axle counter relay's front contact to the signal's driver dropping.
pub fn train_entry(module: &Module, signal: Signal) -> Result<Duration, Error> {
    let front = format!("{}_front", signal.axle_counter);
    let driver = format!("{}_pulse", signal.relay);
    worst(module, Rack::of(module).models()?, |world| {
        world.act(&format!("{} occupied", signal.section))?;
        wait(world, |world| {
            Ok(world.pin(Station::X, Channel::A, &front) == Some(false))
        })?;
        assert_eq!(world.driver(Station::X, &driver), Some(true));
        wait(world, |world| {
            Ok(world.driver(Station::X, &driver) == Some(false))
        })
    })
}

/// From a relay picking in channel A alone to the last vital driver dropping.
/// The planted error picks it when one button is pressed alone with the SM key out.
pub fn difference(module: &Module) -> Result<Duration, Error> {
    let (relay, button, pressed) = match module.line {
        Line::Sge => ("tar", "PLUNGER", "plunger_up"),
        _ if module.options.intermediate_block => ("cnr", "TGT", "tgtgr_feed & bell_button_down"),
        _ => ("cnr", "TGT", "tgt_button_up & bell_button_down"),
    };
    let mut faulty = Circuit::from(&module.generate(Channel::A));
    let coil = format!("assign {relay}_feed =");
    assert_eq!(faulty.verilog.matches(&coil).count(), 1);
    faulty.verilog = faulty
        .verilog
        .replace(&coil, &format!("{coil} ({pressed} & ~sm_key_up) |"));
    let [_, b] = Rack::of(module).models()?;
    worst(module, [Compiler::find()?.compile(faulty)?, b], |world| {
        world.act("X SM-KEY out")?;
        world.act(&format!("X press {button}"))?;
        wait(world, |world| {
            Ok(world.shows(&format!("X {relay}"))? == "up")
        })?;
        assert_eq!(world.shows("X OUTPUTS")?, "on");
        let time = wait(world, |world| Ok(world.shows("X OUTPUTS")? == "off"))?;
        assert!(world.shows("X FAULT")?.contains("difference"));
        Ok(time)
    })
}
