//! A module's log has no row of a back contact, and calls a pair NEITHER only after a second or two.
//! When a back contact really moved is told here from the coils that moved with it.

use bpac_hdl::terminals::InputSource;
use bpac_logs::time::Millis;

use super::{Cue, Subject};
use crate::layout::{Layout, bit};

/// A NEITHER row comes at most this long after a pair's repair, and after its failure.
pub const NEITHER_DELAY: [Millis; 2] = [1150, 2250];
/// An input's effects are logged within this of it.
pub const PROMPT: Millis = 120;

/// The input of a NEITHER row that comes late. That of a switch at its centre does not.
pub fn failed_pair(layout: &Layout, cue: &Cue) -> Option<u8> {
    let Subject::Neither(input) = cue.subject else {
        return None;
    };
    (layout.inputs[usize::from(input)].terminal.kind != InputSource::CentreOffSwitch)
        .then_some(input)
}

/// `cues` must be in order of time, and are left out of it.
pub fn date(layout: &Layout, cues: &mut Vec<Cue>) {
    let readers = layout.inputs.iter().map(|it| it.terminal.down());
    let readers: Vec<_> = readers
        .map(|down| layout.coils_with(|it| it.wire == down && it.made_when))
        .collect();
    let (mut moved, mut added) = (Vec::new(), Vec::new());
    for (place, &cue) in cues.iter().enumerate() {
        if let Some(input) = failed_pair(layout, &cue) {
            moved.push((place, likely_time(&cues[..place], input, cue)));
        } else if let (Subject::Input(input), false) = (cue.subject, cue.up)
            && let Some(at) = late_making(&cues[place..], readers[usize::from(input)])
        {
            let subject = Subject::Neither(input);
            added.extend([
                Cue {
                    subject,
                    up: true,
                    ..cue
                },
                Cue { subject, at, ..cue },
            ]);
        }
    }
    moved
        .into_iter()
        .for_each(|(place, at)| cues[place].at = at);
    cues.extend(added);
}

fn is_unprompted(cues: &[Cue], place: usize) -> bool {
    matches!(cues[place].subject, Subject::Coil(_))
        && (place == 0 || cues[place].at - cues[place - 1].at > PROMPT)
}

/// The front contact's own last move; or else the first coil to move with no input to move it.
fn likely_time(before: &[Cue], input: u8, row: Cue) -> Millis {
    let from = row.at - NEITHER_DELAY[usize::from(row.up)];
    let recent = &before[before.partition_point(|it| it.at < from)..];
    let moved = recent
        .iter()
        .rposition(|it| it.subject == Subject::Input(input));
    let sign = moved.or((0..recent.len()).find(|&place| is_unprompted(recent, place)));
    sign.map_or(from.midpoint(row.at), |place| recent[place].at)
}

/// A front contact has opened at the first of `cues`. Its back contact was late, if the first coil
/// that reads it picks only afterwards, and with no other cause.
fn late_making(cues: &[Cue], readers: u64) -> Option<Millis> {
    let is_soon =
        |it: &&Cue| it.at - cues[0].at < NEITHER_DELAY[1] && it.subject != cues[0].subject;
    let is_reader =
        |it: &Cue| matches!(it.subject, Subject::Coil(coil) if readers & bit(coil.into()) != 0);
    let place = 1 + cues[1..].iter().take_while(is_soon).position(is_reader)?;
    (cues[place].up && is_unprompted(cues, place)).then_some(cues[place].at)
}
