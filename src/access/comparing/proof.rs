//! Tests `compare` against brute force: every request of a small world is evaluated under every interpretation.

use fastrand::Rng;

use super::{Answer, compare};
use crate::access::deciding::{Interpretation, Judge};
use crate::access::{Decision, Doubt, Permissions, Request};
use crate::diagnostic::{Levels, Sink};
use crate::parser::{Wanted, read_policy};
use crate::vocabulary::{Kind, Language};

/// The parts that statements are built from, and requests that tell any two such statements apart.
struct World {
    version: &'static str,
    /// For each element, the ways to write it. An empty string leaves the element out.
    elements: Vec<Vec<String>>,
    requests: Vec<Request>,
}

fn words(alphabet: &str, longest: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    for _ in 0..longest {
        let longer = words.iter().flat_map(|word| alphabet.chars().map(move |c| format!("{word}{c}")));
        words = [String::new()].into_iter().chain(longer).collect();
    }
    words
}

/// `"key": [one or two values]`, for each key.
fn lists(keys: &str, values: &[String]) -> Vec<String> {
    let pairs = values.iter().flat_map(|one| {
        values.iter().map(move |other| if one < other { vec![one, other] } else { vec![one] })
    });
    pairs.flat_map(|list| keys.split(' ').map(move |key| format!("{key:?}:{list:?}"))).collect()
}

fn each(prefix: &str, names: &str) -> Vec<String> {
    names.split(' ').map(|name| format!("{prefix}{name}")).collect()
}

/// One or two tests of `key`.
fn conditions(operators: &str, key: &str, values: &str, random: &mut Rng) -> Vec<String> {
    let operators = each("", operators);
    let tests = lists(key, &each("", values));
    let mut condition = |_| {
        let count = random.usize(..3);
        let clauses = random
            .choose_multiple(&operators, count)
            .into_iter()
            .map(|operator| format!("{operator:?}:{{{}}}", tests[random.usize(..tests.len())]));
        format!("\"Condition\":{{{}}}", clauses.collect::<Vec<_>>().join(","))
    };
    (0..400).map(&mut condition).collect()
}

fn with_key(requests: Vec<Request>, key: &str, states: &[Vec<String>]) -> Vec<Request> {
    let present =
        requests.iter().flat_map(|request| states.iter().map(|values| request.clone().with(key, values)));
    present.chain(requests.iter().cloned()).collect()
}

fn singles(values: &[String]) -> Vec<Vec<String>> {
    values.iter().map(|value| vec![value.clone()]).collect()
}

impl World {
    fn of_conditions(conditions: Vec<String>, keys: &str, states: &[Vec<String>]) -> Self {
        let requests = each("s:t:", "a b c").into_iter().map(Request::new).collect();
        let requests = keys.split(' ').fold(requests, |requests, key| with_key(requests, key, states));
        Self { version: "5.0", elements: vec![lists("Action", &each("s:t:", "a b *")), conditions], requests }
    }

    fn statement(&self, random: &mut Rng) -> String {
        let effect = format!("\"Effect\":{:?}", if random.u8(..3) == 0 { "Deny" } else { "Allow" });
        let elements = self.elements.iter().map(|ways| ways[random.usize(..ways.len())].clone());
        format!(
            "{{{}}}",
            elements.filter(|element| !element.is_empty()).chain([effect]).collect::<Vec<_>>().join(",")
        )
    }

