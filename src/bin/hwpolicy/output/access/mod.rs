//! The answers of `eval` and `compare`, for people and as JSON.

mod human;
mod json;

use hwpolicy::access::{Citation, Doubt, Request};
use hwpolicy::hosts::Place;
use hwpolicy::model::CitedStatement;
use hwpolicy::questions::{CitedPolicy, Ruling};
use hwpolicy::review::Grants;

use super::places::Places;
use super::{Stream, Terminal};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum AnswerFormat {
    Human,
    Json,
}

/// The result of `compare` for one policy, or for all policies added up.
pub(crate) struct Compared<'a> {
    pub(crate) origin: Option<String>,
    pub(crate) more: Direction<'a>,
    pub(crate) less: Direction<'a>,
    pub(crate) assumes_full_access: bool,
}

/// Whether one side allows something that the other does not.
pub(crate) struct Direction<'a> {
    pub(crate) answer: Grants,
    /// There is no example for a sensitive policy.
    pub(crate) example: Option<CitedExample<'a>>,
    pub(crate) doubts: Vec<Doubt>,
}

pub(crate) struct CitedExample<'a> {
    pub(crate) request: Request,
    pub(crate) allowed_by: Vec<Statement<'a>>,
    pub(crate) denied_by: Vec<Statement<'a>>,
}

/// A statement that an answer rests on, with its file.
pub(crate) struct Statement<'a> {
    pub(crate) cited: CitedStatement,
    pub(crate) place: Place<'a>,
}

impl<'a> Statement<'a> {
    pub(crate) fn cited(citation: &Citation, policies: &[CitedPolicy<'a>]) -> Self {
        let policy = &policies[citation.policy];
        Self { cited: policy.statement(citation), place: policy.locate(citation.span) }
    }

    fn all(citations: &[Citation], ruling: &Ruling<'a>) -> Vec<Self> {
        citations.iter().map(|citation| Self::cited(citation, &ruling.policies)).collect()
    }
}

/// A list gets one line for each request, and reasons only where an expectation is not met.
pub(crate) fn print_rulings(
    rulings: &[Ruling<'_>],
    is_list: bool,
    format: AnswerFormat,
    terminal: &mut Terminal,
) {
    let places = Places::default();
    let bytes = match format {
        AnswerFormat::Json => json::document(rulings.iter().map(|ruling| json::ruling(ruling, &places))),
        AnswerFormat::Human => {
            let page = human::Page::new(terminal.has_color(Stream::Out));
            rulings.iter().fold(page, |page, ruling| page.ruling(ruling, is_list)).finish()
        }
    };
    terminal.write(Stream::Out, &bytes);
}

pub(crate) fn print_compared(results: &[Compared<'_>], format: AnswerFormat, terminal: &mut Terminal) {
    let places = Places::default();
    let bytes = match format {
        AnswerFormat::Json => json::document(results.iter().map(|result| json::compared(result, &places))),
        AnswerFormat::Human => results
            .iter()
            .fold(human::Page::new(terminal.has_color(Stream::Out)), human::Page::compared)
            .finish(),
    };
    terminal.write(Stream::Out, &bytes);
}
