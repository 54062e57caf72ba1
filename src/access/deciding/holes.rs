//! The statements of a policy with holes. A hole is unknown, but the same wherever it is the same hole: in a
//! pattern it is a slot, and where not even its shape is known it is a test that no request can speak to.

use std::hash::Hash;

use super::condition::{Operand, Test};
use super::names::{Family, Names, Part, callers};
use super::rule::Rule;
use crate::access::matching::{Glob, Style};
use crate::ast::{BaseOperator, Effect, Policy, PrincipalType, Statement, Text, split_urn};
use crate::json::Json;
use crate::lexer::Symbol;
use crate::symbolic::Identity;
use crate::text::{Span, has_hole, is_hole};
use crate::vocabulary::bucket::{bare_action, bare_resource};
use crate::vocabulary::{Element, ValueType};

/// What is not known of a policy's text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Holes {
    /// In order: the offset of each, what tells it from others, and its expression.
    pub(crate) all: Vec<(usize, Identity, String)>,
    /// The stretches that stand there any number of times, each with what tells it from others.
    pub(crate) repeats: Vec<(Span, Identity)>,
}

fn overlap(one: Span, other: Span) -> bool {
    one.start() < other.end() && other.start() < one.end()
}

impl Holes {
    pub(crate) fn is_empty(&self) -> bool {
        self.all.is_empty() && self.repeats.is_empty()
    }

    fn within(&self, span: Span) -> &[(usize, Identity, String)] {
        let count_before = |end| self.all.partition_point(|(offset, ..)| *offset < end);
        &self.all[count_before(span.start())..count_before(span.end())]
    }

    fn repeats_over(&self, span: Span) -> impl Iterator<Item = (Span, Identity)> {
        self.repeats.iter().copied().filter(move |(repeat, _)| overlap(*repeat, span))
    }

    /// The rules of `policy`, each after the index and span of its statement. A statement that may be anything
    /// is both an Allow and a Deny.
    pub(super) fn rules(&self, policy: &Policy<'_>) -> Vec<(usize, Span, Rule)> {
        let (source, root) = (policy.source(), Json::root(policy.source()));
        let list = root.get(Element::Statement.name());
        // What follows the statements, or stands around the policy, may take their place.
        let later_keys =
            root.entries().filter(|(key, _)| list.is_none_or(|it| it.token.span < key.token.span));
        let mut outside: Vec<_> = later_keys
            .filter(|(key, _)| has_hole(key.written()))
            .map(|it| self.identity(source, it.1.span()))
            .collect();
        outside.extend(
            self.all.iter().filter(|(offset, ..)| !root.span().range().contains(offset)).map(|it| it.1),
        );
        let anything = |identity: Identity| {
            [Effect::Allow, Effect::Deny].map(|effect| {
                Rule::of_anything(effect)
                    .only_if(Test::of_hole(Identity::of((identity, effect.name())), false))
            })
        };
        let mut rules = Vec::new();
        let items = list
            .into_iter()
            .flat_map(|it| it.items().chain(Some(it).filter(|it| !it.is(Symbol::OpenBracket))));
        let mut statements = policy.statements().peekable();
        for (index, json) in items.enumerate() {
            let span = json.span();
            let statement = statements.next_if(|it| it.span() == span);
            let reader = StatementReader { holes: self, policy, json };
            let own = statement
                .and_then(|it| reader.rules(it))
                .unwrap_or_else(|| anything(self.identity(source, span)).into());
            let repeats =
                self.repeats_over(span).filter(|(repeat, _)| repeat.end() >= span.end()).map(|it| it.1);
            let doubts: Vec<Identity> = repeats.chain(outside.iter().copied()).collect();
            let doubted =
                |rule: Rule| doubts.iter().fold(rule, |rule, &it| rule.only_if(Test::of_hole(it, true)));
            rules.extend(own.into_iter().map(|rule| (index, span, doubted(rule))));
        }
        if !outside.is_empty() {
            rules.extend(anything(Identity::of(outside)).map(|rule| (0, root.span(), rule)));
        }
        rules
    }

    /// That of a stretch of the text with its holes.
    fn identity(&self, source: &str, span: Span) -> Identity {
        let holes: Vec<Identity> = self.within(span).iter().map(|it| it.1).collect();
        Identity::of((
            &source[span.range()],
            holes,
            self.repeats_over(span).map(|it| it.1).collect::<Vec<_>>(),
        ))
    }
}

/// One statement, whose tree lacks whatever is mostly hole.
struct StatementReader<'r> {
    holes: &'r Holes,
    policy: &'r Policy<'r>,
    json: Json<'r>,
}

