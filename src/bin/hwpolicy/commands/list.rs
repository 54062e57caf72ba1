//! `hwpolicy list`.

use hwpolicy::hosts::Coverage;

use super::Status;
use super::args::ListArgs;
use super::loading::Loader;
use crate::output::{Terminal, Trouble, list};

pub(super) fn run(args: &ListArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    let loader = Loader::new(&args.access.search, &args.access.variables)?;
    let snapshots = loader.load(&args.paths, args.access.kind, &[Coverage::Defaults], terminal)?;
    list::print(&snapshots[0], args.access.format, terminal);
    Ok(Status::Clean)
}
