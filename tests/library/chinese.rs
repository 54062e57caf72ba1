use crate::ACCOUNT_CODES;
use hwpolicy::hosts::{Document, Host, Naming};
use hwpolicy::{Catalog, Code, Diagnostic, Lang, Layout, Options, Renderer, Source};

use crate::Fixture;
use crate::snapshot::assert_snapshot;

/// Lower-case words outside backticks and brackets: names such as JSON have capitals.
fn english_in(text: &str) -> Vec<&str> {
    let words = text.split('`').step_by(2).flat_map(|prose| prose.split(|c: char| !c.is_ascii_alphabetic()));
    words.filter(|word| word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_lowercase())).collect()
}

fn assert_only_the_words_differ(english: &[Diagnostic], chinese: &[Diagnostic]) {
    let facts =
        |it: &Diagnostic| (it.code(), it.severity(), it.span(), it.pointer().to_owned(), it.fix().cloned());
    assert!(english.iter().map(facts).eq(chinese.iter().map(facts)));
    for it in chinese {
        for words in [it.message(), it.help()].into_iter().chain(it.related().iter().map(|it| it.message())) {
            assert!(!words.is_ascii() && english_in(words).is_empty(), "{words}");
        }
    }
}

#[test]
fn each_code_renders_like_this() {
    let fixtures = Fixture::all_in("err");
    for &code in Code::ALL.iter().filter(|&&code| code != Code::NotChecked && !ACCOUNT_CODES.contains(&code))
    {
        let rendered = |fixture: &Fixture| {
            let parsed = hwpolicy::check_bytes(&fixture.bytes, &fixture.options().lang(Lang::Chinese));
            assert_only_the_words_differ(fixture.check().diagnostics(), parsed.diagnostics());
            parsed.render("policy.json")
        };
        let text: String = fixtures.iter().filter(|it| it.code() == code).map(rendered).collect();
        assert_snapshot("chinese", code.name(), &text);
    }
    let template = Code::NotChecked.explanation(Lang::Chinese).bad;
    let source = Source::from_bytes(template.as_bytes());
    let report =
        Document::new(&source, Host::Json, Naming::Walked, &Options::new().lang(Lang::Chinese)).check();
    assert_snapshot(
        "chinese",
        "not-checked",
        &Renderer::new("policy.json", &template).render(&report.diagnostics, true),
    );
}

#[test]
fn no_english_comes_through_a_problem_s_facts() {
    let mut random = fastrand::Rng::with_seed(15);
    for fixture in Fixture::all_in("ok") {
        let characters: Vec<char> = fixture.text().chars().collect();
        for _ in 0..100 {
            let (mut text, at) = (characters.clone(), random.usize(..characters.len()));
            text.splice(
                at..text.len().min(at + random.usize(..8)),
                random.choice(['{', '}', '[', ']', ',', ':', '"', ' ', 'x', '1', '，', '$']),
            );
            let text: String = text.into_iter().collect();
            let [english, chinese] = [Lang::English, Lang::Chinese]
                .map(|lang| hwpolicy::check(&text, &fixture.options().lang(lang)));
            assert_only_the_words_differ(english.diagnostics(), chinese.diagnostics());
        }
    }
}

#[test]
fn explanations_and_errors_have_their_chinese() {
    for it in Code::ALL.iter().map(|code| code.explanation(Lang::Chinese)) {
        assert_eq!(english_in(&[it.summary, it.reason, &it.facts].concat()), [""; 0]);
    }
    let error = hwpolicy::format_in("{'a': 1,}", Layout::Pretty, Lang::Chinese).unwrap_err();
    assert_eq!(
        error.to_string(),
        "1:2: JSON 只接受英文双引号，此处却用了单引号 [wrong-quotes]（另有 1 个错误）"
    );
    assert_eq!(
        Catalog::new().add_schema("{").unwrap_err().in_lang(Lang::Chinese),
        "1:1: 授权概要不是合法的 JSON"
    );
}
