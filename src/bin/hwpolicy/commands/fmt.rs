//! `hwpolicy fmt`.

use hwpolicy::embedded::Contents;
use hwpolicy::{Layout, Options, Renderer, Source, printable};

use super::args::FmtArgs;
use super::{Status, batch};
use crate::files::config::Config;
use crate::files::inputs::{self, Input};
use crate::files::rewrite;
use crate::output::{Stream, Terminal, Trouble, count, joined};

enum Verdict {
    Skipped,
    Unchanged,
    Changed,
    /// With the diagnostics that say why.
    Refused(String),
}

struct Outcome {
    name: String,
    verdict: Verdict,
    /// What standard input becomes.
    text: Vec<u8>,
}

pub(crate) fn run(args: &FmtArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    let config = Config::load(&args.input.config)?;
    let prints_text = !args.check && inputs::has_stdin(&args.input);
    if prints_text {
        inputs::require_stdin_alone(&args.input)?;
    }
    let stream = if prints_text { Stream::Err } else { Stream::Out };
    let color = terminal.has_color(stream);
    let (inputs, troubles) = inputs::collect(&args.input, &config);
    troubles.iter().for_each(|trouble| terminal.trouble(trouble));
    let (mut skipped, mut unchanged, mut changed, mut refused, mut troubles) = (0, 0, 0, 0, troubles.len());
    batch::run(
        &inputs,
        terminal,
        |input| format(input, args, color),
        |terminal, outcome| {
            let Ok(Outcome { name, verdict, text }) =
                outcome.inspect_err(|trouble| terminal.trouble(trouble))
            else {
                return troubles += 1;
            };
            terminal.write(Stream::Out, &text);
            match verdict {
                Verdict::Skipped => skipped += 1,
                Verdict::Unchanged => unchanged += 1,
                Verdict::Changed if args.check => {
                    changed += 1;
                    terminal.write(stream, format!("would reformat {}\n", printable(&name)).as_bytes());
                }
                Verdict::Changed => changed += 1,
                Verdict::Refused(diagnostics) => {
                    refused += 1;
                    terminal.write(stream, diagnostics.as_bytes());
                }
            }
        },
    );
    let tally = [
        (changed, if args.check { "to reformat" } else { "reformatted" }),
        (unchanged, "unchanged"),
        (refused, "left alone for its errors"),
        (skipped, "skipped"),
    ];
    let tally = joined(
        tally.map(|(files, what)| count(files, "file", "files").map(|files| format!("{files} {what}"))),
    );
    if changed + unchanged + refused + troubles == 0 {
        terminal
            .say(&joined([Some("No policy found".into()), Some(tally).filter(|tally| !tally.is_empty())]));
    } else if !prints_text && !tally.is_empty() {
        terminal.say(&tally);
    }
    Ok(if troubles > 0 {
        Status::Trouble
    } else if refused > 0 || (args.check && changed > 0) {
        Status::Findings
    } else {
        Status::Clean
    })
}

fn format(input: &Input, args: &FmtArgs, color: bool) -> Result<Outcome, Trouble> {
    let (name, bytes) = (input.name(), input.read()?);
    let source = Source::from_bytes(&bytes);
    let layout = if args.minify { Layout::Minified } else { Layout::Pretty };
    let mut new_bytes = None;
    let verdict = match source.text() {
        _ if !input.is_named && !matches!(inputs::contents(&source, &bytes), Contents::Policy) => {
            Verdict::Skipped
        }
        None => {
            let parsed = hwpolicy::check_bytes(&bytes, &Options::new());
            Verdict::Refused(
                Renderer::new(&name, parsed.source()).color(color).render(parsed.diagnostics(), false),
            )
        }
        Some(text) => match &hwpolicy::format(text, layout) {
            Err(error) => Verdict::Refused(
                Renderer::new(&name, text).color(color).render(error.diagnostics(), error.is_truncated()),
            ),
            Ok(formatted) if formatted == text => Verdict::Unchanged,
            Ok(formatted) => {
                new_bytes = Some(source.encode(formatted));
                Verdict::Changed
            }
        },
    };
    let text = match (&input.path, new_bytes) {
        _ if args.check => Vec::new(),
        // Refused text is passed through, so that a filter in an editor loses nothing.
        (None, new_bytes) => new_bytes.unwrap_or_else(|| bytes.clone()),
        (Some(path), Some(new_bytes)) => rewrite::replace(path, &new_bytes).map(|()| Vec::new())?,
        (Some(_), None) => Vec::new(),
    };
    Ok(Outcome { name, verdict, text })
}
