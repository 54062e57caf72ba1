mod access;
mod characters;
mod check;
mod explanations;
mod grammar;
mod input;
mod syntax;

pub(super) use access::{doubt, refusal};
pub(super) use explanations::summary_and_reason;

use super::explanation::Facts;
use super::{Examples, Frame, Words};
use crate::diagnostic::{Label, Problem};

pub(super) fn problem(problem: &Problem, examples: Examples) -> Words {
    match problem {
        Problem::Input(problem) => input::words(problem),
        Problem::Syntax(problem) => syntax::words(problem),
        Problem::Grammar(problem) => grammar::words(problem, examples),
        Problem::Check(problem) => check::words(problem, examples),
    }
}

pub(super) fn label(label: &Label) -> String {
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

pub(super) fn facts(&Facts { code, huawei, kind, needs_schema }: &Facts) -> String {
    let severity = code.default_severity();
    let facts = [
        Some(if code.is_adjustable() { format!("Default: {severity}.") } else { "Always an error.".into() }),
        huawei.map(|huawei| format!("Huawei's code: {huawei}.")),
        kind.map(|kind| format!("The examples are of kind `{kind}`.")),
        needs_schema.then(|| "The examples need `--schema`: service `demo` has one action, `demo:widgets:get`, on type `widget`.".into()),
    ];
    facts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

pub(super) fn origin(origin: &str) -> String {
    format!(" (in {origin})")
}

pub(super) const CONCEALED: &str =
    "Terraform marks this text as sensitive, so it is not shown; check the source that it was made from";

pub(super) const MINIFY_IN_HOST: &str =
    "send it without white space, which may count; Terraform's `jsonencode` does so";

pub(super) const FRAME: Frame = Frame {
    help: "help: ",
    unescaped: "note: the excerpt shows the policy unescaped, with its own line numbers",
    left_out: "there are more mistakes than are shown; mend these, and check again",
};
