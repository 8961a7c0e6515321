//! The report as one page that needs no other file.

use minijinja::{Environment, Value, context};

use super::chart::Chart;
use crate::Audit;

/// More would make a page that a browser cannot open. The rest are listed with no chart.
const MOST_CHARTS: usize = 200;

impl Audit {
    pub fn html(&self) -> String {
        let report = &self.report;
        let differences = report.differences.iter().enumerate().map(|(place, it)| {
            let chart = (place < MOST_CHARTS).then(|| Chart::of(self, it));
            context! { heading => it.heading(), chart, ..Value::from_serialize(it) }
        });
        let page = context! {
            introduction => report.introduction(),
            verdict => report.verdict,
            agrees => report.agrees,
            differences => Value::from_iter(differences),
            lists => report.lists(),
            most_charts => MOST_CHARTS,
            style => Value::from_safe_string(include_str!("page.css").to_owned()),
        };
        // The name's ending makes it escape what it is given.
        let page = Environment::new().render_named_str(
            "audit.html",
            include_str!("page.html.jinja"),
            page,
        );
        page.expect("the page's template is sound")
    }
}
