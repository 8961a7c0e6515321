//! Each standard channel stays within 90% of the MAX V. `make altera-size` prints the figures.

use bpac_flows::board::board;
use bpac_flows::families::Family;
use bpac_flows::flow::{Max5Size, Runner, Source, tools};
use bpac_flows::settings::Settings;
use bpac_hdl::Channel;
use rayon::prelude::*;

#[test]
fn each_standard_channel_fits_with_a_tenth_to_spare() {
    let (settings, runner) = (
        Settings::default(),
        Runner::with_tools(&[tools::YOSYS]).unwrap(),
    );
    let modules = settings.modules();
    let available = board(&settings, "max5", &modules[0]).unwrap().0.part.luts;
    let family = Family::named("max5").unwrap();
    let sources = modules
        .iter()
        .flat_map(|it| Channel::ALL.map(|channel| Source::of(channel, family.design(it, channel))));
    let sources: Vec<_> = sources.collect();
    let sizes: Vec<_> = sources
        .par_iter()
        .map(|it| Max5Size::of(&runner, it).unwrap())
        .collect();
    for (source, size) in sources.iter().zip(&sizes) {
        let (top, written, unpacked, elements) = (
            &source.top,
            source.flip_flops,
            size.unpacked(),
            size.elements(),
        );
        println!(
            "{top}: {written} registers; {size:?}; {unpacked} unpacked, {elements} of {available}"
        );
    }
    for size in sizes {
        assert!(size.elements() >= size.luts.max(size.flip_flops) && size.flip_flops > 600);
        assert!(10 * size.elements() <= 9 * available, "{size:?}");
    }
}
