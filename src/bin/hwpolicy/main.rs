//! The `hwpolicy` command: arguments, files, threads, output formats and exit status.
#![forbid(unsafe_code)]

mod commands;
#[cfg(feature = "export")]
mod export;
mod files;
mod output;
mod server;

// The system's allocator takes a third of the time on large Terraform projects, and more as they grow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    commands::run()
}
