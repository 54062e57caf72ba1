//! The names that flags and `hwpolicy.toml` share.

use std::ffi::OsStr;

use clap::Arg;
use clap::builder::{PossibleValue, TypedValueParser};
use clap::error::ErrorKind;
use hwpolicy::questions::Expectation;
use hwpolicy::{Code, Kind, Lang, Level, Severity, printable};

use crate::output::lang::LangChoice;
use crate::output::words;

/// A kind, or `None` for `auto`.
#[derive(Clone, Copy)]
pub(crate) struct KindChoice(pub(crate) Option<Kind>);

/// A value that flags and hwpolicy.toml choose by name.
pub(crate) trait Choice: Copy + Send + Sync + 'static {
    const NOUN: fn() -> String;

    fn choices() -> Vec<(&'static str, Self)>;

    fn named(name: &str) -> Result<Self, String> {
        let choices = Self::choices();
        choices.iter().find(|(its_name, _)| *its_name == name).map(|&(_, choice)| choice).ok_or_else(|| {
            let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
            let likeness = |known: &&str| (strsim::jaro_winkler(&name.to_lowercase(), known) * 1000.0) as u32;
            let hint = match names.iter().copied().max_by_key(likeness).filter(|known| likeness(known) > 750)
            {
                Some(meant) => words::did_you_mean(meant),
                None if names.len() < 10 => words::one_of(names.join(&words::comma())),
                None => words::explain_lists_them(),
            };
            words::not_a_choice(printable(name), Self::NOUN(), hint)
        })
    }
}

impl Choice for Code {
    const NOUN: fn() -> String = words::code;

    fn choices() -> Vec<(&'static str, Self)> {
        Code::ALL.iter().map(|&code| (code.name(), code)).collect()
    }
}

impl Choice for KindChoice {
    const NOUN: fn() -> String = words::kind;

    fn choices() -> Vec<(&'static str, Self)> {
        [("auto", Self(None))]
            .into_iter()
            .chain(Kind::ALL.iter().map(|&kind| (kind.name(), Self(Some(kind)))))
            .collect()
    }
}

impl Choice for LangChoice {
    const NOUN: fn() -> String = words::language;

    fn choices() -> Vec<(&'static str, Self)> {
        vec![("auto", Self(None)), ("en", Self(Some(Lang::English))), ("zh", Self(Some(Lang::Chinese)))]
    }
}

impl Choice for Severity {
    const NOUN: fn() -> String = words::severity;

    fn choices() -> Vec<(&'static str, Self)> {
        [Self::Error, Self::SecurityWarning, Self::Warning, Self::Suggestion]
            .map(|choice| (choice.name(), choice))
            .into()
    }
}

impl Choice for Level {
    const NOUN: fn() -> String = words::level;

    fn choices() -> Vec<(&'static str, Self)> {
        vec![("allow", Self::Allow), ("warn", Self::Warn), ("deny", Self::Deny)]
    }
}

impl Choice for Expectation {
    const NOUN: fn() -> String = words::expectation;

    fn choices() -> Vec<(&'static str, Self)> {
        Self::ALL.iter().map(|&choice| (choice.name(), choice)).collect()
    }
}

/// Parses a [`Choice`], and offers its names to help and completions.
#[derive(Clone)]
pub(crate) struct Named<T>(std::marker::PhantomData<T>);

impl<T> Named<T> {
    pub(crate) fn new() -> Self {
        Self(std::marker::PhantomData)
    }
}

impl<T: Choice> TypedValueParser for Named<T> {
    type Value = T;

    fn parse_ref(&self, command: &clap::Command, _: Option<&Arg>, value: &OsStr) -> Result<T, clap::Error> {
        T::named(&value.to_string_lossy())
            .map_err(|message| command.clone().error(ErrorKind::InvalidValue, message))
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(T::choices().into_iter().map(|(name, _)| PossibleValue::new(name))))
    }
}
