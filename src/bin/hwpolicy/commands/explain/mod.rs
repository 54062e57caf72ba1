//! `hwpolicy explain`: the library's explanations for a terminal, and as `docs/diagnostics.md`.

use hwpolicy::{Code, Explanation, Lang, Severity};

use super::Status;
use super::args::ExplainArgs;
use crate::files::choice::Choice;
use crate::files::config::{Config, ConfigArgs};
use crate::output::{Stream, Terminal, Trouble, lang, width_of, words};

fn for_terminal(code: Code) -> String {
    let explanation = code.explanation(lang::current());
    let [bad, good] = [&explanation.bad, &explanation.good].map(|example| example.replace('\n', "\n    "));
    let [what, why, facts] = [explanation.summary, explanation.reason, &explanation.facts].map(wrapped);
    let why_title = words::why();
    let bad_title = words::bad();
    let good_title = words::good();
    format!(
        "{code}\n\n{what}\n{facts}\n\n{why_title}\n{why}\n\n{bad_title}\n    {bad}\n\n{good_title}\n    {good}\n"
    )
}

fn markdown() -> String {
    let row =
        |code: &Code| format!("| [`{code}`](#{code}) | {} | {} |\n", code.default_severity(), code.summary());
    let section = |code: &Code| {
        let Explanation { summary, facts, reason, bad, good, .. } = code.explanation(Lang::English);
        let language = if good.starts_with('{') { "json" } else { "hcl" };
        format!(
            "\n### {code}\n\n{summary} {facts}\n\n{reason}\n\nBad:\n\n```text\n{bad}\n```\n\nGood:\n\n```{language}\n{good}\n```\n"
        )
    };
    let [table, sections] =
        [Code::ALL.iter().map(row).collect::<String>(), Code::ALL.iter().map(section).collect()];
    format!(
        "{}\n| Code | Default | What it reports |\n|---|---|---|\n{table}\n## Explanations\n{sections}",
        include_str!("introduction.md")
    )
}

/// A line ends at a space, or after Chinese punctuation.
fn wrapped(text: &str) -> String {
    const WIDTH: usize = 90;
    let mut lines: Vec<String> = Vec::new();
    for piece in text.split_inclusive([' ', '，', '。', '；', '、', '：']) {
        match lines.last_mut().filter(|line| width_of(line) + width_of(piece.trim_end()) <= WIDTH) {
            Some(line) => line.push_str(piece),
            None => lines.push(piece.into()),
        }
    }
    lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n")
}

fn group_of(code: Code) -> String {
    let mut grammar =
        Code::ALL.iter().take_while(|other| other.default_severity() != Severity::SecurityWarning);
    match code.default_severity() {
        _ if code.is_syntax() => words::syntax_codes(),
        _ if (Code::PublicAcl as usize..=Code::RuleViolated as usize).contains(&(code as usize)) => {
            words::account_codes()
        }
        _ if code == Code::UnknownAcl => words::account_codes(),
        _ if grammar.any(|&other| other == code) => words::grammar_codes(),
        Severity::SecurityWarning => words::security_codes(),
        Severity::Error => words::terraform_codes(),
        Severity::Warning => words::mistake_codes(),
        Severity::Suggestion => words::suggestion_codes(),
    }
}

fn list() -> String {
    let line = |code: &Code| {
        format!("{code:25} {:17} {}\n", code.default_severity(), code.explanation(lang::current()).summary)
    };
    let group =
        |codes: &[Code]| format!("{}\n{}", group_of(codes[0]), codes.iter().map(line).collect::<String>());
    // New codes are added at the end, whichever group they belong to.
    let mut codes = Code::ALL.to_vec();
    codes.sort_by_cached_key(|&code| Code::ALL.iter().position(|&first| group_of(first) == group_of(code)));
    codes.chunk_by(|&one, &next| group_of(one) == group_of(next)).map(group).collect::<Vec<_>>().join("\n")
}

pub(crate) fn run(args: &ExplainArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    // Only the config's language is needed here, so a mistake in the config is ignored.
    let _ = Config::load(&ConfigArgs::default());
    let text = match &args.word {
        Some(word) => match (Code::named(word), hwpolicy::assist::define(word, lang::current())) {
            (Ok(code), _) => for_terminal(code),
            (_, Some(meaning)) => format!("{}\n\n{}\n", hwpolicy::printable(word), wrapped(&meaning)),
            (Err(message), None) => return Err(Trouble::new(message)),
        },
        None if args.markdown => markdown(),
        None => list(),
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
