//! `bpac panel`: serves two block panels to a browser.

use bpac_build::settings::Settings;
use bpac_hdl::{Line, Module, Reset};
use bpac_host::error::{Error, Result};
use bpac_host::output;
use clap::builder::{PossibleValuesParser, TypedValueParser};

#[derive(clap::Args)]
pub struct Args {
    /// The type of line [default: the first in the settings]
    #[arg(long, ignore_case = true, value_parser = one_of(Line::KNOWN, Line::name))]
    line: Option<Line>,
    /// Add an intermediate block signal each way (single line)
    #[arg(long)]
    intermediate_block: bool,
    /// Add slip and catch siding keys (single line)
    #[arg(long)]
    siding_keys: bool,
    /// Add a reset box of this kind to each axle counter
    #[arg(long, value_name = "KIND", ignore_case = true, value_parser = one_of(Reset::ALL, Reset::name))]
    axle_counter_reset: Option<Reset>,
    /// The port on 127.0.0.1; 0 takes any free one
    #[arg(long, default_value_t = 8105)]
    port: u16,
}

fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&it| name(it))).map(move |typed| {
        let found = all
            .iter()
            .find(|&&it| name(it).eq_ignore_ascii_case(&typed));
        *found.expect("clap has checked the name")
    })
}

impl Args {
    /// The flags add to the settings' options.
    fn module(&self, settings: &Settings) -> Result<Module> {
        let implied = (self.intermediate_block || self.siding_keys).then_some(Line::Single);
        let mut module = settings.module(self.line.or(implied).unwrap_or(settings.lines[0]));
        let options = &mut module.options;
        options.intermediate_block |= self.intermediate_block;
        options.siding_keys |= self.siding_keys;
        options.axle_counter_reset = self.axle_counter_reset.or(options.axle_counter_reset);
        module.check().map_err(Error::cannot_run)?;
        Ok(module)
    }
}

pub fn run(args: &Args, settings: &Settings) -> Result<()> {
    let module = args.module(settings)?;
    let port = bpac_panel::Port::open(args.port)?;
    eprintln!("Starting the simulation. Its first use compiles the logic.");
    let (title, number) = (module.title(), port.number);
    port.serve(module, || {
        output::print(&format!(
            "The {title} panels are at http://127.0.0.1:{number}/ until you press Ctrl-C.\n"
        ))
    })
}
