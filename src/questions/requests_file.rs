//! Reads a JSON list of requests, each with an optional expectation.

use super::answered::Expectation;
use crate::access::{Aspect, Refusal, Request};
use crate::diagnostic::{Applicability, Code, Diagnostic, Fix, MAX_DIAGNOSTICS, Severity, Worded};
use crate::json::Json;
use crate::lexer::Symbol;
use crate::messages::say;
use crate::pipeline::{Options, diagnostics_of, json_errors, unreadable};
use crate::text::{Lang, Source, quoted};
use crate::vocabulary::nearest;

const FIELDS: [&str; 5] = ["action", "resource", "principal", "context", "expect"];

struct RequestsReader {
    lang: Lang,
    mistakes: Vec<Diagnostic>,
}

pub(crate) fn read<T>(
    file: &Source<'_>,
    lang: Lang,
    judge: impl Fn(Request, Option<Expectation>) -> Result<T, Refusal>,
) -> Result<Vec<T>, Vec<Diagnostic>> {
    if let Some(fault) = file.fault {
        return Err(diagnostics_of(&[unreadable(fault)], &Options::new().lang(lang)).into_iter().collect());
    }
    // A key may appear twice in `context`, to give two values.
    let mut mistakes =
        json_errors(&file.lossy, lang).map_or(Vec::new(), |error| error.diagnostics().to_vec());
    mistakes.retain(|diagnostic| {
        diagnostic.severity() == Severity::Error
            && !matches!(diagnostic.code(), Code::DuplicateKey | Code::EmptyDocument)
    });
    if !mistakes.is_empty() {
        return Err(mistakes);
    }
    let root = Json::root(&file.lossy);
    let mut reader = RequestsReader { lang, mistakes };
    if root.items().next().is_none() {
        let example = r#"[{"action": "iam:*:*", "expect": "never"}]"#;
        reader.report(
            Code::WrongType,
            root,
            say!(lang, "this is not a list of requests", "这不是请求的列表"),
            say!(
                lang,
                "write a list of at least one, such as `{example}`",
                "请写成至少有一项的列表，如 `{example}`"
            ),
        );
    }
    let results = root.items().filter_map(|item| reader.request(item, &judge)).collect();
    reader.mistakes.sort_by_key(Diagnostic::span);
    reader.mistakes.truncate(MAX_DIAGNOSTICS);
    if reader.mistakes.is_empty() { Ok(results) } else { Err(reader.mistakes) }
}

impl RequestsReader {
    fn request<T>(
        &mut self,
        item: Json<'_>,
        judge: impl Fn(Request, Option<Expectation>) -> Result<T, Refusal>,
    ) -> Option<T> {
        let lang = self.lang;
        let before = self.mistakes.len();
        let [action, resource, principal, context, expect] = self.fields(item);
        if action.is_none() {
            self.report(
                if item.is(Symbol::OpenBrace) { Code::MissingElement } else { Code::WrongType },
                item,
                say!(
                    lang,
                    "a request is an object with at least an `action`",
                    "请求必须是对象，并且至少要有 `action`"
                ),
                say!(
                    lang,
                    "write `{{\"action\": \"ecs:servers:list\"}}`",
                    "请写成 `{{\"action\": \"ecs:servers:list\"}}`"
                ),
            );
        }
        let [name, on, by] = [action, resource, principal].map(|value| self.string(value?));
        let mut request = by
            .iter()
            .fold(on.iter().fold(Request::new(name.clone().unwrap_or_default()), Request::on), Request::by);
        if let Some(other) = context.filter(|context| !context.is(Symbol::OpenBrace)) {
            self.report(
                Code::WrongType,
                other,
                say!(lang, "`context` must be an object", "`context` 必须是对象"),
                say!(lang, "give each key a string, or a list of strings", "每个键的值是字符串或字符串列表"),
            );
        }
        for (key, value) in context.into_iter().flat_map(Json::members) {
            let values = value.items().chain(Some(value).filter(|lone| !lone.is(Symbol::OpenBracket)));
            request = request.with(&key, values.filter_map(|item| self.string(item)));
        }
        let expectations: Vec<_> =
            Expectation::ALL.iter().map(|&expectation| (expectation, expectation.name())).collect();
        let expectation = expect.and_then(|value| self.choice(value, &expectations, Code::WrongType));
        // Whether an action may have wildcards depends on what is expected.
        name.filter(|_| expect.is_none() || expectation.is_some())?;
        let refusal = match judge(request, expectation) {
            Ok(result) => return Some(result).filter(|_| self.mistakes.len() == before),
            Err(refusal) => refusal,
        };
        let (code, place) = match refusal.aspect() {
            Some(Aspect::Action) => (Code::InvalidAction, action),
            Some(Aspect::Resource) => (Code::InvalidResource, resource),
            Some(Aspect::Principal) => (Code::InvalidPrincipal, principal),
            _ => (Code::InvalidConditionValue, context),
        };
        let words = refusal.in_lang(lang);
        let advice = say!(lang, "write it as a real request has it", "请按实际请求的写法填写");
        let (message, help) = words.split_once(&say!(lang, "; ", "；")).unwrap_or((&words, &advice));
        self.report(code, place.unwrap_or(item), message.into(), help.into());
        None
    }

