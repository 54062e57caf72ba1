//! Answers for people, with the statements in their source.

use hwpolicy::access::{Answer, Aspect, Citation, Decision, Doubt};
use hwpolicy::ast::Effect;
use hwpolicy::{Renderer, Span, printable};

use super::answers::{Compared, Evaluated, Home};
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
        let home = &homes[citation.policy];
        let mut name = words::statement(citation.index);
        if let Some(sid) = citation.sid.as_ref().filter(|_| !home.policy.is_sensitive()) {
            name = words::with_sid(name, sid);
        }
        name = home.policy.origin().map_or(name.clone(), |origin| words::within(&name, origin));
        self.line(&title(if home.is_limit { words::of_a_limit(name) } else { name }));
        if home.policy.is_sensitive() {
            return self.line(&words::note(words::concealed()));
        }
        let remarks: Vec<_> =
            remarks.iter().map(|(span, words)| (home.policy.locate(*span), words.clone())).collect();
        self.text += &Renderer::new(&home.file, home.text)
            .color(self.color)
            .excerpt(home.policy.locate(citation.span), &remarks);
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

    pub(super) fn evaluated(mut self, result: &Evaluated, is_list: bool, homes: &[Home]) -> Self {
        let verdict = &result.verdict;
        let decision = match verdict.decision {
            Decision::Allow => words::allow(),
            Decision::ExplicitDeny => words::explicit_deny(),
            Decision::ImplicitDeny => words::implicit_deny(),
            Decision::Unknown => words::no_decision(),
        };
        let headline = words::headline(decision, flags(&result.request));
        match result.expectation.zip(result.is_as_expected()) {
            Some((expectation, false)) => self.heading(&words::unmet(expectation.name(), headline)),
            Some(_) => self.line(&words::met(headline)),
            None if is_list => self.line(&headline),
            None => self.heading(&headline),
        }
        if !is_list || result.is_as_expected() == Some(false) {
            self.reasons(result, homes);
        } else if verdict.decision == Decision::Unknown {
            self.doubts(&verdict.open_rules);
        }
        self
    }

    fn reasons(&mut self, result: &Evaluated, homes: &[Home]) {
        let verdict = &result.verdict;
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
        result.missing_keys(homes).iter().for_each(|key| self.line(&words::note(words::lacks_key(key))));
        self.doubts(&verdict.open_rules);
    }

    pub(super) fn compared(mut self, result: &Compared) -> Self {
        let Compared { more, less, .. } = result;
        let word = |answer: &Answer| match answer {
            Answer::Yes(_) => words::yes(),
            Answer::No => words::no(),
            Answer::Unknown(_) => words::undecided(),
        };
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
        result.origin.iter().for_each(|origin| self.heading(origin));
        let [old, new]: [Side; 2] = [(&result.old, words::in_old), (&result.new, words::in_new)];
        self.heading(&words::grants_more(word(more)));
        self.answer(more, result, words::now_allowed, [new, old]);
        self.heading(&words::grants_less(word(less)));
        self.answer(less, result, words::no_longer_allowed, [old, new]);
        if result.assumes_full_access {
            self.line(&words::note(words::beside_full_access()));
        }
        self
    }

    /// `sides` are the one that allows and the one that does not, each with the words that name it.
    fn answer(&mut self, answer: &Answer, result: &Compared, title: fn(String) -> String, sides: [Side; 2]) {
        match answer {
            Answer::Yes(_) if result.is_sensitive() => self.line(&words::note(words::concealed())),
            Answer::Yes(example) => {
                self.line(&title(flags(&example.request)));
                for (citations, (homes, side)) in
                    [&example.allowed_by, &example.denied_by].into_iter().zip(sides)
                {
                    self.statements(citations, homes, side);
                }
            }
            Answer::Unknown(doubts) => self.doubts(doubts),
            Answer::No => {}
        }
    }
}

type Side<'s, 'a> = (&'s [Home<'a>], fn(String) -> String);
