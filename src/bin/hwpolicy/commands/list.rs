//! `hwpolicy list`.

use super::Status;
use super::args::ListArgs;
use super::loading::Loader;
use crate::output::{Terminal, Trouble, list};

pub(super) fn run(args: &ListArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    let loaded = Loader::new(&args.access)?.stock(&args.paths, args.access.kind, terminal)?;
    list::print(&loaded.inventory, args.access.format, terminal);
    Ok(Status::Clean)
}
