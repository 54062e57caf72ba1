//! The `hwpolicy` command: arguments, files, threads, output formats and exit status.
#![forbid(unsafe_code)]

mod commands;
mod files;
mod output;
mod server;

// For `say`.
use hwpolicy::Lang;

fn main() -> std::process::ExitCode {
    commands::run()
}
