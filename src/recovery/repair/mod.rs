//! Turns text that is not JSON into well-formed tokens, with one diagnostic for each mistake.
//!
//! The lenient lexer fixes single tokens.
//!
//! If those still do not form JSON, `search` finds the cheapest way to drop and supply tokens, and `costs` makes
//! anything but a policy expensive. `patch` applies the result, and `report` describes the mistake behind each patch.

mod costs;
mod input;
mod patch;
mod report;
mod search;

use super::identify::{first_yaml_key, identify_text};
use crate::diagnostic::{Finding, Sink, Syntax};
use crate::json::first_misfit;
use crate::lexer::{Lexer, MAX_DEPTH};
use crate::recovery::relex::{Ending, Lexeme, Relexed, relex};
use crate::text::Span;

/// The repaired tokens. They are well-formed unless reading had to stop.
#[cold]
pub(crate) fn repair(source: &str, sink: &mut Sink<'_>) -> Vec<Lexeme> {
    if let Some(key) = first_yaml_key(source) {
        sink.raise(Syntax::Yaml.at(key));
        return Vec::new();
    }
    if let Some(identified) = identify_text(source) {
        sink.raise(identified.finding());
        return Vec::new();
    }
    let Relexed { lexemes, mut faults, ending } = relex(source);
    let repaired = match ending {
        Ending::TooDeep(bracket) => {
            sink.raise(Syntax::TooDeep(MAX_DEPTH).at(bracket));
            Vec::new()
        }
        Ending::TooLong => {
            sink.raise(beyond_repair(source).unwrap_or(Syntax::BrokenBeyondRepair.at(Span::at(0))));
            return Vec::new();
        }
        Ending::CutShort => {
            sink.cut_short = true;
            lexemes
        }
        Ending::Complete if lexemes.is_empty() => {
            sink.raise(Syntax::Empty.at(Span::at(0)));
            lexemes
        }
        Ending::Complete if first_misfit(lexemes.iter().map(|lexeme| lexeme.token)).is_none() => lexemes,
        Ending::Complete => {
            let mut plan = search::cheapest_plan(source, &lexemes);
            sink.cut_short = plan.cut_short;
            let (repaired, patches) = patch::apply(&lexemes, &mut plan);
            report::report(source, &lexemes, &patches, plan.trailing, sink);
            // The dropped tokens have already been reported.
            let trailing = plan.trailing.map_or(usize::MAX, |first| lexemes[first].token.span.start());
            faults.retain(|fault| {
                fault.finding.span.start() < trailing
                    && !fault.lexeme.is_some_and(|index| patch::drops(&patches, index))
            });
            repaired
        }
    };
    for fault in faults {
        sink.raise(fault.finding);
    }
    repaired
}

/// One finding for the whole text, if it is not JSON.
pub(crate) fn beyond_repair(source: &str) -> Option<Finding> {
    first_misfit(Lexer::new(source)).map(|token| Syntax::BrokenBeyondRepair.at(Span::at(token.span.start())))
}
