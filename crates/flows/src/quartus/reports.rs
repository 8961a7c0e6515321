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

/// The registers that the fitter placed, which must be all of the design's.
///
/// `.fit.rpt` has the count for every family, and `.fit.summary` lacks it for MAX V.
pub fn registers(report: &str, in_the_design: usize) -> Result<usize> {
    // As in `705`, or `1,018 / 1,270 ( 80 % )`.
    let key = "Total registers";
    let count =
        cell(report, key).and_then(|it| it.split('/').next()?.trim().replace(',', "").parse().ok());
    match count {
        Some(count) if count >= in_the_design => Ok(count),
        Some(count) => Err(Error::check_failed(format!(
            "Quartus kept {count} of the design's {in_the_design} registers, so it has removed redundancy"
        ))
        .advising("Its .map.rpt lists them under \"Registers Removed During Synthesis\"")),
        None => Err(unreadable("fitter report", key)),
    }
}

/// The `.pof`'s checksum in `.asm.rpt`, once that shows that the part will answer with `usercode`.
///
/// On MAX 10 the report has only the `.sof`'s, which is another number.
pub fn checksum(report: &str, usercode: u32) -> Result<Option<String>> {
    let number = |text: &str, key| {
        let digits = cell(text, key).and_then(|it| it.strip_prefix("0x"));
        let number = digits.and_then(|it| u32::from_str_radix(it, 16).ok());
        number.ok_or_else(|| unreadable("assembler report", key))
    };
    let found = number(report, "JTAG usercode")?;
    if found != usercode {
        return Err(Error::check_failed(format!(
            "Quartus set the USERCODE to 0x{found:08X}, not 0x{usercode:08X}"
        )));
    }
    let is_pof = |table: &&str| {
        let heading = table.lines().next().unwrap_or_default();
        heading.trim_end_matches([';', ' ', '\t']).ends_with(".pof")
    };
    let table = report
        .split("; Assembler Device Options")
        .skip(1)
        .find(is_pof);
    let checksum = table.map(|it| number(it, "Checksum")).transpose()?;
    Ok(checksum.map(|it| format!("0x{it:08X}")))
}

/// The value of the first row `; key ; value ;`. A star after the key points to a footnote.
fn cell<'r>(report: &'r str, key: &str) -> Option<&'r str> {
    report.lines().find_map(|line| {
        let mut cells = line.split(';').skip(1).map(str::trim);
        (cells.next()?.trim_end_matches('*') == key).then(|| cells.next())?
    })
}

/// The `Key : value` lines of a summary.
fn fields(summary: &str) -> impl Iterator<Item = (&str, &str)> {
    let pairs = summary.lines().filter_map(|line| line.split_once(':'));
    pairs.map(|(key, value)| (key.trim(), value.trim()))
}

fn unreadable(report: &str, key: &str) -> Error {
    Error::cannot_run(format!("Quartus's {report} has no readable `{key}`"))
}
