//! The user's own git, which is only read from.

use std::ffi::OsStr;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::Mutex;

use hwpolicy::MAX_INPUT_BYTES;
use hwpolicy::review::Both;

use crate::output::{Trouble, words};

pub(super) struct Git {
    /// The top of the work tree, relative to the working folder.
    pub(super) top: PathBuf,
    /// The working folder, relative to the top.
    pub(super) prefix: PathBuf,
    /// One `git cat-file` process, which is started when it is first needed.
    reader: Mutex<Option<(Child, BufReader<ChildStdout>)>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Absent,
    File,
    Link,
    Submodule,
}

/// A path that may differ between a commit and the work tree, with its mode and object on each side.
pub(super) struct Difference {
    pub(super) path: PathBuf,
    pub(super) sides: Both<(Mode, String)>,
}

fn command(folder: &Path) -> Command {
    let mut command = Command::new("git");
    // Without this, git may refresh the index.
    command.current_dir(Path::new(".").join(folder)).env("GIT_OPTIONAL_LOCKS", "0").stdin(Stdio::null());
    command
}

fn fields(output: &[u8]) -> impl Iterator<Item = &[u8]> {
    output.split(|&byte| byte == 0).filter(|field| !field.is_empty())
}

fn path_of(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    OsStr::new(&*String::from_utf8_lossy(bytes)).into()
}

impl Git {
    /// The repository of the working folder.
    pub(super) fn open() -> Result<Self, Trouble> {
        let asked = command(Path::new(""))
            .args(["rev-parse", "--is-inside-work-tree", "--show-cdup", "--show-prefix"])
            .output();
        let output = asked.map_err(|error| Trouble::new(words::no_git(error)))?;
        match output.stdout.split(|&byte| byte == b'\n').collect::<Vec<_>>()[..] {
            [b"true", top, prefix, ..] => {
                Ok(Self { top: path_of(top), prefix: path_of(prefix), reader: Mutex::default() })
            }
            _ => Err(Trouble::new(words::no_repository(first_line(&output.stderr)))),
        }
    }

    fn run(&self, arguments: &[&str]) -> Result<Vec<u8>, Trouble> {
        let output = command(&self.top)
            .args(arguments)
            .output()
            .map_err(|error| Trouble::new(words::no_git(error)))?;
        if output.status.success() {
            Ok(output.stdout)
        } else {
            Err(Trouble::new(words::git_failed(arguments[0], first_line(&output.stderr))))
        }
    }

    fn line(&self, arguments: &[&str]) -> Option<String> {
        self.run(arguments).ok().map(|output| first_line(&output))
    }

    fn commit(&self, name: &str) -> Option<String> {
        self.line(&["rev-parse", "--verify", "--quiet", &format!("{name}^{{commit}}")])
            .filter(|_| !name.starts_with('-'))
    }

    /// `HEAD`, or its merge base with `since`. Before the first commit it is the empty tree.
    pub(super) fn base(&self, since: Option<&str>) -> Result<String, Trouble> {
        let Some(since) = since else {
            let empty =
                || self.run(&["hash-object", "-t", "tree", "--stdin"]).map(|output| first_line(&output));
            return self.commit("HEAD").map_or_else(empty, Ok);
        };
        let commit = self.commit(since);
        commit.as_ref().and_then(|commit| self.line(&["merge-base", commit, "HEAD"])).ok_or_else(|| {
            let is_shallow = self.line(&["rev-parse", "--is-shallow-repository"]).as_deref() == Some("true");
            let branch = since
                .strip_prefix("origin/")
                .map(|name| format!(" origin {name}:refs/remotes/origin/{name}"));
            Trouble::new(match (is_shallow, commit) {
                (true, _) => words::shallow_clone(since, branch.unwrap_or_default()),
                (false, None) => words::no_revision(since),
                (false, Some(_)) => words::no_merge_base(since),
            })
        })
    }

