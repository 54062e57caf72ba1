//! `hwpolicy check`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use hwpolicy::hosts::{Document, FileReport, Files, Modules, Report, Selection};
use hwpolicy::{Applicability, Level, Severity, Source};

use super::args::CheckArgs;
use super::baseline::Baseline;
use super::{Status, batch, check_rules};
use crate::files::config::Config;
use crate::files::inputs::{self, Input, Remarks};
use crate::files::project::Workspace;
use crate::files::rewrite;
use crate::files::settings::Settings;
use crate::output::{self, Fixing, Format, Printer, Stream, Style, Summary, Terminal, Trouble, words};

/// The result of checking one input.
#[derive(Default)]
struct CheckedFile {
    /// A diff, or the fixed text of standard input.
    text: Vec<u8>,
    /// The name of the file, if it was changed.
    changed: Option<String>,
    findings: Vec<u8>,
    summary: Summary,
    trouble: Option<Trouble>,
}

enum Task<'a> {
    /// A file that is read by itself.
    Alone(&'a Input),
    /// A file that is read as a part of modules, with the path to show for it.
    InModules(&'a Path, Option<&'a FileReport<'a>>),
}

pub(super) fn run(args: &CheckArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    let settings = Settings::new(&args.rules, Config::load(&args.search.config)?)?;
    let config = &settings.config;
    let fixing = args.fixing();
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

    let (workspace, Remarks { troubles, notes, omissions, unread_documents }) =
        Workspace::open(&args.paths, &args.search, &args.variables, &settings)?;
    for note in &notes {
        terminal.note(note);
    }
    let terraform_files = workspace.terraform_files();
    let mut modules = workspace.modules(&workspace.disk, &terraform_files)?;
    let baseline = args
        .since
        .as_deref()
        .map(|revision| Baseline::new(revision, &args.search, &workspace, &terraform_files))
        .transpose()?;
    let job = Job { args, settings: &settings, style, baseline };
    let mut printer = Printer::start(args.format, stream, terminal);
    for trouble in troubles {
        printer.trouble(terminal, trouble);
    }
    let mut deliver = |terminal: &mut Terminal, outcome: CheckedFile| {
        terminal.write(Stream::Out, &outcome.text);
        if let Some(name) = &outcome.changed {
            terminal.say(&words::fixed(name));
        }
        printer.file(terminal, &outcome.findings, &outcome.summary);
        if let Some(trouble) = outcome.trouble {
            printer.trouble(terminal, trouble);
        }
    };
    if fixing != Fixing::Off {
        for outcome in job.fix_modules(&mut modules, &workspace, &terraform_files) {
            deliver(terminal, outcome);
        }
    }
    let reports = modules.check(&|path| settings.options(Some(path)));
    let work = |task: &Task| match *task {
        Task::Alone(input) => job.check(input).unwrap_or_else(CheckedFile::of_trouble),
        Task::InModules(path, Some(report)) => job.outcome(Some(path), report.text, &report.report, true),
        Task::InModules(path, None) => job.outcome(Some(path), "", &Report::default(), true),
    };
    batch::run(&tasks(&workspace.inputs, &modules, &reports), terminal, work, &mut deliver);
    for outcome in job.check_rules(&workspace) {
        deliver(terminal, outcome);
    }
    let summary = printer.finish(terminal);
    let is_for_people = matches!(args.format, Format::Human | Format::Short | Format::Github);
    if is_for_people || summary.policies == 0 {
        terminal.say(&summary.in_words(fixing));
    }
    if summary.policies == 0 {
        for note in omissions
            .into_iter()
            .chain(unread_documents)
            .chain((summary.skipped > 0).then(words::skipped_because))
        {
            terminal.note(&note);
        }
    }
    Ok(match summary.most_severe() {
        _ if summary.troubles > 0 => Status::Trouble,
        Some(severity) if severity >= args.fail_on.or(config.fail_on).unwrap_or(Severity::Error) => {
            Status::Findings
        }
        _ => Status::Clean,
    })
}

/// The tasks for the inputs, in their order, followed by those for other files that contain text of their policies.
fn tasks<'a>(inputs: &'a [Input], modules: &Modules, reports: &'a [FileReport<'a>]) -> Vec<Task<'a>> {
    let mut left: HashMap<&Path, &FileReport> = reports.iter().map(|report| (report.path, report)).collect();
    let task = |input: &'a Input| match input.file() {
        // A module file that was not read cannot have findings.
        Some(file) if Selection::belongs_to_a_module(file) || modules.takes(file) => {
            Task::InModules(file, modules.path_of(file).and_then(|path| left.remove(path)))
        }
        _ => Task::Alone(input),
    };
    let mut tasks: Vec<_> = inputs.iter().map(task).collect();
    let others = reports.iter().filter(|report| left.contains_key(report.path));
    tasks.extend(others.map(|report| Task::InModules(report.path, Some(report))));
    tasks
}

impl CheckedFile {
    fn of_trouble(trouble: Trouble) -> Self {
        Self { trouble: Some(trouble), ..Self::default() }
    }
}

struct Job<'a> {
    args: &'a CheckArgs,
    settings: &'a Settings<'a>,
    style: Style,
    baseline: Option<Baseline>,
}