    /// A misspelled field is read as the field that was meant, and a `null` as absent.
    fn fields<'j>(&mut self, item: Json<'j>) -> [Option<Json<'j>>; 5] {
        let lang = self.lang;
        let mut values = [None; 5];
        let fields = Vec::from_iter(FIELDS.into_iter().enumerate());
        for (key, value) in item.entries() {
            let Some(index) = self.choice(key, &fields, Code::UnknownElement) else { continue };
            let name = FIELDS[index];
            if values[index].replace(value).is_some() && key.string().as_deref() == Some(name) {
                self.report(
                    Code::DuplicateKey,
                    key,
                    say!(lang, "`{name}` appears twice in this request", "`{name}` 在这个请求中出现了两次"),
                    say!(lang, "keep one of them, or write two requests", "请只保留一个，或者写成两个请求"),
                );
            }
        }
        values.map(|value| value.filter(|json| json.written() != "null"))
    }

    fn string(&mut self, value: Json<'_>) -> Option<String> {
        let lang = self.lang;
        let string = value.string();
        let written = value.written();
        if string.is_none() {
            let written = quoted(&format!("\"{written}\""));
            let help = if value.token.symbol.is_scalar() {
                say!(lang, "write {written}", "请写成 {written}")
            } else {
                say!(lang, "write one value, in double quotes", "请写一个带双引号的值")
            };
            self.report(
                Code::WrongType,
                value,
                say!(lang, "this must be a string", "此处必须是字符串"),
                help,
            );
        }
        string.map(Into::into)
    }

    /// The choice that `value` names, or is a typo of.
    fn choice<T: Copy>(&mut self, value: Json<'_>, choices: &[(T, &str)], code: Code) -> Option<T> {
        let lang = self.lang;
        let name = self.string(value)?;
        if let Some((choice, _)) = choices.iter().find(|choice| choice.1 == name) {
            return Some(*choice);
        }
        let starts_alike = || choices.iter().find(|choice| name.to_lowercase().starts_with(&choice.1[..3]));
        let meant = nearest(&name, choices.iter().map(|choice| (choice, choice.1))).or_else(starts_alike);
        let name = quoted(&name);
        let all = Vec::from_iter(choices.iter().map(|choice| choice.1)).join("`, `");
        let message = match code {
            Code::UnknownElement => say!(lang, "{name} is not a field of a request", "{name} 不是请求的字段"),
            _ => say!(lang, "{name} is not a decision to expect", "{name} 不是可以预期的判定结果"),
        };
        let help = match meant {
            Some((_, meant)) => say!(lang, "write `{meant}`", "请写成 `{meant}`"),
            None => say!(lang, "write one of `{all}`", "请写成 `{all}` 之一"),
        };
        let fix = meant.map(|choice| {
            Fix::new(Applicability::Unsafe).edit(value.token.span, format!("\"{}\"", choice.1))
        });
        self.push(code, Worded { span: value.token.span, message, help, related: Vec::new(), fix });
        meant.map(|choice| choice.0)
    }

    fn report(&mut self, code: Code, place: Json<'_>, message: String, help: String) {
        self.push(code, Worded { span: place.token.span, message, help, related: Vec::new(), fix: None });
    }

    fn push(&mut self, code: Code, worded: Worded) {
        self.mistakes.push(Diagnostic::new(code, Severity::Error, self.lang, worded));
    }
}
