//! The tables `[pins.NAME]` of a constraints file, and which of them place a module's ports.

use bpac_hdl::Module;
use bpac_host::text::squash;

use super::Pin;

/// One line of a table.
pub struct Placing {
    pub table: &'static str,
    /// As it was typed.
    pub port: String,
    pub pin: Pin,
    pub at: usize,
}

/// Every table that a file may have.
pub fn names() -> Vec<&'static str> {
    without_repeats(Module::kinds().iter().flat_map(tables))
}

/// The tables that `module` takes, in order: the common one, its line's, one for each of its
/// workings, and one for each kind of module that has no working beyond those.
fn tables(module: &Module) -> Vec<&'static str> {
    let workings = |module: &Module| {
        module
            .workings()
            .filter(|it| it.changes_the_logic())
            .map(|it| it.name)
            .collect::<Vec<_>>()
    };
    let mut tables = vec!["common", module.line.name()];
    if !module.is_standard() {
        let own = workings(module);
        let mut kinds = Module::kinds();
        kinds.retain(|kind| {
            kind.line == module.line && workings(kind).iter().all(|it| own.contains(it))
        });
        tables.extend(own.into_iter().chain(kinds.iter().map(Module::name)));
    }
    without_repeats(tables)
}

fn without_repeats(names: impl IntoIterator<Item = &'static str>) -> Vec<&'static str> {
    let mut distinct = Vec::new();
    for name in names {
        if !distinct.contains(&name) {
            distinct.push(name);
        }
    }
    distinct
}

/// Such as "[pins.common] or [pins.single]".
pub fn in_words(module: &Module) -> String {
    let (known, mut tables) = (names(), tables(module));
    tables.retain(|name| known.contains(name));
    let last = tables.pop().unwrap_or_default();
    format!("[pins.{}] or [pins.{last}]", tables.join("], [pins."))
}

/// Those of `placings` that count for `module`.
///
/// A standard module takes its two tables whole. Any other skips the ports that it lacks, and
/// those that a working's table moves.
pub fn of_module<'p>(module: &Module, placings: &'p [Placing]) -> Vec<&'p Placing> {
    let tables = tables(module);
    let rank = |placing: &Placing| tables.iter().position(|&name| name == placing.table);
    let mut taken: Vec<_> = placings.iter().filter(|it| rank(it).is_some()).collect();
    if module.is_standard() {
        return taken;
    }

    let port_names = |module: &Module| module.ports().into_iter().map(|port| squash(&port.name));
    let own: Vec<_> = port_names(module).collect();
    // A name that no kind has is a typing mistake, so it stays in to be refused.
    let kinds = Module::kinds();
    let mut of_others: Vec<_> = kinds.iter().flat_map(port_names).collect();
    of_others.retain(|port| !own.contains(port));
    let is_standard = |table| {
        kinds
            .iter()
            .any(|it| it.is_standard() && it.name() == table)
    };
    taken.retain(|placing| {
        let port = squash(&placing.port);
        let moves_it = |later: &Placing| {
            rank(later) > rank(placing) && !is_standard(later.table) && squash(&later.port) == port
        };
        placing.table == module.name()
            || !(of_others.contains(&port) || placings.iter().any(moves_it))
    });
    taken
}
