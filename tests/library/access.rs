//! What policies allow, and how two sets of them differ.

use hwpolicy::access::Decision::{self, Allow, ExplicitDeny, ImplicitDeny, Unknown};
use hwpolicy::access::{Answer, Aspect, Doubt, Permissions, Request, compare};
use hwpolicy::ast::Policy;
use hwpolicy::{Code, Kind, Options};
use serde_json::{Value, json};

fn read(policy: Value) -> Policy<'static> {
    let kind = policy.get("Version").is_none().then_some(Kind::Bucket);
    hwpolicy::check(&policy.to_string(), &Options::new().kind(kind).any_language(true))
        .into_result()
        .unwrap()
        .into_owned()
}

fn policy(statements: Value) -> Policy<'static> {
    read(json!({"Version": "5.0", "Statement": statements}))
}

fn of(statements: Value) -> Permissions {
    Permissions::new([&policy(statements)]).unwrap()
}

fn allow(actions: &[&str]) -> Value {
    json!({"Effect": "Allow", "Action": actions})
}

fn deny(actions: &[&str]) -> Value {
    json!({"Effect": "Deny", "Action": actions})
}

fn when(condition: Value) -> Value {
    json!({"Effect": "Allow", "Action": ["a:b:c"], "Condition": condition})
}

fn request() -> Request {
    Request::new("a:b:c")
}

fn decide(operator: &str, listed: &str, values: Option<&[&str]>) -> Decision {
    let request = values.map_or(request(), |values| request().with("A:key", values.iter().copied()));
    of(json!([when(json!({operator: {"a:Key": [listed]}}))])).evaluate(&request).unwrap()
}

#[test]
fn each_operator_has_a_value_that_passes_and_one_that_fails() {
    let noon = "2030-01-01T12:00:00Z";
    for (operator, listed, passing, failing) in [
        ("StringEquals", "a*", "a*", "A*"),
        ("StringEqualsIgnoreCase", "Été", "éTÉ", "ete"),
        ("StringMatch", "a?/*", "a名/b:c", "A1/b"),
        ("StringMatch", "a${*}", "a*", "ab"),
        ("StringLike", "b*", "aB*c", "bc"),
        ("StringStartWith", "ab", "ABc", "cab"),
        ("StringEndWith", "ab", "cAB", "abc"),
        ("NumberEquals", "9007199254740993", "9007199254740993.0", "9007199254740992"),
        ("NumberLessThan", "10", "9.5", "10"),
        ("NumberLessThanEquals", "10", "10", "ten"),
        ("NumberGreaterThan", "-1", "-0.5", "-1"),
        ("NumberGreaterThanEquals", "10", "1e1", "9"),
        ("DateEquals", noon, "2030-01-01T20:00:00+08:00", "2030-01-01T12:00:00+08:00"),
        ("DateLessThan", noon, "2030-01-01", noon),
        ("DateLessThanEquals", noon, noon, "2031-01-01"),
        ("DateGreaterThan", noon, "2030-01-01T12:00:00.1Z", noon),
        ("DateGreaterThanEquals", noon, noon, "today"),
        ("Bool", "true", "True", "yes"),
        ("IpAddress", "10.0.0.0/9", "10.127.255.255", "10.128.0.0"),
    ] {
        let outcomes = |operator: &str| {
            [Some(&[passing][..]), Some(&[failing]), None].map(|values| decide(operator, listed, values))
        };
        assert_eq!(outcomes(operator), [Allow, ImplicitDeny, ImplicitDeny], "{operator}");
        assert_eq!(outcomes(&format!("{operator}IfExists")), [Allow, ImplicitDeny, Allow], "{operator}");
        let negated = operator
            .replace("String", "StringNot")
            .replace("rEquals", "rNotEquals")
            .replace("eEquals", "eNotEquals")
            .replace("Ip", "NotIp");
        if negated != operator {
            assert_eq!(outcomes(&negated), [ImplicitDeny, Allow, Allow], "{negated}");
        }
    }
    assert_eq!([None, Some(&[""][..])].map(|values| decide("Null", "true", values)), [Allow, ImplicitDeny]);
}

