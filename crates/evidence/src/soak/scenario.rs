//! Writes a failure as a scenario for `bpac replay`.

use std::fmt::Write;

use bpac_hdl::Timing;
use bpac_sim::inside::{Ticks, exact_time, list, millis};
use bpac_sim::railway::GivenGeometry;

use super::restoration::FINAL_LOOK;
use super::script::Slowness;
use super::shrink::Failed;

/// A `never` is judged from this long before the breach until as long after it.
const MARGIN: Ticks = millis(100);

pub fn write((railway, breach): &Failed) -> String {
    let (module, hazard) = (&railway.layout.module, breach.hazard);
    let mut text = String::new();
    if module.timing != Timing::default() {
        text += "# Replay this with the settings that the soak had, for their times are not the default.\n";
    }
    let _ = write!(
        text,
        "title = \"{}\"\nclause = \"{}\"\nline = \"{}\"\n{}",
        hazard.rule(),
        hazard.clause(),
        module.line.name(),
        module.options.written()
    );
    if let Some(station) = railway.layout.relay_rack {
        let _ = writeln!(text, "relay_rack_at = \"{station}\"");
    }
    let setting = railway.script.setting;
    let mut sentences = railway.transcript.iter().flat_map(|it| &it.sentences);
    if sentences.any(|sentence| sentence.contains(" train ")) {
        text += &GivenGeometry::written(setting.geometry);
    }
    let times = setting.slowness.0.into_iter().zip(Slowness::USUAL.0);
    for (key, (time, usual)) in Slowness::KEYS.into_iter().zip(times) {
        if time != usual {
            let _ = writeln!(text, "{key} = \"{time} ms\"");
        }
    }

    let (key, lead, length) = match hazard.is_a_lock_up() {
        true => ("see", millis(FINAL_LOOK), millis(FINAL_LOOK)),
        false => ("never", MARGIN, 2 * MARGIN),
    };
    let entries = &railway.transcript;
    let last_action = entries.last().map_or(0, |entry| entry.at);
    let judged_from = railway.now.saturating_sub(lead).max(last_action + 1);
    let starts = entries.iter().map(|entry| entry.at).chain([judged_from]);
    let starts: Vec<_> = starts.collect();
    if starts[0] > 0 {
        text += &step("", &[], starts[0]);
    }
    for (entry, times) in entries.iter().zip(starts.windows(2)) {
        text += &step(
            &entry.remarks.join(". "),
            &entry.sentences,
            times[1] - times[0],
        );
    }
    let note = format!("The soak found that {}", breach.story);
    text + &step(&note, &[], length) + &list(key, std::slice::from_ref(&breach.check))
}

fn step(note: &str, sentences: &[String], length: Ticks) -> String {
    let note = match note {
        "" => String::new(),
        note => format!("note = \"{note}\"\n"),
    };
    format!(
        "\n[[step]]\n{note}{}for = \"{}\"\n",
        list("do", sentences),
        exact_time(length)
    )
}
