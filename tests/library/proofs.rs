//! `review` and `never` against brute force: every request of a small world, under random fillings of the holes.
#![cfg(feature = "hcl-and-markdown")]

use fastrand::Rng;
use hwpolicy::Lang;
use hwpolicy::access::{Answer, Decision, Permissions, Request};
use hwpolicy::hosts::{Config, Coverage, Project, Snapshot};
use hwpolicy::questions::{Expectation, Inquiry, Reply, Topic};
use hwpolicy::review::Grants;

use crate::accounts::{Files, review};

const FULL_ACCESS: &str = r#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["*"]}]}"#;
const VARIABLES: [(&str, &[&str]); 7] = [
    ("effect", &[r#""Allow""#, r#""Deny""#]),
    ("operator", &[r#""StringEquals""#, r#""StringNotEquals""#]),
    ("word", &[r#""a""#, r#""b""#, r#""*""#, r#""a*""#]),
    ("other", &[r#""a""#, r#""ab""#, r#""*""#]),
    ("actions", &[r#"["s:t:a"]"#, r#"["s:t:*"]"#, r#"["s:t:b", "x:t:a"]"#]),
    ("flag", &["true", "false"]),
    (
        "statements",
        &[r#"[{Effect = "Deny", Action = ["s:t:a"]}]"#, r#"[{Effect = "Allow", Action = ["s:t:b"]}]"#],
    ),
];

fn pick<'a>(random: &mut Rng, known: &[&'a str], unknown: &[&'a str], has_holes: bool) -> &'a str {
    let all = if has_holes && random.u8(..4) == 0 { unknown } else { known };
    all[random.usize(..all.len())]
}

fn statement(random: &mut Rng, holes: bool) -> String {
    let parts = [
        pick(
            random,
            &[r#"Effect = "Allow""#, r#"Effect = "Allow""#, r#"Effect = "Deny""#],
            &[r#"Effect = var.effect"#, r#"Effect = var.flag ? "Allow" : "Deny""#],
            holes,
        ),
        pick(
            random,
            &[
                r#"Action = ["s:t:a"]"#,
                r#"Action = ["s:t:a*", "s:t:b"]"#,
                r#"Action = ["s:t:*"]"#,
                r#"NotAction = ["s:t:a"]"#,
                r#"Action = ["*"]"#,
            ],
            &[
                "Action = var.actions",
                r#"Action = ["s:t:${var.word}"]"#,
                r#"Action = concat(var.actions, ["s:t:ab"])"#,
                "NotAction = var.actions",
            ],
            holes,
        ),
        pick(
            random,
            &["", "", r#"Resource = ["s:*:*:t:a"]"#, r#"Resource = ["s:*:*:t:a*", "s:*:*:t:b"]"#],
            &[
                r#"Resource = ["s:*:*:t:${var.word}"]"#,
                r#"Resource = ["s:*:*:t:${var.word}*"]"#,
                r#"Resource = ["s:*:*:t:${var.other}", "s:*:*:t:b"]"#,
            ],
            holes,
        ),
        pick(
            random,
            &[
                "",
                "",
                r#"Condition = {StringEquals = {"s:k" = ["a"]}}"#,
                r#"Condition = {StringNotEquals = {"s:k" = ["a", "b"]}}"#,
            ],
            &[
                r#"Condition = {StringEquals = {"s:k" = [var.word]}}"#,
                r#"Condition = {(var.operator) = {"s:k" = ["a"]}}"#,
                r#"Condition = {StringEquals = {"s:${var.word == "a" ? "k" : "j"}" = ["a"]}}"#,
                r#"Condition = {StringNotEquals = {"s:k" = [var.other, "b"]}}"#,
            ],
            holes,
        ),
    ];
    format!("[{{{}}}]", parts.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join(", "))
}

fn statements(random: &mut Rng, count: usize, holes: bool) -> Vec<String> {
    let one = |_| match random.u8(..12) {
        0 if holes => "var.statements".into(),
        1 if holes => format!("[for it in {} : it if var.flag]", statement(random, holes)),
        _ => statement(random, holes),
    };
    (0..count).map(one).collect()
}

/// Without `filling`, each variable is a hole.
fn module(statements: &[String], filling: Option<&[&str]>) -> Files {
    let variable = |(index, (name, _)): (usize, &(&str, _))| {
        format!(
            "variable \"{name}\" {{\n{}\n}}\n",
            filling.map_or(String::new(), |it| format!("default = {}", it[index]))
        )
    };
    let policy = format!(
        r#"jsonencode({{Version = "5.0", Statement = concat([{{Effect = "Allow", Action = ["y:y:y"]}}], {})}})"#,
        statements.join(", ")
    );
    let text = VARIABLES.iter().enumerate().map(variable).collect::<String>()
        + &format!("resource \"huaweicloud_identity_policy\" \"p\" {{\npolicy_document = {policy}\n}}\n");
    Files::from([("main.tf".into(), text)])
}

fn snapshot(files: &Files) -> Snapshot {
    Project::new(files, Config::default()).load(Coverage::EveryDeployment)
}

fn filled(statements: &[String], filling: &[&str]) -> String {
    snapshot(&module(statements, Some(filling))).policies().next().unwrap().document().unwrap()
}

fn filling(random: &mut Rng) -> [&'static str; 7] {
    VARIABLES.map(|(_, values)| values[random.usize(..values.len())])
}

fn permissions(documents: &[&str]) -> Permissions {
    Permissions::new(
        &documents.iter().map(|it| hwpolicy::parse(it).into_result().expect(it)).collect::<Vec<_>>(),
    )
    .unwrap()
}

fn requests() -> Vec<Request> {
    let on_each = |action| {
        ["a", "ab", "b", "c"]
            .map(|name| Request::new(action).on(format!("s:::t:{name}")))
            .into_iter()
            .chain([Request::new(action)])
    };
    let with_each = |request: Request| {
        ["a", "b", "c"].map(|value| request.clone().with("s:k", [value])).into_iter().chain([request])
    };
    ["s:t:a", "s:t:ab", "s:t:ax", "s:t:b", "s:t:c", "x:t:a"]
        .into_iter()
        .flat_map(on_each)
        .flat_map(with_each)
        .collect()
}

fn allows(permissions: &Permissions, request: &Request) -> bool {
    permissions.evaluate(request).unwrap() == Decision::Allow
}

/// How many answers were no, unknown and yes.
fn prove_review(holes: bool, random: &mut Rng) -> [usize; 3] {
    let (mut counts, requests) = ([0; 3], requests());
    for round in 0..300 {
        let old = statements(random, 1 + round % 3, holes);
        let mut new: Vec<String> = old.iter().filter(|_| random.u8(..4) > 0).cloned().collect();
        new.extend(statements(random, usize::from(new.is_empty() || round % 2 == 0), holes));
        let review = review(&module(&old, None), &module(&new, None));
        counts[review.grants_more() as usize] += 1;
        for _ in 0..if holes { 6 } else { 1 } {
            let filling = filling(random);
            let [before, after, beside] =
                [&old, &new, &statements(random, 2, false)].map(|it| filled(it, &filling));
            let is_new = |others: &[&str], request: &Request| {
                let [before, after] = [&before, &after].map(|it| permissions(&[others, &[it]].concat()));
                allows(&after, request) && !allows(&before, request)
            };
            for gain in review.results.iter().flat_map(|it| &it.gains).filter(|_| !holes) {
                assert!(
                    is_new(&[FULL_ACCESS][..usize::from(gain.is_lifted)], &gain.example.request),
                    "{before}\n{after}"
                );
            }
            for others in [&[][..], &[FULL_ACCESS], &[&beside]]
                .into_iter()
                .filter(|_| review.grants_more() == Grants::No)
            {
                let [before, after] = [&before, &after].map(|it| permissions(&[others, &[it]].concat()));
                let missed = requests.iter().find(|it| allows(&after, it) && !allows(&before, it));
                assert!(missed.is_none(), "{missed:?} with {filling:?}\n{old:#?}\n{new:#?}");
            }
        }
    }
    counts
}

#[test]
fn a_no_is_valid_with_any_other_policy_and_every_gain_replays() {
    let [no, unknown, yes] = prove_review(false, &mut Rng::with_seed(1));
    assert!(no > 75 && yes > 75 && unknown == 0, "{no} {unknown} {yes}");
}

#[test]
fn a_no_is_valid_for_every_value_of_a_hole() {
    let [no, unknown, yes] = prove_review(true, &mut Rng::with_seed(2));
    assert!(no > 75 && yes > 50, "{no} {unknown} {yes}");
}

#[test]
fn an_answer_to_a_question_is_valid_for_every_value_of_a_hole() {
    let (random, requests, mut counts) = (&mut Rng::with_seed(3), requests(), [0; 3]);
    for round in 0..400 {
        let (holes, pattern) = (round % 2 == 0, ["s:t:a", "s:t:a*", "s:t:b", "x:*:*"][random.usize(..4)]);
        let written = statements(random, 1 + round % 3, holes);
        let snapshot = snapshot(&module(&written, None));
        let inquiry = Inquiry::new(&Topic::new(&snapshot), Lang::English).unwrap();
        let Reply::Searched(answer) =
            inquiry.answer(Request::new(pattern), Some(Expectation::Never)).unwrap().answered.reply
        else {
            panic!()
        };
        let fits = |it: &&Request| {
            pattern
                .split_once('*')
                .map_or(it.action() == pattern, |(start, _)| it.action().starts_with(start))
        };
        let asked = &requests[random.usize(..requests.len())];
        let Reply::Decided(verdict) = inquiry.answer(asked.clone(), None).unwrap().answered.reply else {
            panic!()
        };
        for _ in 0..if holes { 6 } else { 1 } {
            let filling = filling(random);
            let known = permissions(&[&filled(&written, &filling)]);
            let some = requests.iter().filter(fits).any(|it| allows(&known, it));
            let (index, is_right) = match &answer {
                Answer::No => (0, !some),
                Answer::Unknown(_) => (1, holes),
                Answer::Yes(example) => {
                    (2, fits(&&example.request) && (holes || allows(&known, &example.request)))
                }
            };
            assert!(is_right, "{pattern} {answer:?} with {filling:?}\n{written:#?}");
            assert!(
                [Decision::Unknown, known.evaluate(asked).unwrap()].contains(&verdict.decision),
                "{asked:?} with {filling:?}\n{written:#?}"
            );
            counts[index] += 1;
        }
    }
    assert!(counts[0] > 200 && counts[2] > 200, "{counts:?}");
}
