//! Works on inputs in parallel and hands the results over in order.

use rayon::prelude::*;

use crate::output::{Progress, Terminal, words};

/// Only this many results wait in memory at a time.
const CHUNK: usize = 512;

pub(crate) fn run<I: Sync, T: Send>(
    inputs: &[I],
    terminal: &mut Terminal,
    work: impl Fn(&I) -> T + Sync,
    mut deliver: impl FnMut(&mut Terminal, T),
) {
    if let [only] = inputs {
        // Starting threads would take longer than the work.
        return deliver(terminal, work(only));
    }
    let progress = Progress::new(words::progress_of(inputs.len()));
    for chunk in inputs.chunks(CHUNK) {
        let results: Vec<T> = chunk.par_iter().map(&work).inspect(|_| progress.tick()).collect();
        progress.clear();
        for result in results {
            deliver(terminal, result);
        }
        terminal.flush();
    }
}
