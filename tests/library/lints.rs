//! A caller's own diagnostics are treated like the built-in ones.

use hwpolicy::ast::Policy;
use hwpolicy::{Applicability, Code, Diagnostic, Edit, Fix, Level, Options, Renderer, Severity, Span};

const UNNAMED: &str = r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["*"]}]}"#;

fn missing_sids(policy: &Policy<'_>) -> Vec<Diagnostic> {
    let unnamed = policy.statements().enumerate().filter(|(_, statement)| statement.sid().is_none());
    unnamed
        .map(|(index, statement)| {
            let edit = Edit::insert(statement.span().start() + 1, format!(r#""Sid": "S{index}", "#));
            Diagnostic::custom("missing-sid", Severity::Suggestion, statement.span(), "no `Sid`")
                .with_fix(Fix::from_edits(Applicability::Safe, [edit]).unwrap())
        })
        .collect()
}

#[test]
fn a_custom_fix_is_applied_with_the_built_in_fixes() {
    let broken = UNNAMED.replace(r#"["*"]"#, r#"["*",]"#);
    let named = UNNAMED.replace(r#"{"Effect""#, r#"{"Sid": "S0", "Effect""#);
    assert_eq!(hwpolicy::fix(&broken, &Options::new().lint(missing_sids), Applicability::Safe).text(), named);

    let parsed = hwpolicy::parse(UNNAMED);
    let lints = missing_sids(parsed.policy().unwrap());
    assert_eq!(parsed.with_diagnostics(lints).apply_fixes(Applicability::Safe).text(), named);
}

#[test]
fn a_diagnostic_without_help_shows_none() {
    let parsed = hwpolicy::check(UNNAMED, &Options::new().lint(missing_sids));
    assert!(!parsed.render("p.json").contains("help"));
    let short = Renderer::new("p.json", UNNAMED).short(true).render(parsed.diagnostics(), false);
    assert_eq!(short, "p.json:1:34: suggestion[missing-sid]: no `Sid`\n");
    #[cfg(feature = "serde")]
    {
        let diagnostic = &serde_json::to_value(&parsed).unwrap()["diagnostics"][0];
        assert!(diagnostic["help"].is_null());
        assert_eq!(diagnostic["pointer"], "/Statement/0");
        assert_eq!(diagnostic["fix"]["edits"][0]["text"], r#""Sid": "S0", "#);
    }
}

#[test]
fn levels_apply_to_lints_and_to_added_diagnostics() {
    for (options, expected) in [
        (Options::new(), vec![Severity::Suggestion]),
        (Options::new().level(Code::Custom, Level::Deny), vec![Severity::Error]),
        (Options::new().level(Code::Custom, Level::Deny).custom_level("missing-sid", Level::Allow), vec![]),
        (Options::new().custom_level("other", Level::Allow), vec![Severity::Suggestion]),
    ] {
        let parsed = hwpolicy::check(UNNAMED, &options);
        let lints = missing_sids(parsed.policy().unwrap());
        for parsed in [parsed.with_diagnostics(lints), hwpolicy::check(UNNAMED, &options.lint(missing_sids))]
        {
            assert_eq!(Vec::from_iter(parsed.diagnostics().iter().map(Diagnostic::severity)), expected);
        }
    }
}

#[test]
fn the_cap_keeps_the_most_severe() {
    let custom = |severity| Diagnostic::custom("many", severity, Span::new(0, 1), "one of many");
    let many = std::iter::repeat_n(custom(Severity::Warning), 150).chain([custom(Severity::Error)]);
    let parsed = hwpolicy::parse(UNNAMED).with_diagnostics(many);
    assert_eq!(parsed.diagnostics().len(), hwpolicy::MAX_DIAGNOSTICS);
    assert!(parsed.is_truncated() && parsed.has_errors());
}

#[test]
fn edits_that_overlap_or_miss_the_text_change_nothing() {
    let fix_of = |spans: &[(usize, usize)]| {
        Fix::from_edits(
            Applicability::Safe,
            spans.iter().map(|&(start, end)| Edit::delete(Span::new(start, end))),
        )
    };
    assert_eq!(fix_of(&[(0, 3), (2, 4)]), None);
    assert_eq!(fix_of(&[(3, 1)]), None);
    let outside = fix_of(&[(10, 999)]).unwrap();
    assert_eq!(outside.apply(UNNAMED), None);
    let diagnostic = Diagnostic::custom("outside", Severity::Warning, Span::new(0, 1), "a").with_fix(outside);
    let parsed = hwpolicy::parse(UNNAMED).with_diagnostics([diagnostic]);
    assert_eq!(parsed.apply_fixes(Applicability::Unsafe).text(), UNNAMED);
}
