//! Reads Quartus's reports. What a report does not plainly say is never taken for a pass.

use bpac_host::error::{Error, Result};

#[derive(Debug, PartialEq)]
pub struct Fit {
    pub logic_elements: usize,
    pub available: usize,
}

/// From `.fit.summary`.
pub fn fit(summary: &str) -> Result<Fit> {
    let value = |key| {
        let found = fields(summary).find(|(name, _)| *name == key);
        found
            .map(|(_, value)| value)
            .ok_or_else(|| unreadable("fit summary", key))
    };
    let status = value("Fitter Status")?;
    if !status.starts_with("Successful") {
        return Err(Error::check_failed(format!(
            "the design was not fitted: {status}"
        )));
    }
    // As in `18 / 1,270 ( 1 % )`.
    let key = "Total logic elements";
    let mut counts = value(key)?.split(['/', '(']);
    let mut count = || counts.next()?.trim().replace(',', "").parse().ok();
    match (count(), count()) {
        (Some(logic_elements), Some(available)) => Ok(Fit {
            logic_elements,
            available,
        }),
        _ => Err(unreadable("fit summary", key)),
    }
}

/// The least slack of any check at any corner in `.sta.summary`, in nanoseconds.
///
/// Quartus itself ends in success when timing fails, or when there was no clock to time.
pub fn worst_slack(summary: &str) -> Result<f64> {
    let mut fields = fields(summary).filter(|(key, _)| ["Type", "Slack"].contains(key));
    let mut checks = Vec::new();
    while let Some(first) = fields.next() {
        let (("Type", check), Some(("Slack", slack))) = (first, fields.next()) else {
            return Err(unreadable("timing summary", "Slack"));
        };
        let slack = slack.parse().ok().filter(|slack: &f64| slack.is_finite());
        checks.push((
            check,
            slack.ok_or_else(|| unreadable("timing summary", "Slack"))?,
        ));
    }
    let worst = checks.iter().min_by(|a, b| a.1.total_cmp(&b.1));
    // A pulse-width check alone says nothing of the paths between registers.
    let is_timed = |kind| checks.iter().any(|(check, _)| check.contains(kind));
    match worst {
        // -0.000 is a miss too small to print.
        Some((check, slack)) if slack.is_sign_negative() => Err(Error::check_failed(format!(
            "timing failed: {check} has a slack of {slack:.3} ns"
        ))),
        Some(&(_, slack)) if is_timed("Setup '") && is_timed("Hold '") => Ok(slack),
        _ => Err(Error::check_failed(
            "no clock was constrained: the timing summary lacks a setup or a hold check",
        )),
    }
}

/// The checksum in `.asm.rpt`, once it shows that the part will answer with `usercode`.
pub fn checksum(report: &str, usercode: u32) -> Result<String> {
    let row = |text: &str, key: &str| {
        text.lines().find_map(|line| {
            let mut cells = line.split(';').skip(1).map(str::trim);
            let value = (cells.next()? == key).then(|| cells.next())??;
            u32::from_str_radix(value.strip_prefix("0x")?, 16).ok()
        })
    };
    let unreadable = |key| unreadable("assembler report", key);
    let found = row(report, "JTAG usercode").ok_or_else(|| unreadable("JTAG usercode"))?;
    if found != usercode {
        return Err(Error::check_failed(format!(
            "Quartus set the USERCODE to 0x{found:08X}, not 0x{usercode:08X}"
        )));
    }
    // MAX 10 has a table for the .sof, with another checksum. Take the .pof's if there is one.
    let mut tables = report.split("; Assembler Device Options");
    let is_pof = |table: &&str| table.lines().next().is_some_and(|l| l.contains(".pof"));
    let checksum = row(tables.find(is_pof).unwrap_or(report), "Checksum");
    Ok(format!(
        "0x{:08X}",
        checksum.ok_or_else(|| unreadable("Checksum"))?
    ))
}

/// The `Key : value` lines of a summary.
fn fields(summary: &str) -> impl Iterator<Item = (&str, &str)> {
    let pairs = summary.lines().filter_map(|line| line.split_once(':'));
    pairs.map(|(key, value)| (key.trim(), value.trim()))
}

fn unreadable(report: &str, key: &str) -> Error {
    Error::cannot_run(format!("Quartus's {report} has no readable `{key}`"))
}
