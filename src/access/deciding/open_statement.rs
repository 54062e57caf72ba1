//! Turns one statement that may have holes into rules.

use super::condition::{Operand, Test};
use super::holes::Holes;
use super::names::{Family, Names, Part, callers};
use super::rule::Rule;
use crate::access::matching::{Glob, Style};
use crate::ast::{
    Action, Clause, Effect, KeyTest, List, Policy, Principal, PrincipalType, Resource, Statement, Text,
    split_urn,
};
use crate::symbolic::Identity;
use crate::text::{Span, has_hole, is_hole};
use crate::vocabulary::ValueType;
use crate::vocabulary::bucket::{bare_action, bare_resource};

pub(super) struct OpenStatement<'p> {
    pub(super) holes: &'p Holes,
    pub(super) policy: &'p Policy<'p>,
    pub(super) statement: Statement<'p>,
}

impl<'p> OpenStatement<'p> {
    /// Returns `None` if a hole could change any part of the statement.
    pub(super) fn rules(&self) -> Option<Vec<Rule>> {
        let statement = self.statement;
        if self.lacks_actions() || self.has_unknown_element() || self.repeats_more_than_list_items() {
            return None;
        }
        let mut rule = Rule::new(statement, self.policy.bucket_format());
        let actions = statement.actions().listed();
        if self.is_open(actions.span()) {
            self.set_actions(actions, &mut rule);
        }
        if let Some(resources) =
            statement.resources().map(|scope| scope.listed()).filter(|list| self.is_open(list.span()))
        {
            self.set_resources(resources, &mut rule);
        }
        if let Some(principal) =
            statement.principal().map(|scope| scope.listed()).filter(|all| self.is_open(all.span()))
        {
            self.set_principals(principal, &mut rule);
        }
        if let Some(condition) = statement.condition().filter(|condition| self.is_open(condition.span())) {
            self.set_tests(condition.span(), &mut rule);
        }
        // An effect that is unknown has the span of the whole statement.
        if statement.effect_span() != statement.span() {
            return Some(vec![rule]);
        }
        let values = self.policy.unknown_values(statement.span()).map(Text::span);
        let of_effect: Vec<Identity> =
            values.filter(|&span| !self.is_in_an_element(span)).map(|span| self.identity(span)).collect();
        let with_effect =
            |effect| Rule { effect, ..rule.clone() }.with_unknown_effect(Identity::of(&of_effect));
        Some([Effect::Allow, Effect::Deny].map(with_effect).into())
    }

    /// Whether `span` is inside the statement's actions, resources, principal or condition.
    fn is_in_an_element(&self, span: Span) -> bool {
        let statement = self.statement;
        let elements = [
            Some(statement.actions().listed().span()),
            statement.resources().map(|scope| scope.listed().span()),
            statement.principal().map(|scope| scope.listed().span()),
            statement.condition().map(|condition| condition.span()),
        ];
        elements.into_iter().flatten().any(|element| element.contains(span))
    }

    /// The parser accepts missing actions if some key is unknown, and gives them the span of the whole statement.
    fn lacks_actions(&self) -> bool {
        self.statement.actions().listed().span() == self.statement.span()
    }

    fn has_unknown_element(&self) -> bool {
        self.policy.unknown_members(self.statement.span()).any(|member| !self.is_in_an_element(member))
    }

    /// A pattern that may match anything, for each member in `span` whose key is unknown.
    fn unknown_member_patterns(&self, span: Span) -> impl Iterator<Item = Glob> {
        let identities = self.policy.unknown_members(span).map(|member| self.identity(member));
        identities.map(|identity| Glob::default().with_holes(std::iter::empty(), Some(identity)))
    }

    /// Whether a loop inside the statement repeats something other than the items of one list.
    fn repeats_more_than_list_items(&self) -> bool {
        let statement = self.statement;
        let mut lists = vec![statement.actions().listed().span()];
        lists.extend(statement.resources().map(|scope| scope.listed().span()));
        let groups = statement.principal().and_then(|scope| scope.listed().groups());
        lists.extend(groups.into_iter().flatten().map(|group| group.names().span()));
        lists.extend(statement.tests().map(|(_, test)| test.values().span()));
        lists.retain(|list| self.policy.source()[list.range()].starts_with('['));
        let is_in_unknown_member = |span: Span| {
            self.policy
                .unknown_members(statement.span())
                .any(|member| member.contains(span) && member.start() < span.start())
        };
        self.holes.repeats_over(statement.span()).map(|repeat| repeat.span).any(|repeat| {
            repeat.end() < statement.span().end()
                && !lists.iter().any(|list| list.contains(repeat))
                && !is_in_unknown_member(repeat)
        })
    }

