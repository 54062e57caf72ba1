//! The answers of `eval` and `compare`, for people and as JSON.

mod answers;
mod human;
mod json;

pub(crate) use answers::{Compared, Evaluated, Expectation, Home};

use super::{Stream, Terminal};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum AnswerFormat {
    Human,
    Json,
}

/// A list gets a line for each request, and reasons only where an expectation is not met.
pub(crate) fn print_evaluated(
    results: &[Evaluated],
    is_list: bool,
    homes: &[Home],
    assumes_full_access: bool,
    format: AnswerFormat,
    terminal: &mut Terminal,
) {
    let bytes = match format {
        AnswerFormat::Json => {
            json::document(results.iter().map(|it| json::evaluated(it, homes, assumes_full_access)))
        }
        AnswerFormat::Human => {
            let page = human::Page::new(terminal.has_color(Stream::Out));
            results.iter().fold(page, |page, it| page.evaluated(it, is_list, homes)).finish()
        }
    };
    terminal.write(Stream::Out, &bytes);
}

pub(crate) fn print_compared(results: &[Compared], format: AnswerFormat, terminal: &mut Terminal) {
    let bytes = match format {
        AnswerFormat::Json => json::document(results.iter().map(json::compared)),
        AnswerFormat::Human => results
            .iter()
            .fold(human::Page::new(terminal.has_color(Stream::Out)), human::Page::compared)
            .finish(),
    };
    terminal.write(Stream::Out, &bytes);
}
