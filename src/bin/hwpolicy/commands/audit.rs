//! `hwpolicy audit`.

use hwpolicy::Options;
use hwpolicy::hosts::{Coverage, Snapshot};
use hwpolicy::questions::audit;

use super::Status;
use super::args::AuditArgs;
use super::loading::{Loader, require_stdin_once};
use crate::output::audit::document;
use crate::output::{Stream, Terminal, Trouble, lang};

pub(super) fn run(args: &AuditArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    require_stdin_once(args.paths.iter().chain(&args.limit))?;
    let loader = Loader::new(&args.search, &args.variables)?;
    let snapshot = loader.load(&args.paths, None, &[Coverage::EveryDeployment], terminal)?.remove(0);
    let limits: Vec<Snapshot> =
        args.limit.iter().map(|path| loader.policies(path, None, terminal)).collect::<Result<_, _>>()?;
    let options = Options::new().lang(lang::current());
    let report =
        audit(&snapshot, &loader.config.account.rules, &limits.iter().collect::<Vec<_>>(), &options)?;
    terminal.write(Stream::Out, &document(&report, args.format));
    Ok(Status::Clean)
}
