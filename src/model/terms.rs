//! What one statement applies to, as text that a person can read and that can be compared without the evaluator.

use std::collections::BTreeSet;

use super::policy::{Policy, Variant};
use crate::access::Prepared;
use crate::ast::Effect;
use crate::diagnostic::{Diagnostic, Severity};
use crate::json::Json;
use crate::lexer::Symbol;
use crate::symbolic::{Assumption, Identity, Note};
use crate::text::{Span, matches_wildcards};

const NEGATION: &str = "all except ";

/// The requests that a statement applies to.
///
/// A negated list is one item that starts with `all except`. An item with an unknown value ends in `#` and a hash of
/// where that value comes from.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Terms {
    /// The action patterns.
    pub actions: BTreeSet<String>,
    /// The resource patterns. A statement that names none has `*`.
    pub resources: BTreeSet<String>,
    /// Each principal with its type, such as `Service obs`.
    pub principals: BTreeSet<String>,
    /// The tests that must all hold, such as `Bool g:MFAPresent = true`.
    pub conditions: BTreeSet<String>,
}

/// `text`, followed by the identity that tells it from other unknown values that look the same.
pub(crate) fn marked(text: &str, identity: Identity) -> String {
    format!("{text} #{identity}")
}

pub(crate) fn unknown_condition(assumption: &Assumption) -> String {
    marked("an unknown condition", Identity::of(assumption))
}

impl Terms {
    /// Returns an item without the hashes that tell its unknown values apart.
    pub fn unmarked(item: &str) -> String {
        const HASH_LENGTH: usize = 32;
        let mut parts = item.split(" #");
        let first = parts.next().unwrap_or_default().to_owned();
        parts.fold(first, |text, part| match part.split_at_checked(HASH_LENGTH) {
            Some((hash, rest)) if hash.bytes().all(|byte| byte.is_ascii_hexdigit()) => text + rest,
            _ => format!("{text} #{part}"),
        })
    }

    /// Whether each of these terms is at least as wide as the one of `narrow`. If in doubt, false.
    pub(crate) fn covers(&self, narrow: &Self) -> bool {
        let all = |wide: &BTreeSet<String>, narrow: &BTreeSet<String>| {
            wide.is_empty() == narrow.is_empty() && narrow.iter().all(|one| is_among(one, wide))
        };
        let lowered = |all: &BTreeSet<String>| all.iter().map(|one| one.to_ascii_lowercase()).collect();
        self.conditions.is_subset(&narrow.conditions)
            && all(&self.resources, &narrow.resources)
            && all(&self.principals, &narrow.principals)
            && all(&lowered(&self.actions), &lowered(&narrow.actions))
    }

    /// One for each combination of an action, a resource and a principal.
    pub(crate) fn atoms(&self) -> Vec<Self> {
        let singles = |all: &BTreeSet<String>| -> Vec<BTreeSet<String>> {
            if all.is_empty() {
                vec![BTreeSet::new()]
            } else {
                all.iter().map(|one| [one.clone()].into()).collect()
            }
        };
        let mut atoms = Vec::new();
        for actions in singles(&self.actions) {
            for resources in singles(&self.resources) {
                atoms.extend(singles(&self.principals).into_iter().map(|principals| Self {
                    actions: actions.clone(),
                    resources: resources.clone(),
                    principals,
                    conditions: self.conditions.clone(),
                }));
            }
        }
        atoms
    }

    /// Leaves out the resources and principals that one of `earlier` has already, unless nothing would be left.
    pub(crate) fn beyond(self, earlier: &[Self]) -> Self {
        let mut rest = Self { resources: BTreeSet::new(), principals: BTreeSet::new(), ..self.clone() };
        let earlier: Vec<&Self> = earlier.iter().filter(|other| other.may_share_an_action(&self)).collect();
        for atom in self.atoms().into_iter().filter(|atom| !earlier.iter().any(|other| other.covers(atom))) {
            rest.resources.extend(atom.resources);
            rest.principals.extend(atom.principals);
        }
        if rest.resources.is_empty() { self } else { rest }
    }