    fn prepare(&self, statements: &[String]) -> Permissions {
        let source = format!(r#"{{"Version":"{}","Statement":[{}]}}"#, self.version, statements.join(","));
        let kind = (self.version == Language::Bucket.version()).then_some(Kind::Bucket);
        let wanted = Wanted { any_language: true, ..Wanted::only(kind) };
        let policy = read_policy(&source, wanted, &mut Sink::new(&Levels::DEFAULT, 1)).policy.unwrap();
        Permissions::new([&policy]).expect(&source)
    }

    /// Returns how many answers were yes, no and unknown.
    fn prove(&self, pairs: usize, open_rules: u8, random: &mut Rng) -> [usize; 3] {
        let (judges, mut counts): (Vec<_>, _) =
            (Interpretation::varying(open_rules).into_iter().map(Judge::of).collect(), [0; 3]);
        let mut missed = 0;
        for _ in 0..pairs {
            let old: Vec<String> = (0..random.usize(1..4)).map(|_| self.statement(random)).collect();
            let mut new: Vec<String> = old.iter().filter(|_| random.u8(..3) > 0).cloned().collect();
            new.extend((0..random.usize(usize::from(new.is_empty())..3)).map(|_| self.statement(random)));
            random.shuffle(&mut new);
            let sides = [&old, &new].map(|statements| self.prepare(statements));
            let comparison = compare(&sides[0], &sides[1]);
            let allows = |side: &Permissions, request: &Request, judge: &Judge| {
                let decision = side.decide(&side.facts(request).unwrap(), judge);
                decision == Decision::Allow
                    || (comparison.assumes_full_access && decision == Decision::ImplicitDeny)
            };
            for (answer, wide, narrow) in
                [(&comparison.more, &sides[1], &sides[0]), (&comparison.less, &sides[0], &sides[1])]
            {
                let is_example = |request: &Request, judge: &Judge| {
                    allows(wide, request, judge) && !allows(narrow, request, judge)
                };
                let is_certain = |request: &Request| judges.iter().all(|judge| is_example(request, judge));
                let is_possible = |request: &Request| judges.iter().any(|judge| is_example(request, judge));
                let (index, is_right) = match answer {
                    Answer::Yes(example) => (0, is_certain(&example.request)),
                    Answer::No => (1, !self.requests.iter().any(is_possible)),
                    Answer::Unknown(doubts) if doubts.contains(&Doubt::Variables) => (2, true),
                    Answer::Unknown(doubts) => {
                        missed += usize::from(self.requests.iter().any(is_certain));
                        (
                            2,
                            self.requests.iter().any(is_possible)
                                && doubts.iter().all(|doubt| doubt.is_open_rule()),
                        )
                    }
                };
                assert!(is_right, "{answer:?}\nold {}\nnew {}", old.join(","), new.join(","));
                counts[index] += 1;
            }
        }
        // An example is missed if different statements or tests decide it under different interpretations.
        assert!(missed * 100 <= pairs, "{missed}");
        assert!(counts[0] > pairs / 4 && counts[1] > pairs / 4, "{counts:?}");
        counts
    }
}

const PAIRS: usize = 400;

#[test]
fn actions_and_resources() {
    let names = |prefix: &str, longest| {
        words("abx", longest)
            .into_iter()
            .skip(1)
            .map(move |word| format!("{prefix}{word}"))
            .collect::<Vec<_>>()
    };
    let actions = World {
        version: "5.0",
        elements: vec![lists(
            "Action Action NotAction",
            &[each("s:t:", "a B ab * a* *b ? ?* a?* *a* *a*b"), each("", "* *:*:a s:*:*")].concat(),
        )],
        requests: [names("s:t:", 4), names("s::", 1), names("x:t:", 1)]
            .concat()
            .into_iter()
            .map(Request::new)
            .collect(),
    };
    assert_eq!(actions.prove(PAIRS, 0, &mut Rng::with_seed(1))[2], 0);

    let patterns = [each("s:*:*:t:", "a A * a* *b ?"), each("", "* *:*:*:*:* S::*:*:a s:r*:*:T:*")].concat();
    let urns = each("", "s:::t: s:r::t: s:x::t: s:::x: x:r::t:")
        .into_iter()
        .flat_map(|head| each(&head, "a A b x ab ax xb xx r:t:a"));
    let resources: Vec<String> = urns.collect();
    let on_each = |action: String| {
        resources
            .iter()
            .map(|resource| Request::new(&action).on(resource))
            .chain([Request::new(&action)])
            .collect::<Vec<_>>()
    };
    let resources = World {
        version: "5.0",
        elements: vec![
            lists("Action", &each("s:t:", "a b *")),
            [lists("Resource NotResource", &patterns), vec![String::new(); 30]].concat(),
        ],
        requests: each("s:t:", "a b c").into_iter().flat_map(on_each).collect(),
    };
    assert_eq!(resources.prove(PAIRS, 0, &mut Rng::with_seed(2))[2], 0);
}

#[test]
fn strings() {
    let random = &mut Rng::with_seed(3);
    let operators = "StringEquals StringNotEquals StringEqualsIgnoreCase StringMatch StringNotMatch StringMatchIfExists StringLike StringNotLike StringStartWith StringNotEndWith";
    let conditions = conditions(operators, "a:k", "a A b ab a* ?", random);
    assert_eq!(
        World::of_conditions(conditions, "a:k", &singles(&words("aAb*x", 3))).prove(PAIRS, 0, random)[2],
        0
    );
}

#[test]
fn numbers_dates_addresses_and_booleans() {
    let random = &mut Rng::with_seed(4);
    let times = |seconds: &str| each("2030-01-01T00:00:", seconds).join(" ");
    for (operators, listed, asked) in [
        (
            "NumberEquals NumberNotEquals NumberLessThan NumberLessThanEqualsIfExists NumberGreaterThan NumberGreaterThanEquals",
            "-1 0 1 1.0 1.5 x",
            "-2 -1 -0.5 0 0.5 1 1.2 1.5 2 x",
        ),
        (
            "DateEquals DateNotEquals DateLessThan DateGreaterThanEquals DateGreaterThanIfExists",
            &times("01Z 02Z 02+00:00"),
            &times("00Z 01Z 01.5Z 02Z 03Z x"),
        ),
        (
            "IpAddress NotIpAddress IpAddressIfExists",
            "10.0.0.0/8 10.0.0.0/9 10.128.0.0/9 10.0.0.1 0.0.0.0/0 ::/0",
            "9.0.0.0 10.0.0.0 10.0.0.1 10.128.0.0 ::1 x",
        ),
        ("Bool BoolIfExists Null StringEquals", "true false", "true TRUE false FALSE x"),
    ] {
        let world = World::of_conditions(
            conditions(operators, "a:j a:k", listed, random),
            "a:j a:k",
            &singles(&each("", asked)),
        );
        assert_eq!(world.prove(PAIRS / 2, 0, random)[2], 0);
    }
}

#[test]
fn sets_under_every_reading() {
    let random = &mut Rng::with_seed(5);
    let operators = "ForAllValues:StringEquals ForAnyValue:StringEquals ForAllValues:StringNotEquals ForAnyValue:StringNotEqualsIfExists StringEquals StringNotEquals";
    let states: Vec<Vec<String>> = words("abx", 3)
        .iter()
        .filter(|word| word.as_bytes().is_sorted())
        .map(|word| word.chars().map(String::from).collect())
        .collect();
    let world = World::of_conditions(conditions(operators, "g:TagKeys", "a b", random), "g:TagKeys", &states);
    assert!(world.prove(PAIRS, 0b111, random)[2] > 0);

    let conditions = conditions("IsNull IsNotNull IsNullOrEmpty Null", "a:k", "true false", random);
    let world = World { version: "1.1", ..World::of_conditions(conditions, "a:k", &singles(&words("x", 1))) };
    assert!(world.prove(PAIRS / 2, 0b10_0000, random)[2] > 0);
}

#[test]
fn variables_never_give_a_wrong_answer() {
    let random = &mut Rng::with_seed(6);
    let conditions = conditions(
        "StringEquals StringNotEquals StringMatch",
        "a:j a:k",
        "a * ${a:j} ${a:j,'a'} ${a:k}*",
        random,
    );
    let mut world = World::of_conditions(conditions, "a:j a:k", &singles(&each("", "a ab x")));
    world.elements.push(lists("Resource Resource NotResource", &each("s:*:*:t:", "a * ${a:j} ${a:j}*")));
    world.requests = each("s:::t:", "a ab x")
        .iter()
        .flat_map(|urn| world.requests.iter().map(move |request| request.clone().on(urn)))
        .collect();
    let [yes, no, unknown] = world.prove(PAIRS, 0b1000, random);
    assert!(unknown < (yes + no) / 4, "{unknown}");
}

#[test]
fn bucket_policies() {
    let random = &mut Rng::with_seed(7);
    let principals =
        lists("AWS", &[each("arn:aws:iam::", "1:root 1:user/a 1:user/*"), each("", "1 *")].concat());
    let callers = each("", "anonymous domain/1 domain/1:user/a domain/1:user/b domain/2");
    let requests = callers.iter().flat_map(|caller| {
        each("b", "/a /x").into_iter().map(move |resource| Request::new("GetObject").on(resource).by(caller))
    });
    let world = World {
        version: "2008-10-17",
        elements: vec![
            principals
                .iter()
                .flat_map(|list| {
                    each("", "Principal NotPrincipal")
                        .into_iter()
                        .map(move |key| format!("{key:?}:{{{list}}}"))
                })
                .collect(),
            vec![r#""Action":"s3:GetObject""#.into()],
            lists("Resource", &each("arn:aws:s3:::b", " /a /*")),
            conditions("StringLike StringNotLike StringNotEquals", "aws:Referer", "a A ${null}", random),
        ],
        requests: with_key(requests.collect(), "Referer", &singles(&words("aAx", 1))),
    };
    assert!(world.prove(PAIRS, 0b1_0000, random)[2] > 0);
}
