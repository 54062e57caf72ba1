//! Reads the W3C notation of `grammar.ebnf`, makes random sentences of it, and recognises sentences.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use fastrand::Rng;

pub(crate) enum Expression {
    Text(Vec<char>),
    Class { negated: bool, ranges: Vec<RangeInclusive<char>> },
    Rule(String),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat(Box<Expression>, RangeInclusive<usize>),
    Except(Box<Expression>, Box<Expression>),
}

pub(crate) struct Grammar(BTreeMap<String, Expression>);

impl Grammar {
    pub(crate) fn read(text: &str) -> Self {
        let mut tokens = tokens(text);
        let mut rules = BTreeMap::new();
        while let Some(name) = tokens.pop() {
            assert_eq!(tokens.pop().as_deref(), Some("::="), "after {name}");
            rules.insert(name, choice(&mut tokens));
        }
        Self(rules)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub(crate) fn rule(&self, name: &str) -> &Expression {
        &self.0[name]
    }

    pub(crate) fn sentence(&self, rule: &str, random: &mut Rng) -> String {
        self.generate(&self.0[rule], random)
    }

    pub(crate) fn accepts(&self, rule: &str, text: &str) -> bool {
        self.matches(&self.0[rule], text)
    }

    fn matches(&self, expression: &Expression, text: &str) -> bool {
        let text: Vec<char> = text.chars().collect();
        self.ends(expression, &text, [0].into()).contains(&text.len())
    }

    fn generate(&self, expression: &Expression, random: &mut Rng) -> String {
        match expression {
            Expression::Text(text) => text.iter().collect(),
            Expression::Class { negated: false, ranges } => {
                let range = ranges[random.usize(..ranges.len())].clone();
                random.char(range).into()
            }
            Expression::Class { .. } => {
                let candidates = "abcXYZ019 :/*?-_.,'{}[]é名😀"
                    .chars()
                    .map(String::from)
                    .filter(|c| self.matches(expression, c));
                random.choice(candidates.collect::<Vec<_>>()).unwrap()
            }
            Expression::Rule(name) => self.sentence(name, random),
            Expression::Sequence(parts) => parts.iter().map(|part| self.generate(part, random)).collect(),
            Expression::Choice(options) => self.generate(&options[random.usize(..options.len())], random),
            Expression::Repeat(part, count) => {
                let count = random.usize(*count.start()..=*count.end().min(&2));
                (0..count).map(|_| self.generate(part, random)).collect()
            }
            Expression::Except(wanted, unwanted) => std::iter::repeat_with(|| self.generate(wanted, random))
                .find(|text| !self.matches(unwanted, text))
                .unwrap(),
        }
    }

    /// Every offset at which a match can end that starts at one of `starts`.
    fn ends(&self, expression: &Expression, text: &[char], starts: BTreeSet<usize>) -> BTreeSet<usize> {
        match expression {
            _ if starts.is_empty() => starts,
            Expression::Text(wanted) => starts
                .iter()
                .filter(|&&at| text[at..].starts_with(wanted))
                .map(|at| at + wanted.len())
                .collect(),
            Expression::Class { negated, ranges } => {
                let fits = |c: &char| ranges.iter().any(|range| range.contains(c)) != *negated;
                starts.iter().filter(|&&at| text.get(at).is_some_and(fits)).map(|at| at + 1).collect()
            }
            Expression::Rule(name) => self.ends(&self.0[name], text, starts),
            Expression::Sequence(parts) => {
                parts.iter().fold(starts, |starts, part| self.ends(part, text, starts))
            }
            Expression::Choice(options) => {
                options.iter().flat_map(|option| self.ends(option, text, starts.clone())).collect()
            }
            Expression::Repeat(part, count) => {
                let mut all = if *count.start() == 0 { starts.clone() } else { BTreeSet::new() };
                let mut newest = starts;
                for _ in 0..*count.end() {
                    newest = &self.ends(part, text, newest) - &all;
                    if newest.is_empty() {
                        break;
                    }
                    all.extend(&newest);
                }
                all
            }
            Expression::Except(wanted, unwanted) => starts
                .iter()
                .flat_map(|&at| {
                    &self.ends(wanted, text, [at].into()) - &self.ends(unwanted, text, [at].into())
                })
                .collect(),
        }
    }
}

/// The tokens, last first.
fn tokens(mut text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let through = |end: &str| 1 + text[1..].find(end).unwrap() + end.len();
        let length = match first {
            '/' => through("*/"),
            '[' => through("]"),
            '\'' => through("'"),
            '"' => through("\""),
            ':' => "::=".len(),
            _ => text.find(|c: char| !c.is_alphanumeric() && !"_#".contains(c)).unwrap_or(text.len()).max(1),
        };
        tokens.extend((first != '/' && !first.is_whitespace()).then(|| text[..length].to_owned()));
        text = &text[length..];
    }
    tokens.reverse();
    tokens
}

fn eat(tokens: &mut Vec<String>, token: &str) -> bool {
    tokens.last().is_some_and(|next| next == token) && tokens.pop().is_some()
}

fn choice(tokens: &mut Vec<String>) -> Expression {
    let mut options = Vec::new();
    while options.is_empty() || eat(tokens, "|") {
        let mut parts = Vec::new();
        while !matches!(&tokens[..], [] | [_])
            && !matches!(&tokens[..], [.., after, next] if after == "::=" || next == "|" || next == ")")
        {
            let part = repeated(tokens);
            parts.push(if eat(tokens, "-") {
                Expression::Except(part.into(), repeated(tokens).into())
            } else {
                part
            });
        }
        // The file's very last token has nothing after it.
        parts.extend((tokens.len() == 1).then(|| repeated(tokens)));
        options.push(Expression::Sequence(parts));
    }
    Expression::Choice(options)
}

fn repeated(tokens: &mut Vec<String>) -> Expression {
    let token = tokens.pop().unwrap();
    let atom = match token.as_bytes()[0] {
        b'(' => (choice(tokens), assert!(eat(tokens, ")"))).0,
        b'\'' | b'"' => Expression::Text(token[1..token.len() - 1].chars().collect()),
        b'[' => class(&token[1..token.len() - 1]),
        b'#' => class(&token),
        _ => Expression::Rule(token),
    };
    match [("?", 0..=1), ("*", 0..=usize::MAX), ("+", 1..=usize::MAX)]
        .into_iter()
        .find(|(sign, _)| eat(tokens, sign))
    {
        Some((_, count)) => Expression::Repeat(atom.into(), count),
        None => atom,
    }
}

fn class(text: &str) -> Expression {
    fn character(rest: &mut &str) -> char {
        let Some(hex) = rest.strip_prefix("#x") else {
            let first = rest.chars().next().unwrap();
            *rest = &rest[1..];
            return first;
        };
        let digits;
        (digits, *rest) = hex.split_at(hex.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(hex.len()));
        char::from_u32(u32::from_str_radix(digits, 16).unwrap()).unwrap()
    }
    let mut rest = text.trim_start_matches('^');
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        let first = character(&mut rest);
        let is_range = rest.strip_prefix('-').map(|after| rest = after).is_some();
        ranges.push(first..=if is_range { character(&mut rest) } else { first });
    }
    Expression::Class { negated: text.starts_with('^'), ranges }
}