    pub(super) fn tracked(&self) -> Result<Vec<(PathBuf, Mode)>, Trouble> {
        let entry = |field: &[u8]| {
            let tab = field.iter().position(|&byte| byte == b'\t')?;
            Some((path_of(&field[tab + 1..]), Mode::of(field)))
        };
        Ok(fields(&self.run(&["ls-files", "-z", "--stage"])?).filter_map(entry).collect())
    }

    /// Lists the untracked files. With `follows_rules`, ignored files are left out, but every `.gitignore` itself is
    /// listed.
    pub(super) fn untracked(&self, follows_rules: bool) -> Result<Vec<PathBuf>, Trouble> {
        let own = self
            .line(&["rev-parse", "--git-path", "info/exclude"])
            .filter(|path| self.top.join(path).is_file());
        let own = own.map(|file| format!("--exclude-from={file}"));
        let mut arguments =
            vec!["ls-files", "-z", "--others", "--exclude=.terraform/", "--exclude=!.gitignore"];
        arguments.extend(own.as_deref());
        if follows_rules {
            arguments.push("--exclude-per-directory=.gitignore");
        }
        Ok(fields(&self.run(&arguments)?).map(path_of).collect())
    }

    pub(super) fn differences(&self, base: &str) -> Result<Vec<Difference>, Trouble> {
        let output = self.run(&[
            "diff-index",
            "-z",
            "--raw",
            "--no-renames",
            "--no-abbrev",
            "--ignore-submodules=none",
            base,
            "--",
        ])?;
        let difference = |pair: &[&[u8]]| {
            let head = String::from_utf8_lossy(pair[0]);
            let words: Vec<&str> = head.trim_start_matches(':').split(' ').collect();
            let side = |index: usize| {
                Some((Mode::of(words.get(index)?.as_bytes()), words.get(index + 2)?.to_string()))
            };
            Some(Difference { path: path_of(pair[1]), sides: Both { old: side(0)?, new: side(1)? } })
        };
        Ok(fields(&output).collect::<Vec<_>>().chunks_exact(2).filter_map(difference).collect())
    }

    /// Reads a blob up to one byte past the size limit, as for a file.
    pub(super) fn blob(&self, object: &str) -> io::Result<Vec<u8>> {
        let broken = || io::Error::other(words::git_failed("cat-file", object));
        let mut reader = self.reader.lock().map_err(|_| broken())?;
        if reader.is_none() {
            let mut child = command(&self.top)
                .args(["cat-file", "--batch"])
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .spawn()?;
            *reader = child.stdout.take().map(|output| (child, BufReader::new(output)));
        }
        let (child, output) = reader.as_mut().ok_or_else(broken)?;
        child.stdin.as_mut().ok_or_else(broken)?.write_all(format!("{object}\n").as_bytes())?;
        let mut head = String::new();
        let mut bytes = Vec::new();
        output.read_line(&mut head)?;
        let size: u64 =
            head.split_whitespace().nth(2).and_then(|size| size.parse().ok()).ok_or_else(broken)?;
        let kept = size.min(MAX_INPUT_BYTES as u64 + 1);
        output.take(kept).read_to_end(&mut bytes)?;
        io::copy(&mut output.take(size - kept + 1), &mut io::sink())?;
        if bytes.len() as u64 == kept { Ok(bytes) } else { Err(broken()) }
    }
}

impl Drop for Git {
    fn drop(&mut self) {
        if let Ok(Some((child, _))) = self.reader.get_mut() {
            // Waiting closes the child's input, which makes it exit.
            let _ = child.wait();
        }
    }
}

impl Mode {
    fn of(octal: &[u8]) -> Self {
        match octal {
            [b'0', ..] => Self::Absent,
            [b'1', b'2', ..] => Self::Link,
            [b'1', b'6', ..] => Self::Submodule,
            _ => Self::File,
        }
    }
}

fn first_line(output: &[u8]) -> String {
    String::from_utf8_lossy(output).lines().next().unwrap_or_default().trim().into()
}