    /// False only if no action matches a pattern of both.
    pub(crate) fn may_share_an_action(&self, other: &Self) -> bool {
        self.actions.iter().any(|one| other.actions.iter().any(|another| may_overlap(one, another)))
    }

    /// These terms for other action patterns.
    pub(crate) fn with_actions(self, patterns: &[String], is_negated: bool) -> Self {
        // A pattern with an unknown value keeps its mark only in the statement's own list.
        if is_negated || patterns.iter().any(|pattern| !self.actions.contains(pattern)) {
            return self;
        }
        Self { actions: patterns.iter().cloned().collect(), ..self }
    }

    /// The terms as one line.
    pub(crate) fn line(&self) -> String {
        let parts = [
            ("", &self.actions),
            ("on ", &self.resources),
            ("for ", &self.principals),
            ("if ", &self.conditions),
        ];
        let written = parts.into_iter().filter(|(_, items)| !items.is_empty());
        written
            .map(|(word, items)| format!("{word}{}", joined(items.iter().cloned())))
            .collect::<Vec<_>>()
            .join(" ")
    }
}

fn joined(items: impl IntoIterator<Item = String>) -> String {
    // An item that has the separator in it must not read as two items.
    let plain = |item: String| if item.contains([',', '"']) { format!("{item:?}") } else { item };
    items.into_iter().map(plain).collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>().join(", ")
}

/// Whether a pattern of `all` matches whatever `narrow` does. A wildcard is not trusted to cross a colon.
fn is_among(narrow: &str, all: &BTreeSet<String>) -> bool {
    let is_plain = |text: &str| !text.starts_with(NEGATION) && !text.contains('$');
    let covers = |wide: &String| {
        wide == "*"
            || (is_plain(wide)
                && is_plain(narrow)
                && !wide.contains('?')
                && wide.matches(':').count() == narrow.matches(':').count()
                && wide
                    .split(':')
                    .zip(narrow.split(':'))
                    .all(|(wide, narrow)| matches_wildcards(wide, narrow)))
    };
    all.contains(narrow) || all.iter().any(covers)
}

/// Compares the text before the first wildcard of each segment. A bucket's action is the last segment of an identity's.
fn may_overlap(one: &str, other: &str) -> bool {
    if [one, other].iter().any(|text| text.starts_with(NEGATION) || text.contains('$')) {
        return true;
    }
    let may_agree = |(one, other): (&str, &str)| {
        let [one, other] = [one, other].map(str::to_ascii_lowercase);
        let [own_start, other_start] =
            [&one, &other].map(|text| text.split(['*', '?']).next().unwrap_or_default());
        (own_start.len() < one.len() && other_start.starts_with(own_start))
            || (other_start.len() < other.len() && own_start.starts_with(other_start))
            || one == other
    };
    one.rsplit(':').zip(other.rsplit(':')).all(may_agree)
        || (one.matches(':').count() != other.matches(':').count()
            && [one, other].iter().any(|text| text.ends_with('*')))
}

impl Variant {
    /// The terms of the statement at `span` of this variant's text.
    pub(crate) fn terms(&self, span: Span) -> Terms {
        let mut terms = Terms::default();
        for (key, value) in Json::at(self.text.as_str(), span.start()).members() {
            let key = key.to_ascii_lowercase();
            let (list, items) = match key.trim_start_matches("not") {
                "sid" | "effect" => continue,
                "action" => (&mut terms.actions, self.leaves(value, "")),
                "resource" => (&mut terms.resources, self.leaves(value, "")),
                "principal" => (&mut terms.principals, self.leaves(value, "")),
                _ => {
                    terms.conditions.extend(self.tests(value));
                    continue;
                }
            };
            if key.starts_with("not") {
                list.insert(format!("{NEGATION}{}", joined(items)));
            } else {
                list.extend(items);
            }
        }
        for list in [&mut terms.actions, &mut terms.resources].into_iter().filter(|list| list.is_empty()) {
            list.insert("*".into());
        }
        terms.conditions.extend(self.assumed.iter().map(unknown_condition));
        for (range, note) in self.text.notes() {
            match note {
                Note::Repeated(identity) if range.start() < span.end() && span.start() < range.end() => {
                    terms.conditions.insert(marked("for each item of an unknown collection", *identity));
                }
                _ => {}
            }
        }
        terms
    }

