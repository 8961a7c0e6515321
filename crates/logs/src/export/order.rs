//! Puts an export's rows in order of time.

use super::choice::Origin;
use super::{Place, Row};
use crate::time::Millis;

/// Rows of one time keep their order, which is reversed if the newest stand first. Gives each row
/// that went against the file's own order, and by how much.
pub fn sort(rows: &mut [(Row, Origin)]) -> Vec<(Place, Millis)> {
    let steps = |way: Millis| -> Vec<(Place, Millis)> {
        let pairs = rows
            .windows(2)
            .filter(|it| it[0].1.station == it[1].1.station);
        let steps = pairs.map(|it| (it[1].0.place, way * (it[1].0.at - it[0].0.at)));
        steps.filter(|&(_, step)| step > 0).collect()
    };
    let (forward, mut against) = (steps(1), steps(-1));
    if against.len() > forward.len() {
        rows.reverse();
        against = forward;
    }
    rows.sort_by_key(|(row, _)| row.at);
    against
}
