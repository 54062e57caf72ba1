//! A review, for a terminal, a program, a pull request's comment and its annotations.

mod github;
mod json;
mod markdown;
mod outline;
mod scene;

use hwpolicy::printable;
use hwpolicy::review::{Review, Side};
use outline::{Dress, Line};
pub(crate) use scene::FileName;
use scene::Scene;

use super::github::without_commands;
use super::{Stream, Terminal, words};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum ReviewFormat {
    Human,
    Json,
    Markdown,
    Github,
}

pub(crate) fn print(
    review: &Review<'_>,
    file_name: &dyn Fn(Side, &str) -> FileName,
    format: ReviewFormat,
    terminal: &mut Terminal,
) {
    let scene = Scene { review, file_name, places: Default::default() };
    let bytes = match format {
        ReviewFormat::Human => human(&scene, terminal.has_color(Stream::Out)).into_bytes(),
        ReviewFormat::Json => json::document(&scene),
        ReviewFormat::Markdown => markdown::comment(&scene).into_bytes(),
        ReviewFormat::Github => github::annotations(&scene).into_bytes(),
    };
    terminal.write(Stream::Out, &bytes);
    if format == ReviewFormat::Github {
        terminal.say(&outline::verdict(review));
    }
}

fn human(scene: &Scene<'_, '_>, color: bool) -> String {
    let bold = if color { clap::builder::styling::Style::new().bold() } else { Default::default() };
    let safe = |text: &str| without_commands(&printable(text));
    let dress =
        Dress { code: str::to_owned, prose: str::to_owned, file: |it| it.shown, most_gains: usize::MAX };
    let mut text = format!("{bold}{}{bold:#}\n", outline::verdict(scene.review));
    for line in outline::lines(scene, &dress) {
        text += &match line {
            Line::Heading(words) => format!("\n{bold}{words}{bold:#}\n"),
            // A line that starts with `::` would be a command to GitHub's runner.
            Line::Name(words) => format!("  * {}\n", safe(&words)),
            Line::Point(sign, words) => format!("    {sign} {}\n", safe(&words)),
            Line::Detail(words) => format!("        {}\n", safe(&words)),
        };
    }
    scene.review.notes.iter().for_each(|note| text += &format!("{}\n", safe(&words::note(note))));
    text
}
