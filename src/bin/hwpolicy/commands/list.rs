//! `hwpolicy list`.

use super::Status;
use super::args::ListArgs;
use super::loading::Loader;
use crate::output::{Terminal, Trouble, list};

pub(super) fn run(args: &ListArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    let inventory = Loader::new(&args.access)?.inventory(&args.paths, args.access.kind, terminal)?;
    list::print(inventory, args.access.format, terminal);
    Ok(Status::Clean)
}
