//! One module's part of the pack.

use std::fmt::Write;
use std::path::Path;

use bpac_hdl::{Channel, Module, schematic};
use bpac_sim::Scheduler;
use minijinja::{Value, context};
use serde_json::json;

use super::changes::Changes;
use super::checksums::Checksums;
use super::faults::Faults;
use super::json::Status;
use super::mutants::Mutants;
use super::netlists::Netlists;
use super::pages::{Files, Pages};
use super::proofs::Proofs;
use super::record::{ModuleRecord, PackRecord};
use super::soak::Soak;
use super::tables::{self, Summary, Table, TableResult};
use super::working::Head;
use super::{circuits, compliance, routine, terminals};
use crate::drawing;
use bpac_flows::settings::Settings;
use bpac_host::error::Result;
use bpac_host::progress::Progress;

/// What every module's part is made from.
pub struct Inputs<'a> {
    pub settings: &'a Settings,
    pub results: &'a Path,
    pub old: Option<&'a PackRecord>,
    pub tables: &'a [Table],
    pub scheduler: Scheduler,
    pub pages: &'a Pages,
    pub bar: &'a Progress,
}

pub struct Section {
    pub(super) record: ModuleRecord,
    pub(super) files: Files,
    head: Head,
    title: &'static str,
    changes: Option<Changes>,
    tables: Vec<Summary>,
    proofs: Proofs,
    faults: Faults,
    mutants: Mutants,
    soak: Soak,
    netlists: Netlists,
    checksums: Checksums,
}

impl Section {
    pub(super) fn new(module: &Module, inputs: &Inputs) -> Result<Self> {
        let designs = Channel::ALL.map(|channel| module.generate(channel));
        let circuits = schematic::circuits(module);
        let record = ModuleRecord::new(module, designs[0].identity, &circuits);
        let changes = inputs.old.map(|old| Changes::new(old, &record));
        let proofs = Proofs::read(inputs.results, module, &record.identity);
        let faults = Faults::read(inputs.results, module, &record.identity);
        let mutants = Mutants::read(inputs.results, module, &record.identity);
        let soak = Soak::read(inputs.results, module, &record.identity);
        let checksums = Checksums::new(inputs.settings, inputs.results, module, &designs);
        let at_hand: Vec<_> = checksums.bitstreams.iter().map(|it| &it.entry).collect();
        let netlists = Netlists::read(
            inputs.settings,
            inputs.results,
            module,
            &record.identity,
            &at_hand,
        );

        let head = Head::new(module, &record.identity);
        let page = |template: &str, name: &str, content: Value| {
            let html = inputs
                .pages
                .render(template, context! { module => head, ..content });
            (format!("{}/{name}.html", record.line), html)
        };
        let terminals = terminals::view(inputs.settings, module, &circuits)?;
        let (tables, mut files, scheduler) = tables::replay(module, inputs, &page)?;
        let sheets = circuits::sheets(module, &circuits, changes.as_ref(), |place, circuit| {
            mutants.needs(place, circuit, &tables)
        });
        let machines = drawing::state_diagrams(module).into_iter().map(|diagram| {
            context! { machine => diagram.machine, svg => Value::from_safe_string(diagram.svg) }
        });
        files.extend(
            [
                ("circuits", context! { sheets, changes, legend => Value::from_safe_string(drawing::legend(&circuits)) }),
                ("contacts", context! { relays => circuits::contact_chart(module, &circuits) }),
                ("states", context! { diagrams => Value::from_iter(machines) }),
                ("terminals", terminals),
                ("tables", context! { tables, played => scheduler.map(Scheduler::words) }),
                ("compliance", compliance::view(module, &circuits, &tables, &proofs, &faults)),
                ("results", context! { proofs, faults, mutants, soak, netlists, checksums }),
                ("routine", routine::view(module)?),
            ]
            .map(|(name, content)| page(name, name, content)),
        );
        files.extend(
            designs.map(|design| (format!("{}/{}.v", record.line, design.top), design.verilog)),
        );
        Ok(Self {
            record,
            files,
            head,
            title: module.title(),
            changes,
            tables,
            proofs,
            faults,
            mutants,
            soak,
            netlists,
            checksums,
        })
    }

    fn count(&self, verdict: TableResult) -> usize {
        self.tables
            .iter()
            .filter(|table| table.verdict == verdict)
            .count()
    }

    fn failed_tables(&self) -> Vec<&Summary> {
        self.tables
            .iter()
            .filter(|table| table.verdict == TableResult::Failed)
            .collect()
    }

