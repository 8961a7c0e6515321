//! The routine test (16.3), compiled into the command so that it needs no checkout.

use bpac_hdl::Module;
use bpac_host::error::{Error, Result};
use bpac_sim::Scenario;
use include_dir::{Dir, include_dir};

use crate::tables;

static PARTS: Dir = include_dir!("$CARGO_MANIFEST_DIR/../../tests/routine");

/// The parts of a module's test, in the order in which they are worked. Each starts at rest.
pub fn parts(module: &Module) -> Result<Vec<Scenario>> {
    let mut parts = tables::parse_all(&PARTS, std::slice::from_ref(module))?;
    parts.sort_by_cached_key(|part| part.path().with_extension(""));
    Ok(parts)
}

/// The whole test. Its steps are numbered straight through the parts.
pub fn whole(module: &Module) -> Result<Scenario> {
    let whole = parts(module)?.into_iter().reduce(Scenario::followed_by);
    whole.ok_or_else(|| Error::cannot_run(format!("{} has no routine test", module.name())))
}

#[cfg(test)]
mod tests {
    use bpac_hdl::{FarEnd, Line};
    use bpac_sim::{Station, World, play};

    use super::*;

    #[test]
    #[ignore = "`make test-slow` runs it"]
    fn every_sound_module_passes_its_routine_test() {
        let mut rack = Module::new(Line::Single);
        rack.options.far_end = FarEnd::RelayRack;
        for module in Module::kinds().into_iter().chain([rack]) {
            let mut world = World::at_rest(&module).unwrap();
            if module.options.far_end == FarEnd::RelayRack {
                world.put_relay_rack(Station::Y);
            }
            let outcome = play(&whole(&module).unwrap(), &mut world).unwrap();
            assert_eq!(outcome.failures, [], "{}", module.name());
            assert!(outcome.checks > 200, "{}", module.name());
        }
    }
}
