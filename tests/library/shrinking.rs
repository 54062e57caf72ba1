//! `shrink` makes a policy smaller, and never changes what it means.

use fastrand::Rng;
use hwpolicy::access::{Decision, Permissions, Request};
use hwpolicy::ast::Policy;
use hwpolicy::{Code, Options, Shrunk, Sids, SplitError};
use serde_json::{Value, json};

fn shrink(text: &str, sids: Sids) -> Shrunk {
    hwpolicy::shrink(text, &Options::new().any_language(true), sids).unwrap()
}

fn document(statements: &[Value]) -> String {
    json!({"Version": "5.0", "Statement": statements}).to_string()
}

fn shrunk_statements(statements: Value, sids: Sids) -> Value {
    let shrunk = shrink(&document(statements.as_array().unwrap()), sids);
    serde_json::from_str::<Value>(shrunk.text()).unwrap()["Statement"].take()
}

fn some(random: &mut Rng, names: &[&str], most: usize) -> Value {
    json!((0..random.usize(1..=most)).map(|_| names[random.usize(..names.len())]).collect::<Vec<_>>())
}

fn random_statement(random: &mut Rng) -> Value {
    const ACTIONS: [&str; 6] = ["a:b:get", "A:b:GET", "a:b:put", "a:*:get*", "c:b:get", "*"];
    const RESOURCES: [&str; 5] = ["a:*:*:b:x", "a:*:*:b:y", "a:*:*:b:*", "a:*:*:b:${g:UserName}", "*"];
    let mut statement = json!({"Effect": if random.u8(..3) == 0 { "Deny" } else { "Allow" }});
    statement[if random.u8(..6) == 0 { "NotAction" } else { "Action" }] = some(random, &ACTIONS, 2);
    match random.u8(..8) {
        0 => statement["NotResource"] = some(random, &RESOURCES, 2),
        1..6 => statement["Resource"] = some(random, &RESOURCES, 2),
        _ => {}
    }
    let tests = [
        ("StringEquals", "g:UserName"),
        ("StringNotEquals", "g:UserName"),
        ("StringEquals", "g:TagKeys"),
        ("ForAllValues:StringEquals", "g:TagKeys"),
        ("ForAnyValue:StringEquals", "g:TagKeys"),
    ];
    if let Some(&(operator, key)) = tests.get(random.usize(..10)) {
        statement["Condition"] = json!({operator: {key: some(random, &["x", "y"], 2)}});
    }
    if random.u8(..10) == 0 {
        statement["Sid"] = json!(format!("S{}", random.u32(..)));
    }
    statement
}

/// A random statement, or the previous one with one member replaced, so that many pairs differ in one list.
fn related_statements(random: &mut Rng) -> Vec<Value> {
    let mut statements = vec![random_statement(random)];
    for _ in 0..random.usize(1..6) {
        let (fresh, mut varied) = (random_statement(random), statements.last().unwrap().clone());
        let shared: Vec<&String> =
            fresh.as_object().unwrap().keys().filter(|key| varied.get(key).is_some()).collect();
        let key = shared[random.usize(..shared.len())];
        varied[key] = fresh[key].clone();
        statements.push(if random.u8(..4) == 0 { fresh } else { varied });
    }
    statements
}

/// One request from every class that the random statements can tell apart.
fn requests() -> Vec<Request> {
    let mut requests = Vec::new();
    for action in ["a:b:get", "a:b:put", "a:c:gets", "c:b:get", "d:d:d"] {
        for resource in ["*", "a:r:i:b:x", "a:r:i:b:y", "a:r:i:b:z", "d:r:i:d:d"] {
            for user in [None, Some("x"), Some("y"), Some("z")] {
                for tags in [&[][..], &["x"], &["y"], &["x", "y"], &["x", "z"]] {
                    let request = Request::new(action).on(resource);
                    let request =
                        user.into_iter().fold(request, |request, user| request.with("g:UserName", [user]));
                    requests.push(if tags.is_empty() {
                        request
                    } else {
                        request.with("g:TagKeys", tags.to_vec())
                    });
                }
            }
        }
    }
    requests
}

#[test]
fn the_result_decides_every_request_as_the_input_does() {
    let full_access: Policy = document(&[json!({"Effect": "Allow", "Action": ["*"]})]).parse().unwrap();
    let requests = requests();
    let decisions = |policies: &[&Policy<'_>]| -> Vec<Decision> {
        let permissions = Permissions::new(policies.iter().copied()).unwrap();
        requests.iter().map(|request| permissions.evaluate(request).unwrap()).collect()
    };
    let mut random = Rng::with_seed(1);
    let mut smaller = 0;
    for _ in 0..120 {
        let text = document(&related_statements(&mut random));
        let sids = if random.bool() { Sids::Keep } else { Sids::Drop };
        let (input, shrunk): (Policy, _) = (text.parse().unwrap(), shrink(&text, sids));
        let output = shrunk.policy();
        assert!(decisions(&[&input]) == decisions(&[output]), "{text}\n{}", shrunk.text());
        assert!(
            decisions(&[&input, &full_access]) == decisions(&[output, &full_access]),
            "{text}\n{}",
            shrunk.text()
        );
        assert_eq!(
            shrink(shrunk.text(), sids).text(),
            shrunk.text(),
            "a second run changed the result of {text}"
        );
        smaller += usize::from(output.size() < input.size());
    }
    assert!(smaller > 80, "{smaller}");
}

