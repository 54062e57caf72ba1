//! Pure functions from a tree to findings, a file for each family. They see only complete statements.

mod breadth;
mod bucket;
mod classic;
mod contradiction;
mod guardrails;
mod if_exists;
mod key_facts;
mod keys;
mod names;
mod obs;
mod redundancy;
mod repeats;
mod schema;
mod strings;
mod trust;
mod values;
mod variables;

use crate::access::{self, Budget, Coverage};
use crate::ast::{Effect, Policy};
use crate::catalog::Catalog;
use crate::diagnostic::{Check, Finding, Label, Problem, Sink};
use crate::text::is_hole;
use crate::vocabulary::bucket::Format;
use crate::vocabulary::{Kind, Language};

struct CheckContext<'c, 'l> {
    sink: &'c mut Sink<'l>,
    language: Language,
    /// The format of a bucket policy, if any name shows it.
    format: Option<Format>,
    /// Whether a hole may contain a Deny that overrides what is allowed.
    may_deny_more: bool,
    catalog: Option<&'c Catalog>,
    budget: Budget,
}

/// `format` is the format that the field of a bucket policy requires.
pub(crate) fn run(
    policy: &Policy<'_>,
    catalog: Option<&Catalog>,
    format: Option<Format>,
    sink: &mut Sink<'_>,
) {
    let language = policy.language;
    // Schemas describe Version 5.0, whose actions differ from those of Version 1.1.
    let own_catalog = catalog.filter(|_| language == Language::V5);
    let cx = &mut CheckContext {
        sink,
        language,
        format: None,
        may_deny_more: false,
        catalog: own_catalog,
        budget: Budget::default(),
    };
    if language == Language::Bucket && !bucket::formats::settle(cx, policy, format) {
        return;
    }
    let patterns = access::patterns(policy);
    let statements = access::of_statements(policy, &patterns);
    let in_allows = statements
        .iter()
        .filter(|coverage| coverage.effect == Some(Effect::Allow))
        .map(|coverage| policy.holes_in(coverage.statement.span()));
    cx.may_deny_more = policy.has_holes && policy.holes_in(policy.span()) > in_allows.sum();
    for coverage in &statements {
        let statement = coverage.statement;
        match language {
            Language::Bucket => bucket::check(cx, coverage),
            _ => of_iam(cx, policy.kind(), coverage, &statements),
        }
        if coverage.effect == Some(Effect::Deny) && coverage.is_conditional && coverage.known.tests {
            if_exists::in_deny(cx, statement);
            guardrails::tags_under_one_null(cx, statement);
        }
        strings::check(cx, statement);
        keys::check(cx, statement);
        contradiction::check(cx, statement);
        redundancy::within_statement(cx, coverage);
    }
    redundancy::across_statements(cx, &statements);
    if language == Language::Classic {
        classic::check(cx, policy, &statements);
        for coverage in &statements {
            names::classic_typos(cx, coverage, catalog);
        }
    }
    if language == Language::V5 {
        for coverage in &statements {
            names::version_5_typos(cx, coverage, catalog);
        }
    }
    if policy.has_holes {
        cx.sink.retain_findings(|finding| !rests_on_a_hole(policy, finding));
    }
}

/// Most rules judge only the text that they point at, and so need not know of holes.
fn rests_on_a_hole(policy: &Policy<'_>, finding: &Finding) -> bool {
    let Problem::Check(problem) = &finding.problem else { return false };
    // A hole can only add to a count.
    if matches!(problem, Check::PartnerLimit(_)) {
        return false;
    }
    let before = &policy.source()[..finding.span.start()];
    let after = &policy.source()[finding.span.end()..];
    let may_go_on = matches!(problem, Check::Placeholder(_) | Check::ForeignVariable { .. })
        && (before.ends_with(is_hole) || after.starts_with(is_hole));
    let related =
        finding.related.iter().filter(|(_, label)| !matches!(label, Label::Resources)).map(|(span, _)| *span);
    may_go_on || related.chain([finding.span]).any(|span| policy.holes_in(span) > 0)
}

fn of_iam(cx: &mut CheckContext, kind: Kind, coverage: &Coverage, statements: &[Coverage]) {
    if kind.rules().grants && coverage.effect == Some(Effect::Allow) {
        breadth::check(cx, coverage, statements);
        trust::check(cx, coverage);
    }
    if kind == Kind::Scp {
        guardrails::wildcard_services(cx, coverage);
    }
    if kind == Kind::Trust {
        trust::actions(cx, coverage);
    }
    schema::check(cx, coverage);
    obs::check(cx, coverage);
    names::foreign_services(cx, coverage);
    names::pasted_urns(cx, coverage);
}
