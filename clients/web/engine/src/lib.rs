//! The playground's engine. A call arrives as JSON in a buffer, and its answer replaces it there. `src/calls.ts`
//! declares the same types.

mod editing;
mod meaning;
mod text;

use std::cell::RefCell;

use hwpolicy::Lang;
use serde::Deserialize;
use serde_json::{Value, json};
use text::IndexedText;

#[derive(Deserialize)]
struct Call {
    text: String,
    is_chinese: bool,
    /// The name of a kind, or anything else to detect the kind.
    #[serde(default)]
    kind: String,
    #[serde(flatten)]
    task: Task,
}

#[derive(Deserialize)]
#[serde(tag = "task", rename_all = "lowercase")]
enum Task {
    Check,
    Fix,
    Format,
    Hover { at: usize },
    Complete { at: usize },
    Ask(meaning::Question),
    Review { old: String },
    Who { action: String, is_admin: bool },
}

thread_local!(static BUFFER: RefCell<Vec<u8>> = RefCell::default());

/// Resizes the buffer to `length`, and returns its address.
#[unsafe(no_mangle)]
extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|bytes| {
        bytes.resize(length, 0);
        bytes.as_mut_ptr()
    })
}

/// Puts the answer in place of the call, and returns its length.
#[unsafe(no_mangle)]
extern "C" fn call() -> usize {
    BUFFER.with_borrow_mut(|bytes| {
        *bytes = serde_json::from_slice(bytes).map_or(Value::Null, answer).to_string().into_bytes();
        bytes.len()
    })
}

fn answer(call: Call) -> Value {
    let lang = if call.is_chinese { Lang::Chinese } else { Lang::English };
    let kind = call.kind.parse().ok();
    let text = IndexedText::new(&call.text, lang, kind);
    match call.task {
        Task::Check => editing::check(&text),
        Task::Fix => json!(editing::fixed(&text)),
        Task::Format => json!(editing::formatted(&text)),
        Task::Hover { at } => editing::hover(&text, at),
        Task::Complete { at } => editing::complete(&text, at),
        Task::Ask(question) => meaning::ask(&text, &question),
        Task::Review { old } => meaning::review(&IndexedText::new(&old, lang, kind), &text),
        Task::Who { action, is_admin } => meaning::who(&text, &action, is_admin),
    }
}