#[test]
fn an_answer_is_unknown_exactly_when_an_open_rule_would_change_it() {
    let states: [Option<&[&str]>; 5] =
        [None, Some(&[]), Some(&["a", "a"]), Some(&["a", "b"]), Some(&["b", "c"])];
    let (yes, no) = (Allow, ImplicitDeny);
    for (operator, decisions) in [
        ("ForAllValues:StringEquals", [Unknown, yes, yes, no, no]),
        ("ForAnyValue:StringEquals", [no, no, yes, yes, no]),
        ("ForAnyValue:StringNotEqualsIfExists", [Unknown, no, no, yes, yes]),
        ("StringEquals", [no, no, Unknown, Unknown, no]),
    ] {
        assert_eq!(states.map(|values| decide(operator, "a", values)), decisions, "{operator}");
    }
    let open = when(json!({"ForAllValues:StringEquals": {"g:TagKeys": ["a"]}}));
    assert_eq!(of(json!([open])).explain(&request()).unwrap().open_rules, [Doubt::ForAllValuesOnMissingKey]);
    assert_eq!(of(json!([open, allow(&["a:*:*"])])).evaluate(&request()).unwrap(), Allow);
    assert_eq!(of(json!([open, deny(&["a:*:*"])])).evaluate(&request()).unwrap(), ExplicitDeny);
}

#[test]
fn a_variable_is_replaced_as_plain_text_or_fails() {
    let home = |element: &str, path: &str| {
        of(json!([{"Effect": "Allow", "Action": ["a:b:c"], element: [format!("a:*:*:b:{path}/*")]}]))
    };
    let on = |path: &str| request().on(format!("A:::B:{path}"));
    let own = home("Resource", "${g:UserName}");
    assert_eq!(own.evaluate(&on("li/x").with("g:username", ["li"])).unwrap(), Allow);
    assert_eq!(own.evaluate(&on("li/x").with("g:UserName", ["*"])).unwrap(), ImplicitDeny);
    assert_eq!(own.explain(&on("li/x")).unwrap().missing_keys, ["g:UserName"]);
    assert_eq!(home("Resource", "${g:UserName, 'guest'}").evaluate(&on("guest/x")).unwrap(), Allow);
    let others = home("NotResource", "${g:UserName}");
    assert_eq!(others.explain(&on("li/x")).unwrap().open_rules, [Doubt::FailedVariableUnderNegation]);
}

#[test]
fn names_match_part_by_part_and_only_a_star_matches_no_resource() {
    let takes = |element: &str, pattern: &str, request: &Request| {
        of(json!([{"Effect": "Allow", "Action": ["A:*:?"], element: [pattern]}])).evaluate(request).unwrap()
            == Allow
    };
    assert!(!takes("Resource", "a:*:*:b:x", &request().on("a:r:1:c:b:x")));
    assert!(takes("Resource", "a:*:*:c:*", &request().on("a:r:1:c:b:x")));
    let patterns =
        [("Resource", "*"), ("Resource", "*:*:*:*:*"), ("NotResource", "*"), ("NotResource", "*:*:*:*:*")];
    assert_eq!(
        patterns.map(|(element, pattern)| takes(element, pattern, &request())),
        [true, false, false, true]
    );
}

#[test]
fn every_limit_must_allow_unless_it_only_denies() {
    let limited = |limits: &[Value]| {
        let levels = limits.iter().map(|statement| policy(json!([statement])));
        levels
            .fold(of(json!([allow(&["a:*:*"])])), |it, level| it.limited_by([&level]).unwrap())
            .evaluate(&request())
            .unwrap()
    };
    assert_eq!(limited(&[allow(&["*"]), deny(&["a:b:d"])]), Allow);
    assert_eq!(limited(&[allow(&["*"]), allow(&["a:b:d"])]), ImplicitDeny);
    assert_eq!(limited(&[allow(&["a:b:d"]), deny(&["a:b:c"])]), ExplicitDeny);
}

#[test]
fn principals_are_matched_in_either_format() {
    let trust = |principal: Value| {
        of(json!([{"Effect": "Allow", "Action": ["sts:agencies:assume"], "Principal": principal}]))
    };
    let admits = |policy: &Permissions, caller: &str| {
        policy.evaluate(&Request::new("sts:agencies:assume").by(caller)).unwrap() == Allow
    };
    let callers = ["1", "iam::1:user:li", "2", "service.OBS", "anonymous"];
    assert_eq!(
        callers.map(|it| admits(&trust(json!({"IAM": ["1"], "Service": ["service.OBS"]})), it)),
        [true, true, false, true, false]
    );
    assert_eq!(callers.map(|it| admits(&trust(json!({"IAM": ["*"]})), it)), [true, true, true, false, false]);

    let bucket = read(
        json!({"Statement": [{"Effect": "Allow", "Principal": {"AWS": "arn:aws:iam::1:user/*"}, "Action": "s3:Get*",
        "Resource": "arn:aws:s3:::logs/*", "Condition": {"StringLike": {"aws:Referer": ["a*", "${null}"]}}}]}),
    );
    let (bucket, get) = (Permissions::new([&bucket]).unwrap(), Request::new("getobject").on("logs/a/b"));
    let li = get.clone().by("domain/1:user/li");
    let requests = [get, li.clone(), li.clone().with("Referer", ["b"]), li.with("Referer", ["A"])];
    assert_eq!(
        requests.map(|it| bucket.evaluate(&it).unwrap()),
        [ImplicitDeny, Allow, ImplicitDeny, Unknown]
    );
}

