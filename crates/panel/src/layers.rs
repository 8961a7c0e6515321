//! A face is several of the files in `faces/`, laid one over another. They speak of `{near}` and
//! `{far}`, and are read once for each station.

use bpac_hdl::Module;
use include_dir::{Dir, include_dir};
use toml::{Table, Value};

static FACES: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/faces");
/// The keys by which a working's file brings in shared files, or takes the place of one.
const FOLLOWED_BY: &str = "followed_by";
const REPLACES: &str = "replaces";

fn layer(name: &str) -> &'static str {
    let text = FACES
        .get_file(format!("{name}.toml"))
        .and_then(|it| it.contents_utf8());
    text.unwrap_or_else(|| panic!("faces/{name}.toml is missing"))
}

fn parsed(text: &str) -> Table {
    text.parse().expect("the built-in faces are sound")
}

/// A later file adds to the lists and tables of the earlier ones.
pub fn merged(module: &Module, [near, far]: [&str; 2]) -> Table {
    let mut face = Table::new();
    for text in layers(module) {
        let text = text.replace("{near}", near).replace("{far}", far);
        for (key, more) in parsed(&text) {
            match (face.get_mut(&key), more) {
                (Some(Value::Array(list)), Value::Array(more)) => list.extend(more),
                (Some(Value::Table(table)), Value::Table(more)) => table.extend(more),
                (_, more) => drop(face.insert(key, more)),
            }
        }
    }
    face.remove(FOLLOWED_BY);
    face.remove(REPLACES);
    face
}

fn layers(module: &Module) -> Vec<String> {
    let mut names = vec!["shared".to_owned()];
    for working in module.workings().filter(|it| it.changes_the_logic()) {
        let (own, name) = (parsed(layer(working.name)), working.name.to_owned());
        match own.get(REPLACES).and_then(Value::as_str) {
            Some(replaced) => {
                *names
                    .iter_mut()
                    .find(|it| *it == replaced)
                    .expect("its line has that file") = name
            }
            None => names.push(name),
        }
        let followers = own
            .get(FOLLOWED_BY)
            .and_then(Value::as_array)
            .into_iter()
            .flatten();
        names.extend(followers.filter_map(Value::as_str).map(str::to_owned));
    }
    let layers = names.iter().map(|name| layer(name).to_owned());
    let reset = module.options.axle_counter_reset;
    layers
        .chain(reset.map(|it| reset_box(module).replace("{reset}", it.name())))
        .collect()
}

fn reset_box(module: &Module) -> String {
    let reads = |relay| module.terminals().input(relay).is_some();
    let [a, b, end] = if reads("aztr_n") {
        ["(N)", "(F)", "IB"]
    } else if reads("aztr_d") {
        ["(D)", "(R)", "{far}"]
    } else {
        return layer("reset-one").to_owned();
    };
    let text = layer("reset-two").replace("{end}", end);
    text.replace("{a}", a).replace("{b}", b)
}
