//! Policies inside other JSON: Huawei's API requests and responses, and Terraform plans and state.
//!
//! ```
//! use hwpolicy::embedded::{Contents, classify};
//!
//! let body = r#"{"policy_name": "demo", "policy_document": "{\"Version\": \"5.0\", \"Statement\": []}"}"#;
//! let Contents::Container(container) = classify(body) else { panic!("it holds a policy") };
//! let parsed = container.policies()[0].check(&hwpolicy::Options::new());
//! let diagnostic = &parsed.diagnostics()[0];
//! assert_eq!(diagnostic.origin(), Some("policy_document"));
//! assert_eq!(&body[diagnostic.span().range()], "[]");
//! ```

mod api;
mod terraform;

use std::borrow::Cow;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Embedding};
use crate::json::{Json, first_misfit};
use crate::lexer::{Lexer, Token, unescape};
use crate::pipeline::{Error, Options, Parsed, check, json_errors};
use crate::text::{MAX_INPUT_BYTES, Span, Unescaped, escape, printable};
use crate::vocabulary::{Element, Kind, nearest};

/// What a JSON text is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Contents<'a> {
    /// A policy, in any of Huawei's languages and however broken: pass it to [`check`].
    Policy,
    /// JSON of a known shape that holds policies as strings.
    Container(Container<'a>),
    /// Something else, such as `package.json`.
    Other,
}

/// Tells policies from JSON that holds some and from JSON that is neither. When in doubt, it is a policy.
pub fn classify(source: &str) -> Contents<'_> {
    let root = Json::root(source);
    if source.len() > MAX_INPUT_BYTES || is_policy(root) {
        return Contents::Policy;
    }
    let mut container = Container { source, policies: Vec::new(), skipped: 0, error: None };
    let is_container = if first_misfit(Lexer::new(source)).is_none() {
        terraform::collect(root, &mut container) || api::collect(root, &mut container)
    } else {
        let mentions = |names: &[&str]| names.iter().any(|name| source.contains(name));
        let starts_well = root.members().next().is_some();
        let is_container = starts_well && [terraform::MARKS, api::MARKS].into_iter().any(mentions);
        if !is_container {
            return if is_broken_policy(source) { Contents::Policy } else { Contents::Other };
        }
        true
    };
    if !is_container {
        let is_wrapped =
            root.items().any(is_policy) || root.string().is_some_and(|text| text.contains("\"Statement\""));
        return if is_wrapped { Contents::Policy } else { Contents::Other };
    }
    container.policies.sort_by_key(EmbeddedPolicy::span);
    container.error = json_errors(source);
    Contents::Container(container)
}

fn is_policy(object: Json<'_>) -> bool {
    let (mut has_effect, mut has_action) = (false, false);
    object.members().any(|(key, value)| {
        let element = Element::from_name(&key).map(Element::positive);
        has_effect |= element == Some(Element::Effect);
        has_action |= element == Some(Element::Action);
        let holds_statements = || {
            [value]
                .into_iter()
                .chain(value.items().take(1))
                .flat_map(Json::members)
                .any(|(key, _)| is_like(&key, Element::Effect))
        };
        match element {
            Some(Element::Statement) => true,
            Some(Element::Version) => matches!(value.written(), "\"5.0\"" | "5.0"),
            _ => (has_effect && has_action) || (is_like(&key, Element::Statement) && holds_statements()),
        }
    })
}

fn is_like(key: &str, element: Element) -> bool {
    nearest(key, [((), element.to_string())]).is_some()
}

/// Text that is not JSON is something else only if it has keys, and no word of a policy.
fn is_broken_policy(source: &str) -> bool {
    let has_word = |word: &str| {
        source.match_indices(word).any(|(at, _)| {
            let is_letter = |c: char| c.is_ascii_alphanumeric();
            !source[..at].ends_with(is_letter) && !source[at + word.len()..].starts_with(is_letter)
        })
    };
    let has_all = |words: [&str; 2]| words.into_iter().all(has_word);
    !source.contains(':')
        || has_word("Statement")
        || [["Effect", "Action"], ["effect", "statement"], ["Version", "5.0"]].into_iter().any(has_all)
}

/// An API body, or a Terraform plan or state.
#[derive(Clone, Debug)]
pub struct Container<'a> {
    source: &'a str,
    policies: Vec<EmbeddedPolicy<'a>>,
    skipped: usize,
    error: Option<Error>,
}

