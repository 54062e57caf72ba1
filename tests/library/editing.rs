//! Edits change what they are asked to change, and keep the layout.

use hwpolicy::Layout;
use hwpolicy::ast::{Action, List, Policy, Scope};
use hwpolicy::write::{Editor, StatementBuilder, Version5, WriteError, literal};
use serde_json::{Value, json};

fn actions<'p>(policy: &'p Policy<'p>, statement: usize) -> List<'p, Action<'p>> {
    let (Scope::Only(list) | Scope::AllExcept(list)) = policy.statements().nth(statement).unwrap().actions();
    list
}

#[test]
fn random_edits_give_the_text_that_would_have_been_written_in_that_layout() {
    let layouts: [fn(&str) -> String; 4] = [
        |text| text.into(),
        |text| text.replace(',', ", ").replace("\":", "\": "),
        |text| hwpolicy::format(text, Layout::Pretty).unwrap(),
        |text| hwpolicy::format(text, Layout::Pretty).unwrap().replace('\n', "\r\n").replace("  ", "\t"),
    ];
    let text_of = |statements: &[Vec<String>]| {
        let statements =
            statements.iter().map(|names| format!(r#"{{"Effect":"Deny","Action":{}}}"#, json!(names)));
        format!(r#"{{"Version":"5.0","Statement":[{}]}}"#, statements.collect::<Vec<_>>().join(","))
    };
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..400 {
        let lay_out = layouts[round % layouts.len()];
        let old: Vec<Vec<String>> = (0..random.usize(1..4))
            .map(|statement| (0..random.usize(1..5)).map(|item| format!("a:s{statement}:i{item}")).collect())
            .collect();
        let policy: Policy = lay_out(&text_of(&old)).parse().unwrap();
        let mut editor = Editor::new(&policy).unwrap();
        let mut new = Vec::new();
        for (index, (statement, names)) in policy.statements().zip(&old).enumerate() {
            let mut kept = Vec::new();
            for (item, name) in names.iter().enumerate() {
                match random.bool() {
                    true => editor.remove_item(actions(&policy, index), item).unwrap(),
                    false => kept.push(name.clone()),
                }
            }
            while kept.is_empty() || random.u8(..3) == 0 {
                kept.push(format!("a:new:i{}", kept.len()));
                editor.add_item(actions(&policy, index), &literal(kept.last().unwrap())).unwrap();
            }
            match random.u8(..3) {
                0 => editor.remove_statement(statement).unwrap(),
                _ => new.push(kept),
            }
        }
        if new.is_empty() || random.bool() {
            new.push(vec!["b:b:one".into(), "b:b:two".into()]);
            editor
                .add_statement(&StatementBuilder::<Version5>::deny(["b:b:one", "b:b:two"].map(literal)))
                .unwrap();
        }
        assert_eq!(editor.apply().unwrap().source(), lay_out(&text_of(&new)));
    }
}

#[test]
fn a_lone_value_becomes_a_list_and_agencies_stay_in_their_object() {
    let added = |statement: Value, version: Option<&str>, item: &str| {
        let mut document = json!({"Statement": [statement]});
        version.inspect(|version| document["Version"] = json!(version));
        let policy: Policy = document.to_string().parse().unwrap();
        let Some(Scope::Only(resources)) = policy.statements().next().unwrap().resources() else { panic!() };
        let mut editor = Editor::new(&policy).unwrap();
        editor.add_item(resources, &literal(item)).unwrap();
        serde_json::from_str::<Value>(editor.apply().unwrap().source()).unwrap()["Statement"][0]["Resource"]
            .take()
    };
    let bucket =
        json!({"Effect": "Deny", "Principal": {"ID": "*"}, "Action": "ListBucket", "Resource": "logs"});
    assert_eq!(added(bucket, None, "site"), json!(["logs", "site"]));
    let classic = json!({"Effect": "Allow", "Action": ["iam:agencies:assume"], "Resource": {"uri": ["/iam/agencies/a"]}});
    assert_eq!(
        added(classic, Some("1.1"), "/iam/agencies/b"),
        json!({"uri": ["/iam/agencies/a", "/iam/agencies/b"]})
    );
}

#[test]
fn an_edit_that_has_no_certain_meaning_is_refused() {
    let text = crate::statement(r#""Effect":"Allow","NotAction":["iam:*:*"]"#);
    let policy: Policy = text.parse().unwrap();
    let other: Policy = text.replace("iam", "ecs").parse().unwrap();
    let mut editor = Editor::new(&policy).unwrap();
    assert_eq!(editor.remove_item(actions(&policy, 0), 1), Err(WriteError::NotInPolicy));
    assert_eq!(editor.remove_item(actions(&other, 0), 0), Err(WriteError::NotInPolicy));
    editor.remove_item(actions(&policy, 0), 0).unwrap();
    assert_eq!(editor.apply().err(), Some(WriteError::EmptyList));

    let broken = text.replace(']', ",]");
    let parsed = hwpolicy::parse(&broken);
    assert_eq!(Editor::new(parsed.best_effort_policy().unwrap()).err(), Some(WriteError::Incomplete));
}
