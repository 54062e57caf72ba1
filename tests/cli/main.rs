//! Tests through the real binary.
#![cfg(feature = "cli")]

mod access;
mod adoption;
mod approved_gains;
mod audit;
mod check;
mod chinese;
mod config;
#[cfg(feature = "export")]
mod export;
mod formats;
mod manual;
mod questions;
mod review;
mod rewriting;
mod schema;
mod server;
mod shrinking;
#[path = "../support/snapshot.rs"]
mod snapshot;
mod spec;
#[cfg(feature = "export")]
mod stand_in;
mod terraform;
mod walking;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const CLEAN: &str = include_str!("../fixtures/ok/minimal.json");
const BROKEN: &str = include_str!("../fixtures/sample.json");
const WARNED: &str = include_str!("../fixtures/err/empty-array.json");

/// A temporary working folder.
struct Folder(tempfile::TempDir);

struct Run {
    arguments: String,
    status: i32,
    bytes: Vec<u8>,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text.as_bytes()));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, b"")
    }

    fn pipe(&self, arguments: &str, input: &[u8]) -> Run {
        run(self.0.path(), arguments, input)
    }
}

fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hwpolicy"));
    command
        .current_dir(folder)
        .args(arguments.split_whitespace())
        .env_remove("NO_COLOR")
        .env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run(folder: &Path, arguments: &str, input: &[u8]) -> Run {
    let mut child = command(folder, arguments).spawn().unwrap();
    // It may have ended without reading.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    Run {
        arguments: arguments.into(),
        status: output.status.code().unwrap(),
        bytes: output.stdout,
        stdout,
        stderr,
    }
}

impl Run {
    #[track_caller]
    fn expect(&self, status: i32, phrases: &[&str]) {
        let output = format!("{}{}", self.stdout, self.stderr);
        assert_eq!(self.status, status, "{}\n{output}", self.arguments);
        for phrase in phrases {
            assert!(output.contains(phrase), "no `{phrase}` in:\n{output}");
        }
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// `file code severity` for each diagnostic of `--format json`.
    fn findings(&self) -> Vec<String> {
        let words = |it: &serde_json::Value| {
            ["file", "code", "severity"].map(|field| it[field].as_str().unwrap().replace('\\', "/")).join(" ")
        };
        self.json()["diagnostics"].as_array().unwrap().iter().map(words).collect()
    }

    fn assert_snapshot(&self, name: &str) {
        let text = format!(
            "$ hwpolicy {}\nexit {}\n--- stdout\n{}--- stderr\n{}",
            self.arguments, self.status, self.stdout, self.stderr
        );
        snapshot::assert_snapshot("command", name, &text);
    }
}
