//! Answers for people, with the statements in their source.

use hwpolicy::access::{Answer, Aspect, Decision, Doubt, Verdict};
use hwpolicy::ast::Effect;
use hwpolicy::hosts::Place;
use hwpolicy::questions::{Expectation, Reply, Ruling};
use hwpolicy::review::Grants;
use hwpolicy::{Renderer, Span, printable};

use super::{Compared, Direction, Statement};
use crate::output::github::without_commands;
use crate::output::request::flags;
use crate::output::{lang, words};

/// More statements would hide the answer.
const MOST_STATEMENTS: usize = 5;
const MOST_HOLDERS: usize = 10;

pub(super) struct Page {
    text: String,
    color: bool,
}

impl Page {
    pub(super) fn new(color: bool) -> Self {
        Self { text: String::new(), color }
    }

    pub(super) fn finish(self) -> Vec<u8> {
        self.text.into_bytes()
    }

    fn line(&mut self, line: &str) {
        self.text += &without_commands(&printable(line));
        self.text.push('\n');
    }

    fn heading(&mut self, line: &str) {
        let style = if self.color { clap::builder::styling::Style::new().bold() } else { Default::default() };
        self.text += &format!("{style}{}{style:#}\n", without_commands(&printable(line)));
    }

    fn doubts(&mut self, doubts: &[Doubt]) {
        for doubt in doubts {
            self.line(&words::note(words::doubt(doubt.name(), doubt.in_lang(lang::current()))))
        }
    }

