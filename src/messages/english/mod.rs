mod access;
mod characters;
mod check;
mod explanations;
mod grammar;
mod input;
mod syntax;

use super::table::{Facts, Table};
use crate::diagnostic::{Label, Problem, SchemaFault};

pub(super) const TABLE: Table = Table {
    problem: |problem, examples| match problem {
        Problem::Account(problem) => super::account::words(problem, crate::text::Lang::English),
        Problem::Input(problem) => input::words(problem),
        Problem::Syntax(problem) => syntax::words(problem),
        Problem::Grammar(problem) => grammar::words(problem, examples),
        Problem::Check(problem) => check::words(problem, examples),
    },
    label,
    summary_and_reason: explanations::summary_and_reason,
    facts,
    doubt: access::doubt,
    refusal: access::refusal,
    schema_fault,
    origin: |origin| format!(" (in {origin})"),
    more_errors: |count| format!(" (and {count} more {})", if count == 1 { "error" } else { "errors" }),
    concealed: "Terraform marks this text as sensitive, so it is not shown; check the source that it was made from",
    minify_in_host: "send it without white space, which may count; Terraform's `jsonencode` does so",
    help: "help: ",
    unescaped: "note: the excerpt shows the policy unescaped, with its own line numbers",
    left_out: "there are more mistakes than are shown; fix these, and check again",
};

fn label(label: &Label) -> String {
    match label {
        Label::FenceEnd => "the fence ends here".into(),
        Label::QuotesEnd => "they end here".into(),
        Label::StringEnd => "it ends here".into(),
        Label::TextStops => "the text stops here".into(),
        Label::BelongsHere(closers) => format!("`{closers}` belongs here"),
        Label::LeftOpenToo => "this is left open too".into(),
        Label::ClosedBy(closer) => format!("this `{closer}` closes it"),
        Label::OpenedHere => "opened here".into(),
        Label::ItsCloser => "its closer".into(),
        Label::First => "first here".into(),
        Label::OtherForm => "the other is here".into(),
        Label::Compares(compared) => format!("this compares {}", check::value_type(*compared)),
        Label::Operator => "the operator".into(),
        Label::Covers => "covered by this".into(),
        Label::CoveringStatement => "covered by this statement".into(),
        Label::Denies => "denied by this".into(),
        Label::Contradicts => "contradicts this".into(),
        Label::OtherScope => "this is of the other scope".into(),
        Label::MoreText => "more of it follows".into(),
        Label::Resources => "the resources".into(),
    }
}

fn facts(&Facts { code, huawei, kind, needs_schema }: &Facts) -> String {
    let severity = code.default_severity();
    let facts = [
        Some(if code.is_adjustable() { format!("Default: {severity}.") } else { "Always an error.".into() }),
        huawei.map(|huawei| format!("Huawei's code: {huawei}.")),
        kind.map(|kind| format!("The examples are of kind `{kind}`.")),
        needs_schema.then(|| "The examples need `--schema`: service `demo` has one action, `demo:widgets:get`, on type `widget`.".into()),
    ];
    facts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

fn schema_fault(fault: SchemaFault) -> &'static str {
    match fault {
        SchemaFault::TooLarge => "the schema is over 256 MiB",
        SchemaFault::NotJson => "the schema is not valid JSON",
        SchemaFault::OtherJson => "this is not a GetAuthorizationSchemaV5 response: it has no `actions`",
        SchemaFault::NotAList => "this should be a list",
        SchemaFault::NoActionName => "this action has no `name`",
        SchemaFault::NoKeyName => "this condition has no `key`",
        SchemaFault::NoTemplate => "this resource has no `urn_template`",
    }
}
