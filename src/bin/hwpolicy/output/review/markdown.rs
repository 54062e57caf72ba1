//! A comment for a pull request. Text from a policy or a file name goes in a code span, so that it cannot become
//! markup or a mention.

use super::outline::{self, Line, Markup};
use super::view::View;
use crate::output::markdown::{LONGEST_SPAN, code, item, prose};
use crate::output::mermaid::Flowchart;
use crate::output::readable::{described, shortened};
use crate::output::words;
use hwpolicy::review::Change;

/// GitHub accepts 65,536 characters. This limit in bytes leaves space for the closing lines.
const MOST_BYTES: usize = 64_000;
const OPEN_LINES: usize = 25;

const MOST_DRAWN_LINKS: usize = 30;

pub(super) fn comment(view: &View<'_>) -> String {
    let mut lines = outline::lines(view, &Markup { code, prose, file: |name| name.in_repository });
    if !view.assessment.notes.is_empty() {
        lines.push(Line::Heading(words::section_notes()));
        lines.extend(view.assessment.notes.iter().map(|note| Line::Name(prose(note))));
    }
    let ending = picture(view)
        + &view.advice.as_ref().map(|advice| format!("\n{}", item("", &prose(advice)))).unwrap_or_default();
    let mut text = format!("### {}\n", outline::verdict(view.assessment));
    let mut is_folded = false;
    for (index, line) in lines.iter().enumerate() {
        if !is_folded && index >= OPEN_LINES && !matches!(line, Line::Detail(_) | Line::Place(_)) {
            text += &format!("\n<details><summary>{}</summary>\n\n", words::more_lines(lines.len() - index));
            is_folded = true;
        }
        let line = match line {
            Line::Heading(words) => format!("\n**{words}**\n\n"),
            Line::Name(words) => item("- ", words),
            Line::Place(words) | Line::Point(_, words) => item("  - ", words),
            Line::Detail(words) => item("    - ", words),
        };
        if text.len() + line.len() + ending.len() > MOST_BYTES {
            text += &format!("\n{}\n", words::lines_left_out(lines.len() - index));
            break;
        }
        text += &line;
    }
    text + if is_folded { "\n</details>\n" } else { "" } + &ending
}

/// A folded flowchart of the changed links, or nothing if there are none.
fn picture(view: &View<'_>) -> String {
    let mut links = view.assessment.results.iter().flat_map(|result| &result.links).peekable();
    if links.peek().is_none() {
        return String::new();
    }
    let mut chart = Flowchart::default();
    for link in links.by_ref().take(MOST_DRAWN_LINKS) {
        let Some(target) = link.policy.as_ref().or(link.group.as_ref()) else { continue };
        let ends =
            [&link.holder, target].map(|name| chart.node("", &shortened(&described(name), LONGEST_SPAN)));
        let is_removed = link.change == Change::Removed;
        let change = if is_removed { words::removed() } else { words::added() };
        chart.edge(ends, format!("{change} {}", described(&link.scope)).trim_end(), is_removed);
    }
    let title = match links.count() {
        0 => words::changed_links(),
        more => words::with_remarks(words::changed_links(), words::links_not_drawn(more)),
    };
    format!("\n<details><summary>{title}</summary>\n\n```mermaid\n{}```\n\n</details>\n", chart.finish())
}
