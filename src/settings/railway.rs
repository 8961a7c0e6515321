//! The table `[railway]`: the site's line, trains and relays, and whether its times suit them.

use bpac_sim::railway::{GivenGeometry, LENGTHS, SPEEDS, Survey, read_distance, read_speed};
use bpac_sim::text::{TextFile, squash};
use toml::de::DeTable;

use super::Settings;
use super::reader::{Limits, Result, duration, error};

pub const KEYS: [&str; 8] = {
    let [section, hsat, hsbt, head] = GivenGeometry::KEYS;
    let (fastest, shortest) = ("fastest_train", "shortest_train");
    [section, hsat, hsbt, head, fastest, shortest, PICK.0, DROP.0]
};

const PICK: Limits = (
    "relay_pick",
    (30, "at least 30 ms, the quickest that is simulated"),
    (400, "at most 400 ms, the slowest that is simulated"),
);
const DROP: Limits = (
    "relay_drop",
    (10, "at least 10 ms, the quickest that is simulated"),
    (200, "at most 200 ms, the slowest that is simulated"),
);

pub fn read(file: &TextFile, table: &DeTable) -> Result<Survey> {
    let [geometry @ .., fastest, shortest, pick, drop] = file.fields(table, KEYS)?;
    let mut railway = Survey::default();
    railway.geometry = GivenGeometry::read(file, geometry)?.over(railway.geometry);
    if let Some(value) = fastest {
        railway.fastest_train = read_speed(file, "fastest_train", value, &SPEEDS)?;
    }
    if let Some(value) = shortest {
        railway.shortest_train = read_distance(file, "shortest_train", value, &LENGTHS)?;
    }
    if let Some(value) = pick {
        railway.relay_pick = duration(file, value, PICK)?;
    }
    if let Some(value) = drop {
        railway.relay_drop = duration(file, value, DROP)?;
    }
    Ok(railway)
}

/// Refuses times that would miss a train, at the first of the deciding keys that `tables` give.
pub fn check(file: &TextFile, settings: &Settings, tables: [Option<&DeTable>; 2]) -> Result<()> {
    let modules = settings.modules();
    let Err(unseen) = modules.iter().try_for_each(|it| settings.railway.check(it)) else {
        return Ok(());
    };
    let given = |key: &&str| {
        let mut entries = tables.iter().flatten().flat_map(|table| table.iter());
        entries.find(|(typed, _)| squash(typed.get_ref()) == squash(key))
    };
    let facts = unseen.keys[1..].join(", ");
    let cause = format!("{unseen}. Change it, or correct these under [railway]: {facts}");
    Err(match unseen.keys.iter().find_map(given) {
        Some((_, value)) => error(file, value, cause),
        None => file.error_at(0, cause),
    })
}
