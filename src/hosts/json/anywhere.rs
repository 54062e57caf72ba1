//! `.tf.json` and `.tfvars.json`, where a policy may be a string or an object anywhere.

use super::shape::is_policy;
use crate::diagnostic::{Finding, Impostor, Input};
use crate::hosts::attributes::{self, Setting};
use crate::hosts::finds::Finds;
use crate::hosts::layer::{Layer, Notation};
use crate::hosts::parts::{self, Draft, Part};
use crate::hosts::policy::HostedPolicy;
use crate::hosts::{holes, likeness};
use crate::json::{Json, first_misfit};
use crate::lexer::{Lexer, Symbol};
use crate::text::{Relation, Span, VALUE_HOLE};

/// Only in `.tf.json` does Terraform fill in the `${…}` of a string.
pub(in crate::hosts) fn find(source: &str, has_templates: bool) -> Finds<'_> {
    let mut search = Search { source, has_templates, path: Vec::new(), finds: Finds::default() };
    match first_misfit(Lexer::new(source)) {
        _ if !source.contains("tatement") => {}
        Some(token) if likeness::may_hold_a_policy(source) => {
            search.finds.findings.push(Input::BrokenSource.at(Span::at(token.span.start())))
        }
        Some(_) => {}
        None => search.value(Json::root(source), None),
    }
    search.finds
}

struct Search<'a> {
    source: &'a str,
    has_templates: bool,
    path: Vec<String>,
    finds: Finds<'a>,
}

impl<'a> Search<'a> {
    fn value(&mut self, value: Json<'a>, parent: Option<Json<'a>>) {
        if value.token.symbol.is_string() || (value.is(Symbol::OpenBrace) && is_policy(value)) {
            return self.candidate(value, parent);
        }
        value.items().for_each(|item| self.value(item, None));
        for (key, member) in value.members().filter(|(key, _)| !matches!(&**key, "//" | "description")) {
            self.path.push(key.into_owned());
            self.value(member, Some(value));
            self.path.pop();
        }
    }

    fn candidate(&mut self, value: Json<'a>, parent: Option<Json<'a>>) {
        if !self.source[value.span().range()].contains("tatement") {
            return;
        }
        let mut found = Finds::default();
        match (value.is(Symbol::OpenBrace), self.has_templates) {
            (true, false) => found.policies.push(HostedPolicy::inside(
                self.source,
                value.span(),
                Layer::verbatim(self.source, value.span()),
            )),
            (false, false) => found.policies.push(HostedPolicy::inside(
                self.source,
                value.span(),
                Layer::json_string(self.source, value.token),
            )),
            (true, true) => {
                found.policies.push(object_of_templates(self.source, value.span(), &mut found.findings))
            }
            (false, true) => {
                _ = found.search(self.source, Layer::json_string(self.source, value.token), template)
            }
        }
        let holds = match &self.path[..] {
            [block, resource_type, _, name] if block == "resource" => {
                attributes::of(resource_type).find(|(path, _)| path == name)
            }
            _ => None,
        };
        let setting = |name: &str| match parent.and_then(|parent| parent.get(name)).and_then(Json::string) {
            Some(text) if text.contains("${") => Setting::Unknown,
            text => text.map_or(Setting::Absent, |text| Setting::Is(text.into())),
        };
        let origin = self.path[usize::from(holds.is_some())..].join(".");
        let before = self.finds.policies.len();
        for policy in found.policies {
            let policy = HostedPolicy { origin: Some(origin.as_str().into()), ..policy };
            match holds {
                Some((_, holds)) => self.finds.add(policy.clone(), holds.implied(setting, policy.text())),
                None => _ = self.finds.add_by_shape(policy),
            }
        }
        if self.finds.policies.len() > before
            || holds.is_some()
            || likeness::has_huawei_words(value.written())
        {
            self.finds.findings.extend(found.findings);
        }
    }
}

fn template(text: &str) -> Finds<'_> {
    let (mut finds, whole) = (Finds::default(), Span::new(0, text.len()));
    let parts = parts::of(text, whole.range(), false);
    if let [Part::Interpolation(_)] = parts[..] {
        return expression(text);
    }
    let mut draft = Draft::default();
    parts.into_iter().for_each(|part| draft.push(text, part));
    match draft.directive {
        Some(span) => finds.findings.push(Input::NotChecked(Impostor::TerraformTemplate).at(span)),
        None => {
            finds.policies.push(holes::policy(
                text,
                whole,
                Layer { inner: draft.inner, notation: Notation::TerraformText },
            ));
            finds.findings = draft.findings;
        }
    }
    finds
}

/// `${jsonencode(…)}`
#[cfg(feature = "hcl-and-markdown")]
fn expression(text: &str) -> Finds<'_> {
    let (mut finds, mut inner) = (Finds::default(), crate::text::InnerText::default());
    inner.push("a=", Span::at(0), Relation::Made);
    inner.copy(text, "${".len()..text.strip_suffix('}').unwrap_or(text).len());
    finds.search(text, Layer { inner, notation: Notation::Verbatim }, crate::hosts::hcl::find);
    finds
}

#[cfg(not(feature = "hcl-and-markdown"))]
fn expression(_: &str) -> Finds<'_> {
    Finds { skipped: 1, ..Finds::default() }
}

/// A string that is one `${…}` and nothing else may become a value of any type.
fn object_of_templates<'a>(source: &'a str, object: Span, findings: &mut Vec<Finding>) -> HostedPolicy<'a> {
    let (mut draft, mut done) = (Draft::default(), object.start());
    let tokens = Lexer::starting_at(source, object.start()).take_while(|token| object.contains(token.span));
    for string in tokens.filter(|token| token.symbol.is_string()) {
        let content = string.content();
        let mut parts = parts::of(source, content.clone(), false);
        let is_whole = matches!(parts[..], [Part::Interpolation(_)])
            || parts.iter().any(|part| matches!(part, Part::Directive(_)));
        draft.inner.copy(source, done..if is_whole { string.span.start() } else { content.start });
        if is_whole {
            draft.inner.push(VALUE_HOLE, string.span, Relation::Made);
            parts.clear();
        }
        parts.into_iter().for_each(|part| draft.push(source, part));
        done = if is_whole { string.span.end() } else { content.end };
    }
    draft.inner.copy(source, done..object.end());
    findings.append(&mut draft.findings);
    holes::policy(source, object, Layer { inner: draft.inner, notation: Notation::TerraformText })
}
