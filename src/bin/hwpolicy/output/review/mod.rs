//! A review, for a terminal, for a program, and for the comment and annotations of a pull request.

mod annotations;
mod headline;
mod json;
mod markdown;
mod outline;
mod reach;
mod view;

use hwpolicy::printable;
use outline::{Line, Markup};
pub(crate) use view::{FileName, View};

use super::github::without_commands;
use super::readable::{described, pieces, wrapped};
use super::{Stream, Terminal, words};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum ReviewFormat {
    Human,
    Json,
    Markdown,
    Github,
    Gitlab,
}

pub(crate) fn print(view: &View<'_>, format: ReviewFormat, terminal: &mut Terminal) {
    let bytes = match format {
        ReviewFormat::Human => human(view, terminal.has_color(Stream::Out)).into_bytes(),
        ReviewFormat::Json => json::document(view),
        ReviewFormat::Markdown => markdown::comment(view).into_bytes(),
        ReviewFormat::Github => annotations::github(view).into_bytes(),
        ReviewFormat::Gitlab => annotations::gitlab(view),
    };
    terminal.write(Stream::Out, &bytes);
    if matches!(format, ReviewFormat::Github | ReviewFormat::Gitlab) {
        terminal.say(&outline::verdict(view.assessment));
        if let Some(advice) = &view.advice {
            terminal.say(advice);
        }
    }
}

fn human(view: &View<'_>, color: bool) -> String {
    let bold = if color { clap::builder::styling::Style::new().bold() } else { Default::default() };
    let safe = |text: &str| without_commands(&printable(text));
    // A line that starts with `::` would be a command to GitHub's runner.
    let line_of = |first: &str, later: &str, text: &str| {
        wrapped(first, later, pieces(&safe(text), 140))
            .replace(&format!("\n{later}::"), &format!("\n{later}…::"))
    };
    let markup = Markup { code: described, prose: described, file: |name| name.shown };
    let mut text = format!("{bold}{}{bold:#}\n", outline::verdict(view.assessment));
    for line in outline::lines(view, &markup) {
        text += &match line {
            Line::Heading(words) => format!("\n{bold}{words}{bold:#}\n"),
            Line::Name(words) => line_of("  * ", "    ", &words),
            Line::Place(words) => line_of("    @ ", "      ", &words),
            Line::Point(sign, words) => line_of(&format!("    {sign} "), "      ", &words),
            Line::Detail(words) => line_of("      · ", "        ", &words),
        };
    }
    for note in &view.assessment.notes {
        text += &line_of("", "  ", &words::note(described(note)));
    }
    if let Some(advice) = &view.advice {
        // The command stays on one line, so that it can be copied.
        let advice = safe(advice);
        let is_long = advice.chars().count() > 160;
        text +=
            &format!("\n{}\n", if is_long { advice.replace('`', "\n").replace(" \n", "\n") } else { advice });
    }
    text
}
