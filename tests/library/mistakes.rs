//! Exact codes and spans. In a case, `«code|text»` marks a diagnostic whose primary span is `text`.

use hwpolicy::{Kind, Options};

use crate::{check, statement};

#[track_caller]
fn expect_with(options: &Options, marked: &str) {
    let (mut source, mut expected) = (String::new(), Vec::new());
    for (index, stretch) in marked.split(['«', '»']).enumerate() {
        let (code, text) = if index % 2 == 1 { stretch.split_once('|').unwrap() } else { ("", stretch) };
        expected.extend((index % 2 == 1).then(|| (code, source.len()..source.len() + text.len())));
        source += text;
    }
    let parsed = hwpolicy::check(&source, options);
    let found: Vec<_> = parsed.diagnostics().iter().map(|it| (it.code().name(), it.span().range())).collect();
    assert_eq!(found, expected, "\n{}", parsed.render("case"));
}

#[track_caller]
fn expect(marked: &str) {
    expect_with(&Options::new(), marked);
}

#[track_caller]
fn in_statement(members: &str) {
    expect(&statement(members));
}

#[track_caller]
fn in_deny(members: &str) {
    in_statement(&format!(r#""Effect":"Deny","Action":["a:b:c"],{members}"#));
}

#[test]
fn neighbouring_comma_mistakes_stay_apart() {
    in_statement(r#""Effect":"Deny","Action":["a:b:c"«trailing-comma|,»]«trailing-comma|,»"#);
    in_statement(
        r#""Effect"«missing-colon|» "Deny"«missing-comma|» "Action"«missing-colon|» ["a:b:c"«missing-comma|» "a:b:d"«missing-comma|» "a:b:e"]"#,
    );
    in_statement(r#""Effect":"Deny","Action":[«unexpected-token|,»"a:b:c",«unexpected-token|,,»"a:b:d"]"#);
    in_statement(r#""Effect":"Deny","Action":["a:b:c"«missing-comma|» "a:b:d"«trailing-comma|,»]"#);
    in_deny(r#""Sid":"a"«unexpected-character|，»"#);
    in_statement(r#""Effect":"Deny","Action":["a:b:c",«unexpected-character|...»]"#);
}

#[test]
fn a_pair_of_wrong_or_extra_brackets_is_one_mistake() {
    in_deny(r#""Condition":«unexpected-token|[»"Bool":{"g:MFAPresent":"true"}]"#);
    in_deny(r#""Condition":{«unexpected-token|{»"Bool":{"g:MFAPresent":"true"}}}"#);
    in_deny(r#""Resource":«unexpected-token|"a:::b:c"»,"a:::b:d""#);
}

#[test]
fn text_copied_from_another_format_is_named_as_such() {
    let policy = statement(r#""Effect":"Deny","Action":["a:b:c"]"#);
    for quote in ["'", "\"", "\"\"\""] {
        expect(&format!(" «unexpected-character|{quote}»{policy}{quote}\n"));
    }
    in_deny(r#"«wrong-quotes|""Sid""»:«wrong-quotes|&quot;a b&quot;»"#);
    in_statement(r#"«unexpected-token|"Effect: Deny"»,"Action":["a:b:c"]"#);
    expect("---\r\n«unexpected-token|Version»: '5.0'\r\nStatement:\r\n  - Effect: Deny\r\n");
}

#[test]
fn an_open_comment_or_odd_quote_does_not_swallow_the_closers() {
    in_deny(r#""Sid":«unterminated-string|'a b»"#);
    in_deny(r#""Sid":"a"«comment|/* b»"#);
}

#[test]
fn the_parser_does_not_repeat_the_lexer() {
    in_statement(r#""Effect":"Deny","Action":["a:«invalid-escape|\q»:c"]"#);
    in_statement("\"Effect\":\"De«control-character|\t»ny\",\"Action\":[\"a:b:c\"]");
    in_deny(r#""Condition":{"NumberEquals":{"g:MFAAge":«invalid-number|1.»}}"#);
    in_deny(r#""Condition":{"Bool":{"g:MFAPresent":«wrong-quotes|True»}}"#);
}

#[test]
fn a_repaired_string_is_still_checked() {
    in_statement(r#""Effect":"Deny","Action":[«wrong-quotes|'a:b:c'»,«invalid-action|"a:b"»]"#);
    let source = statement(r#"'Effect':'Permit','Action':['a:b:c']"#);
    assert!(crate::codes(&check(&source)).contains(&hwpolicy::Code::InvalidEffect));
}

#[test]
fn quotes_inside_a_string_are_content_even_beside_a_mistake() {
    in_deny(r#""Sid":"他说“好”，又说“不”，'a', // b"«trailing-comma|,»"#);
    in_deny(r#""Sid":"结尾是“引号”"«missing-comma|» "Resource":["a:::b:c:"«missing-comma|» "a:::b:d"]"#);
}

#[test]
fn a_policy_copied_with_its_escapes_has_only_wrong_quotes() {
    let source = statement(r#""Effect":"Deny","Action":["a:b:c"]"#).replace('"', "\\\"");
    assert_eq!(crate::codes(&check(&source)), [hwpolicy::Code::WrongQuotes; 7]);
}

#[test]
fn valid_json_with_a_misplaced_key_has_no_syntax_error() {
    in_deny(r#""Condition":{"Bool":{"g:MFAPresent":"true"},«unknown-operator|"Resource"»:["*"]}"#);
    in_deny(
        r#""Condition":{"Bool":{"g:MFAPresent":"true"},«unknown-operator|"Resource"»:["*"]«trailing-comma|,»}"#,
    );
}

#[test]
fn repeated_keys_are_found_at_any_depth_and_in_any_dialect() {
    in_deny(
        r#"«unknown-element|"x"»:[{"a":{"b":1,"c":2,"d":3,"e":4,"f":5,"g":6,"h":7,"i":8,«duplicate-key|"\u0069"»:9,«duplicate-key|"b"»:0}}]"#,
    );
    expect(r#"{"Version":«other-dialect|"1.1"»,"Statement":[{"Effect":"x",«duplicate-key|"Effect"»:1}]}"#);
}

#[test]
fn a_misspelling_beside_the_real_element_is_not_a_duplicate() {
    in_statement(r#"«unknown-element|"effect"»:"Allow","Effect":"Deny","Action":["*"]"#);
    in_deny(r#"«unknown-element|"Option"»:1"#);
}

#[test]
fn spans_inside_strings_are_right_after_escapes() {
    in_statement(r#""Effect":"Deny","Action":["\u0061:\u0062«invalid-action|\ud83d\ude00»:c"]"#);
    in_deny(r#""Condition":{"ForAnyValue\u003a«unknown-operator|StringEqualz»IfExists":{}}"#);
}

#[test]
fn no_conclusion_is_drawn_from_a_statement_that_lost_something() {
    in_statement(
        r#""Effect":"Allow","Action":["iam:*:*"],"Condition":{«unknown-operator|"Bol"»:{"g:MFAPresent":"true"}}"#,
    );
    in_statement(r#""Effect":"Allow","Action":["*"],"Resource":[«invalid-resource|"logs"»]"#);
    expect(&format!(
        r#"{{"Version":"5.0","Statement":[{},{},{}]}}"#,
        r#"{"Effect":"Allow","Action":["ecs:servers:list"]}"#,
        r#"{"Effect":"Deny","Action":["*"],«unknown-element|"When"»:{}}"#,
        r#"{"Effect":"Allow"«missing-comma|» «allow-with-not-action|"NotAction"»:["ecs:*:*"]}"#
    ));
}

#[test]
fn the_kind_decides_about_principals() {
    let trust = r#""Effect":"Allow","Action":["STS:agencies:assume"],"#;
    in_statement(&format!(r#"{trust}"Principal":{{"Identity_provider":["iam::1:samlProvider:a"]}}"#));
    in_statement(&format!(r#"{trust}"Principal":«public-principal|"*"»"#));
    let of_kind =
        |kind, rest: &str| expect_with(&Options::new().kind(kind), &statement(&format!("{trust}{rest}")));
    of_kind(Kind::Scp, r#"«unsupported-element|"Principal"»:{"Nobody":1}"#);
    of_kind(Kind::Resource, r#""Principal":«invalid-principal|{"IAM":["1"]}»"#);
    of_kind(Kind::Trust, r#""Principal":{"IAM":«expected-array|"1"»}"#);
    assert_eq!(
        crate::codes(&hwpolicy::parse(&statement(&format!(r#"{trust}"Principal":"*""#)))),
        [hwpolicy::Code::UnsupportedElement]
    );
}

#[test]
fn size_is_counted_in_the_unit_of_the_kind() {
    let of_size = |filler: &str, count: usize| {
        let frame = statement(r#""Effect":"Deny","Action":["*"],"Sid":"""#);
        frame.replace(r#""""#, &format!("\"{}\"", filler.repeat(count - frame.len())))
    };
    let last_marked = |code: &str, source: String| format!("{}«{code}|}}»", &source[..source.len() - 1]);
    expect(&format!("\u{feff}{}", of_size("x", 6144)));
    expect(&last_marked("policy-too-large", of_size("x", 6145)));
    expect(&last_marked("too-large-as-written", format!(" {}", of_size("x", 6144))));
    expect_with(&Options::new().kind(Kind::Scp), &of_size("名", 5120));
    expect_with(&Options::new().kind(Kind::Scp), &last_marked("policy-too-large", of_size("名", 5121)));
}

#[test]
fn pointers_name_the_member_or_item() {
    let source = r#"{"Statement":[{"Effect":"Deny","Action":["*"]},{"Action":["*","x"] "Condition":{"Bool":{"g:a/b~":[1]}}}]}"#;
    let parsed = check(source);
    let pointers: Vec<_> = parsed.diagnostics().iter().map(|it| it.pointer()).collect();
    assert_eq!(
        pointers,
        [
            "",
            "/Statement/1",
            "/Statement/1/Action/1",
            "/Statement/1",
            "/Statement/1/Condition/Bool/g:a~1b~0/0"
        ]
    );
}

#[test]
fn a_best_effort_tree_says_which_statements_are_incomplete() {
    let source = r#"{"Version":"5.0","Statement":[{"Effect":"Deny","Action":["*"]},{"Effect":"Deny","Action":["x","a:b:c"]}]}"#;
    let parsed = check(source);
    assert!(parsed.policy().is_none());
    assert!(parsed.best_effort_policy().unwrap().statements().map(|it| it.is_complete()).eq([true, false]));
}
