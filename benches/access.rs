//! Times `evaluate` against cedar-policy on equivalent policies, and `compare` and `shrink`.

mod cedar;
mod policies;

use std::hint::black_box;
use std::time::Instant;

use fastrand::Rng;
use hwpolicy::access::{Answer, Decision, Permissions, Request, compare};
use hwpolicy::ast::Policy;
use hwpolicy::{Kind, Layout, Options, Sids};
use serde_json::{Value, json};

fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(work());
    start.elapsed().as_secs_f64()
}

fn sorted(mut samples: Vec<f64>) -> Vec<f64> {
    samples.sort_by(f64::total_cmp);
    samples
}

fn policy(random: &mut Rng, size: usize) -> Value {
    serde_json::from_str(&policies::policy(random, size, Layout::Minified, Kind::Identity)).unwrap()
}

fn prepare(texts: &[String]) -> Permissions {
    let policies: Vec<Policy> =
        texts.iter().map(|text| hwpolicy::parse(text).into_result().unwrap()).collect();
    Permissions::new(&policies).unwrap()
}

fn pick<'v>(random: &mut Rng, list: &'v Value) -> Option<&'v Value> {
    random.choice(list.as_array()?)
}

/// Near one of the statements, so that every decision occurs.
fn request(random: &mut Rng, policy: &Value) -> Request {
    let statement = pick(random, &policy["Statement"]).unwrap();
    let mut name =
        |element: &str, filling| Some(pick(random, &statement[element])?.as_str()?.replace('*', filling));
    let (action, resource) =
        (name("Action", "Tags").unwrap(), name("Resource", "a").unwrap_or("ecs:a:a:servers:a".into()));
    let keys = [
        ("g:MFAPresent", ["true", "false"]),
        ("g:SourceIp", ["192.0.2.9", "203.0.113.9"]),
        ("g:UserName", ["dev-li", "ops-li"]),
        ("g:ResourceTag/env", ["prod", "test"]),
        ("g:ResourceTag/owner", ["dev-li", "wang"]),
        ("g:RequestedRegion", ["cn-north-4", "cn-east-3"]),
        ("g:CurrentTime", ["2029-01-01T00:00:00Z", "2031-01-01T00:00:00Z"]),
        ("g:TagKeys", ["env", "cost"]),
        ("g:MFAAge", ["60", "7200"]),
    ];
    keys.into_iter().fold(Request::new(action).on(resource), |request, (key, values)| {
        request.with(key, random.choice(values))
    })
}

fn evaluation(random: &mut Rng) {
    println!("| Policy | `evaluate` | cedar-policy | Speed |\n|--:|--:|--:|--:|");
    for size in [300, 1000, 6000] {
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        for _ in 0..51 {
            let policy = policy(random, size);
            let (permissions, peer) = (prepare(&[policy.to_string()]), cedar::Peer::new(&policy));
            let requests: Vec<_> = (0..200).map(|_| request(random, &policy)).collect();
            let translated: Vec<_> = requests.iter().map(cedar::request).collect();
            let is_allowed = |request| permissions.evaluate(request).unwrap() == Decision::Allow;
            assert!(
                requests.iter().map(is_allowed).eq(translated.iter().map(|it| peer.allows(it))),
                "{policy}"
            );
            ours.push(seconds(|| requests.iter().filter(|it| is_allowed(it)).count()) / 200e-9);
            theirs.push(seconds(|| translated.iter().filter(|it| peer.allows(it)).count()) / 200e-9);
        }
        let [ours, theirs] = [ours, theirs].map(|samples| sorted(samples)[25]);
        println!("| {size} B | {ours:.0} ns | {theirs:.0} ns | {:.1}x |", theirs / ours);
    }
}

/// The same grants in other words, so that every statement must be proved covered.
fn reworded(random: &mut Rng, policy: &Value) -> Value {
    let mut policy = policy.clone();
    let statements = policy["Statement"].as_array_mut().unwrap();
    random.shuffle(statements);
    for statement in statements {
        statement.as_object_mut().unwrap().remove("Sid");
        let actions = statement["Action"].as_array_mut().unwrap();
        actions.iter_mut().for_each(|action| *action = action.as_str().unwrap().to_uppercase().into());
    }
    policy
}

