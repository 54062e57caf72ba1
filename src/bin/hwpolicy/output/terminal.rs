//! Standard output and standard error: colour, closed pipes and progress.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use anstream::AutoStream;
use clap::ColorChoice;
use hwpolicy::printable;

use super::github::without_commands;
use super::{Trouble, words};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stream {
    Out,
    Err,
}

pub(crate) struct Terminal {
    out: BufWriter<Stdout>,
    color: ColorChoice,
    /// After a failure nothing more is written, but the work continues, so that the exit status is correct.
    failure: Option<io::Error>,
}

impl Terminal {
    pub(crate) fn new(color: ColorChoice) -> Self {
        Self { out: BufWriter::with_capacity(1 << 16, io::stdout()), color, failure: None }
    }

    pub(crate) fn has_color(&self, stream: Stream) -> bool {
        let detected = match stream {
            Stream::Out => AutoStream::choice(&io::stdout()),
            Stream::Err => AutoStream::choice(&io::stderr()),
        };
        match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            // Making the stream also switches ANSI escapes on in a Windows console.
            ColorChoice::Auto if detected == anstream::ColorChoice::Never => false,
            ColorChoice::Auto => {
                AutoStream::always(io::stdout()).current_choice() == anstream::ColorChoice::AlwaysAnsi
            }
        }
    }

    pub(crate) fn write(&mut self, stream: Stream, bytes: &[u8]) {
        match stream {
            _ if bytes.is_empty() || self.failure.is_some() => {}
            Stream::Out => self.failure = self.out.write_all(bytes).err(),
            Stream::Err => {
                self.flush();
                if self.failure.is_none() {
                    // There is nowhere left to report a failure of standard error.
                    let _ = io::stderr().write_all(bytes);
                }
            }
        }
    }

    /// A line for people, on standard error.
    pub(crate) fn say(&mut self, line: &str) {
        self.write(Stream::Err, format!("{}\n", without_commands(&printable(line))).as_bytes());
    }

    pub(crate) fn note(&mut self, line: &str) {
        self.say(&words::note(line));
    }

    pub(crate) fn trouble(&mut self, trouble: &Trouble) {
        self.flush();
        let _ = writeln!(io::stderr(), "{}", words::error(without_commands(&trouble.0)));
    }

    pub(crate) fn flush(&mut self) {
        if self.failure.is_none() {
            self.failure = self.out.flush().err();
        }
    }

    /// A closed pipe, such as one to `head`, is not an error.
    pub(crate) fn finish(&mut self) -> Result<(), Trouble> {
        self.flush();
        match &self.failure {
            Some(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Trouble::new(words::cannot_print(error)))
            }
            _ => Ok(()),
        }
    }
}

/// The number of terminal columns that a message of the command takes.
pub(crate) fn width_of(text: &str) -> usize {
    text.chars().map(|c| if c.is_ascii() { 1 } else { 2 }).sum()
}

/// A count on standard error, if that is a terminal and the work takes a while.
pub(crate) struct Progress {
    label: String,
    count: AtomicUsize,
    /// When to draw next, and how wide the line on the screen is.
    line: Option<Mutex<(Instant, usize)>>,
}

impl Progress {
    const INTERVAL: Duration = Duration::from_millis(200);

    /// `label` follows the count.
    pub(crate) fn new(label: String) -> Self {
        let line = io::stderr().is_terminal().then(|| Mutex::new((Instant::now() + Self::INTERVAL, 0)));
        Self { label, count: AtomicUsize::new(0), line }
    }

    pub(crate) fn tick(&self) {
        let Some(line) = &self.line else { return };
        let count = self.count.fetch_add(1, Ordering::Relaxed) + 1;
        if let Some(mut line) = line.try_lock().ok().filter(|line| line.0 <= Instant::now()) {
            let text = format!("{count} {}", self.label);
            let _ = write!(io::stderr(), "\r{text}");
            *line = (Instant::now() + Self::INTERVAL, width_of(&text));
        }
    }

    pub(crate) fn clear(&self) {
        if let Some(mut line) = self.line.as_ref().and_then(|line| line.lock().ok()).filter(|line| line.1 > 0)
        {
            let _ = write!(io::stderr(), "\r{}\r", " ".repeat(std::mem::take(&mut line.1)));
        }
    }
}
