//! The tables `[pins.NAME]` of a constraints file, and which of them place a module's ports.

use bpac_hdl::Module;
use bpac_host::text::squash;

const COMMON: &str = "common";
/// The pins that every line has, and then each kind of module by its name.
pub const NAMES: [&str; 7] = [
    COMMON,
    "single",
    "double",
    "sge",
    "single-ibs",
    "single-sidings",
    "single-ibs-sidings",
];

/// One line of a table.
pub struct Placing {
    pub table: &'static str,
    /// As it was typed.
    pub port: String,
    pub pin: u16,
    pub at: usize,
}

/// The kinds that `module` is or builds on: its line, each of its options alone, then itself.
fn lineage(module: &Module) -> Vec<Module> {
    let mut kinds = Module::kinds();
    kinds.retain(|kind| {
        kind.line == module.line
            && (module.options.intermediate_block || !kind.options.intermediate_block)
            && (module.options.siding_keys || !kind.options.siding_keys)
    });
    kinds
}

/// Such as "[pins.common] or [pins.single]".
pub fn in_words(module: &Module) -> String {
    let mut words = format!("[pins.{COMMON}]");
    for kind in lineage(module) {
        let is_last = kind.name() == module.name();
        let joint = if is_last { " or" } else { "," };
        words += &format!("{joint} [pins.{}]", kind.name());
    }
    words
}

/// Those of `placings` that count for `module`.
///
/// A standard module takes the common table and its line's, whole. A further working takes from
/// the tables before its own only the ports that it has and does not place anew.
pub fn of_module<'p>(module: &Module, placings: &'p [Placing]) -> Vec<&'p Placing> {
    let lineage = lineage(module);
    let rank = |placing: &Placing| lineage.iter().position(|it| it.name() == placing.table);
    let mut taken: Vec<_> = placings
        .iter()
        .filter(|placing| placing.table == COMMON || rank(placing).is_some())
        .collect();
    if module.is_standard() {
        return taken;
    }

    let port_names = |module: &Module| module.ports().into_iter().map(|port| squash(&port.name));
    let own: Vec<_> = port_names(module).collect();
    // A name that no kind has stays in, to be refused as the slip that it is.
    let mut of_others: Vec<_> = Module::kinds().iter().flat_map(port_names).collect();
    of_others.retain(|port| !own.contains(port));
    taken.retain(|placing| {
        let port = squash(&placing.port);
        let places_anew = |later: &Placing| {
            rank(later) > rank(placing)
                && rank(later).is_some_and(|rank| !lineage[rank].is_standard())
                && squash(&later.port) == port
        };
        placing.table == module.name()
            || !(of_others.contains(&port) || placings.iter().any(places_anew))
    });
    taken
}
