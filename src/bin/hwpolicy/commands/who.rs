//! `hwpolicy who`.

use hwpolicy::access::Request;
use hwpolicy::hosts::{Coverage, Snapshot};
use hwpolicy::questions::{Who, who};

use super::Status;
use super::args::WhoArgs;
use super::loading::{Loader, no_such_holder, require_stdin_once};
use crate::output::who::print;
use crate::output::{Terminal, Trouble, lang};

pub(super) fn run(args: &WhoArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    require_stdin_once(args.paths.iter().chain(&args.limit))?;
    let loader = Loader::new(&args.search, &args.variables)?;
    let snapshot = loader.load(&args.paths, None, &[Coverage::EveryDeployment], terminal)?.remove(0);
    let limits = args
        .limit
        .iter()
        .map(|path| loader.policies(path, None, terminal))
        .collect::<Result<Vec<Snapshot>, _>>()?;
    let question = match &args.action {
        Some(action) => Who::Can(args.resource.iter().fold(Request::new(action), Request::on)),
        None if args.admin => Who::Administers,
        None => Who::Everyone,
    };
    let mut roster = who(&snapshot, &question, &limits.iter().collect::<Vec<_>>(), lang::current())?;
    if let Some(name) = &args.holder {
        roster.principals.retain(|holder| holder.name == *name);
        let known = snapshot.principal_names();
        if roster.principals.is_empty() && name != "anyone" && !known.contains(name) {
            return Err(no_such_holder(name, &known));
        }
    }
    print(&roster, &question, &snapshot, args.format, terminal);
    Ok(Status::Clean)
}
