//! Times hwpolicy and its peers, interleaved in one process on the same policies.
//!
//! With the arguments `only NAME ROUNDS` it runs one reader alone, for a profiler. With
//! `write FOLDER` it saves the policies, for `command.py`.

mod borrowed;
mod policies;

// The lexer is private, so its source is compiled in here.
#[allow(dead_code, unused_imports)]
#[path = "../src/text/mod.rs"]
mod text;
#[allow(dead_code)]
#[path = "../src/lexer"]
mod lexer {
    mod escape;
    pub mod token;
}

use std::hint::black_box;
use std::time::Instant;

use hwpolicy::{Kind, Layout, Options};

const SIZES: [usize; 4] = [300, 1000, 3000, 6000];
const LAYOUTS: [Layout; 2] = [Layout::Pretty, Layout::Minified];
/// Enough different text that no branch predictor learns it by heart.
const BYTES_PER_SET: usize = 300_000;
const ROUNDS: usize = 201;
const BASELINE: &str = "serde_json, borrowed structs";

type Reader = (&'static str, Box<dyn FnMut(&str)>);

fn readers(kind: Kind) -> Vec<Reader> {
    fn reader(name: &'static str, read: impl FnMut(&str) + 'static) -> Reader {
        (name, Box::new(read))
    }
    let options = if kind == Kind::Identity { Options::new() } else { Options::new().kind(kind) };
    // simd-json parses in place, so it must copy its input; its buffers are reused.
    let (mut copy, mut buffers) = (Vec::new(), simd_json::Buffers::default());
    let jsonc = (jsonc_parser::CollectOptions::default(), jsonc_parser::ParseOptions::default());
    vec![
        reader("parse", move |text| assert!(black_box(hwpolicy::parse_as(text, kind)).policy().is_some())),
        reader("check", move |text| assert!(black_box(hwpolicy::check(text, &options)).policy().is_some())),
        reader("lexer", |text| {
            _ = black_box(lexer::token::Lexer::new(text).fold(0, |sum, token| sum + token.span.end()))
        }),
        reader(BASELINE, |text| drop(black_box(serde_json::from_str::<borrowed::Policy>(text).unwrap()))),
        reader("serde_json, Value", |text| {
            drop(black_box(serde_json::from_str::<serde_json::Value>(text).unwrap()))
        }),
        reader("simd-json, borrowed structs", move |text| {
            text.as_bytes().clone_into(&mut copy);
            drop(black_box(
                simd_json::serde::from_slice_with_buffers::<borrowed::Policy>(&mut copy, &mut buffers)
                    .unwrap(),
            ));
        }),
        reader("sonic-rs, borrowed structs", |text| {
            drop(black_box(sonic_rs::from_str::<borrowed::Policy>(text).unwrap()))
        }),
        reader("sonic-rs, Value", |text| {
            drop(black_box(sonic_rs::from_str::<sonic_rs::Value>(text).unwrap()))
        }),
        reader("jsonc-parser", move |text| {
            drop(black_box(jsonc_parser::parse_to_ast(text, &jsonc.0, &jsonc.1).unwrap()))
        }),
    ]
}

fn main() {
    let mut random = fastrand::Rng::with_seed(1);
    let shapes: Vec<_> = LAYOUTS.into_iter().flat_map(|layout| SIZES.map(|size| (layout, size))).collect();
    let mut sets_of = |kind| -> Vec<Vec<String>> {
        let set = |&(layout, size)| {
            (0..BYTES_PER_SET / size).map(|_| policies::policy(&mut random, size, layout, kind)).collect()
        };
        shapes.iter().map(set).collect()
    };
    let sets = sets_of(Kind::Identity);
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => {
            compare(&shapes, &sets, Kind::Identity);
            [Kind::Classic, Kind::Bucket].into_iter().for_each(|kind| compare(&shapes, &sets_of(kind), kind));
        }
        ["only", name, rounds] => profile(
            rounds.parse().unwrap(),
            &mut readers(Kind::Identity)
                .into_iter()
                .find(|reader| reader.0.starts_with(name))
                .expect("a reader's name")
                .1,
            &sets,
        ),
        ["write", folder] => {
            let evenly = sets.iter().flat_map(|set| &set[..BYTES_PER_SET / SIZES[3]]);
            evenly
                .enumerate()
                .for_each(|(index, text)| std::fs::write(format!("{folder}/{index}.json"), text).unwrap());
        }
        _ => panic!("usage: peers [only NAME ROUNDS | write FOLDER]"),
    }
}

#[inline(never)]
fn profile(rounds: usize, read: &mut dyn FnMut(&str), sets: &[Vec<String>]) {
    (0..rounds).flat_map(|_| sets.iter().flatten()).for_each(|text| read(black_box(text)));
}

fn compare(shapes: &[(Layout, usize)], sets: &[Vec<String>], kind: Kind) {
    let mut readers = readers(kind);
    readers.retain(|(name, _)| kind == Kind::Identity || ["parse", "check", BASELINE].contains(name));
    let seconds: Vec<Vec<f64>> = sets.iter().map(|set| median_seconds(&mut readers, set)).collect();
    let baseline = readers.iter().position(|(name, _)| *name == BASELINE).unwrap();
    let row = |name: &str, unit: &str, value: &dyn Fn(usize) -> f64| {
        let values: Vec<f64> = (0..sets.len()).map(value).collect();
        let mean = values.iter().product::<f64>().powf(1.0 / values.len() as f64);
        let decimals = if unit.is_empty() { 0 } else { 2 };
        println!(
            "| {name} |{}",
            values
                .iter()
                .chain([&mean])
                .map(|value| format!(" {value:.decimals$}{unit} |"))
                .collect::<String>()
        );
    };
    println!(
        "\n| Speed, {kind} |{} Mean |",
        shapes.iter().map(|(layout, size)| format!(" {layout:?} {size} B |")).collect::<String>()
    );
    println!("|---|{}", "--:|".repeat(shapes.len() + 1));
    for (index, (name, _)) in readers.iter().enumerate() {
        row(name, "x", &|set| seconds[set][baseline] / seconds[set][index]);
    }
    row("time of check / time of parse", "x", &|set| seconds[set][1] / seconds[set][0]);
    row("parse, MB/s", "", &|set| {
        sets[set].iter().map(String::len).sum::<usize>() as f64 / seconds[set][0] / 1e6
    });
}

fn median_seconds(readers: &mut [Reader], set: &[String]) -> Vec<f64> {
    let mut samples = vec![Vec::new(); readers.len()];
    for _ in 0..ROUNDS {
        for ((_, read), samples) in readers.iter_mut().zip(&mut samples) {
            let start = Instant::now();
            set.iter().for_each(|text| read(black_box(text)));
            samples.push(start.elapsed().as_secs_f64());
        }
    }
    samples.iter_mut().map(|samples| *samples.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1).collect()
}
