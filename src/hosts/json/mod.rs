//! Reads JSON files: a standalone policy, or an API body, plan or state that holds policies.

mod api;
mod configured;
mod fields;
pub(super) mod plan;
mod resources;
pub(super) mod sides;

pub(super) use configured::account_of;

use super::found::Found;
use super::recognize;
use crate::diagnostic::{Input, Label, NotAPolicy};
use crate::json::{Json, first_misfit, value_end};
use crate::lexer::Lexer;
use crate::parser::MAX_POLICY_BYTES;
use crate::recovery::{Identified, Outline, identify_json, identify_text};
use crate::text::{MAX_INPUT_BYTES, Span, content_start};
use crate::vocabulary::Kind;

/// What a JSON file is.
pub(crate) enum Sort {
    /// A Huawei policy, even a broken one.
    Policy,
    Foreign,
    /// Input that needs another step before it is, or contains, a Huawei policy.
    NotAPolicy(Identified),
    Container(Found),
    /// An object that is unrelated to policies, with the span of its `{`.
    Unrelated(Span),
    Other,
}

pub(crate) fn sort(source: &str) -> Sort {
    let root = Json::root(source);
    if source.len() > MAX_INPUT_BYTES {
        return Sort::Policy;
    }
    if first_misfit(Lexer::new(source)).is_some() {
        return broken(source);
    }
    if recognize::is_policy(root) {
        return if is_foreign(source) { Sort::Foreign } else { Sort::Policy };
    }
    if let Some(found) = container(source, root) {
        return Sort::Container(Found { is_generated: true, ..found });
    }
    let is_wrapped = root.string().is_some_and(|text| text.contains("\"Statement\""));
    match identify_json(source) {
        Some(identified) if identified.what == NotAPolicy::ApiError && is_huawei_error(root) => {
            Sort::NotAPolicy(identified)
        }
        Some(identified) => sort_of_other_input(source, identified),
        None if is_wrapped && !recognize::is_foreign(source) => Sort::Policy,
        None if root.members().next().is_some() => Sort::Unrelated(root.token.span),
        None => Sort::Other,
    }
}

/// Whether an error body has the form of IAM's, or a code such as `APIGW.0301`. It stands where a response was meant to.
fn is_huawei_error(body: Json<'_>) -> bool {
    let is_code = |code: &str| {
        code.split_once('.').is_some_and(|(service, number)| {
            service.starts_with(|c: char| c.is_ascii_uppercase()) && number.parse::<u32>().is_ok()
        })
    };
    let error = body.get("error").unwrap_or(body);
    let codes = error.fields(["error_code", "code"]).into_iter().flatten().filter_map(Json::string);
    codes.into_iter().any(|code| is_code(&code))
        || (body.get("error").is_some() && error.get("title").is_some())
}

/// Whether well-formed JSON is another cloud's policy.
fn is_foreign(policy: &str) -> bool {
    Json::root(policy).get("Version").is_none_or(|version| version.written() != "\"5.0\"")
        && Outline::of(policy, Lexer::new(policy)).is_foreign()
}

/// Whether a text that is meant as a policy, and may be broken, is another cloud's.
pub(super) fn is_foreign_policy(policy: &str) -> bool {
    if first_misfit(Lexer::new(policy)).is_none() {
        is_foreign(policy)
    } else {
        recognize::is_foreign(policy)
    }
}

pub(super) fn container<'a>(source: &'a str, root: Json<'a>) -> Option<Found> {
    plan::collect(source, root)
        .map(|loaded| loaded.with_account_findings(&Default::default()))
        .or_else(|| api::collect(source, root))
}

fn sort_of_other_input(source: &str, identified: Identified) -> Sort {
    let is_huawei = match identified.what {
        NotAPolicy::Base64 => true,
        NotAPolicy::PlanLog => source.contains("huaweicloud_"),
        NotAPolicy::Statements => {
            recognize::has_huawei_words(source)
                || (source.contains("\"*\"") && !recognize::is_foreign(source))
        }
        _ => recognize::has_policy_words(source) && !recognize::is_foreign(source),
    };
    if is_huawei { Sort::NotAPolicy(identified) } else { Sort::Other }
}

fn broken(source: &str) -> Sort {
    let mentions = |marks: &[&str]| marks.iter().any(|mark| source.contains(mark));
    let may_be_container = plan::is_marked(source) || mentions(api::MARKS);
    let root = Json::root(source);
    if let Some(found) = may_be_container.then(|| among_other_text(source)).flatten() {
        Sort::Container(found)
    } else if let Some(identified) =
        (source.len() <= MAX_POLICY_BYTES).then(|| identify_text(source)).flatten()
    {
        sort_of_other_input(source, identified)
    } else if may_be_container && root.members().next().is_some() && !recognize::is_policy(root) {
        Sort::Container(Found {
            is_generated: true,
            has_secrets: plan::may_have_secrets(source),
            ..Found::default()
        })
    } else if !recognize::is_broken_policy(source) {
        Sort::Other
    } else if recognize::is_foreign(source) {
        Sort::Foreign
    } else {
        Sort::Policy
    }
}

/// A response or plan with the lines that KooCLI or a CI wrapper printed around it.
fn among_other_text(source: &str) -> Option<Found> {
    const MOST_TRIES: usize = 16;
    let starts = source.match_indices('{').map(|(at, _)| at);
    let starts_a_line =
        |&at: &usize| !source[..at].ends_with([':', '[', ',', ' ']) || source.find('{') == Some(at);
    starts.filter(starts_a_line).take(MOST_TRIES).find_map(|start| {
        let end = value_end(source, start)?;
        let root = Json::at(source, start);
        let mut found = container(source, root).filter(|_| !recognize::is_policy(root))?;
        let before = first_line(source, content_start(source)..start);
        // If the text around it is JSON too, that text did not come from a wrapper.
        if before.is_some_and(|line| source[line.range()].starts_with('{')) {
            return None;
        }
        found.findings.push(match (before, first_line(source, end..source.len())) {
            (Some(before), Some(after)) => Input::TextBeforeJson.at(before).related(after, Label::MoreText),
            (Some(before), None) => Input::TextBeforeJson.at(before),
            (None, after) => Input::TextAfterJson.at(after?),
        });
        Some(found)
    })
}

fn first_line(source: &str, range: std::ops::Range<usize>) -> Option<Span> {
    let text = source[range.clone()].trim_start();
    let start = range.end - text.len();
    Some(Span::new(start, start + text.lines().next()?.trim_end().len()))
}

/// Other tools use the same names for their fields, and put other clouds' policies or file names in them.
pub(super) fn without_foreign_policies(mut found: Found) -> Found {
    let before = found.policies.len();
    found.policies.retain(|policy| {
        policy.is_surely_huawei
            || policy.variants[0].implied.kind == Some(Kind::Bucket)
            || (policy.text().contains('{') && !is_foreign_policy(policy.text()))
    });
    found.foreign_policies += before - found.policies.len();
    found
}
