//! `hwpolicy check`.

use hwpolicy::hosts::Document;
use hwpolicy::{Applicability, Level, Severity, Source};

use super::args::CheckArgs;
use super::{Status, batch};
use crate::files::config::Config;
use crate::files::inputs::{self, Collected, Input};
use crate::files::rewrite;
use crate::files::settings::Settings;
use crate::output::{self, Fixing, Format, Printer, Stream, Style, Summary, Terminal, Trouble, words};

/// What became of one input.
#[derive(Default)]
struct Outcome {
    /// A diff, or the fixed text of standard input.
    text: Vec<u8>,
    /// The name of the file, if it was changed.
    changed: Option<String>,
    findings: Vec<u8>,
    summary: Summary,
    trouble: Option<Trouble>,
}

pub(super) fn run(args: &CheckArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    let settings = Settings::new(&args.rules, Config::load(&args.search.config)?)?;
    let (config, fixing) = (&settings.config, args.fixing());
    if fixing == Fixing::Applied {
        inputs::require_stdin_alone(&args.paths)?;
    }
    for &(code, _) in
        args.rules.levels.0.iter().filter(|(code, level)| !code.is_adjustable() && *level != Level::Deny)
    {
        terminal.note(&words::stays_an_error(code));
    }
    let out_is_taken = args.diff || (args.fix && inputs::has_stdin(&args.paths));
    let stream = if out_is_taken { Stream::Err } else { Stream::Out };
    let style = Style { format: args.format, color: terminal.has_color(stream) };
    let job = Job { args, settings: &settings, style };

    let Collected { inputs, troubles, notes, omissions, unread_documents } =
        inputs::collect(&args.paths, &args.search, config)?;
    notes.iter().for_each(|note| terminal.note(note));
    let mut printer = Printer::start(args.format, stream, terminal);
    troubles.into_iter().for_each(|trouble| printer.trouble(terminal, trouble));
    let work = |input: &Input| {
        job.check(input).unwrap_or_else(|trouble| Outcome { trouble: Some(trouble), ..Outcome::default() })
    };
    batch::run(&inputs, terminal, work, |terminal, outcome| {
        terminal.write(Stream::Out, &outcome.text);
        outcome.changed.iter().for_each(|name| terminal.say(&words::fixed(name)));
        printer.file(terminal, &outcome.findings, &outcome.summary);
        outcome.trouble.into_iter().for_each(|trouble| printer.trouble(terminal, trouble));
    });
    let summary = printer.finish(terminal);
    let is_for_people = matches!(args.format, Format::Human | Format::Short | Format::Github);
    if is_for_people || summary.policies == 0 {
        terminal.say(&summary.in_words(fixing));
    }
    if summary.policies == 0 {
        omissions
            .into_iter()
            .chain(unread_documents)
            .chain((summary.skipped > 0).then(words::skipped_because))
            .for_each(|note| terminal.note(&note));
    }
    Ok(match summary.gravest() {
        _ if summary.troubles > 0 => Status::Trouble,
        Some(gravest) if gravest >= args.fail_on.or(config.fail_on).unwrap_or(Severity::Error) => {
            Status::Findings
        }
        _ => Status::Clean,
    })
}

struct Job<'a> {
    args: &'a CheckArgs,
    settings: &'a Settings<'a>,
    style: Style,
}

impl Job<'_> {
    /// Reports on the text that the user is left with.
    fn check(&self, input: &Input) -> Result<Outcome, Trouble> {
        let bytes = input.read()?;
        let source = Source::from_bytes(&bytes);
        let options = self.settings.options(input.path.as_deref());
        let document = input.document(&source, &options);
        let mut outcome = Outcome::default();
        let (new_bytes, fixes) = match self.args.fixing() {
            Fixing::Off => (None, 0),
            _ => self.fix(input, &source, &document, &mut outcome),
        };
        let new_source = new_bytes.as_deref().map(Source::from_bytes);
        let document = new_source.as_ref().map_or(document, |source| input.document(source, &options));
        let report = document.check();
        outcome.findings = output::findings(input.path.as_deref(), document.source(), &report, self.style);
        outcome.summary = Summary::of(&report, document.is_fixable());
        (outcome.summary.files, outcome.summary.fixes) = (usize::from(!document.is_skipped()), fixes);
        if self.args.fixing() == Fixing::Applied && input.is_stdin {
            outcome.text = new_bytes.as_ref().unwrap_or(&bytes).clone();
        }
        Ok(outcome)
    }

    /// Returns the bytes that have taken the place of the old ones, and how many fixes were applied or shown.
    fn fix(
        &self,
        input: &Input,
        source: &Source,
        document: &Document,
        outcome: &mut Outcome,
    ) -> (Option<Vec<u8>>, usize) {
        let most_risk = if self.args.unsafe_fixes { Applicability::Unsafe } else { Applicability::Safe };
        let fixed = document.fix(most_risk);
        if fixed.count() == 0 {
            return (None, 0);
        }
        if self.args.diff {
            outcome.text = rewrite::diff(&input.name(), document.source(), fixed.text()).into_bytes();
            return (None, fixed.count());
        }
        let bytes = source.encode(fixed.text());
        match input.file().map(|path| rewrite::replace(path, input.fence.as_deref(), &bytes)) {
            Some(Err(trouble)) => {
                outcome.trouble = Some(trouble);
                return (None, 0);
            }
            Some(Ok(())) => outcome.changed = Some(input.name()),
            None => {}
        }
        (Some(bytes), fixed.count())
    }
}