#[test]
fn lists_under_a_not_element_and_statements_with_a_sid_stay_apart() {
    for statements in [
        json!([{"Effect": "Deny", "NotAction": ["a:b:c"]}, {"Effect": "Deny", "NotAction": ["d:e:f"]}]),
        json!([{"Effect": "Deny", "Action": ["*"], "NotResource": ["a:*:*:b:x"]},
            {"Effect": "Deny", "Action": ["*"], "NotResource": ["a:*:*:b:y"]}]),
        json!([{"Effect": "Allow", "Action": ["a:b:c"], "Resource": ["a:*:*:b:x"]},
            {"Effect": "Allow", "Action": ["a:b:d"], "Resource": ["a:*:*:b:y"]}]),
        json!([{"Effect": "Allow", "Action": ["a:b:c"]}, {"Effect": "Deny", "Action": ["d:e:f"]}]),
        json!([{"Effect": "Allow", "Action": ["a:*:*"]}, {"Sid": "Audit", "Effect": "Allow", "Action": ["a:b:c"]}]),
        json!([{"Effect": "Deny", "Action": []}, {"Effect": "Deny", "Action": ["a:b:c"]}]),
    ] {
        assert_eq!(shrunk_statements(statements.clone(), Sids::Keep), statements);
    }
    let labelled = json!([{"Sid": "A", "Effect": "Allow", "Action": ["a:b:c"]},
        {"Sid": "B", "Effect": "Allow", "Action": ["a:b:d"], "Condition": {}}]);
    assert_eq!(
        shrunk_statements(labelled, Sids::Drop),
        json!([{"Effect": "Allow", "Action": ["a:b:c", "a:b:d"]}])
    );
}

#[test]
fn order_and_layout_are_kept() {
    let text = "\u{feff}{\r\n\t\"Statement\": [\r\n\
        \t\t{\"Effect\": \"Deny\", \"Principal\": \"*\", \"Action\": \"DeleteObject\", \"Resource\": \"logs/*\"},\r\n\
        \t\t{\"Effect\": \"Allow\", \"Principal\": {\"ID\": \"domain/b:root\"}, \"Action\": \"GetObject\", \"Resource\": \"logs/*\"},\r\n\
        \t\t{\"Effect\": \"Allow\", \"Principal\": {\"ID\": \"domain/a:root\"}, \"Action\": \"GetObject\", \"Resource\": \"logs/*\"}\r\n\
        \t]\r\n}\r\n";
    let expected = "\u{feff}{\r\n\t\"Statement\": [\r\n\
        \t\t{\"Effect\": \"Deny\", \"Principal\": \"*\", \"Action\": \"DeleteObject\", \"Resource\": \"logs/*\"},\r\n\
        \t\t{\"Effect\": \"Allow\", \"Principal\": {\"ID\": [\"domain/b:root\", \"domain/a:root\"]}, \"Action\": \"GetObject\", \"Resource\": \"logs/*\"}\r\n\
        \t]\r\n}\r\n";
    assert_eq!(shrink(text, Sids::Keep).text(), expected);
}

