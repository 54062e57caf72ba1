//! `hwpolicy check`.

use hwpolicy::embedded::Contents;
use hwpolicy::{Applicability, Level, Options, Source};

use super::args::CheckArgs;
use super::settings::Settings;
use super::{Status, batch};
use crate::files::config::{Config, stays_an_error};
use crate::files::inputs::{self, Input};
use crate::files::rewrite;
use crate::output::{FileReport, Format, Printer, Stream, Style, Summary, Terminal, Trouble};

/// What became of one input.
#[derive(Default)]
struct Outcome {
    /// A diff, or the fixed text of standard input.
    text: Vec<u8>,
    findings: Vec<u8>,
    summary: Summary,
    trouble: Option<Trouble>,
}

pub(crate) fn run(args: &CheckArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    let config = Config::load(&args.input.config)?;
    let settings = Settings::new(args, &config)?;
    if args.fix && !args.diff {
        inputs::require_stdin_alone(&args.input)?;
    }
    for &(code, _) in
        args.levels.0.iter().filter(|(code, level)| !code.is_adjustable() && *level != Level::Deny)
    {
        terminal.say(&format!("note: {}", stays_an_error(code)));
    }
    let out_is_taken = args.diff || (args.fix && inputs::has_stdin(&args.input));
    let stream = if out_is_taken { Stream::Err } else { Stream::Out };
    let style = Style { format: args.format, color: terminal.has_color(stream) };
    let job = Job { args, settings: &settings, style };

    let (inputs, troubles) = inputs::collect(&args.input, &config);
    let mut printer = Printer::start(args.format, stream, terminal);
    troubles.into_iter().for_each(|trouble| printer.trouble(terminal, trouble));
    let work = |input: &Input| {
        job.check(input).unwrap_or_else(|trouble| Outcome { trouble: Some(trouble), ..Outcome::default() })
    };
    batch::run(&inputs, terminal, work, |terminal, outcome| {
        terminal.write(Stream::Out, &outcome.text);
        printer.file(terminal, &outcome.findings, &outcome.summary);
        outcome.trouble.into_iter().for_each(|trouble| printer.trouble(terminal, trouble));
    });
    let summary = printer.finish(terminal);
    let is_for_people = matches!(args.format, Format::Human | Format::Short | Format::Github);
    if is_for_people || summary.policies == 0 {
        terminal.say(&summary.in_words(args.fixing()));
    }
    Ok(match summary.gravest() {
        _ if summary.troubles > 0 => Status::Trouble,
        Some(gravest) if gravest >= settings.fail_on() => Status::Findings,
        _ => Status::Clean,
    })
}

struct Job<'a> {
    args: &'a CheckArgs,
    settings: &'a Settings<'a>,
    style: Style,
}

impl Job<'_> {
    fn check(&self, input: &Input) -> Result<Outcome, Trouble> {
        let bytes = input.read()?;
        let source = Source::from_bytes(&bytes);
        let options = self.settings.options(input.path.as_deref());
        let mut outcome = Outcome::default();
        let mut new_bytes = None;
        let mut report = FileReport::new(input.path.as_deref(), self.style);
        match (inputs::contents(&source, &bytes), source.text()) {
            (Contents::Other, _) if !input.is_named => report.summary.skipped += 1,
            (Contents::Container(container), Some(text)) => report.container(text, &container, &options),
            (_, Some(text)) if self.args.fix || self.args.diff => {
                new_bytes = self.fix(input, text, &options, &mut report, &mut outcome, &source);
            }
            (_, Some(text)) => report.policy(&hwpolicy::check(text, &options)),
            (_, None) => report.policy(&hwpolicy::check_bytes(&bytes, &options)),
        }
        if self.args.fix && !self.args.diff && input.path.is_none() {
            outcome.text = new_bytes.unwrap_or_else(|| bytes.clone());
        }
        (outcome.findings, outcome.summary) = report.finish();
        Ok(outcome)
    }

    /// Reports on the text that the user is left with. Returns the new bytes, if there are any.
    fn fix(
        &self,
        input: &Input,
        text: &str,
        options: &Options,
        report: &mut FileReport,
        outcome: &mut Outcome,
        source: &Source,
    ) -> Option<Vec<u8>> {
        let most_risk = if self.args.unsafe_fixes { Applicability::Unsafe } else { Applicability::Safe };
        let fixed = hwpolicy::fix(text, options, most_risk);
        let mut new_bytes = None;
        if fixed.count() > 0 && self.args.diff {
            outcome.text = rewrite::diff(&input.name(), text, fixed.text()).into_bytes();
        } else if fixed.count() > 0 {
            let bytes = source.encode(fixed.text());
            outcome.trouble = input.path.as_ref().and_then(|path| rewrite::replace(path, &bytes).err());
            new_bytes = outcome.trouble.is_none().then_some(bytes);
        }
        if outcome.trouble.is_none() {
            report.summary.fixes += fixed.count();
        }
        report.policy(&hwpolicy::check(if new_bytes.is_some() { fixed.text() } else { text }, options));
        new_bytes
    }
}
