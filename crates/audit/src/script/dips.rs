//! In a dip of their supply, the supply-proving relay cuts off both contacts of every repeater. A log
//! has only the front contacts, so it shows all that were up dropping together, and picking together.

use bpac_logs::time::Millis;

use super::{Cue, State, Subject};
use crate::layout::{Layout, bit, places};

/// Two logic cycles.
const TOGETHER: Millis = 35;

/// Adds the cues that make the repeaters neither up nor down. `cues` must be in order of time, and
/// are left out of it.
pub fn mark(layout: &Layout, opening: State, cues: &mut Vec<Cue>) {
    let is_repeater = |cue: &Cue| matches!(cue.subject, Subject::Input(it) if layout.repeaters & bit(it.into()) != 0);
    let voided = ["tasr", "tar1"].map(|wire| Some(Subject::Coil(layout.coil(wire)? as u8)));
    let (mut state, mut added) = (opening, Vec::new());
    // Each repeater's move, with how things stood after it.
    let mut moves = Vec::new();
    for &cue in cues.iter() {
        if state.apply(cue) && is_repeater(&cue) {
            moves.push((cue, state));
        }
    }
    let bursts =
        Vec::from_iter(moves.chunk_by(|a, b| a.0.up == b.0.up && b.0.at - a.0.at <= TOGETHER));
    for (place, drops) in bursts.iter().enumerate() {
        let ((first, _), (_, after)) = (drops[0], drops[drops.len() - 1]);
        // One repeater alone may just have dropped, unless that voided an arrival.
        let near = cues[cues.partition_point(|it| it.at < first.at)..].iter();
        let mut near = near.take_while(|it| it.at <= first.at + TOGETHER);
        let is_telling =
            drops.len() > 1 || near.any(|it| voided.contains(&Some(it.subject)) && !it.up);
        if after.inputs & layout.repeaters != 0 || !is_telling {
            continue;
        }
        let end = bursts.get(place + 1).map(|picks| picks[0].0);
        for input in places(layout.repeaters & !after.neither) {
            let neither = |cue: Cue| Cue {
                subject: Subject::Neither(input as u8),
                up: !cue.up,
                ..cue
            };
            added.extend([first].into_iter().chain(end).map(neither));
        }
    }
    cues.extend(added);
}
