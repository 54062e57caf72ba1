//! Answers for people, with the statements in their source.

use std::collections::BTreeSet;

use hwpolicy::access::{Answer, Aspect, Citation, Decision, Doubt, Verdict};
use hwpolicy::ast::Effect;
use hwpolicy::questions::{Answered, Expectation, Reply};
use hwpolicy::review::Grants;
use hwpolicy::{Renderer, Span, printable};

use super::answers::{Compared, Direction, Home, has_secrets};
use crate::output::github::without_commands;
use crate::output::request::flags;
use crate::output::{lang, words};

/// More would bury the answer.
const MOST_STATEMENTS: usize = 5;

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
        doubts.iter().for_each(|doubt| {
            self.line(&words::note(words::doubt(doubt.name(), doubt.in_lang(lang::current()))))
        });
    }

    fn statement(
        &mut self,
        citation: &Citation,
        homes: &[Home],
        remarks: &[(Span, String)],
        title: impl Fn(String) -> String,
    ) {
        let (reading, level) = homes[citation.policy];
        let (policy, mut name) = (reading.policy(), words::statement(citation.index));
        if let Some(sid) = citation.sid.as_ref().filter(|_| !policy.is_sensitive()) {
            name = words::with_sid(name, sid);
        }
        name = policy.origin().map_or(name.clone(), |origin| words::within(&name, origin));
        self.line(&title(if level > 0 { words::of_a_limit(name) } else { name }));
        if policy.is_sensitive() {
            return self.line(&words::note(words::concealed()));
        }
        let place = reading.locate(citation.span);
        let mut parts: Vec<_> = remarks.iter().map(|(span, words)| (reading.locate(*span), words)).collect();
        let here: Vec<_> =
            parts.iter().filter(|it| it.0.file == place.file).map(|it| (it.0.span, it.1.clone())).collect();
        parts.retain(|it| it.0.file != place.file);
        self.text += &Renderer::new(&place.file, place.text).color(self.color).excerpt(place.span, &here);
        for (part, words) in parts {
            self.text += &Renderer::new(&part.file, part.text)
                .color(self.color)
                .excerpt(part.span, &[(part.span, words.clone())]);
        }
    }

    fn statements(&mut self, citations: &[Citation], homes: &[Home], title: impl Fn(String) -> String) {
        for citation in citations.iter().take(MOST_STATEMENTS) {
            let verb = |name| {
                title(if citation.effect == Effect::Allow {
                    words::allowed_by(name)
                } else {
                    words::denied_by(name)
                })
            };
            self.statement(citation, homes, &[], verb);
        }
        if citations.len() > MOST_STATEMENTS {
            self.line(&words::note(words::more_statements(citations.len() - MOST_STATEMENTS)));
        }
    }

    pub(super) fn answered(mut self, result: &Answered, is_list: bool, homes: &[Home]) -> Self {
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
                    self.reasons(result, verdict, homes);
                }
                self.left_out(result, verdict, homes);
                self.doubts_about(&verdict.open_rules, homes);
            }
            Reply::Searched(Answer::Yes(example)) => {
                if !has_secrets(homes) {
                    self.line(&words::for_example(flags(&example.request)));
                }
                self.statements(&example.allowed_by, homes, |title| title);
            }
            Reply::Searched(Answer::Unknown(doubts)) => self.doubts_about(doubts, homes),
            Reply::Searched(Answer::No) => {}
        }
        result
            .meant
            .iter()
            .for_each(|meant| self.line(&words::note(words::slip(result.request.action(), meant))));
        self
    }

    fn doubts_about(&mut self, doubts: &[Doubt], homes: &[Home]) {
        self.doubts(doubts);
        let partial =
            homes.iter().filter(|_| doubts.contains(&Doubt::Holes)).map(|(reading, _)| reading.policy());
        let causes: BTreeSet<_> = partial
            .flat_map(|it| {
                it.why(lang::current()).into_iter().map(move |why| words::headline(it.name(), why))
            })
            .collect();
        causes.iter().take(MOST_STATEMENTS).for_each(|cause| self.line(&words::note(cause)));
    }

    fn left_out(&mut self, result: &Answered, verdict: &Verdict, homes: &[Home]) {
        let keys = verdict.missing_keys.iter().filter(|_| !has_secrets(homes)).map(words::lacks_key);
        keys.chain(verdict.lacks_resource.then(words::lacks_resource))
            .for_each(|it| self.line(&words::note(it)));
        let wants_denial = matches!(
            result.expectation,
            Some(Expectation::Deny | Expectation::Exactly(Decision::ExplicitDeny | Decision::ImplicitDeny))
        );
        if wants_denial && (verdict.lacks_resource || !verdict.missing_keys.is_empty()) {
            self.line(&words::note(words::try_never()));
        }
    }

    fn reasons(&mut self, result: &Answered, verdict: &Verdict, homes: &[Home]) {
        let remark = |&(aspect, span): &(Aspect, Span)| match aspect {
            Aspect::Action => (span, words::other_action()),
            Aspect::Resource if result.request.resource().is_none() => (span, words::no_resource()),
            Aspect::Resource => (span, words::other_resource()),
            Aspect::Principal => (span, words::other_principal()),
            _ => (span, words::failed_test()),
        };
        match (verdict.decision, &verdict.nearest) {
            (_, Some((citation, failed))) => self.statement(
                citation,
                homes,
                &failed.iter().map(remark).collect::<Vec<_>>(),
                words::nearest,
            ),
            (Decision::ImplicitDeny, None) => self.line(&words::no_allow()),
            (Decision::Unknown, _) => self.statements(&verdict.statements, homes, words::perhaps),
            _ => self.statements(&verdict.statements, homes, |title| title),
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
        result.origin.iter().for_each(|origin| self.heading(origin));
        self.heading(&words::grants_more(word(more)));
        self.direction(more, words::now_allowed, [words::in_new, words::in_old]);
        self.heading(&words::grants_less(word(less)));
        self.direction(less, words::no_longer_allowed, [words::in_old, words::in_new]);
        if result.assumes_full_access {
            self.line(&words::note(words::beside_full_access()));
        }
        self
    }

    /// `sides` name the one that allows and the one that does not.
    fn direction(
        &mut self,
        direction: &Direction,
        title: fn(String) -> String,
        sides: [fn(String) -> String; 2],
    ) {
        match &direction.example {
            Some((example, [allowing, denying])) => {
                self.line(&title(flags(&example.request)));
                self.statements(&example.allowed_by, allowing, sides[0]);
                self.statements(&example.denied_by, denying, sides[1]);
            }
            None if direction.answer == Grants::Yes => self.line(&words::note(words::concealed())),
            None => self.doubts(&direction.doubts),
        }
    }
}
