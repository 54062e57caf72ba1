//! One mistake, one diagnostic: measured by damaging valid policies. `--nocapture` prints the figures.

use std::ops::Range;

use hwpolicy::{Diagnostic, Layout, LineIndex, Options};

use crate::{Fixture, errors};

const LANGUAGES: [&str; 3] = ["5.0", "classic", "bucket"];

/// Each valid fixture as it is written, in the canonical layout and minified.
fn valid_policies(language: &str) -> Vec<(String, Options)> {
    let in_three_layouts = |fixture: Fixture| {
        let formatted = [Layout::Pretty, Layout::Minified]
            .map(|layout| hwpolicy::format(fixture.text(), layout).unwrap());
        let mut texts: Vec<String> = formatted.into();
        texts.extend(Some(fixture.text().to_owned()).filter(|text| !texts.contains(text)));
        texts.into_iter().map(move |text| (text, fixture.options()))
    };
    let language_of =
        |fixture: &Fixture| LANGUAGES.into_iter().find(|it| fixture.name.ends_with(it)).unwrap_or("5.0");
    Fixture::all_in("ok")
        .into_iter()
        .filter(|it| language_of(it) == language)
        .flat_map(in_three_layouts)
        .collect()
}

/// The offsets of the brackets, commas, colons and quotes that are JSON's own.
fn punctuation(text: &str) -> Vec<usize> {
    let (mut in_string, mut escaped) = (false, false);
    let is_punctuation = |&(_, byte): &(usize, u8)| {
        let is_quote = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        in_string ^= is_quote;
        is_quote || (!in_string && b"{}[],:".contains(&byte))
    };
    text.bytes().enumerate().filter(is_punctuation).map(|(at, _)| at).collect()
}

fn damage(text: &str, at: usize, double: bool) -> String {
    [&text[..at], &text[at..=at].repeat(if double { 2 } else { 0 }), &text[at + 1..]].concat()
}

fn is_near(diagnostic: &Diagnostic, damaged: &str, at: usize) -> bool {
    let lines = LineIndex::new(damaged);
    let spans = diagnostic.related().iter().map(|related| related.span()).chain([diagnostic.span()]);
    spans
        .map(|span| lines.position(span.start()).line)
        .any(|line| line.abs_diff(lines.position(at).line) <= 1)
}

fn assert_rate(what: &str, misses: &[String], total: usize, least_percent: usize) {
    println!("{what}: {} of {total}", total - misses.len());
    assert!(
        (total - misses.len()) * 100 >= total * least_percent,
        "{}",
        misses[..misses.len().min(5)].join("\n")
    );
    misses.iter().take(20).for_each(|miss| println!("{miss}"));
}

#[test]
fn one_typo_gives_one_error_on_or_next_to_its_line() {
    LANGUAGES.into_iter().for_each(one_typo);
}

fn one_typo(language: &str) {
    let (mut total, mut misses) = (0, Vec::new());
    for (text, options) in valid_policies(language) {
        for (at, double) in punctuation(&text).into_iter().flat_map(|at| [(at, false), (at, true)]) {
            let damaged = damage(&text, at, double);
            let parsed = hwpolicy::check(&damaged, &options);
            total += 1;
            if !matches!(errors(&parsed)[..], [only] if is_near(only, &damaged, at)) {
                misses.push(parsed.render(&format!("damaged at {}", LineIndex::new(&damaged).position(at))));
            }
        }
    }
    assert_rate(&format!("{language}, one typo"), &misses, total, 99);
}

#[test]
fn typos_in_two_statements_give_two_errors() {
    LANGUAGES.into_iter().for_each(two_typos);
}

fn two_typos(language: &str) {
    let mut random = fastrand::Rng::with_seed(2);
    let (mut total, mut misses) = (0, Vec::new());
    for (text, options) in valid_policies(language) {
        let policy = hwpolicy::check(&text, &options).into_result().unwrap();
        let statements: Vec<Range<usize>> =
            policy.statements().map(|statement| statement.span().range()).collect();
        let marks = punctuation(&text);
        for pair in statements.windows(2).cycle().take(100) {
            let mut pick = |statement: &Range<usize>| {
                random.choice(marks.iter().filter(|at| statement.contains(at)).collect::<Vec<_>>()).unwrap()
            };
            let (first, second) = (*pick(&pair[0]), *pick(&pair[1]));
            let damaged = damage(&damage(&text, second, random.bool()), first, random.bool());
            let parsed = hwpolicy::check(&damaged, &options);
            total += 1;
            if errors(&parsed).len() != 2 {
                misses.push(format!(
                    "{}\n{}",
                    damaged.split_whitespace().collect::<String>(),
                    parsed.render("damaged")
                ));
            }
        }
    }
    assert_rate(&format!("{language}, two typos"), &misses, total, 97);
}

#[test]
fn a_policy_that_is_cut_off_anywhere_gives_one_error() {
    let text = include_str!("../fixtures/ok/read-logs.json").trim_end();
    for end in 1..text.len() {
        let parsed = hwpolicy::parse(&text[..end]);
        assert_eq!(errors(&parsed).len(), 1, "{}\n{}", &text[..end], parsed.render("cut"));
    }
}