impl<'a> Container<'a> {
    /// Its Version 5.0 policies, each once, in source order.
    pub fn policies(&self) -> &[EmbeddedPolicy<'a>] {
        &self.policies
    }

    /// How many more it holds that are in another language, or are unknown until `terraform apply`.
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// The syntax errors and repeated keys of the outer JSON. With any, policies may have been missed.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// Notes the string `value`: a policy of `kind`, or with `None` one in another language.
    fn add(&mut self, origin: String, kind: Option<Kind>, value: Json<'a>) {
        match kind {
            Some(kind) => self.policies.push(EmbeddedPolicy {
                source: self.source,
                token: value.token,
                origin: origin.into(),
                kind,
            }),
            None => self.skipped += 1,
        }
    }
}

/// The kind of an Organizations or Access Analyzer policy of this type; `None` for another language.
fn kind_of_type(policy_type: &str) -> Option<Kind> {
    match policy_type {
        "identity_policy" => Some(Kind::Identity),
        "service_control_policy" => Some(Kind::Scp),
        "resource_policy" | "resource_control_policy" | "network_control_policy" => Some(Kind::Resource),
        _ => None,
    }
}

/// The values at `path` below `object`, each with its name. A step that ends in `[]` goes through a list.
fn values_at<'a>(object: Json<'a>, path: &str) -> Vec<(String, Json<'a>)> {
    let (step, rest) = path.split_once('.').map_or((path, None), |(step, rest)| (step, Some(rest)));
    let key = step.trim_end_matches("[]");
    let Some(value) = object.get(key) else { return Vec::new() };
    let found = if key == step {
        vec![(key.to_owned(), value)]
    } else {
        value.items().enumerate().map(|(index, item)| (format!("{key}[{index}]"), item)).collect()
    };
    let Some(rest) = rest else { return found };
    let below = |(name, value): (String, Json<'a>)| {
        values_at(value, rest).into_iter().map(move |(inner, value)| (format!("{name}.{inner}"), value))
    };
    found.into_iter().flat_map(below).collect()
}

/// A policy that is a string of other JSON.
#[derive(Clone, Debug)]
pub struct EmbeddedPolicy<'a> {
    source: &'a str,
    token: Token,
    origin: Arc<str>,
    kind: Kind,
}

impl<'a> EmbeddedPolicy<'a> {
    /// The field that holds it, after its resource's address if it is Terraform's.
    pub fn origin(&self) -> &str {
        &self.origin
    }

    /// The kind that its field implies.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The string in the outer text.
    pub fn span(&self) -> Span {
        self.token.span
    }

    /// Checks it as its own [kind](Self::kind). The diagnostics and their fixes point through the escapes
    /// into the outer text; the tree's spans refer to [`Policy::source`](crate::ast::Policy::source).
    pub fn check(&self, options: &Options) -> Parsed<'a> {
        let decoded = unescape(self.source, self.token.content());
        let Parsed { tree, mut diagnostics, truncated, .. } =
            check(&decoded.text, &options.clone().kind(self.kind));
        if !diagnostics.is_empty() {
            let policy: Arc<str> = decoded.text.as_str().into();
            diagnostics.iter_mut().for_each(|diagnostic| self.move_outward(diagnostic, &decoded, &policy));
        }
        Parsed {
            source: Cow::Borrowed(self.source),
            tree: tree.map(|tree| tree.into_owned()),
            diagnostics,
            truncated,
        }
    }

    fn move_outward(&self, diagnostic: &mut Diagnostic, decoded: &Unescaped, policy: &Arc<str>) {
        let worded = &mut diagnostic.worded;
        diagnostic.embedding = Some(Box::new(Embedding {
            origin: self.origin.clone(),
            policy: policy.clone(),
            worded: worded.clone(),
        }));
        let outward = |span: &mut Span| *span = decoded.source_span(span.start(), span.end());
        outward(&mut worded.span);
        worded.related.iter_mut().for_each(|related| outward(&mut related.span));
        for edit in worded.fix.iter_mut().flat_map(|fix| &mut fix.edits) {
            outward(&mut edit.span);
            edit.text = escape(&edit.text);
        }
        worded.message = format!("{} (in {})", worded.message, printable(&self.origin));
    }
}