impl StatementReader<'_> {
    /// `None` if a hole may change any of it.
    fn rules(&self, statement: Statement<'_>) -> Option<Vec<Rule>> {
        let mut lists = Vec::new();
        innermost_lists(self.json, &mut lists);
        let is_torn = |repeat: Span| {
            repeat.end() < self.json.span().end() && !lists.iter().any(|list| list.contains(repeat))
        };
        if self.json.entries().any(|(key, _)| has_hole(key.written()))
            || self.holes.repeats_over(self.json.span()).any(|it| is_torn(it.0))
        {
            return None;
        }
        let mut rule = Rule::new(statement, self.policy.bucket_format());
        for (key, value) in self.json.members().filter(|(_, value)| self.is_open(*value)) {
            match Element::from_name(&key)?.positive() {
                Element::Action => self.names(Part::Action, value, &mut rule),
                Element::Resource => self.names(Part::Resource, value, &mut rule),
                Element::Principal => self.names(Part::Principal, value, &mut rule),
                Element::Condition => self.tests(value, statement, &mut rule),
                _ => continue,
            }
            if let Some(part) = [Element::NotAction, Element::NotResource, Element::NotPrincipal]
                .iter()
                .position(|it| it.name() == key)
            {
                rule.names[part].is_negated = true;
            }
        }
        let Some(effect) = self.json.get(Element::Effect.name()).filter(|it| has_hole(it.written())) else {
            return Some(vec![rule]);
        };
        let with = |its: Effect| {
            Rule { effect: its, ..rule.clone() }
                .only_if(Test::of_hole(Identity::of((self.identity(effect), its.name())), false))
        };
        Some([Effect::Allow, Effect::Deny].map(with).into())
    }

    fn identity(&self, json: Json<'_>) -> Identity {
        self.holes.identity(self.policy.source(), json.span())
    }

    /// The repeats that end inside the statement, and include `json`.
    fn repeats(&self, json: Json<'_>) -> Vec<Identity> {
        let inside =
            self.holes.repeats_over(json.span()).filter(|(repeat, _)| repeat.end() < self.json.span().end());
        inside.map(|it| it.1).collect()
    }

    fn is_open(&self, json: Json<'_>) -> bool {
        !self.holes.within(json.span()).is_empty() || !self.repeats(json).is_empty()
    }

    /// `glob`, which is made of the string `item`, with slots for its holes. `filling` is what an example has there.
    fn slotted(
        &self,
        glob: Glob,
        item: Json<'_>,
        sort: impl Hash,
        filling: impl Fn(&str) -> Option<String>,
    ) -> Glob {
        let (repeats, sort) = (self.repeats(item), Identity::of(sort));
        let slots = self
            .holes
            .within(item.span())
            .iter()
            .map(|(_, identity, shown)| (Identity::of((identity, &repeats, sort)), filling(shown)));
        // An item that may be there or not is treated as one whose end is unknown.
        glob.with_holes(
            slots,
            (!repeats.is_empty() && !has_hole(item.written())).then(|| Identity::of(&repeats)),
        )
    }

    fn names(&self, part: Part, value: Json<'_>, rule: &mut Rule) {
        let (family, mut items) = (Family::of(self.policy.kind()), Vec::new());
        strings(value, None, &mut items);
        let mut names = Names::default();
        let mut actions = Vec::new();
        for (key, item) in items {
            let text = item.string().unwrap_or_default();
            if text == "*"
                && !self.is_open(item)
                && key.is_none_or(|key| !has_hole(key.written()))
                && part != Part::Principal
            {
                names.has_all = true;
                actions.push((item.token.span, text.to_string(), false));
                continue;
            }
            let sort = key.and_then(|key| PrincipalType::named(&key.string()?, self.policy.language));
            let starts_open = text.starts_with(is_hole) && !text.contains(':');
            let globs = match (part, family, sort) {
                _ if key.is_some_and(|key| has_hole(key.written())) => {
                    names.globs.push(Glob::default().with_holes([].into_iter(), Some(self.identity(value))));
                    continue;
                }
                (Part::Action, Family::Iam, _) if text.matches(':').count() != 2 => {
                    vec![Glob::of(&text, Style::WHOLE.in_any_case())]
                }
                (Part::Action, ..) => vec![Glob::in_parts(
                    if family == Family::Bucket { bare_action(&text) } else { &text },
                    true,
                )],
                (Part::Resource, Family::Bucket, _) => vec![Glob::of(bare_resource(&text), Style::WHOLE)],
                (Part::Resource, ..) => vec![resource(&text)],
                (_, Family::Bucket, _)
                    if text == "*"
                        && sort.is_none_or(|it| {
                            !matches!(it, PrincipalType::Federated | PrincipalType::Service)
                        }) =>
                {
                    names.has_all = true;
                    continue;
                }
                (_, _, Some(sort))
                    if !(starts_open
                        || (family == Family::Bucket && has_hole(&text) && !text.contains(':'))) =>
                {
                    callers(family, sort, &text)
                }
                _ => vec![Glob::of(&text, Style::WHOLE)],
            };
            // No example is made up for an action that is not known at all.
            let is_unknown_action = part == Part::Action && text.chars().all(is_hole);
            let filling = |shown: &str| {
                (!is_unknown_action).then(|| format!("${{{}}}", shown.replace([':', '*', '?'], "_")))
            };
            names.globs.extend(
                globs
                    .into_iter()
                    .map(|glob| self.slotted(glob, item, sort.map(PrincipalType::name), filling)),
            );
            let mut holes = self.holes.within(item.span()).iter();
            let shown = text.chars().map(|c| {
                is_hole(c).then(|| holes.next()).flatten().map_or(c.into(), |it| format!("${{{}}}", it.2))
            });
            actions.push((item.token.span, shown.collect(), true));
        }
        rule.names[part as usize] = names;
        rule.name_spans[part as usize] = value.span();
        if part == Part::Action {
            actions.sort_by_key(|(.., is_glob)| !is_glob);
            rule.written_actions = actions.into_iter().map(|(span, text, _)| (text, span)).collect();
            rule.services = u64::MAX;
        }
        rule.has_holes = true;
    }

    fn tests(&self, condition: Json<'_>, statement: Statement<'_>, rule: &mut Rule) {
        let (known, written) = (std::mem::take(&mut rule.tests), std::mem::take(&mut rule.written_tests));
        let mut known: Vec<_> = statement.tests().zip(known.into_iter().zip(written)).collect();
        let mut unknown = vec![self.identity(condition); usize::from(!condition.is(Symbol::OpenBrace))];
        for (operator, tests) in condition.entries() {
            if has_hole(operator.written()) || !tests.is(Symbol::OpenBrace) {
                unknown.push(Identity::of((self.identity(operator), self.identity(tests))));
                continue;
            }
            for (key, values) in tests.entries() {
                let place =
                    known.iter().position(|((_, test), _)| test.key().text().span() == key.token.span);
                let found = place.map(|index| known.swap_remove(index)).filter(|_| !has_hole(key.written()));
                let test = found.and_then(|((clause, _), (test, written))| match self.is_open(values) {
                    true => Some((self.with_holes(test, clause.operator().base(), values)?, written)),
                    false => Some((test, written)),
                });
                match test {
                    Some((test, written)) => {
                        rule.tests.push(test);
                        rule.written_tests.push(written);
                    }
                    None => unknown.push(Identity::of([operator, key, values].map(|it| self.identity(it)))),
                }
            }
        }
        *rule = unknown
            .into_iter()
            .fold(rule.clone(), |rule, identity| rule.only_if(Test::of_hole(identity, true)));
        rule.has_holes = true;
    }

    /// `None` for a test of presence, which its values can negate.
    fn with_holes(&self, mut test: Test, base: BaseOperator, values: Json<'_>) -> Option<Test> {
        let (mut items, format) = (Vec::new(), self.policy.bucket_format());
        strings(values, None, &mut items);
        let filling = |shown: &str| match test.value_type {
            ValueType::String => format!("${{{shown}}}"),
            ValueType::Number => "1".into(),
            ValueType::Date => "2030-01-01T00:00:00Z".into(),
            ValueType::Boolean => "true".into(),
            ValueType::IpAddress => "198.51.100.0".into(),
        };
        let operand = |(_, item): (Option<Json<'_>>, Json<'_>)| {
            let text = item.string().unwrap_or(item.written().into());
            let slotted = |glob: Glob| self.slotted(glob, item, (), |shown| Some(filling(shown)));
            match Operand::new(base, &test.key, Text::constant(&text), format) {
                known if !self.is_open(item) => known,
                Operand::Text(glob) | Operand::TextInOpenCase([_, glob]) => Operand::Text(slotted(glob)),
                _ if test.value_type == ValueType::Boolean => {
                    Operand::Text(slotted(Glob::of(&text, Style::PLAIN.in_any_case())))
                }
                _ => Operand::PointWithVariables(slotted(Glob::of(&text, Style::PLAIN))),
            }
        };
        test.operands = items.into_iter().map(operand).collect();
        test.presence.is_none().then(|| test.with_bounds(format.is_some()))
    }
}

/// As far as its colons show its parts. Case counts from the first hole on.
fn resource(text: &str) -> Glob {
    let whole = Text::constant(text);
    match split_urn(whole.scan()) {
        Ok(parts) => Names::urn(parts.map(|part| whole.part(part))),
        Err(_) => {
            let start = text.find(is_hole).filter(|&at| text[..at].contains(':')).unwrap_or(0);
            Glob::of(&text[..start], Style::WHOLE.in_any_case())
                .then_with_variables(whole.part(start..text.len()), Style::WHOLE)
        }
    }
}

/// Each scalar in `json`, with the key of the member that it is in.
fn strings<'j>(json: Json<'j>, key: Option<Json<'j>>, found: &mut Vec<(Option<Json<'j>>, Json<'j>)>) {
    json.items().for_each(|item| strings(item, key, found));
    json.entries().for_each(|(key, value)| strings(value, Some(key), found));
    found.extend(json.token.symbol.is_scalar().then_some((key, json)));
}

fn innermost_lists(json: Json<'_>, found: &mut Vec<Span>) {
    json.entries().for_each(|(_, value)| innermost_lists(value, found));
    found.extend(json.is(Symbol::OpenBracket).then(|| json.span()));
}