#[test]
fn what_cannot_be_judged_is_refused() {
    let everything_else = of(json!([{"Effect": "Allow", "NotAction": ["iam:*:*"]}]));
    let fault = |request: Request| everything_else.evaluate(&request).unwrap_err().aspect();
    for action in ["iam:users", "", "*:*:*", " iam:users:create", "iam：users：create"] {
        assert_eq!(fault(Request::new(action)), Some(Aspect::Action), "{action}");
    }
    assert_eq!(fault(request().on("my-bucket")), Some(Aspect::Resource));
    assert_eq!(fault(request().with("SourceIp", ["10.0.0.1"])), Some(Aspect::Context));

    let lossy =
        json!({"Version": "5.0", "Statement": [allow(&["*"]), {"Effect": "Deny", "Action": ["iam:*"]}]})
            .to_string();
    assert!(Permissions::new(hwpolicy::parse(&lossy).best_effort_policy()).is_err());
    let trust =
        policy(json!([{"Effect": "Allow", "Action": ["sts:agencies:assume"], "Principal": {"IAM": ["1"]}}]));
    assert!(Permissions::new([&trust, &policy(json!([allow(&["*"])]))]).is_err());
}

/// The request that the new statements alone allow, as `action resource key=values`; or the other answer.
fn more(old: Value, new: Value) -> String {
    let (old, new) = (of(old), of(new));
    match compare(&old, &new).more {
        Answer::Yes(example) => {
            let request = example.request;
            let keys = request.context().map(|(key, values)| format!("{key}={}", values.join(",")));
            [request.action().into()]
                .into_iter()
                .chain(request.resource().map(Into::into))
                .chain(keys)
                .collect::<Vec<_>>()
                .join(" ")
        }
        other => format!("{other:?}"),
    }
}

#[test]
fn statements_cover_each_other_together() {
    let ranges = |ranges: &[&str]| {
        json!(ranges.iter().map(|it| when(json!({"IpAddress": {"g:SourceIp": it}}))).collect::<Vec<_>>())
    };
    assert_eq!(more(ranges(&["10.0.0.0/9", "10.128.0.0/9"]), ranges(&["10.0.0.0/8"])), "No");
    assert_eq!(more(ranges(&["10.0.0.0/9"]), ranges(&["10.0.0.0/8"])), "a:b:c g:SourceIp=10.128.0.1");
    let thirds = [("NumberLessThan", "5"), ("NumberEquals", "5"), ("NumberGreaterThan", "5")]
        .map(|(operator, it)| when(json!({operator: {"g:MFAAge": it}})));
    let whole = json!([when(json!({"NumberLessThan": {"g:MFAAge": "900"}}))]);
    assert_eq!(more(json!(thirds), whole.clone()), "No");
    assert_eq!(more(json!([thirds[0], thirds[2]]), whole), "a:b:c g:MFAAge=5");
}

#[test]
fn a_removed_deny_or_a_looser_condition_grants_more() {
    assert_eq!(
        more(json!([allow(&["*"]), deny(&["iam:*:delete*"])]), json!([allow(&["*"])])),
        "iam:agencies:deleteAgency"
    );
    assert_eq!(more(json!([deny(&["a:b:c", "a:b:d"])]), json!([deny(&["a:b:c"])])), "a:b:d");
    let mfa = |operator: &str| json!([when(json!({operator: {"g:MFAPresent": "true"}}))]);
    assert_eq!(more(mfa("Bool"), mfa("BoolIfExists")), "a:b:c");
    assert_eq!(more(mfa("BoolIfExists"), mfa("Bool")), "No");
}