/// Another action in its last Allow.
fn widened(policy: &Value) -> Value {
    let mut policy = policy.clone();
    let allow =
        policy["Statement"].as_array_mut().unwrap().iter_mut().rfind(|it| it["Effect"] == "Allow").unwrap();
    allow["Action"][0] = "cts:traces:*".into();
    policy
}

/// Each of many statements takes a pattern away from one Allow, and only a last one covers the rest.
fn exploding() -> [Vec<Value>; 2] {
    let allow =
        |path: &str| json!({"Effect": "Allow", "Action": ["a:b:c"], "Resource": [format!("a:::b:{path}")]});
    let letters: Vec<char> = ('a'..='z').collect();
    let stars = |start: usize| {
        (0..8).map(|step| format!("*{}", letters[(start * 3 + step * 5) % 26])).collect::<String>() + "*"
    };
    let old: Vec<_> = (0..26).map(|start| allow(&stars(start))).chain([allow("*z"), allow("*z?*")]).collect();
    [old, vec![allow("*z*")]].map(|statements| vec![json!({"Version": "5.0", "Statement": statements})])
}

fn comparison(name: &str, pairs: impl Iterator<Item = [Vec<Value>; 2]>) {
    let mut unknown = 0;
    let time = |sides: [Vec<Value>; 2]| {
        let [old, new] = sides.map(|side| side.iter().map(Value::to_string).collect::<Vec<_>>());
        1e3 * seconds(|| {
            let comparison = compare(&prepare(&old), &prepare(&new));
            unknown += usize::from(
                [comparison.more, comparison.less].iter().any(|it| matches!(it, Answer::Unknown(_))),
            );
        })
    };
    let times = sorted(pairs.map(time).collect());
    println!(
        "| {name} | {} | {:.1} ms | {:.1} ms | {unknown} |",
        times.len(),
        times[times.len() / 2],
        times[times.len() - 1]
    );
}

fn main() {
    let random = &mut Rng::with_seed(1);
    evaluation(random);
    println!("\n| `compare`, with parsing | Pairs | Median | Slowest | Unknown |\n|---|--:|--:|--:|--:|");
    for (count, pairs) in [(1, 101), (20, 11)] {
        let mut pair = |change: fn(&mut Rng, &Value) -> Value| {
            let old: Vec<_> = (0..count).map(|_| policy(random, 6000)).collect();
            let new = old.iter().map(|policy| change(random, policy)).collect();
            [old, new]
        };
        comparison(&format!("{count} of 6 KB a side, reworded"), (0..pairs).map(|_| pair(reworded)));
        comparison(
            &format!("{count} of 6 KB a side, reworded and an action changed"),
            (0..pairs).map(|_| pair(|random, it| widened(&reworded(random, it)))),
        );
    }
    comparison("26 patterns like `*a*b*c*…`", [exploding()].into_iter());
    shrinking(random);
}

/// Ordinary statements, spelled out as one for each action and resource until they fill 60 KB.
fn spelled_out(random: &mut Rng) -> String {
    let mut singles = Vec::new();
    let mut size = 0;
    while size < 60_000 {
        let mut statement = policy(random, 300)["Statement"][0].take();
        statement.as_object_mut().unwrap().remove("Sid");
        for action in statement["Action"].as_array().unwrap() {
            for resource in statement["Resource"].as_array().unwrap_or(&vec![json!("*")]) {
                let mut single = statement.clone();
                (single["Action"], single["Resource"]) = (json!([action]), json!([resource]));
                size += single.to_string().len();
                singles.push(single);
            }
        }
    }
    random.shuffle(&mut singles);
    json!({"Version": "5.0", "Statement": singles}).to_string()
}

type Generator<'g> = &'g dyn Fn(&mut Rng) -> String;

fn shrinking(random: &mut Rng) {
    println!("\n| `shrink` | Policies | Median | Slowest |\n|---|--:|--:|--:|");
    let ordinary = |random: &mut Rng| policy(random, 60_000).to_string();
    let inputs: [(&str, Generator<'_>); 2] = [
        ("60 KB, one statement for each action and resource", &spelled_out),
        ("60 KB of ordinary statements", &ordinary),
    ];
    for (name, input) in inputs {
        let time =
            |text: String| 1e3 * seconds(|| hwpolicy::shrink(&text, &Options::new(), Sids::Drop).unwrap());
        let times = sorted((0..11).map(|_| time(input(random))).collect());
        println!("| {name} | 11 | {:.0} ms | {:.0} ms |", times[5], times[10]);
    }
}
