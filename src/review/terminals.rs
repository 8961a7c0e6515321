//! The terminal and pin tables (16.2), the UFSBI's channels, and the fault codes (3.2).

use bpac_hdl::schematic::{Circuit, Network};
use bpac_hdl::{Fault, Module, Port};
use minijinja::{Value, context};

use crate::bitstream::board;
use crate::error::{Error, Result};
use crate::flow::Constraints;
use crate::settings::{Settings, TARGET_NAMES};

pub fn view(settings: &Settings, module: &Module, circuits: &[Circuit]) -> Result<Value> {
    let (mut parts, mut pin_outs) = (Vec::new(), Vec::new());
    for target in TARGET_NAMES {
        match board(settings, target, module) {
            Ok((Constraints { part, .. }, pins)) => {
                let is_own = settings.constraints.contains_key(target);
                parts.push(context! { target, device => part.device, package => part.package, is_own, refusal => () });
                pin_outs.push(pins);
            }
            Err(cause) if module.is_standard() => return Err(cause),
            // A further working does not fit every part.
            Err(cause) => {
                parts.push(context! { target, refusal => refusal(settings, target, &cause) })
            }
        }
    }

    let ports = module.ports();
    let terminal = |port: &Port| {
        let pins = pin_outs.iter().map(|pins| {
            pins.iter()
                .find(|(placed, _)| placed.name == port.name)
                .map(|placed| placed.1)
        });
        context! {
            name => port.name,
            is_input => port.role.is_input(),
            meaning => port.description,
            pins => pins.collect::<Vec<_>>(),
        }
    };
    let fault = |fault: &Fault| {
        context! { code => fault.code(), name => fault.name(), meaning => fault.meaning(), remedy => fault.remedy() }
    };
    let wired_past = module.lamps_wired_past().into_iter().map(|lamp| {
        let port = ports.iter().find(|port| port.name == lamp.contact);
        let meaning = port.map(|port| port.description.as_str());
        (lamp.name, lamp.colour, lamp.contact, meaning)
    });
    Ok(context! {
        parts,
        wired_past => wired_past.collect::<Vec<_>>(),
        terminals => Value::from_iter(ports.iter().map(terminal)),
        channels => Value::from_iter(ports.iter().filter_map(|port| ufsbi_channel(port, &ports, circuits))),
        faults => Value::from_iter(Fault::ALL.iter().map(fault)),
    })
}

/// The reason alone. A pack is sent to others, who need no advice on flags, and no more of a path than the file's name.
fn refusal(settings: &Settings, target: &str, cause: &Error) -> String {
    let mut words = cause.to_string();
    if let Some(path) = settings.constraints.get(target).map(|file| file.path()) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        words = words.replace(&*path.to_string_lossy(), &name);
    }
    words.split(". ").next().unwrap_or_default().to_owned()
}

fn ufsbi_channel(port: &Port, ports: &[Port], circuits: &[Circuit]) -> Option<Value> {
    let (number, carries) = port
        .description
        .strip_prefix("To UFSBI input ")?
        .split_once(": ")?;
    let stem = port.name.strip_suffix("_pulse")?;
    let circuit = circuits.iter().find(|circuit| circuit.stem == stem)?;
    let relay = stem.strip_prefix("far_")?;
    Some(context! {
        number,
        carries,
        terminal => port.name,
        circuit => context! { id => stem, name => circuit.name },
        contacts => in_words(&circuit.network),
        relay => relay.to_uppercase(),
        far_terminal => ports.iter().any(|port| port.name == format!("{relay}_front")).then_some(relay),
    })
}

/// As a contact analysis chart has it: a bar marks a back contact.
fn in_words(network: &Network) -> String {
    let joined =
        |parts: &[Network], sign| parts.iter().map(in_words).collect::<Vec<_>>().join(sign);
    match network {
        Network::Contact(contact) => {
            format!("{}{}", if contact.front { "" } else { "/" }, contact.relay)
        }
        Network::Series(parts) => joined(parts, ", "),
        Network::Parallel(parts) => format!("({})", joined(parts, " or ")),
    }
}
