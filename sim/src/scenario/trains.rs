//! The sentences that send and drive a train, from the word `train` on.

use super::geometry::{distance, speed, within};
use super::words::{Refusal, Words};
use crate::world::measures::Speed;
use crate::world::trains::{Consist, Driving, LENGTHS, Order, SPEEDS, Which};

pub const TRAINS: [(&str, Which); 2] = [("train", Which::Last), ("leading train", Which::Leading)];

const DRIVING: [(&str, Driving); 5] = [
    ("stop", Driving::Stop),
    ("stop at HOME", Driving::StopAtHome),
    ("stop at IBS", Driving::StopAtIbSignal),
    ("go on", Driving::GoOn(None)),
    ("push back", Driving::PushBack(None)),
];

pub fn order(has_ib_signal: bool, words: &mut Words) -> Result<Order, Refusal> {
    let which = *words.pick("a train", &TRAINS)?;
    if which == Which::Last && words.has_number_next() {
        return departure(words);
    }
    let kind = "an order to a train, or a new train's length";
    let driving = match *words.pick(kind, &DRIVING)? {
        Driving::StopAtIbSignal if !has_ib_signal => {
            return Err("this line has no IB signal".to_owned().into());
        }
        Driving::GoOn(_) if !words.at_end() => Driving::GoOn(Some(at_speed(words)?)),
        Driving::PushBack(_) if !words.at_end() => Driving::PushBack(Some(at_speed(words)?)),
        driving => driving,
    };
    Ok(Order::Drive(which, driving))
}

fn departure(words: &mut Words) -> Result<Order, Refusal> {
    let mut consist = Consist::of(within("a train's length", distance(words)?, &LENGTHS)?);
    let speed = at_speed(words)?;
    if !words.at_end() {
        words.pick("what may follow a train's speed", &[("with", ())])?;
        let axles = words.number().unwrap_or(0);
        consist.axles = within("the number of axles", axles, &(2..=1000))?;
        words.pick("what a train has", &[("axles", ())])?;
    }
    Ok(Order::Depart(consist, speed))
}

fn at_speed(words: &mut Words) -> Result<Speed, Refusal> {
    let missing = |_| "the speed comes next, as in `at 160 km/h`".to_owned();
    words.pick("a speed", &[("at", ())]).map_err(missing)?;
    Ok(within("a train's speed", speed(words)?, &SPEEDS)?)
}