    fn identity(&self, span: Span) -> Identity {
        self.holes.identity(self.policy, span)
    }

    /// The loops inside the statement that repeat some of `span`.
    fn loops_over(&self, span: Span) -> Vec<Identity> {
        let inside =
            self.holes.repeats_over(span).filter(|repeat| repeat.span.end() < self.statement.span().end());
        inside.map(|repeat| repeat.identity).collect()
    }

    fn is_open(&self, span: Span) -> bool {
        !self.holes.within(span).is_empty() || !self.loops_over(span).is_empty()
    }

    /// The `known` items of the list at `span` and its unknown ones, in the order written.
    fn items(&self, span: Span, known: impl Iterator<Item = Text<'p>>) -> Vec<Text<'p>> {
        let mut items: Vec<Text<'p>> = known.chain(self.policy.unknown_values(span)).collect();
        items.sort_by_key(|item| item.span().start());
        items
    }

    fn is_lone_star(&self, item: Text<'_>) -> bool {
        item == "*" && !self.is_open(item.span())
    }

    /// Replaces the holes of `glob`, which was made from `item`, with slots.
    ///
    /// `filling` is given a hole's expression, and returns the text that an example has in its place.
    fn with_slots(
        &self,
        glob: Glob,
        item: Text<'_>,
        principal_type: Option<PrincipalType>,
        filling: impl Fn(&str) -> Option<String>,
    ) -> Glob {
        let loops = self.loops_over(item.span());
        let slots = self.holes.within(item.span()).iter().map(|hole| {
            let identity = Identity::of((hole.identity, &loops, principal_type.map(PrincipalType::name)));
            (identity, filling(&hole.expression))
        });
        // An item that may be absent is treated as an item whose end is unknown.
        let may_be_absent = !loops.is_empty() && !has_hole(&item);
        glob.with_holes(slots, may_be_absent.then(|| Identity::of(&loops)))
    }

    fn family(&self) -> Family {
        Family::of(self.policy.kind())
    }

    fn set_actions(&self, actions: List<'p, Action<'p>>, rule: &mut Rule) {
        let items = self.items(actions.span(), actions.iter().map(|action| action.text()));
        let (stars, patterns): (Vec<_>, Vec<_>) =
            items.into_iter().partition(|&item| self.is_lone_star(item));
        let glob =
            |&item: &Text<'_>| {
                let glob = match self.family() {
                    Family::Bucket => Glob::in_parts(bare_action(&item), true),
                    Family::Iam if item.matches(':').count() == 2 => Glob::in_parts(&item, true),
                    Family::Iam => Glob::of(&item, Style::WHOLE.in_any_case()),
                };
                // No example is made up for an action of which nothing is known.
                let is_wholly_unknown = item.chars().all(is_hole);
                self.with_slots(glob, item, None, |expression| {
                    if is_wholly_unknown { None } else { name_filling(expression) }
                })
            };
        rule.set_open_names(Part::Action, !stars.is_empty(), patterns.iter().map(glob).collect());
        rule.written_actions =
            patterns.iter().chain(&stars).map(|&item| (self.shown(item), item.span())).collect();
        rule.services = u64::MAX;
    }

    /// The item with each hole written as `${expression}`.
    fn shown(&self, item: Text<'_>) -> String {
        let mut holes = self.holes.within(item.span()).iter();
        let mut shown = String::new();
        for character in item.chars() {
            match if is_hole(character) { holes.next() } else { None } {
                Some(hole) => shown.extend(["${", &hole.expression, "}"]),
                None => shown.push(character),
            }
        }
        shown
    }

