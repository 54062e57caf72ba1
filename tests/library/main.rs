//! Tests of the library through its public API.

mod access;
mod accounts;
mod architecture;
mod assist;
mod authors;
mod building;
mod catalog;
mod checker;
mod chinese;
mod dialects;
mod editing;
mod embedded;
mod encodings;
mod explanations;
mod fixes;
mod fixtures;
mod holes;
mod hosts;
#[path = "../support/invariants.rs"]
mod invariants;
mod json_hosts;
mod languages;
mod limits;
mod lints;
mod mistakes;
mod modules;
mod other_inputs;
mod outsiders;
mod proofs;
mod properties;
mod recovery;
mod rendering;
mod safety_net;
mod shrinking;
#[path = "../support/snapshot.rs"]
mod snapshot;
mod unreadable;

use std::path::Path;

use hwpolicy::{Catalog, Code, Kind, Options, Parsed, Severity};

/// A file of `tests/fixtures`. Its name is `topic[.variant][.kind].json`.
struct Fixture {
    name: String,
    bytes: Vec<u8>,
}

impl Fixture {
    fn all_in(folder: &str) -> Vec<Self> {
        let entries =
            std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(folder))
                .unwrap();
        let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        let read = |path: &Path| Self {
            name: path.file_stem().unwrap().to_str().unwrap().into(),
            bytes: std::fs::read(path).unwrap(),
        };
        paths.iter().map(|path| read(path)).collect()
    }

    fn text(&self) -> &str {
        std::str::from_utf8(&self.bytes).unwrap()
    }

    fn code(&self) -> Code {
        Code::from_name(self.name.split('.').next().unwrap()).unwrap()
    }

    fn options(&self) -> Options {
        let mut catalog = Catalog::new();
        catalog.add_schema(include_str!("../fixtures/schemas/demo.json")).unwrap();
        Options::new().kind(self.name.rsplit('.').next().and_then(Kind::from_name)).catalog(catalog)
    }

    fn check(&self) -> Parsed<'_> {
        hwpolicy::check_bytes(&self.bytes, &self.options())
    }
}

/// A policy of one statement with these members.
fn statement(members: &str) -> String {
    format!(r#"{{"Version":"5.0","Statement":[{{{members}}}]}}"#)
}

fn check(source: &str) -> Parsed<'_> {
    hwpolicy::check(source, &Options::new())
}

fn codes(parsed: &Parsed) -> Vec<Code> {
    parsed.diagnostics().iter().map(|diagnostic| diagnostic.code()).collect()
}

fn errors<'p>(parsed: &'p Parsed) -> Vec<&'p hwpolicy::Diagnostic> {
    parsed.diagnostics().iter().filter(|diagnostic| diagnostic.severity() == Severity::Error).collect()
}

/// The codes that no single policy can raise. The tests of the command cover them.
const ACCOUNT_CODES: [hwpolicy::Code; 7] = {
    use hwpolicy::Code::*;
    [
        PublicAcl,
        UnknownAcl,
        HighRiskAssignment,
        CompetingPolicies,
        UnusedSuppression,
        RuleUnproven,
        RuleViolated,
    ]
};
