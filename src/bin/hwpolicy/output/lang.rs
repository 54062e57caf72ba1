//! The language of the output. Like a locale, it is global, so that it need not be passed to every message.

use std::cell::Cell;
use std::io::IsTerminal;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use hwpolicy::Lang;

/// A language, or `None` for `auto`.
#[derive(Clone, Copy)]
pub(crate) struct LangChoice(pub(crate) Option<Lang>);

static FLAG: OnceLock<LangChoice> = OnceLock::new();
static IS_CHINESE: AtomicBool = AtomicBool::new(false);

thread_local!(static IS_CHINESE_HERE: Cell<Option<bool>> = const { Cell::new(None) });

pub(crate) fn note_flag(flag: LangChoice) {
    FLAG.get_or_init(|| flag);
}

/// `--lang` overrides `hwpolicy.toml`, and `auto` follows `locale`.
fn wants_chinese(configured: Option<LangChoice>, locale: Option<&str>) -> bool {
    let chosen = FLAG.get().copied().or(configured).and_then(|choice| choice.0);
    chosen.map_or_else(|| locale.is_some_and(|locale| is_of(locale, "zh")), |lang| lang == Lang::Chinese)
}

fn is_of(locale: &str, language: &str) -> bool {
    locale.split(['-', '_', '.', '@']).next().is_some_and(|start| start.eq_ignore_ascii_case(language))
}

/// Sets the language of this server thread. Each open file may have a different language.
pub(crate) fn choose(configured: Option<LangChoice>, locale: Option<&str>) {
    IS_CHINESE_HERE.set(Some(wants_chinese(configured, locale)));
}

/// The system's locale is used only on a terminal, so that piped output is the same everywhere.
pub(crate) fn choose_for_command(configured: Option<LangChoice>) {
    let system =
        || if cfg!(windows) { sys_locale::get_locale() } else { by_gettext(|name| std::env::var(name).ok()) };
    let locale = std::io::stdout().is_terminal().then(system).flatten();
    IS_CHINESE.store(wants_chinese(configured, locale.as_deref()), Ordering::Relaxed);
}

/// The locale of messages. `None` for the C locale, and for a terminal that cannot show UTF-8.
fn by_gettext(variable: impl Fn(&str) -> Option<String>) -> Option<String> {
    let first =
        |names: &[&str]| names.iter().find_map(|name| variable(name).filter(|value| !value.is_empty()));
    let is_c = |locale: &str| is_of(locale, "c") || is_of(locale, "posix");
    let locale = first(&["LC_ALL", "LC_MESSAGES", "LANG"]).filter(|value| !is_c(value))?;
    first(&["LC_ALL", "LC_CTYPE", "LANG"])
        .filter(|value| value.to_ascii_lowercase().replace('-', "").contains("utf8"))?;
    let Some(list) = first(&["LANGUAGE"]) else { return Some(locale) };
    list.split(':').find(|value| is_of(value, "zh") || is_of(value, "en") || is_c(value)).map(Into::into)
}

pub(crate) fn is_chinese() -> bool {
    IS_CHINESE_HERE.get().unwrap_or_else(|| IS_CHINESE.load(Ordering::Relaxed))
}

pub(crate) fn current() -> Lang {
    if is_chinese() { Lang::Chinese } else { Lang::English }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_language_is_chosen_as_gettext_would() {
        for (environment, expected) in [
            ("LANG=zh_CN.UTF-8", true),
            ("LANG=zh_CN.utf8 LC_ALL= LANGUAGE=", true),
            ("LANG=en_US.UTF-8 LC_MESSAGES=zh_CN", true),
            ("LANG=en_US.UTF-8 LANGUAGE=fr:zh_CN:en", true),
            ("LANG=zh_CN.UTF-8 LANGUAGE=en:zh_CN", false),
            ("LANG=zh_CN.UTF-8 LANGUAGE=fr", false),
            ("LANG=zh_CN.UTF-8 LC_ALL=C LANGUAGE=zh_CN", false),
            ("LANGUAGE=zh_CN", false),
            ("LANG=zh_CN.GBK", false),
            ("LANG=zh_CN.UTF-8 LC_CTYPE=zh_CN.GB18030", false),
        ] {
            let variable = |name: &str| {
                environment
                    .split(' ')
                    .find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
                    .map(Into::into)
            };
            assert_eq!(wants_chinese(None, by_gettext(variable).as_deref()), expected, "{environment}");
        }
    }
}
