//! `hwpolicy parse`.

use super::Status;
use super::args::ParseArgs;
use crate::files::config::Config;
use crate::files::inputs::Input;
use crate::files::settings::Settings;
use crate::output::{Stream, Terminal, Trouble, json};

pub(super) fn run(args: &ParseArgs, terminal: &mut Terminal) -> Result<Status, Trouble> {
    let settings = Settings::new(&args.rules, Config::load(&args.config)?)?;
    let input = Input::named(&args.file);
    let bytes = input.read()?;
    let parsed = hwpolicy::check_bytes(&bytes, &settings.options(input.file()));
    terminal.write(Stream::Out, &[&json::to_bytes(&parsed)[..], b"\n"].concat());
    Ok(if parsed.has_errors() { Status::Findings } else { Status::Clean })
}
