//! The answers of `eval` and `compare`, for people and as JSON.

mod answers;
mod human;
mod json;

pub(crate) use answers::{Compared, Direction};
use hwpolicy::questions::{Answered, InForce};

use super::places::Places;
use super::{Stream, Terminal};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum AnswerFormat {
    Human,
    Json,
}

/// A list gets a line for each request, and reasons only where an expectation is not met.
pub(crate) fn print_answered(
    results: &[Answered],
    is_list: bool,
    in_force: &InForce<'_>,
    format: AnswerFormat,
    terminal: &mut Terminal,
) {
    let places = Places::default();
    let bytes = match format {
        AnswerFormat::Json => json::document(results.iter().map(|it| json::answered(it, in_force, &places))),
        AnswerFormat::Human => {
            let page = human::Page::new(terminal.has_color(Stream::Out));
            results.iter().fold(page, |page, it| page.answered(it, is_list, in_force.readings())).finish()
        }
    };
    terminal.write(Stream::Out, &bytes);
}

pub(crate) fn print_compared(results: &[Compared], format: AnswerFormat, terminal: &mut Terminal) {
    let places = Places::default();
    let bytes = match format {
        AnswerFormat::Json => json::document(results.iter().map(|it| json::compared(it, &places))),
        AnswerFormat::Human => results
            .iter()
            .fold(human::Page::new(terminal.has_color(Stream::Out)), human::Page::compared)
            .finish(),
    };
    terminal.write(Stream::Out, &bytes);
}
