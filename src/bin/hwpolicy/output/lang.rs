//! The language that this process speaks. It is global, as a locale is, so that no sentence needs it passed down.

use std::io::IsTerminal;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use hwpolicy::Lang;

/// A language, or `None` for `auto`.
#[derive(Clone, Copy)]
pub(crate) struct LangChoice(pub(crate) Option<Lang>);

static FLAG: OnceLock<LangChoice> = OnceLock::new();
static IS_CHINESE: AtomicBool = AtomicBool::new(false);

pub(crate) fn note_flag(flag: LangChoice) {
    FLAG.get_or_init(|| flag);
}

/// `--lang` wins over `hwpolicy.toml`, and `auto` goes by `locale`.
pub(crate) fn choose(configured: Option<LangChoice>, locale: Option<&str>) {
    let chosen = FLAG.get().copied().or(configured).and_then(|choice| choice.0);
    let is_local = || {
        locale.and_then(|it| it.split(['-', '_', '.']).next()).is_some_and(|it| it.eq_ignore_ascii_case("zh"))
    };
    IS_CHINESE.store(chosen.map_or_else(is_local, |lang| lang == Lang::Chinese), Ordering::Relaxed);
}

/// Only a terminal has the system's locale, so that a pipe reads the same everywhere.
pub(crate) fn choose_for_command(configured: Option<LangChoice>) {
    choose(configured, std::io::stdout().is_terminal().then(sys_locale::get_locale).flatten().as_deref());
}

pub(crate) fn is_chinese() -> bool {
    IS_CHINESE.load(Ordering::Relaxed)
}

pub(crate) fn current() -> Lang {
    if is_chinese() { Lang::Chinese } else { Lang::English }
}
