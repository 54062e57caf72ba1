//! A review, for a terminal, for a program, and for the comment and annotations of a pull request.

mod annotations;
mod json;
mod markdown;
mod outline;
mod view;

use hwpolicy::printable;
use outline::{Line, Markup};
pub(crate) use view::{FileName, View};

use super::github::without_commands;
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
    let markup = Markup { code: str::to_owned, prose: str::to_owned, file: |name| name.shown };
    let mut text = format!("{bold}{}{bold:#}\n", outline::verdict(view.assessment));
    for line in outline::lines(view, &markup) {
        text += &match line {
            Line::Heading(words) => format!("\n{bold}{words}{bold:#}\n"),
            // A line that starts with `::` would be a command to GitHub's runner.
            Line::Name(words) => format!("  * {}\n", safe(&words)),
            Line::Point(sign, words) => format!("    {sign} {}\n", safe(&words)),
            Line::Detail(words) => format!("        {}\n", safe(&words)),
        };
    }
    for note in &view.assessment.notes {
        text += &format!("{}\n", safe(&words::note(note)));
    }
    if let Some(advice) = &view.advice {
        text += &format!("\n{}\n", safe(advice));
    }
    text
}
