//! A module's log does not name its build. One from before the start lock is told by what it does.

use bpac_logs::export::Row;
use bpac_logs::time::Millis;

pub const NOTE: &str = "These rows are of an earlier build, with no start lock, which should be replaced. It was allowed its own start, and its shorter time for a train.";

/// An input's effects are logged within this of it.
const PROMPT: Millis = 120;
/// How long LSPR stays up for a train: from the earlier builds' usual time to under today's least.
const EARLIER_PASSAGE: std::ops::Range<Millis> = 950..3400;

pub fn made(rows: &[Row]) -> bool {
    let has = |names: &[&str]| rows.iter().any(|row| names.contains(&row.signal.name()));
    !has(&["FSPR", "IBAR", "LCCR"])
        && (has(&["RSR"]) || starts_unlocked(rows) || times_a_train_otherwise(rows))
}

fn is(row: &Row, name: &str, up: bool) -> bool {
    row.up == up && row.signal.name() == name
}

/// Today none of these can follow a start until FSPR has picked.
fn starts_unlocked(rows: &[Row]) -> bool {
    let mut started = rows.iter().skip_while(|row| !is(row, "RUNNING", true));
    started.any(|row| {
        ["FAR-TGTZR", "FAR-TGTYR"]
            .iter()
            .any(|it| is(row, it, true))
    })
}

/// TASR drops as an arrival clears the section, with the home control still reversed; or LSPR ends
/// early with no input to end it.
fn times_a_train_otherwise(rows: &[Row]) -> bool {
    let (mut has_arrived, mut passing) = (false, None);
    rows.iter().enumerate().any(|(place, row)| {
        let before = rows[..place].iter().rev();
        let before = before.take_while(|it| row.at - it.at <= PROMPT);
        let after = rows[place..]
            .iter()
            .take_while(|it| it.at - row.at <= PROMPT);
        let mut near = before.chain(after).map(|it| (it.signal.name(), it.up));
        match (row.signal.name(), row.up) {
            ("TAR1", true) => has_arrived = true,
            ("HSGNCR", true) | ("TASR", true) | ("TCFR", _) => has_arrived = false,
            ("TASR", false) if has_arrived => {
                return !near.clone().any(|(name, _)| name == "HSGNCR")
                    && near.any(|(name, up)| up && name.starts_with("AZTR"));
            }
            ("LSPR", true) => passing = Some(row.at),
            ("LSPR", false) => {
                return passing.is_some_and(|since| EARLIER_PASSAGE.contains(&(row.at - since)))
                    && !near
                        .any(|(name, _)| ["AZTR(N)", "HSGNCR", "ALR", "RUNNING"].contains(&name));
            }
            _ => {}
        }
        false
    })
}
