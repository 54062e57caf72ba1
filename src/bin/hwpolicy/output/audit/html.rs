//! The report as one HTML file, which has no scripts and loads nothing.

use hwpolicy::{Lang, printable};

use super::page::{Block, Text};
use crate::output::readable::{described, pieces};
use crate::output::{lang, width_of, words};

const STYLE: &str = "\
body{font:15px/1.45 system-ui,'Microsoft YaHei',sans-serif;color:#1b1f24;background:#fff;max-width:75rem;margin:1rem auto;padding:0 1rem;overflow-wrap:anywhere}\
h1,h2,h3{margin:.9em 0 .3em;break-after:avoid}h2{border-bottom:1px solid #bbb}p,ul{margin:.3em 0}\
table{border-collapse:collapse;width:100%;font-size:13px;table-layout:fixed}\
th,td{border:1px solid #ccc;padding:.25em .5em;text-align:left;vertical-align:top}th{background:#f0f2f5}\
tr,svg{break-inside:avoid}svg{margin:1em 1em 0 0;max-width:100%;height:auto;vertical-align:top}\
rect{fill:#f0f2f5;stroke:#666}rect:last-of-type{fill:#fde3e1}path{stroke:#666;fill:none}text{font:12px monospace;text-anchor:middle}\
@media print{body{max-width:none;margin:0;font-size:10pt}table{font-size:8pt}}";

const BOX_WIDTH: usize = 360;
/// How many columns of text fit in a box.
const BOX_COLUMNS: usize = 46;
const LINE_HEIGHT: usize = 16;
const ARROW_LENGTH: usize = 18;

pub(super) fn page(blocks: &[Block]) -> String {
    let language = if lang::current() == Lang::Chinese { "zh-CN" } else { "en" };
    let title = words::audit_title();
    let body: String = blocks.iter().map(element).collect();
    format!(
        "<!doctype html>\n<html lang=\"{language}\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>{STYLE}</style>\n<body>\n{body}</body>\n</html>\n"
    )
}

fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn inline(text: &Text) -> String {
    escaped(&match text {
        Text::Own(words) => words.replace('`', ""),
        Text::Sentence(words) => described(words),
        Text::Answer(heading, names, more) => words::headline(
            heading,
            words::joined(names.iter().map(|name| Some(described(name))).chain([more.clone()])),
        ),
        Text::Names(names) => described(&names.join(", ")),
    })
}

fn element(block: &Block) -> String {
    let all = |tag: &str, items: &mut dyn Iterator<Item = String>| {
        items.map(|item| format!("<{tag}>{item}</{tag}>")).collect::<String>()
    };
    match block {
        Block::Heading(level, words) => format!("<h{level}>{words}</h{level}>\n"),
        Block::Paragraph(text) => format!("<p>{}</p>\n", inline(text)),
        Block::List(items) => format!("<ul>{}</ul>\n", all("li", &mut items.iter().map(inline))),
        Block::Table(header, rows) => {
            let body: String = rows
                .iter()
                .map(|cells| format!("<tr>{}</tr>\n", all("td", &mut cells.iter().map(inline))))
                .collect();
            format!(
                "<table><thead><tr>{}</tr></thead><tbody>\n{body}</tbody></table>\n",
                all("th", &mut header.iter().cloned())
            )
        }
        Block::Drawing(labels) => drawing(labels),
    }
}

fn lines_of(label: &str) -> Vec<String> {
    let mut lines = vec![String::new()];
    for piece in pieces(label, if label.is_ascii() { BOX_COLUMNS } else { BOX_COLUMNS / 2 }) {
        match lines.last_mut().filter(|line| width_of(line) + width_of(piece.trim_end()) <= BOX_COLUMNS) {
            Some(line) => *line += piece,
            None => lines.push(piece.into()),
        }
    }
    lines
}

fn drawing(labels: &[String]) -> String {
    let middle = BOX_WIDTH / 2 + 1;
    let mut shapes = String::new();
    let mut top = 1;
    for (index, label) in labels.iter().enumerate() {
        if index > 0 {
            shapes += &format!("<path d=\"M{middle} {top}v{ARROW_LENGTH}m-4 -6l4 6l4 -6\"/>");
            top += ARROW_LENGTH;
        }
        let lines = lines_of(&described(label));
        let height = lines.len() * LINE_HEIGHT + 8;
        shapes += &format!("<rect x=\"1\" y=\"{top}\" width=\"{BOX_WIDTH}\" height=\"{height}\" rx=\"4\"/>");
        for (number, line) in (1..).zip(&lines) {
            shapes += &format!(
                "<text x=\"{middle}\" y=\"{}\">{}</text>",
                top + number * LINE_HEIGHT,
                escaped(line)
            );
        }
        top += height;
    }
    let (width, height, label) = (BOX_WIDTH + 2, top + 1, escaped(&described(&labels.join(" → "))));
    format!(
        "<svg role=\"img\" aria-label=\"{label}\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">{shapes}</svg>\n"
    )
}