impl Job<'_> {
    fn outcome(&self, path: Option<&Path>, text: &str, report: &Report, is_fixable: bool) -> CheckedFile {
        let only_new =
            self.baseline.as_ref().zip(path).map(|(baseline, path)| baseline.only_new(path, text, report));
        let report = only_new.as_ref().unwrap_or(report);
        let findings = output::findings(path, text, report, self.style);
        CheckedFile { findings, summary: Summary::of(report, is_fixable), ..CheckedFile::default() }
    }

    fn check_rules(&self, workspace: &Workspace<'_>) -> Vec<CheckedFile> {
        if self.settings.config.account.rules.is_empty() {
            return Vec::new();
        }

        // A file that cannot be read has been reported already.
        let files = workspace
            .inputs
            .iter()
            .filter(|input| !input.is_stdin)
            .filter_map(|input| workspace.library_input(input).ok());
        let project = match workspace.project_in(&workspace.disk, files.collect()) {
            Ok(project) => project,
            Err(trouble) => return vec![CheckedFile::of_trouble(trouble)],
        };
        let is_new = |finding: &_| self.baseline.as_ref().is_none_or(|baseline| baseline.is_new(finding));
        let outcome = |file: check_rules::RuleReport| {
            let mut summary = Summary::of(&file.report, false);
            summary.files = 0;
            CheckedFile {
                findings: output::findings(Some(&file.path), &file.text, &file.report, self.style),
                summary,
                ..CheckedFile::default()
            }
        };
        check_rules::reports(&project, self.settings, &self.args.paths, is_new)
            .into_iter()
            .map(outcome)
            .collect()
    }

    fn most_risk(&self) -> Applicability {
        if self.args.unsafe_fixes { Applicability::Unsafe } else { Applicability::Safe }
    }

    /// Changes only files that are inputs or lie in a checked folder, and then reads the modules again.
    fn fix_modules(
        &self,
        modules: &mut Modules,
        workspace: &Workspace<'_>,
        files: &[&Path],
    ) -> Vec<CheckedFile> {
        let Workspace { inputs, disk, .. } = workspace;
        let named = inputs
            .iter()
            .filter(|input| input.fence.is_none())
            .filter_map(|input| disk.real_path(input.file()?));
        let mut fences: Vec<PathBuf> =
            inputs.iter().filter_map(|input| Some(input.fence.as_deref()?.into())).chain(named).collect();
        fences.dedup();
        let may_change = |path: &Path| {
            let is_wanted = !self.settings.config.excludes(path, false)
                || inputs.iter().any(|input| input.file() == Some(path));
            is_wanted
                && disk.real_path(path).is_some_and(|real| fences.iter().any(|fence| real.starts_with(fence)))
        };
        let apply = |(path, text, fixes): (PathBuf, String, usize)| {
            let name = output::name_of(Some(&path));
            let old = disk.read(&path).unwrap_or_default();
            let source = Source::from_bytes(&old);
            let mut outcome = CheckedFile::default();
            if self.args.diff {
                outcome.text = rewrite::diff(&name, source.text().unwrap_or_default(), &text).into_bytes();
            } else if let Err(trouble) = rewrite::replace(&path, None, &source.encode(&text)) {
                return CheckedFile::of_trouble(trouble);
            } else {
                outcome.changed = Some(name);
            }
            outcome.summary.fixes = fixes;
            outcome
        };
        let changes =
            modules.fix(disk, &|path| self.settings.options(Some(path)), self.most_risk(), &may_change);
        let mut outcomes: Vec<_> = changes.into_iter().map(apply).collect();
        if outcomes.iter().any(|outcome| outcome.changed.is_some()) {
            match workspace.modules(disk, files) {
                Ok(fixed) => *modules = fixed,
                Err(trouble) => outcomes.push(CheckedFile::of_trouble(trouble)),
            }
        }
        outcomes
    }

    /// Fixes the input if that was asked for, and reports on the resulting text.
    fn check(&self, input: &Input) -> Result<CheckedFile, Trouble> {
        let bytes = input.read()?;
        let source = Source::from_bytes(&bytes);
        let options = self.settings.options(input.path.as_deref());
        let document = input.document(&source, &options);
        let mut outcome = CheckedFile::default();
        let (new_bytes, fixes) = match self.args.fixing() {
            Fixing::Off => (None, 0),
            _ => self.fix(input, &source, &document, &mut outcome),
        };
        let new_source = new_bytes.as_deref().map(Source::from_bytes);
        let document = new_source.as_ref().map_or(document, |source| input.document(source, &options));
        let CheckedFile { findings, summary, .. } =
            self.outcome(input.path.as_deref(), document.source(), &document.check(), document.is_fixable());
        outcome.findings = findings;
        outcome.summary = summary;
        outcome.summary.files = usize::from(!document.is_skipped());
        outcome.summary.fixes = fixes;
        if self.args.fixing() == Fixing::Applied && input.is_stdin {
            outcome.text = new_bytes.as_ref().unwrap_or(&bytes).clone();
        }
        Ok(outcome)
    }

    /// Returns the new bytes if the input was changed, and the number of fixes that were applied or shown.
    fn fix(
        &self,
        input: &Input,
        source: &Source,
        document: &Document,
        outcome: &mut CheckedFile,
    ) -> (Option<Vec<u8>>, usize) {
        let fixed = document.fix(self.most_risk());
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
