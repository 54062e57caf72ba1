use hwpolicy::{Applicability, Layout, Options};

use crate::{Fixture, check, statement};

fn fixed(source: &str, most_risk: Applicability) -> String {
    hwpolicy::fix(source, &Options::new(), most_risk).text().into()
}

#[test]
fn safe_fixes_restore_the_original_policy() {
    let typos = [
        (",", "，"),
        (",", ""),
        (",", ",,"),
        ("\": ", "\"："),
        ("\": ", "\" "),
        ("]", ",]"),
        ("  ", "\u{a0}\u{3000}"),
        ("\"Deny\"", "'Deny'"),
        ("\"Effect\"", "Effect"),
        ("\"Action\"", "&quot;Action&quot;"),
        ("\"Version\"", "\"\"Version\"\""),
        ("\"Allow\"", "“Allow”"),
        ("\"true\"", "true"),
        ("\"5.0\"", "5.0"),
    ];
    let mut random = fastrand::Rng::with_seed(6);
    for fixture in Fixture::all_in("ok").iter().filter(|it| it.name != "variables") {
        let options = fixture.options();
        for _ in 0..25 {
            let mut text = fixture.text().to_owned();
            for (right, wrong) in random.choose_multiple(typos, 3) {
                text = text.replacen(right, wrong, random.usize(1..6));
            }
            let fixed = hwpolicy::fix(&text, &options, Applicability::Safe);
            let after = hwpolicy::check(fixed.text(), &options);
            assert_eq!(after.policy(), fixture.check().policy(), "{text}\n{}", after.render("fixed"));
        }
    }
}

#[test]
fn guesses_are_applied_only_with_unsafe_fixes() {
    let cases = [
        (r#""Efect":"Deny","Action":["a:b:c"]"#, r#""Effect":"Deny","Action":["a:b:c"]"#),
        (r#""Effect":"allow","Action":["a:*"]"#, r#""Effect":"Allow","Action":["a:*:*"]"#),
        (r#""Effect:Deny","Action":["a:b:c"]"#, r#""Effect": "Deny","Action":["a:b:c"]"#),
        (r#""Action":["a:b:c","Effect":"Deny""#, r#""Action":["a:b:c"],"Effect":"Deny""#),
        (r#""Effect":"Deny",/* x */"Action":["a：b：c"]"#, r#""Effect":"Deny","Action":["a:b:c"]"#),
        (r#""Effect":"Deny","Action":["*"],"Sid":None"#, r#""Effect":"Deny","Action":["*"],"Sid":"None""#),
    ];
    for (before, after) in cases.map(|(before, after)| (statement(before), statement(after))) {
        assert_eq!(fixed(&before, Applicability::Safe), before);
        assert_eq!(fixed(&before, Applicability::Unsafe), after);
    }
}

#[test]
fn nothing_chooses_between_two_keys_or_opposite_meanings() {
    for members in [
        r#""Effect":"Deny","Effect":"Allow""#,
        r#""Effect":"Deny","effect":"Allow""#,
        r#""Effect":"Disallow""#,
        r#""Effect":"不允许""#,
    ] {
        let source = statement(&format!(r#"{members},"Action":["a:b:c"]"#));
        assert_eq!(fixed(&source, Applicability::Unsafe), source);
    }
}

#[test]
fn more_mistakes_than_are_shown_are_fixed_in_one_run() {
    let actions: Vec<_> = (0..300).map(|index| format!("'a:b:c{index}'")).collect();
    let source = format!(
        "```json\r\n{}\r\n```\r\n",
        statement(&format!(r#""Effect":"Deny","Action":[{}]"#, actions.join("，")))
    );
    let text = fixed(&source, Applicability::Safe);
    assert_eq!(check(&text).diagnostics(), []);
    assert!(text.starts_with('{') && text.ends_with("}\r\n"));
}

#[test]
fn formatting_keeps_the_mark_the_line_ends_and_the_escapes() {
    let formatted =
        hwpolicy::format("\u{feff}{\"\\u0061\":[ ],\r\n\"b\":{\"c\":1.50}}", Layout::Pretty).unwrap();
    assert_eq!(formatted, "\u{feff}{\r\n  \"\\u0061\": [],\r\n  \"b\": {\r\n    \"c\": 1.50\r\n  }\r\n}\r\n");
}

#[test]
fn unsafe_fixes_of_scrambled_text_terminate() {
    let source = "\\ud83dnull]\\u\u{200b}：\"Action\"::\"Action\":${a:b:c\t\"Condition\":{";
    let once = fixed(source, Applicability::Unsafe);
    assert_eq!(fixed(&once, Applicability::Unsafe), once);
}

#[test]
fn no_fix_is_safe_while_the_text_would_stay_broken() {
    let text = statement(r#""Effect":'Deny',"Action":"*","Resource":["*""#);
    let parsed = check(&text);
    assert_eq!(parsed.diagnostics().len(), 3);
    assert!(parsed.diagnostics().iter().all(|it| it.fix().unwrap().applicability() == Applicability::Unsafe));
    let commented = statement(r#""Effect":'Deny',/* why */"Action":["*"]"#);
    assert_eq!(fixed(&commented, Applicability::Safe), commented.replace('\'', "\""));
}

#[test]
fn foreign_text_never_becomes_part_of_a_policy() {
    let intruders =
        [" 17 ", " user_name ", "%{ endif }", "\n=======\n", "{{ a }}", " $NAME ", " ... ", " None "];
    let mut random = fastrand::Rng::with_seed(10);
    for fixture in Fixture::all_in("ok") {
        let text = hwpolicy::format(fixture.text(), Layout::Pretty).unwrap();
        let line_ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        for _ in 0..40 {
            let mut damaged = text.clone();
            damaged.insert_str(*random.choice(&line_ends).unwrap(), random.choice(intruders).unwrap());
            assert_eq!(fixed(&damaged, Applicability::Safe), damaged);
        }
    }
}