#[test]
fn a_policy_with_an_error_is_refused() {
    let text = crate::statement(r#""Effect":"Deny","Action":["a:b:c"],"Effect":"Allow""#);
    let error = hwpolicy::shrink(&text, &Options::new(), Sids::Keep).unwrap_err();
    assert_eq!(error.diagnostics()[0].code(), Code::DuplicateKey);
}

/// Statements over a few actions and resources, so that they overlap.
fn overlapping_statements(random: &mut Rng) -> Vec<Value> {
    let (actions, resources) = (random.usize(6..40), random.usize(4..16));
    let statement = |random: &mut Rng| {
        let mut names = |pool: usize, most: usize, name: fn(usize) -> String| {
            let count = random.usize(1..=most);
            random.choose_multiple(0..pool, count).into_iter().map(name).collect::<Vec<_>>()
        };
        let mut statement = json!({
            "Action": names(actions, 8, |number| format!("ecs:servers:do{}", "Thing".repeat(number % 3) + &number.to_string())),
            "Resource": names(resources, 4, |number| format!("ecs:*:*:instance:web-{number}")),
        });
        statement["Effect"] = json!(if random.u8(..5) == 0 { "Deny" } else { "Allow" });
        if random.u8(..4) == 0 {
            statement["Condition"] = json!({"Bool": {"g:MFAPresent": "true"}});
        }
        statement
    };
    (0..random.usize(1..9)).map(|_| statement(random)).collect()
}

fn spelled_out(statements: &[Value]) -> Vec<Value> {
    let mut singles = Vec::new();
    for statement in statements {
        for action in statement["Action"].as_array().unwrap() {
            for resource in statement["Resource"].as_array().unwrap() {
                let mut single = statement.clone();
                (single["Action"], single["Resource"]) = (json!([action]), json!([resource]));
                singles.push(single);
            }
        }
    }
    singles
}

#[test]
fn a_policy_that_is_spelled_out_comes_back_to_its_first_size() {
    for seed in 0..std::env::var("SEEDS").map_or(60, |count| count.parse().unwrap()) {
        let random = &mut Rng::with_seed(seed);
        let statements = overlapping_statements(random);
        let mut singles = spelled_out(&statements);
        if random.bool() {
            random.shuffle(&mut singles);
        }
        let (first_size, size) =
            (document(&statements).len(), shrink(&document(&singles), Sids::Keep).policy().size());
        assert!(size * 100 <= first_size * 105, "seed {seed}: {size} instead of {first_size}");
    }
}

/// Statements that cannot be merged.
fn distinct_statements(effect: &str, numbers: std::ops::Range<usize>) -> Vec<Value> {
    let statement = |number| json!({"Effect": effect, "Action": [format!("ecs:servers:do{number}")], "Resource": [format!("ecs:*:*:instance:{number}")]});
    numbers.map(statement).collect()
}

fn statements_of(policy: &Policy<'_>) -> Vec<Value> {
    serde_json::from_str::<Value>(policy.source()).unwrap()["Statement"].as_array().unwrap().clone()
}

#[test]
fn parts_fit_and_have_every_statement_with_the_denies_first() {
    let denies = distinct_statements("Deny", 200..210);
    let statements = [distinct_statements("Allow", 0..160), denies.clone()].concat();
    let parts = shrink(&document(&statements), Sids::Keep).split(&[]).unwrap();
    assert_eq!(parts.len(), 3);
    assert!(parts.iter().all(|part| part.size() <= 6144));
    assert!(statements_of(&parts[0]).ends_with(&denies));
    let all: Vec<Value> = parts.iter().flat_map(statements_of).collect();
    assert!(all.len() == statements.len() && statements.iter().all(|statement| all.contains(statement)));
}

#[test]
fn a_new_statement_moves_no_other_to_another_part() {
    for (count, knows_previous_parts) in [(150, false), (200, true), (203, true)] {
        let old = shrink(&document(&distinct_statements("Allow", 1..count)), Sids::Keep).split(&[]).unwrap();
        let previous = if knows_previous_parts { &old[..] } else { &[] };
        let new =
            shrink(&document(&distinct_statements("Allow", 0..count)), Sids::Keep).split(previous).unwrap();
        for (old, new) in old.iter().map(statements_of).zip(new.iter().map(statements_of)) {
            assert!(old.iter().all(|statement| new.contains(statement)), "{count}");
        }
    }
}

#[test]
fn a_long_list_is_divided_unless_that_changes_its_meaning() {
    let actions: Vec<_> = (0..600).map(|number| format!("ecs:servers:do{number}")).collect();
    let split = |effect: &str, element: &str| {
        shrink(&document(&[json!({"Effect": effect, element: actions})]), Sids::Keep).split(&[])
    };
    let parts = split("Allow", "Action").unwrap();
    assert!(parts.len() == 2 && parts.iter().all(|part| part.size() <= 6144));
    assert_eq!(split("Allow", "NotAction"), Err(SplitError::StatementTooLarge));
    assert_eq!(split("Deny", "Action"), Err(SplitError::DeniesTooLarge));

    let accounts: Vec<_> = (0..300).map(|number| format!("{number:032x}")).collect();
    let trust = json!({"Effect": "Allow", "Action": ["sts:agencies:assume"], "Principal": {"IAM": accounts}});
    assert_eq!(
        shrink(&document(&[trust]), Sids::Keep).split(&[]),
        Err(SplitError::OnlyOneAllowed(hwpolicy::Kind::Trust))
    );
}

#[test]
fn the_size_diagnostic_says_what_shrink_would_save() {
    let single = |number| json!({"Effect": "Allow", "Action": [format!("ecs:servers:do{number}")]});
    let text = document(&Vec::from_iter((0..150).map(single)));
    assert_eq!((text.len(), shrink(&text, Sids::Keep).policy().size()), (7421, 2951));
    let help = |text: &str| crate::check(text).diagnostics()[0].help().to_owned();
    assert_eq!(help(&text), "`hwpolicy shrink` would save 4,470 bytes and leave 2,951, which fits");
    assert!(help(&document(&distinct_statements("Allow", 0..100))).starts_with("split it with"));
}
