//! `hwpolicy explain`: the library's explanations for a terminal, and as `docs/diagnostics.md`.

use hwpolicy::{Code, Explanation};

use super::Status;
use super::args::ExplainArgs;
use crate::output::{Stream, Terminal, Trouble, words};

fn for_terminal(code: Code) -> String {
    let it = code.explanation();
    let [bad, good] = [&it.bad, &it.good].map(|example| example.replace('\n', "\n    "));
    let [what, why, facts] = [it.summary, it.reason, &it.facts].map(wrapped);
    let (why_title, bad_title, good_title) = (words::why(), words::bad(), words::good());
    format!(
        "{code}\n\n{what}\n{facts}\n\n{why_title}\n{why}\n\n{bad_title}\n    {bad}\n\n{good_title}\n    {good}\n"
    )
}

fn markdown() -> String {
    let row =
        |code: &Code| format!("| [`{code}`](#{code}) | {} | {} |\n", code.default_severity(), code.summary());
    let section = |code: &Code| {
        let Explanation { summary, facts, reason, bad, good, .. } = code.explanation();
        format!(
            "\n### {code}\n\n{summary} {facts}\n\n{reason}\n\nBad:\n\n```text\n{bad}\n```\n\nGood:\n\n```json\n{good}\n```\n"
        )
    };
    let [table, sections] =
        [Code::ALL.iter().map(row).collect::<String>(), Code::ALL.iter().map(section).collect()];
    format!(
        "{}\n| Code | Default | What it reports |\n|---|---|---|\n{table}\n## Explanations\n{sections}",
        include_str!("introduction.md")
    )
}

fn wrapped(text: &str) -> String {
    const WIDTH: usize = 90;
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut().filter(|line| line.len() + word.len() < WIDTH) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.into()),
        }
    }
    lines.join("\n")
}

pub(crate) fn run(args: &ExplainArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    let text = match args.code {
        Some(code) => for_terminal(code),
        None if args.markdown => markdown(),
        None => Code::ALL
            .iter()
            .map(|code| format!("{code:25} {:17} {}\n", code.default_severity(), code.summary()))
            .collect(),
    };
    terminal.write(Stream::Out, text.as_bytes());
    Ok(Status::Clean)
}

#[cfg(test)]
mod tests {

    use super::*;

    #[test]
    fn the_manual_page_is_up_to_date() {
        let page = include_str!("../../../../../docs/diagnostics.md");
        assert!(page == markdown(), "run: cargo run -q -- explain --markdown > docs/diagnostics.md");
    }
}