    fn statement(
        &mut self,
        Statement { cited, place }: &Statement<'_>,
        remarks: Vec<(Place<'_>, String)>,
        title: impl Fn(String) -> String,
    ) {
        let mut name = words::statement(cited.index);
        if let Some(sid) = &cited.sid {
            name = words::with_sid(name, sid);
        }
        if let Some(origin) = &cited.origin {
            name = words::within(&name, origin);
        }
        self.line(&title(if cited.is_limit { words::of_a_limit(name) } else { name }));
        if cited.is_sensitive {
            self.line(&words::note(words::concealed()));
            return;
        }
        let (here, elsewhere): (Vec<_>, Vec<_>) =
            remarks.into_iter().partition(|(part, _)| part.file == place.file);
        let here: Vec<_> = here.into_iter().map(|(part, words)| (part.span, words)).collect();
        self.text += &Renderer::new(&place.file, place.text).color(self.color).excerpt(place.span, &here);
        for (part, words) in elsewhere {
            self.text += &Renderer::new(&part.file, part.text)
                .color(self.color)
                .excerpt(part.span, &[(part.span, words)]);
        }
    }

    fn statements(&mut self, statements: &[Statement<'_>], title: impl Fn(String) -> String) {
        for statement in statements.iter().take(MOST_STATEMENTS) {
            let verb =
                if statement.cited.effect == Effect::Allow { words::allowed_by } else { words::denied_by };
            self.statement(statement, Vec::new(), |name| title(verb(name)));
        }
        if statements.len() > MOST_STATEMENTS {
            self.line(&words::note(words::more_statements(statements.len() - MOST_STATEMENTS)));
        }
    }

    pub(super) fn ruling(mut self, ruling: &Ruling<'_>, is_list: bool) -> Self {
        let result = &ruling.answered;
        let decision = match &result.reply {
            Reply::Decided(Verdict { decision: Decision::Allow, .. }) | Reply::Searched(Answer::Yes(_)) => {
                words::allow()
            }
            Reply::Decided(Verdict { decision: Decision::ExplicitDeny, .. }) => words::explicit_deny(),
            Reply::Decided(Verdict { decision: Decision::ImplicitDeny, .. }) => words::implicit_deny(),
            Reply::Searched(Answer::No) => words::never(),
            _ => words::no_decision(),
        };
        let headline = words::headline(decision, flags(&result.request));
        match result.expectation.zip(result.is_met()) {
            Some((expectation, false)) => self.heading(&words::unmet(expectation.name(), headline)),
            Some(_) => self.line(&words::met(headline)),
            None if is_list => self.line(&headline),
            None => self.heading(&headline),
        }
        match &result.reply {
            Reply::Decided(verdict) => {
                if !is_list || result.is_met() == Some(false) {
                    self.reasons(ruling, verdict);
                }
                self.left_out(ruling, verdict);
                self.doubts(&verdict.open_rules);
            }
            Reply::Searched(Answer::Yes(example)) => {
                if !ruling.holders.is_empty() {
                    let more = ruling
                        .holders
                        .len()
                        .checked_sub(MOST_HOLDERS)
                        .filter(|&more| more > 0)
                        .map(words::and_more);
                    self.line(&words::allowed_for(words::joined(
                        ruling.holders.iter().take(MOST_HOLDERS).cloned().map(Some).chain([more]),
                    )));
                }
                if !ruling.is_sensitive {
                    self.line(&words::for_example(flags(&example.request)));
                }
                self.statements(&Statement::all(&example.allowed_by, ruling), |title| title);
            }
            Reply::Searched(Answer::Unknown(doubts)) => self.doubts(doubts),
            Reply::Searched(Answer::No) => {}
        }
        for cause in ruling.unknown.iter().take(MOST_HOLDERS) {
            self.line(&words::note(cause));
        }
        if ruling.unknown.len() > MOST_HOLDERS {
            self.line(&words::note(words::and_more(ruling.unknown.len() - MOST_HOLDERS)));
        }
        if let Some(meant) = &result.meant {
            self.line(&words::note(words::typo(result.request.action(), meant)));
        }
        self
    }

    fn left_out(&mut self, ruling: &Ruling<'_>, verdict: &Verdict) {
        for key in &verdict.missing_keys {
            self.line(&words::note(words::lacks_key(key)));
        }
        if verdict.lacks_resource {
            self.line(&words::note(words::lacks_resource()));
        }
        let wants_denial = matches!(
            ruling.answered.expectation,
            Some(Expectation::Deny | Expectation::Exactly(Decision::ExplicitDeny | Decision::ImplicitDeny))
        );
        if wants_denial && (verdict.lacks_resource || !verdict.missing_keys.is_empty()) {
            self.line(&words::note(words::try_never()));
        }
    }

    fn reasons(&mut self, ruling: &Ruling<'_>, verdict: &Verdict) {
        let result = &ruling.answered;
        let remark = |&(aspect, span): &(Aspect, Span)| match aspect {
            Aspect::Action => (span, words::other_action()),
            Aspect::Resource if result.request.resource().is_none() => (span, words::no_resource()),
            Aspect::Resource => (span, words::other_resource()),
            Aspect::Principal => (span, words::other_principal()),
            _ => (span, words::failed_test()),
        };
        match (verdict.decision, &verdict.nearest) {
            (_, Some((citation, failed))) => {
                let remarks = failed
                    .iter()
                    .map(remark)
                    .map(|(span, words)| (ruling.policies[citation.policy].locate(span), words));
                self.statement(
                    &Statement::cited(citation, &ruling.policies),
                    remarks.collect(),
                    words::nearest,
                );
            }
            (Decision::ImplicitDeny, None) => self.line(&words::no_allow()),
            (Decision::Unknown, _) => {
                self.statements(&Statement::all(&verdict.statements, ruling), words::perhaps)
            }
            _ => self.statements(&Statement::all(&verdict.statements, ruling), |title| title),
        }
    }

    pub(super) fn compared(mut self, result: &Compared) -> Self {
        let Compared { more, less, .. } = result;
        let word = |direction: &Direction| match direction.answer {
            Grants::Yes => words::yes(),
            Grants::No => words::no(),
            Grants::Unknown => words::undecided(),
        };
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
        if let Some(origin) = &result.origin {
            self.heading(origin);
        }
        self.heading(&words::grants_more(word(more)));
        self.direction(more, words::now_allowed, [words::in_new, words::in_old]);
        self.heading(&words::grants_less(word(less)));
        self.direction(less, words::no_longer_allowed, [words::in_old, words::in_new]);
        if result.assumes_full_access {
            self.line(&words::note(words::beside_full_access()));
        }
        self
    }

    /// `sides` are the names of the side that allows the request and of the side that does not.
    fn direction(
        &mut self,
        direction: &Direction,
        title: fn(String) -> String,
        sides: [fn(String) -> String; 2],
    ) {
        match &direction.example {
            Some(example) => {
                self.line(&title(flags(&example.request)));
                self.statements(&example.allowed_by, sides[0]);
                self.statements(&example.denied_by, sides[1]);
            }
            None if direction.answer == Grants::Yes => self.line(&words::note(words::concealed())),
            None => self.doubts(&direction.doubts),
        }
    }
}
