//! Runs a part, or an assembly of parts, in rust-hdl's own simulator.

use std::collections::HashMap;

use crate::assembly::{Assembly, Instance, Node, Tap, tap_width};
use crate::part::MemberKind;
use crate::sockets::Plug;

pub type Values = HashMap<String, u128>;

/// Applies `nets` to the assembly's inputs, and fills in every other net once all has settled.
pub fn settle(assembly: &mut Assembly, nets: &mut Values) {
    let all = assembly.ports.iter().chain(&assembly.wires);
    let widths: HashMap<_, _> = all.map(|net| (net.name.clone(), net.width)).collect();
    loop {
        // Every part sees a clock edge before any sees what the edge did.
        let before = nets.clone();
        for instance in &mut assembly.instances {
            settle_instance(instance, &widths, &before, nets);
        }
        if *nets == before {
            return;
        }
    }
}

fn settle_instance(
    instance: &mut Instance,
    widths: &HashMap<String, usize>,
    from: &Values,
    to: &mut Values,
) {
    let links = &instance.links;
    let width = |tap: &Tap| tap_width(tap, |net| widths[net]);
    let read = |port: &str| {
        links[port].iter().fold(0, |bus: u128, tap| {
            let net = |net: &str| from.get(net).copied().unwrap_or(0);
            let value = match tap {
                Tap::Net(name) => net(name),
                Tap::Slice {
                    net: name,
                    low,
                    width,
                } => (net(name) >> low) & (u128::MAX >> (128 - width)),
                Tap::Constant(constant) => match constant.kind {
                    MemberKind::Constant(value) => value,
                    _ => unreachable!("a constant tap holds a constant"),
                },
                Tap::Zeros(_) => 0,
            };
            bus.unbounded_shl(width(tap) as u32) | value
        })
    };
    let mut write = |port: &str, mut bus: u128| {
        for tap in links[port].iter().rev() {
            to.insert(
                tap.net().expect("an output drives nets").to_owned(),
                bus & (u128::MAX >> (128 - width(tap))),
            );
            bus = bus.unbounded_shr(width(tap) as u32);
        }
    };
    match &mut instance.node {
        Node::Part {
            block, connections, ..
        } => {
            for (index, name) in block.member_names().iter().enumerate() {
                let port = block.port(index);
                if port.shape().0 == MemberKind::Input {
                    port.exchange(Some(match connections.plug(name) {
                        None => read(name),
                        Some(Plug::Wire(wire)) => read(wire),
                        Some(tied) => (tied == Plug::Closed).into(),
                    }));
                }
            }
            block.update_all();
            // The same loop as `rust_hdl_core::simulate`, which takes no trait object.
            while {
                block.update_all();
                block.has_changed()
            } {}
            for (index, name) in block.member_names().iter().enumerate() {
                let port = block.port(index);
                if port.shape().0 == MemberKind::Output {
                    let wire = connections.wire(name).expect("an output is never tied");
                    write(wire, port.exchange(None));
                }
            }
        }
        // It is no rust-hdl, so a trial must be over before its words matter.
        Node::Assembly(inner) if inner.is_memory => write("read", 0),
        Node::Assembly(inner) => {
            let inputs = inner
                .ports
                .iter()
                .filter(|port| port.kind == MemberKind::Input);
            let mut nets: Values = inputs
                .map(|port| (port.name.clone(), read(&port.name)))
                .collect();
            // Its inner nets carry over, or a clock edge would latch their blank values.
            for (net, value) in from {
                if let Some(net) = net.strip_prefix("inner ") {
                    nets.entry(net.to_owned()).or_insert(*value);
                }
            }
            settle(inner, &mut nets);
            for port in inner
                .ports
                .iter()
                .filter(|port| port.kind == MemberKind::Output)
            {
                write(&port.name, nets[&port.name]);
            }
            to.extend(
                nets.into_iter()
                    .map(|(net, value)| (format!("inner {net}"), value)),
            );
        }
    }
}