#[test]
fn variables_and_open_rules_are_never_guessed_at() {
    let on =
        |path: &str| json!([{"Effect": "Allow", "Action": ["a:b:c"], "Resource": [format!("a:::b:{path}")]}]);
    assert_eq!(more(on("home/*"), on("home/${g:UserName}")), "No");
    assert_eq!(
        more(on("${g:UserId}"), on("${g:UserName}")),
        "a:b:c a:::b:example2 g:UserId=example g:UserName=example2"
    );
    assert_eq!(more(on("${g:UserId}/*"), on("${g:UserId}/a")), "Unknown([Variables])");
    let tags = |operator: &str| json!([when(json!({operator: {"g:TagKeys": ["a"]}}))]);
    assert_eq!(
        more(tags("ForAllValues:StringEquals"), tags("ForAllValues:StringEqualsIfExists")),
        "Unknown([ForAllValuesOnMissingKey, QualifierWithIfExists])"
    );
    let classic =
        Permissions::new([&read(json!({"Version": "1.1", "Statement": [allow(&["a:b:c"])]}))]).unwrap();
    assert_eq!(
        compare(&classic, &of(json!([allow(&["a:b:c"])]))).more,
        Answer::Unknown(vec![Doubt::Languages])
    );
}

#[test]
fn check_finds_any_condition_that_cannot_hold() {
    let conflicts = |tests: &[(&str, &str)]| {
        let condition: serde_json::Map<_, _> =
            tests.iter().map(|&(operator, value)| (operator.into(), json!({"a:key": value}))).collect();
        let source = json!({"Version": "5.0", "Statement": [when(condition.into())]}).to_string();
        let parsed = crate::check(&source);
        parsed
            .diagnostics()
            .iter()
            .find(|it| it.code() == Code::ContradictoryCondition)
            .map(|it| it.related().len() + 1)
    };
    assert_eq!(conflicts(&[("StringEquals", "a"), ("StringMatch", "b*")]), Some(2));
    assert_eq!(
        conflicts(&[("StringStartWith", "a"), ("StringMatch", "b*"), ("StringNotLike", "c")]),
        Some(2)
    );
    assert_eq!(conflicts(&[("IpAddress", "10.1.0.0/16"), ("NotIpAddress", "10.0.0.0/8")]), Some(2));
    assert_eq!(
        conflicts(&[
            ("NumberGreaterThanEquals", "5"),
            ("NumberLessThanEquals", "5"),
            ("NumberNotEquals", "5")
        ]),
        Some(3)
    );
    assert_eq!(conflicts(&[("ForAllValues:StringEquals", "a"), ("ForAnyValue:StringEquals", "b")]), Some(2));
    assert_eq!(
        conflicts(&[("StringEquals", "${g:UserName}"), ("StringNotEquals", "${g:UserName}")]),
        Some(2)
    );
    assert_eq!(conflicts(&[("ForAnyValue:StringNotMatch", "*")]), Some(1));
    assert_eq!(conflicts(&[("StringEquals", "${g:UserName}"), ("StringMatch", "b*")]), None);
    assert_eq!(conflicts(&[("ForAnyValue:StringEquals", "a"), ("ForAnyValue:StringNotEquals", "a")]), None);
    assert_eq!(conflicts(&[("NumberGreaterThan", "5"), ("NumberLessThan", "5.000001")]), None);
}

#[test]
fn a_control_policy_limits_and_grants_nothing() {
    let control = json!({"Version": "5.0", "Statement": [
        {"Effect": "Allow", "Principal": "*", "Action": ["obs:*:*", "ecs:servers:list"]}]});
    let control = control.to_string();
    let control = hwpolicy::parse_as(&control, Kind::Resource).into_result().unwrap();
    let permissions = Permissions::new([&policy(json!([allow(&["ecs:*:*"])])), &control]).unwrap();
    let decide = |action| permissions.evaluate(&Request::new(action)).unwrap();
    assert_eq!(decide("obs:bucket:deleteBucket"), ImplicitDeny);
    assert_eq!(decide("ecs:servers:delete"), ImplicitDeny);
    assert_eq!(decide("ecs:servers:list"), Allow);
}