    /// Each scalar in `value`, after the keys that lead to it.
    fn leaves(&self, value: Json<'_>, path: &str) -> Vec<String> {
        if value.is(Symbol::OpenBracket) {
            value.items().flat_map(|item| self.leaves(item, path)).collect()
        } else if value.is(Symbol::OpenBrace) {
            value
                .entries()
                .flat_map(|(key, inner)| self.leaves(inner, &format!("{path}{} ", self.scalar(key))))
                .collect()
        } else {
            vec![format!("{path}{}", self.scalar(value))]
        }
    }

    fn tests(&self, condition: Json<'_>) -> Vec<String> {
        let mut tests = Vec::new();
        for (operator, keys) in condition.entries() {
            for (key, values) in keys.entries() {
                tests.push(format!(
                    "{} {} = {}",
                    self.scalar(operator),
                    self.scalar(key),
                    joined(self.leaves(values, ""))
                ));
            }
            tests.extend(
                (!keys.is(Symbol::OpenBrace))
                    .then(|| self.leaves(keys, &self.scalar(operator)))
                    .into_iter()
                    .flatten(),
            );
        }
        tests.extend(
            (!condition.is(Symbol::OpenBrace)).then(|| self.leaves(condition, "")).into_iter().flatten(),
        );
        tests
    }

    fn scalar(&self, value: Json<'_>) -> String {
        let range = value.token.span.range();
        if !self.text.holes().any(|(offset, _)| range.contains(&offset)) {
            return value.string().map_or_else(|| value.written().into(), Into::into);
        }
        let text = self.text.slice(range);
        marked(text.shown().trim_matches('"'), text.identity())
    }
}

impl Policy {
    /// Identifies what the statement of a security warning applies to, so that a swapped statement is a new finding.
    pub(crate) fn key_of_statement(&self, diagnostic: &Diagnostic) -> String {
        let key = || {
            (diagnostic.code().default_severity() == Severity::SecurityWarning).then_some(())?;
            let index = diagnostic.pointer().strip_prefix("/Statement/")?.split('/').next()?.parse().ok()?;
            let variant = &self.variants[0];
            let statement = Json::root(variant.text.as_str()).get("Statement")?.items().nth(index)?;
            // An action has a finding of its own, unless the warning is about the whole statement.
            let mut terms = variant.terms(statement.token.span);
            terms.actions.retain(|_| !diagnostic.pointer().contains("Action/"));
            Some(Identity::of(terms.line()).to_string())
        };
        key().unwrap_or_default()
    }

    /// The terms of every statement with this effect, in every variant.
    pub(crate) fn all_terms(&self, effect: Effect) -> Vec<Terms> {
        let of_variant = |variant: &Variant| -> Vec<Terms> {
            let statements = self.meaning(variant).into_iter().flat_map(Prepared::citations);
            statements.filter(|cited| cited.effect == effect).map(|cited| variant.terms(cited.span)).collect()
        };
        self.distinct_variants().flat_map(of_variant).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::{is_among, may_overlap};

    #[test]
    fn a_pattern_is_covered_only_if_that_is_certain() {
        let covers = |wide: &str, narrow| is_among(narrow, &[wide.to_owned()].into());
        assert!(covers("ecs:*:get*", "ecs:servers:getA*") && covers("*", "all except a:b:c"));
        assert!(!covers("ecs:*:get*", "ecs:*:*") && !covers("a?", "a*") && !covers("a*:c", "a:b:c"));
        assert!(!covers("all except a*", "all except ab") && !covers("a*", "a${var.x} #1"));
    }

    #[test]
    fn patterns_overlap_unless_their_fixed_starts_differ() {
        assert!(may_overlap("iam:*:*", "IAM:users:list*") && may_overlap("obs:*:Put*", "PutObject"));
        assert!(may_overlap("*", "a:b:c") && may_overlap("iam:*", "iam:users:get"));
        assert!(!may_overlap("iam:*:*", "ecs:*:*") && !may_overlap("a:b:get", "a:b:getAll"));
    }
}
