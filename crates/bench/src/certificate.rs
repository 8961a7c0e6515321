//! The certificate of a routine test (16.3): one page of HTML, to print and sign.

use std::path::Path;
use std::time::SystemTime;

use bpac_flows::bench::NOT_FOR_SERVICE;
use bpac_flows::release::Manifest;
use bpac_flows::settings::Settings;
use bpac_hdl::Module;
use bpac_sim::{Outcome, Scenario, record};
use jiff::Timestamp;
use minijinja::{AutoEscape, Environment, Value, context};

pub struct Certificate<'a> {
    pub settings: &'a Settings,
    pub module: &'a Module,
    pub test: &'a Scenario,
    pub outcome: &'a Outcome,
    pub port: &'a Path,
    /// The card's serial number.
    pub card: Option<&'a str>,
    pub began: SystemTime,
}

impl Certificate<'_> {
    /// It has the time, so no certificate replaces another.
    pub fn file_name(&self) -> String {
        let time = self.began("%Y-%m-%d-%H%M%S");
        format!("routine-{}-{time}.html", self.module.name())
    }

    fn began(&self, form: &str) -> String {
        let began = Timestamp::try_from(self.began).unwrap_or_default();
        began.strftime(form).to_string()
    }

    pub fn html(&self) -> String {
        let outcome = self.outcome;
        let step = |(number, step): (usize, record::RecordedStep)| {
            let failures = outcome.failures.iter().filter(|it| it.step == number);
            let failures = Vec::from_iter(
                failures.map(|it| format!("expected {}, showed {}", it.expected, it.showed)),
            );
            let result = match number {
                _ if !failures.is_empty() => "FAILED",
                _ if number <= outcome.steps => "passed",
                _ => "not made",
            };
            let checks = step
                .checks
                .iter()
                .map(|(station, check)| format!("{station}: {check}"));
            context! {
                number, result, failures,
                note => step.note,
                actions => Value::from_iter(step.actions.into_iter().map(|it| it.1)),
                checks => Value::from_iter(checks),
            }
        };
        let result = match (&outcome.failures[..], &outcome.not_made) {
            ([], None) => "PASSED",
            ([], Some(_)) => "NOT COMPLETE",
            _ => "FAILED",
        };
        let port = self.port.canonicalize().unwrap_or(self.port.to_owned());
        let port = port.display().to_string();
        let content = context! {
            result,
            is_simulated => port.starts_with("/dev/pts/") || port.starts_with("/dev/ttys"),
            port,
            board => self.settings.board.as_ref().map(|it| &it.title),
            not_for_service => NOT_FOR_SERVICE,

            section => self.settings.section,
            card => self.card,
            module => self.module.title(),
            identity => format!("{:06X}", self.module.identity()),
            version => Manifest::VERSION,
            began => self.began("%Y-%m-%d %H:%M UTC"),
            seconds => self.began.elapsed().unwrap_or_default().as_secs(),
            look_at => outcome.look_at,
            not_made => outcome.not_made,
            steps => Value::from_iter((1..).zip(record::steps(self.test)).map(step)),
        };
        let mut environment = Environment::new();
        environment.set_auto_escape_callback(|_| AutoEscape::Html);
        environment.set_trim_blocks(true);
        let page = environment.render_str(include_str!("certificate.html.jinja"), content);
        page.expect("the template is sound")
    }
}
