use hwpolicy::Renderer;

use crate::snapshot::assert_snapshot;
use crate::{check, statement};

#[test]
fn a_minified_policy_shows_windows_with_the_true_column() {
    let source = statement(&format!(
        r#""Effect":"Deny","Sid":"{}","Action":["ecs:*"],"Effect":"Allow""#,
        "很长".repeat(400)
    ));
    assert_snapshot("rendered", "minified", &check(&source).render("policy.json"));
}

#[test]
fn controls_in_the_text_or_its_name_are_escaped() {
    let source = statement("\"Effect\":\"Deny\",\"Action\":[\"*\"],\"\\u001b[2J\u{202e}\u{9b}\":\t1");
    assert_snapshot("rendered", "controls", &check(&source).render("a\u{1b}]0;\n\u{202e}.json"));
}

#[test]
fn colour_adds_escapes_and_nothing_else() {
    let parsed = check("[]");
    let [plain, colored] =
        [false, true].map(|color| Renderer::new("a", "[]").color(color).render(parsed.diagnostics(), false));
    let stripped: String =
        colored.split('\u{1b}').skip(1).map(|part| part.split_once('m').unwrap().1).collect();
    assert!(colored.contains("\u{1b}[") && !plain.contains('\u{1b}'));
    assert_eq!(stripped, plain);
}

#[test]
fn the_wrong_source_does_not_panic() {
    assert!(
        Renderer::new("a", "名")
            .render(check(r#"{"Version": 1}"#).diagnostics(), false)
            .contains("invalid-version")
    );
}
