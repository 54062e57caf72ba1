//! `hwpolicy shrink`.

use std::path::{Path, PathBuf};

use hwpolicy::ast::Policy;
use hwpolicy::{Code, Kind, Options, Renderer, Shrunk, Sids, Source};

use super::Status;
use super::args::ShrinkArgs;
use crate::files::config::Config;
use crate::files::inputs::Input;
use crate::files::read::read_file;
use crate::files::rewrite;
use crate::files::rules::RuleArgs;
use crate::files::settings::Settings;
use crate::output::{Stream, Terminal, Trouble, lang, words};

pub(super) fn run(args: &ShrinkArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    let input = Input::named(&args.file);
    if args.write && input.is_stdin {
        return Err(Trouble::new(words::write_needs_a_file()));
    }
    let rules = RuleArgs { kind: args.kind, ..RuleArgs::default() };
    let options = Settings::without_schemas(&rules, Config::load(&args.config)?).options(input.file());
    let bytes = input.read()?;
    let source = Source::from_bytes(&bytes);
    let document = input.document(&source, &options);
    if !document.is_policy() && document.check().policies > 0 {
        return Err(Trouble::new(words::shrink_needs_a_policy_file(input.name())));
    }
    let sids = if args.drop_sids { Sids::Drop } else { Sids::Keep };
    let Some(Ok(shrunk)) = source.text().map(|text| hwpolicy::shrink(text, &options, sids)) else {
        let parsed = hwpolicy::check_bytes(&bytes, &options);
        let renderer = Renderer::new(&input.name(), parsed.source()).color(terminal.has_color(Stream::Err));
        terminal.write(Stream::Err, renderer.render(parsed.diagnostics(), parsed.is_truncated()).as_bytes());
        terminal.say(&words::not_shrunk(input.name()));
        return Ok(Status::Findings);
    };

    let original = source.text().unwrap_or_default();
    match input.file().filter(|_| args.write) {
        Some(_) if shrunk.text() == original => {}
        Some(path) => rewrite::replace(path, None, &source.encode(shrunk.text()))?,
        None if args.split.is_some() => {}
        None => terminal.write(Stream::Out, &source.encode(shrunk.text())),
    }
    terminal.say(&sizes(&shrunk));
    if let Some(folder) = &args.split {
        return split(&shrunk, &PartFiles::new(folder, input.file()), &source, terminal);
    }
    for note in notes(original, &shrunk, sids, &options) {
        terminal.note(&note);
    }
    Ok(if shrunk.fits() { Status::Clean } else { Status::Findings })
}

fn sizes(shrunk: &Shrunk) -> String {
    let (before, after) = (shrunk.size_before(), shrunk.policy().size());
    let change =
        if after < before { words::size_change(before, after) } else { words::size_unchanged(before) };
    match shrunk.policy().kind().size_limit() {
        None => words::without_limit(change),
        Some(limit) if shrunk.fits() => words::within_limit(change, limit),
        Some(limit) => words::over_limit(change, limit),
    }
}

fn notes(original: &str, shrunk: &Shrunk, sids: Sids, options: &Options) -> Vec<String> {
    let mut notes = Vec::new();
    if !shrunk.fits() {
        if sids == Sids::Keep && shrunk.policy().statements().any(|statement| statement.sid().is_some()) {
            notes.push(words::try_drop_sids());
        }
        if !matches!(shrunk.policy().kind(), Kind::Trust | Kind::Bucket | Kind::Session) {
            notes.push(words::try_split());
        }
    }
    let quick = options.clone().level(Code::PolicyTooLarge, hwpolicy::Level::Allow);
    let has = |text: &str, code| {
        hwpolicy::check(text, &quick).diagnostics().iter().any(|found| found.code() == code)
    };
    if has(shrunk.text(), Code::TooLargeAsWritten) {
        notes.push(words::minify_to_be_sure());
    }
    if has(shrunk.text(), Code::PartnerLimit) && !has(original, Code::PartnerLimit) {
        notes.push(words::over_partner_limit());
    }
    notes
}

/// The files `NAME.part-1.json`, `NAME.part-2.json` and so on.
struct PartFiles<'a> {
    folder: &'a Path,
    name: String,
}

impl<'a> PartFiles<'a> {
    fn new(folder: &'a Path, input: Option<&Path>) -> Self {
        let name =
            input.and_then(Path::file_stem).map_or("policy".into(), |stem| stem.to_string_lossy().into());
        Self { folder, name }
    }

    fn path(&self, index: usize) -> PathBuf {
        self.folder.join(format!("{}.part-{}.json", self.name, index + 1))
    }

    /// The parts of an earlier run. A file with such a name that is not a policy is never replaced.
    fn read(&self, kind: Kind) -> Result<Vec<Policy<'static>>, Trouble> {
        let mut parts = Vec::new();
        for path in (0..).map(|index| self.path(index)).take_while(|path| path.exists()) {
            let part = hwpolicy::check_bytes(&read_file(&path)?, &Options::new().kind(kind))
                .into_owned()
                .into_result();
            parts.push(part.map_err(|_| Trouble::new(words::not_a_part(path.display())))?);
        }
        Ok(parts)
    }
}

fn split(
    shrunk: &Shrunk,
    files: &PartFiles<'_>,
    source: &Source<'_>,
    terminal: &mut Terminal,
) -> Result<Status, Trouble> {
    let previous = files.read(shrunk.policy().kind())?;
    let parts = match shrunk.split(&previous) {
        Ok(parts) => parts,
        Err(error) => {
            terminal.say(&words::error(error.in_lang(lang::current())));
            return Ok(Status::Findings);
        }
    };
    for (index, part) in parts.iter().enumerate() {
        let (path, bytes) = (files.path(index), source.encode(part.source()));
        if index < previous.len() {
            rewrite::replace(&path, None, &bytes)?
        } else {
            rewrite::create(&path, &bytes)?
        }
        terminal.say(&words::wrote_part(path.display(), part.size()));
    }
    for path in (parts.len()..previous.len()).map(|index| files.path(index)) {
        std::fs::remove_file(&path)
            .map_err(|error| Trouble::new(words::cannot_write(path.display(), error)))?;
        terminal.say(&words::removed_part(path.display()));
    }
    if parts.len() > 1 {
        terminal.note(&words::attach_together(parts.len()));
    }
    Ok(Status::Clean)
}
