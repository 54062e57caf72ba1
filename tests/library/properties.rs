//! The invariants, on seeded random input.

use fastrand::Rng;

use crate::{Fixture, invariants};

#[rustfmt::skip]
const SCRAPS: &[&str] = &[
    "{", "}", "[", "]", ",", ":", "\"", "\"", "\\", "\\u", "\\ud83d", "\\\"", "'", "“", "”", "，", "：", "【", "；", "\n", "\r", " ",
    "\t", "\0", "\u{1b}", "\u{a0}", "\u{200b}", "\u{202e}", "\u{feff}", "//", "/*", "*/", "#", "```", "${", "*", "?", "<a>", "-", ".",
    "0", "1e5", "true", "null", "名", "😀", "a:b:c", "\"Effect\"", "\"Action\":", "\"Statement\":", "\"Condition\":{",
];

fn mutate(bytes: &mut Vec<u8>, random: &mut Rng) {
    let start = random.usize(..=bytes.len());
    let end = (start + random.usize(..4).pow(2)).min(bytes.len());
    let replacement = match random.u8(..10) {
        0 => vec![random.u8(..)],
        1 => bytes[start..end].repeat(2),
        2..5 => Vec::new(),
        _ => random.choice(SCRAPS).unwrap().as_bytes().to_vec(),
    };
    bytes.splice(start..end, replacement);
}

fn random_json(random: &mut Rng, depth: usize) -> String {
    let scalars = [
        "0",
        "-0.5",
        "1E+2",
        "true",
        "null",
        r#""""#,
        r#""Effect""#,
        r#""a\u00e9\n""#,
        r#""\ud83d\ude00“,”""#,
    ];
    let keys = [
        r#""a""#,
        r#""Version""#,
        r#""Statement""#,
        r#""Action""#,
        r#""Condition""#,
        r#""Bool""#,
        r#""Principal""#,
    ];
    let length = 0..random.usize(..4);
    match random.u8(..3) {
        0 if depth > 0 => {
            format!("[{}]", length.map(|_| random_json(random, depth - 1)).collect::<Vec<_>>().join(" ,"))
        }
        1 if depth > 0 => {
            let members: Vec<_> = length
                .map(|_| format!("{}:{}", random.choice(keys).unwrap(), random_json(random, depth - 1)))
                .collect();
            format!("{{{}}}", members.join(",\n"))
        }
        _ => random.choice(scalars).unwrap().into(),
    }
}

#[test]
fn on_mutated_policies() {
    let mut random = Rng::with_seed(3);
    for fixture in
        ["ok", "err", "containers"].into_iter().flat_map(Fixture::all_in).filter(|it| it.bytes.len() < 900)
    {
        for _ in 0..12 {
            let mut bytes = fixture.bytes.clone();
            (0..random.usize(1..4)).for_each(|_| mutate(&mut bytes, &mut random));
            invariants::hold_for(&bytes);
        }
    }
}

#[test]
fn on_random_and_mutated_json() {
    let mut random = Rng::with_seed(4);
    for _ in 0..2000 {
        let mut bytes = random_json(&mut random, 4).into_bytes();
        (0..random.usize(..3)).for_each(|_| mutate(&mut bytes, &mut random));
        invariants::hold_for(&bytes);
    }
}

#[test]
fn on_arbitrary_bytes_and_scraps() {
    let mut random = Rng::with_seed(5);
    for _ in 0..1500 {
        let length = 0..random.usize(..14);
        invariants::hold_for(&length.clone().map(|_| random.u8(..)).collect::<Vec<_>>());
        invariants::hold_for(length.map(|_| *random.choice(SCRAPS).unwrap()).collect::<String>().as_bytes());
    }
}

#[test]
fn on_mutated_hosts() {
    let mut random = Rng::with_seed(6);
    for fixture in Fixture::all_in("hosts") {
        for _ in 0..50 {
            let mut bytes = fixture.bytes.clone();
            (0..random.usize(1..4)).for_each(|_| mutate(&mut bytes, &mut random));
            invariants::hold_for_hosts(&bytes);
        }
    }
}
