//! A face is several of the files in `faces/`, laid one over another. They speak of `{near}` and
//! `{far}`, and are read once for each station.

use bpac_hdl::{FarEnd, Line, Module};
use toml::{Table, Value};

macro_rules! layer {
    ($name:literal) => {
        include_str!(concat!("faces/", $name, ".toml")).to_owned()
    };
}

/// A later file adds to the lists and tables of the earlier ones.
pub fn merged(module: &Module, [near, far]: [&str; 2]) -> Table {
    let mut face = Table::new();
    for text in layers(module) {
        let text = text.replace("{near}", near).replace("{far}", far);
        for (key, more) in text.parse::<Table>().expect("the built-in faces are sound") {
            match (face.get_mut(&key), more) {
                (Some(Value::Array(list)), Value::Array(more)) => list.extend(more),
                (Some(Value::Table(table)), Value::Table(more)) => table.extend(more),
                (_, more) => drop(face.insert(key, more)),
            }
        }
    }
    face
}

fn layers(module: &Module) -> Vec<String> {
    let options = module.options;
    let mut layers = vec![layer!("shared")];
    match module.line {
        Line::Sge => layers.push(layer!("sge")),
        Line::Double => layers.extend([layer!("double"), layer!("block-panel")]),
        _ => layers.extend([
            layer!("single"),
            match options.intermediate_block {
                true => layer!("intermediate-block"),
                false => layer!("one-section"),
            },
            layer!("block-panel"),
        ]),
    }
    layers.extend((options.far_end == FarEnd::RelayRack).then(|| layer!("relay-rack")));
    layers.extend(options.siding_keys.then(|| layer!("siding-keys")));
    if let Some(reset) = options.axle_counter_reset {
        layers.push(reset_box(module).replace("{reset}", reset.name()));
    }
    layers
}

fn reset_box(module: &Module) -> String {
    let [a, b, end] = match module.line {
        _ if module.options.intermediate_block => ["(N)", "(F)", "IB"],
        Line::Single => return layer!("reset-one"),
        _ => ["(D)", "(R)", "{far}"],
    };
    let text = layer!("reset-two").replace("{end}", end);
    text.replace("{a}", a).replace("{b}", b)
}
