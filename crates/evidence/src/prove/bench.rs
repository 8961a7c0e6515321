//! Puts together the files of one run: the generated Verilog, a bench and a property.

use bpac_hdl::terminals::{Named, Output};
use bpac_hdl::{CLOCK_HZ, Channel, Design, Module, Role};
use minijinja::{Environment, context};

use super::catalogue::{self, Property};

/// Both channels of one module.
pub struct Subject {
    pub module: Module,
    pub designs: [Design; 2],
}

impl Subject {
    pub fn new(module: Module) -> Self {
        Self {
            designs: Channel::ALL.map(|channel| module.generate(channel)),
            module,
        }
    }

    fn pins(&self, wanted: impl Fn(Role) -> bool) -> Vec<&str> {
        let ports = self.designs[0]
            .ports
            .iter()
            .filter(|port| wanted(port.role));
        ports.map(|port| port.name.as_str()).collect()
    }

    /// The stem of each contact pair's wires.
    pub fn inputs(&self) -> Vec<&str> {
        let inputs = self.designs[0].terminals.inputs.iter();
        inputs.map(|input| input.wire).collect()
    }

    /// The wires of every relay, vital output and lamp that the block logic holds.
    fn results(&self) -> Vec<String> {
        let terminals = &self.designs[0].terminals;
        let relays = terminals.relays.iter().map(Named::plain);
        let demands = terminals.vital.iter().map(Output::demand);
        relays
            .chain(demands)
            .chain(terminals.lamps.iter().map(Named::plain))
            .collect()
    }

    /// `top.sv` includes the rest, but for `a.v` and `b.v`.
    pub fn files(
        &self,
        property: &Property,
        channel: Channel,
        covering: bool,
    ) -> Vec<(String, String)> {
        let timing = self.module.timing.floored();
        let values = context! {
            line => self.module.line.name(),
            features => catalogue::features(&self.module),
            channel => channel.name(),
            bench => property.bench(),
            covering,
            inputs => self.inputs(),
            results => self.results(),
            input_pins => self.pins(|role| role.is_input() && role != Role::Clock),
            output_pins => self.pins(|role| !role.is_input()),
            pulses => self.pins(|role| role == Role::Vital),
            occupation_ms => timing.occupation_time.as_millis() as u64,
            arrival_step_ms => timing.arrival_step.as_millis() as u64,
            counter_pulse_ms => timing.counter_pulse.as_millis() as u64,
            cancel_cycles => timing.cancel_cycles(),
            cancel_clocks => (timing.cancel_time.as_secs_f64() * f64::from(CLOCK_HZ)).ceil() as u64,
        };
        let environment = Environment::new();
        let render = |(name, text): (&str, &str)| match name.strip_suffix(".jinja") {
            Some(name) => {
                let text = environment
                    .render_str(text, &values)
                    .expect("the built-in templates are sound");
                (name.to_owned(), text + "\n")
            }
            None => (name.to_owned(), text.to_owned()),
        };
        let mut files: Vec<_> = catalogue::bench_files().map(render).collect();
        files.push(("property.sv".to_owned(), property.source.to_owned()));
        for (channel, design) in Channel::ALL.iter().zip(&self.designs) {
            files.push((format!("{}.v", channel.name()), design.verilog.clone()));
        }
        files
    }
}
