//! The `hwpolicy` command: arguments, files, threads, output formats and exit status.
#![forbid(unsafe_code)]

mod commands;
mod files;
mod output;
mod server;

fn main() -> std::process::ExitCode {
    commands::run()
}