    fn set_resources(&self, resources: List<'p, Resource<'p>>, rule: &mut Rule) {
        let items = self.items(resources.span(), resources.iter().map(|resource| resource.text()));
        let (stars, patterns): (Vec<_>, Vec<_>) =
            items.into_iter().partition(|&item| self.is_lone_star(item));
        let glob = |item: Text<'_>| {
            let glob = match self.family() {
                Family::Bucket => Glob::of(bare_resource(&item), Style::WHOLE),
                Family::Iam => urn_with_holes(&item),
            };
            self.with_slots(glob, item, None, name_filling)
        };
        let globs = patterns.into_iter().map(glob).chain(self.unknown_member_patterns(resources.span()));
        rule.set_open_names(Part::Resource, !stars.is_empty(), globs.collect());
    }

    fn set_principals(&self, principal: Principal<'p>, rule: &mut Rule) {
        let family = self.family();
        let groups: Vec<_> = principal.groups().into_iter().flatten().collect();
        let mut items: Vec<(Option<PrincipalType>, Text<'p>)> = Vec::new();
        for group in &groups {
            let names = self.items(group.names().span(), group.names().iter());
            items.extend(names.into_iter().map(|name| (Some(group.principal_type()), name)));
        }
        if groups.is_empty() {
            items.extend(self.policy.unknown_values(principal.span()).map(|whole| (None, whole)));
        }

        let mut globs = Vec::new();
        for (principal_type, item) in items {
            // Without a colon, a hole may stand for more than an account.
            let has_unknown_form = !item.contains(':')
                && (item.starts_with(is_hole) || (family == Family::Bucket && has_hole(&item)));
            let patterns = match principal_type {
                Some(principal_type) if !has_unknown_form => callers(family, principal_type, &item),
                _ => vec![Glob::of(&item, Style::WHOLE)],
            };
            globs.extend(
                patterns.into_iter().map(|glob| self.with_slots(glob, item, principal_type, name_filling)),
            );
        }
        globs.extend(self.unknown_member_patterns(principal.span()));
        rule.set_open_names(Part::Principal, principal.everyone().is_some(), globs);
    }

    fn set_tests(&self, condition: Span, rule: &mut Rule) {
        let clauses: Vec<Clause<'p>> = self.statement.condition().into_iter().flatten().collect();
        let mut unknown = Vec::new();
        for part in self.policy.unknown_parts(condition).map(|part| part.span()) {
            let clause = clauses.iter().find(|clause| clause.span().contains(part));
            let is_a_value =
                clause.is_some_and(|clause| clause.tests().iter().any(|test| test.span().contains(part)));
            if !is_a_value {
                unknown
                    .push(Identity::of((clause.map(|clause| clause.name().as_str()), self.identity(part))));
            }
        }

        let compiled =
            std::mem::take(&mut rule.tests).into_iter().zip(std::mem::take(&mut rule.written_tests));
        for ((clause, key_test), (test, written)) in self.statement.tests().zip(compiled) {
            match self.with_unknown_values(test, clause, key_test) {
                Some(test) => {
                    rule.tests.push(test);
                    rule.written_tests.push(written);
                }
                None => {
                    unknown.push(Identity::of((Some(clause.name().as_str()), self.identity(key_test.span()))))
                }
            }
        }
        for identity in unknown {
            rule.add_unknown_test(Test::of_hole(identity, true));
        }
        rule.has_holes = true;
    }

    /// Returns `None` if the key is unknown, or for a test of presence, which an unknown value could negate.
    fn with_unknown_values(&self, mut test: Test, clause: Clause<'p>, written: KeyTest<'p>) -> Option<Test> {
        let values = written.values();
        if has_hole(&written.key().text()) {
            return None;
        }
        if !self.is_open(values.span()) {
            return Some(test);
        }
        if test.presence.is_some() {
            return None;
        }
        let format = self.policy.bucket_format();
        let operand = |item: Text<'_>| {
            let with_slots = |glob| {
                self.with_slots(glob, item, None, |expression| {
                    Some(value_filling(test.value_type, expression))
                })
            };
            match Operand::new(clause.operator().base(), &test.key, item, format) {
                known if !self.is_open(item.span()) => known,
                Operand::Text(glob) | Operand::TextInOpenCase([_, glob]) => Operand::Text(with_slots(glob)),
                _ if test.value_type == ValueType::Boolean => {
                    Operand::Text(with_slots(Glob::of(&item, Style::PLAIN.in_any_case())))
                }
                _ => Operand::PointWithVariables(with_slots(Glob::of(&item, Style::PLAIN))),
            }
        };
        let items = self.items(values.span(), values.iter().map(|value| value.text()));
        test.operands = items.into_iter().map(operand).collect();
        Some(test.with_bounds(format.is_some()))
    }
}

/// The text that an example has for a hole in an action, a resource or a principal.
fn name_filling(expression: &str) -> Option<String> {
    Some(format!("${{{}}}", expression.replace([':', '*', '?'], "_")))
}

/// The text that an example has for a hole in a condition value.
fn value_filling(value_type: ValueType, expression: &str) -> String {
    match value_type {
        ValueType::String => format!("${{{expression}}}"),
        ValueType::Number => "1".into(),
        ValueType::Date => "2030-01-01T00:00:00Z".into(),
        ValueType::Boolean => "true".into(),
        ValueType::IpAddress => "198.51.100.0".into(),
    }
}

/// If holes hide some of the URN's colons, case is ignored only before the first hole.
fn urn_with_holes(text: &str) -> Glob {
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
