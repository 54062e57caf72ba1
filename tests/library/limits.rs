//! Oversized input ends with the right diagnostics, on a small stack. The benchmark times it.

use hwpolicy::{Code, MAX_DIAGNOSTICS, Options, Severity};

use crate::{check, codes, statement};

fn codes_on_a_small_stack(source: String) -> Vec<Code> {
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(move || {
        let parsed = check(&source);
        assert!(parsed.render("big").len() < 100_000);
        let mut found = codes(&parsed);
        found.dedup();
        found
    });
    thread.unwrap().join().unwrap()
}

#[test]
fn nesting_is_read_to_128_levels() {
    let nested = |depth: usize| format!("{}1{}", r#"{"a":["#.repeat(depth / 2), "]}".repeat(depth / 2));
    assert!(!codes_on_a_small_stack(nested(128)).contains(&Code::LimitExceeded));
    assert_eq!(codes_on_a_small_stack(nested(130)), [Code::LimitExceeded]);
    assert_eq!(codes_on_a_small_stack("[".repeat(5_000_000)), [Code::LimitExceeded]);
}

#[test]
fn long_tokens_and_gaps_do_not_recurse() {
    for filler in [r"\n", r"\u540d", "名", "x"] {
        let source =
            statement(&format!(r#""Effect":"Deny","Action":["*"],"Sid":"{}""#, filler.repeat(100_000)));
        assert_eq!(codes_on_a_small_stack(source), [Code::PolicyTooLarge]);
    }
    assert_eq!(codes_on_a_small_stack(" \r\n\t".repeat(100_000)), [Code::EmptyDocument]);
    assert_eq!(codes_on_a_small_stack(format!("1{0}.{0}e{0}", "1".repeat(100_000))), [Code::WrongType]);
    assert_eq!(codes_on_a_small_stack(",".repeat(200_000)), [Code::UnexpectedToken]);
}

#[test]
fn oversized_input_is_refused_unread() {
    assert_eq!(codes(&check(&" ".repeat((16 << 20) + 1))), [Code::LimitExceeded]);
    assert_eq!(
        codes(&hwpolicy::check_bytes(&vec![0; hwpolicy::MAX_INPUT_BYTES + 1], &Options::new())),
        [Code::LimitExceeded]
    );
}

#[test]
fn a_huge_broken_text_gets_one_error_where_it_first_breaks() {
    let items = "1,".repeat(200_000);
    for (source, offset) in [(format!("[{items}1"), 400_001), (format!("[1 1,'a',{items}]"), 3)] {
        let parsed = check(&source);
        let [only] = parsed.diagnostics() else { panic!("{:?}", codes(&parsed)) };
        assert_eq!((only.message(), only.span().start()), ("the JSON is broken or cut off here", offset));
    }
}

#[allow(deprecated)]
#[test]
fn a_plan_larger_than_any_policy_is_not_repaired_even_if_its_tokens_are_few() {
    let plan = format!(
        r#"{{"format_version": "1.2", "terraform_version": "1.9.0", "planned_values": {{"a": "{}",}}}}"#,
        "x".repeat(16 << 20)
    );
    let hwpolicy::embedded::Contents::Container(container) = hwpolicy::embedded::classify(&plan) else {
        panic!()
    };
    let messages: Vec<_> = container.error().unwrap().diagnostics().iter().map(|it| it.message()).collect();
    assert_eq!(messages, ["the JSON is broken or cut off here"]);
}

#[test]
fn an_error_is_never_hidden_behind_warnings() {
    let resources: Vec<_> = (0..150).map(|index| format!(r#""a:::b:<c>{index}""#)).collect();
    let source = statement(&format!(
        r#""Effect":"Deny","Action":["*"],"Resource":[{}]}},{{"Effect":1,"Action":["*"]"#,
        resources.join(",")
    ));
    let parsed = check(&source);
    assert_eq!(parsed.diagnostics().len(), MAX_DIAGNOSTICS);
    assert_eq!(parsed.diagnostics().last().unwrap().severity(), Severity::Error);
    assert!(
        parsed
            .render("a")
            .ends_with("a: there are more mistakes than are shown; fix these, and check again\n")
    );
}

#[test]
fn exactly_one_hundred_diagnostics_are_all_shown() {
    let truncated = |count: usize| {
        check(&statement(&format!(r#""Effect":"Deny","Action":[{}]"#, vec!["1"; count].join(","))))
            .is_truncated()
    };
    assert_eq!([100, 101].map(truncated), [false, true]);
}

#[test]
fn a_repeat_is_found_among_very_many_keys_and_actions() {
    let keys: String = (0..20_000).map(|index| format!(r#""a:{index}":"b","#)).collect();
    let source = statement(&format!(
        r#""Effect":"Deny","Action":["*"],"Condition":{{"StringEquals":{{{keys}"a:777":"c"}}}}"#
    ));
    assert_eq!(codes_on_a_small_stack(source), [Code::PolicyTooLarge, Code::DuplicateKey]);
    let actions: String = (0..20_000).map(|index| format!(r#""a:b:c{index}","#)).collect();
    let source = statement(&format!(r#""Effect":"Deny","Action":[{actions}"A:b:c777"]"#));
    assert_eq!(codes_on_a_small_stack(source), [Code::PolicyTooLarge, Code::RedundantAction]);
}
