//! The one way to write a sentence in both languages. The command compiles this file too, so it is not public API.

/// A sentence in `lang`, from its format strings in English and in Chinese.
macro_rules! say {
    ($lang:expr, $english:literal, $chinese:literal $(,)?) => {
        if $lang == Lang::Chinese { format!($chinese) } else { format!($english) }
    };
}
pub(crate) use say;