    fn tables_in_words(&self) -> String {
        let others = [
            (TableResult::Failed, "FAILED"),
            (TableResult::NotReplayed, "not replayed"),
        ];
        let others = others
            .into_iter()
            .filter(|&(verdict, _)| self.count(verdict) > 0);
        others.fold(
            format!("{} passed", self.count(TableResult::Passed)),
            |text, (verdict, word)| format!("{text}, {} {word}", self.count(verdict)),
        )
    }

    /// Why some results are left out, where that is a damaged file.
    pub fn unread(&self) -> Vec<&str> {
        let results = [
            &self.proofs.standing,
            &self.faults.standing,
            &self.mutants.standing,
            &self.soak.standing,
            &self.netlists.standing,
        ];
        let results = results.into_iter().filter_map(|standing| standing.unread());
        results
            .chain(self.checksums.unread.iter().map(String::as_str))
            .collect()
    }

    fn statuses(&self) -> [(&'static str, Status); 6] {
        let tables = match [TableResult::Failed, TableResult::NotReplayed].map(|it| self.count(it))
        {
            [0, 0] => Status::Passed,
            [0, _] => Status::Partial,
            _ => Status::Failed,
        };
        [
            ("tables", tables),
            ("proofs", self.proofs.standing.status),
            ("fault campaign", self.faults.standing.status),
            ("mutants", self.mutants.standing.status),
            ("soak", self.soak.standing.status),
            ("netlist proofs", self.netlists.standing.status),
        ]
    }

    fn evidence_that_is(&self, wanted: impl Fn(Status) -> bool) -> Vec<String> {
        let found = self
            .statuses()
            .into_iter()
            .filter(|&(_, status)| wanted(status));
        found
            .map(|(what, _)| format!("{} {what}", self.title))
            .collect()
    }

    pub fn failures(&self) -> Vec<String> {
        self.evidence_that_is(|status| status == Status::Failed)
    }

    /// All that has failed, is partial or is missing, and each bitstream that it cannot vouch for.
    /// Only a sampled release may be partial.
    pub fn shortcomings(&self, is_sampled: bool) -> Vec<String> {
        let left_out = self.checksums.left_out.iter();
        let will_do =
            |status| status == Status::Passed || (is_sampled && status == Status::Partial);
        let mut all = self.evidence_that_is(|status| !will_do(status));
        all.extend(left_out.map(|(name, reason)| format!("{name}: {reason}")));
        all
    }

    /// Its part of the front page.
    pub fn summary(&self) -> Value {
        context! {
            times => self.record.times,
            circuits => self.record.circuits.len(),
            changes => self.changes,
            tables => self.tables_in_words(),
            failed => self.failed_tables(),
            is_draft => self.count(TableResult::NotReplayed) > 0,
            proofs => self.proofs.standing,
            faults => self.faults.standing,
            mutants => self.mutants.standing,
            soak => self.soak.standing,
            netlists => self.netlists.standing,
            bitstreams => self.checksums.bitstreams.len(),
            ..Value::from_serialize(&self.head)
        }
    }

    pub fn json(&self) -> serde_json::Value {
        let failed: Vec<_> = self
            .failed_tables()
            .iter()
            .map(|table| &table.file)
            .collect();
        let mut report = json!({
            "line": self.record.line,
            "identity": self.record.identity,
            "circuits": self.record.circuits.len(),
            "since": self.changes.as_ref().map(Changes::json),
            "tables": {
                "passed": self.count(TableResult::Passed),
                "failed": failed,
                "not_replayed": self.count(TableResult::NotReplayed),
            },
            "proofs": self.proofs.standing.status,
            "faults": self.faults.standing.status,
            "mutants": self.mutants.standing.status,
            "soak": self.soak.standing.status,
            "netlists": self.netlists.standing.status,
            "bitstreams": self.checksums.bitstreams.len(),
        });
        let options = [
            ("module", &self.record.module),
            ("axle_counter_reset", &self.record.axle_counter_reset),
        ];
        for (key, value) in options.into_iter().filter(|(_, value)| value.is_some()) {
            report[key] = json!(value);
        }
        report
    }

    pub fn text(&self) -> String {
        let ModuleRecord {
            identity, circuits, ..
        } = &self.record;
        let mut text = format!(
            "{}, build {identity}\n  circuits  {}",
            self.head.short,
            circuits.len()
        );
        text.extend(
            self.changes
                .iter()
                .map(|changes| format!("; {}", changes.words)),
        );
        let _ = writeln!(text, "\n  tables    {}", self.tables_in_words());
        for table in self.failed_tables() {
            let _ = writeln!(text, "    FAIL  {}: {}", table.file, table.title);
        }
        let _ = writeln!(
            text,
            "  proofs    {}\n  faults    {}\n  mutants   {}\n  soak      {}\n  netlists  {}",
            self.proofs.standing,
            self.faults.standing,
            self.mutants.standing,
            self.soak.standing,
            self.netlists.standing
        );
        text
    }
}