#[test]
fn a_statement_says_whether_it_can_match_a_service() {
    for (element, patterns, expected) in [
        ("Action", &["ecs:*:*", "IAM:users:list"][..], true),
        ("Action", &["i?m:*:get*"], true),
        ("Action", &["*"], true),
        ("Action", &["iamx:*:*", "ecs:iam:*"], false),
        ("NotAction", &["ecs:*:*"], true),
        ("NotAction", &["iam:users:*"], true),
        ("NotAction", &["iam:*:get*"], true),
        ("NotAction", &["ecs:*:*", "i*:*:*"], false),
        ("NotAction", &["*"], false),
    ] {
        let policy = policy(json!([{"Effect": "Allow", element: patterns}]));
        let statement = policy.statements().next().unwrap();
        assert_eq!(statement.may_match_service("iam"), expected, "{element} {patterns:?}");
    }
    let bucket =
        read(json!({"Statement": [{"Effect": "Deny", "Principal": "*", "Action": "*", "Resource": "logs"}]}));
    let statement = bucket.statements().next().unwrap();
    assert_eq!(["obs", "iam"].map(|service| statement.may_match_service(service)), [true, false]);
}

#[test]
fn a_verdict_is_shown_in_one_line_and_serializes() {
    let permissions = of(json!([{"Effect": "Allow", "Action": ["ecs:*:*"],
        "Condition": {"Bool": {"g:MFAPresent": "true"}}}]));
    let request = Request::new("ecs:servers:stop");
    let allowed = permissions.explain(&request.clone().with("g:MFAPresent", ["true"])).unwrap();
    assert_eq!(allowed.to_string(), "allow (Statement[0] of policy 0)");
    let denied = permissions.explain(&request).unwrap();
    assert_eq!(
        denied.to_string(),
        "implicit-deny (the nearest is Statement[0] of policy 0; the request has no `g:MFAPresent`)"
    );
    #[cfg(feature = "serde")]
    {
        let denied = serde_json::to_value(&denied).unwrap();
        assert_eq!(denied["decision"], "implicit-deny");
        assert_eq!(denied["nearest"]["failed"][0]["part"], "condition");
        assert_eq!(denied["missing_keys"], json!(["g:MFAPresent"]));
    }
}

#[test]
fn an_inquiry_is_shared_by_threads_and_its_blocker_is_an_error() {
    use hwpolicy::hosts::{Config, Coverage, Project};
    use hwpolicy::questions::{Inquiry, Topic};

    let text = json!({"Version": "5.0", "Statement": [allow(&["ecs:*:*"])]}).to_string();
    let files = std::collections::BTreeMap::from([("a.json".into(), text)]);
    let snapshot = Project::new(&files, Config::default()).load(Coverage::Defaults);
    let mut topic = Topic::new(&snapshot);
    let inquiry = Inquiry::new(&topic, hwpolicy::Lang::English).unwrap();
    let ask = || inquiry.answer(Request::new("ecs:servers:list"), None).is_ok();
    assert!(std::thread::scope(|scope| scope.spawn(ask).join().unwrap()));

    topic.policies = vec!["b.json".into()];
    let error: Box<dyn std::error::Error> =
        Inquiry::new(&topic, hwpolicy::Lang::English).err().unwrap().into();
    assert_eq!(error.to_string(), "no policy or principal is called `b.json`");
}

#[test]
fn an_ipv4_mapped_address_may_be_the_ipv4_address() {
    let denying = |range: &str| {
        let condition = json!({"IpAddress": {"g:SourceIp": range}});
        of(json!([allow(&["ecs:*:*"]), {"Effect": "Deny", "Action": ["ecs:*:*"], "Condition": condition}]))
    };
    for (range, address, expected) in [
        ("10.0.0.0/8", "::ffff:10.0.0.1", Unknown),
        ("::ffff:10.0.0.0/104", "10.0.0.1", Unknown),
        ("::ffff:10.0.0.0/104", "::ffff:a00:1", ExplicitDeny),
        ("10.0.0.0/8", "::ffff:11.0.0.1", Allow),
    ] {
        let request = Request::new("ecs:servers:stop").with("g:SourceIp", [address]);
        assert_eq!(denying(range).evaluate(&request).unwrap(), expected, "{address} in {range}");
    }
    let comparison = compare(&denying("10.0.0.0/8"), &denying("::ffff:10.0.0.0/104"));
    assert_eq!(comparison.more, Answer::Unknown(vec![Doubt::MappedAddress]));
}

#[test]
fn a_resource_with_a_variable_is_the_same_in_a_list_and_alone() {
    let reading = |resources: &[&str]| json!({"Effect": "Allow", "Action": ["obs:object:getObject"], "Resource": resources});
    let (home, shared) = ("obs:*:*:object:home/${g:UserName}/*", "obs:*:*:object:shared/*");
    let comparison =
        compare(&of(json!([reading(&[home]), reading(&[shared])])), &of(json!([reading(&[home, shared])])));
    assert_eq!((comparison.more, comparison.less), (Answer::No, Answer::No));
}
