//! `hwpolicy fmt`.

use hwpolicy::hosts::{Host, Naming};
use hwpolicy::{Layout, Options, Renderer, Source, printable};

use super::args::FmtArgs;
use super::{Status, batch};
use crate::files::config::Config;
use crate::files::inputs::{self, Input, Remarks};
use crate::files::rewrite;
use crate::output::{Stream, Terminal, Trouble, lang, words};

enum Verdict {
    Skipped,
    Unchanged,
    Changed,
    /// The file cannot be formatted. The text has the diagnostics that say why.
    Refused(String),
}

struct FormattedFile {
    name: String,
    verdict: Verdict,
    /// The output for standard input.
    text: Vec<u8>,
}

pub(crate) fn run(args: &FmtArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    let config = Config::load(&args.search.config)?;
    let prints_text = !args.check && inputs::has_stdin(&args.paths);
    if prints_text {
        inputs::require_stdin_alone(&args.paths)?;
    }
    let stream = if prints_text { Stream::Err } else { Stream::Out };
    let color = terminal.has_color(stream);
    let (inputs, Remarks { troubles, notes, omissions, .. }) =
        inputs::collect(&args.paths, &args.search, &config)?;
    for note in &notes {
        terminal.note(note);
    }
    for trouble in &troubles {
        terminal.trouble(trouble);
    }
    let mut skipped = 0;
    let mut unchanged = 0;
    let mut changed = 0;
    let mut refused = 0;
    let mut troubles = troubles.len();
    batch::run(
        &inputs,
        terminal,
        |input| format(input, args, &config, color),
        |terminal, outcome| {
            let Ok(FormattedFile { name, verdict, text }) =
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
                    terminal.write(stream, (words::would_reformat(printable(&name)) + "\n").as_bytes());
                }
                Verdict::Changed if prints_text => changed += 1,
                Verdict::Changed => {
                    changed += 1;
                    terminal.say(&words::reformatted(name));
                }
                Verdict::Refused(diagnostics) => {
                    refused += 1;
                    terminal.write(stream, diagnostics.as_bytes());
                }
            }
        },
    );
    let tally = words::joined([
        words::files(changed).map(if args.check {
            words::tally_to_reformat
        } else {
            words::tally_reformatted
        }),
        words::files(unchanged).map(words::tally_unchanged),
        words::files(refused).map(words::tally_refused),
        words::files(skipped).map(words::skipped),
    ]);
    if changed + unchanged + refused + troubles == 0 {
        terminal
            .say(&words::joined([Some(words::no_policy()), Some(tally).filter(|tally| !tally.is_empty())]));
        for note in &omissions {
            terminal.note(note);
        }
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

fn format(input: &Input, args: &FmtArgs, config: &Config, color: bool) -> Result<FormattedFile, Trouble> {
    let name = input.name();
    let bytes = input.read()?;
    let source = Source::from_bytes(&bytes);
    let layout = if args.minify { Layout::Minified } else { Layout::Pretty };
    let mut new_bytes = None;
    let kind = args.kind.or(config.overrides(input.path.as_deref()).filter_map(|rule| rule.kind).last());
    let document = input.document(&source, &Options::new().kind(kind.and_then(|kind| kind.0)));
    let is_host = !document.is_policy()
        && input.path.as_deref().and_then(Host::of_path).is_some_and(|host| host != Host::Json);
    let verdict = match source.text() {
        _ if document.is_foreign()
            || is_host
            || document.is_template()
            || (input.naming == Naming::Walked && !document.is_policy()) =>
        {
            Verdict::Skipped
        }
        None => {
            let parsed = hwpolicy::check_bytes(&bytes, &Options::new().lang(lang::current()));
            Verdict::Refused(
                Renderer::new(&name, parsed.source()).color(color).render(parsed.diagnostics(), false),
            )
        }
        Some(text) => match &hwpolicy::format_in(text, layout, lang::current()) {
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
    let text = match (input.file(), new_bytes) {
        _ if args.check => Vec::new(),
        // Refused text is passed through, so that a filter in an editor loses nothing.
        (None, new_bytes) => new_bytes.unwrap_or_else(|| bytes.clone()),
        (Some(path), Some(new_bytes)) => {
            rewrite::replace(path, input.fence.as_deref(), &new_bytes).map(|()| Vec::new())?
        }
        (Some(_), None) => Vec::new(),
    };
    Ok(FormattedFile { name, verdict, text })
}
