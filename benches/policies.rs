//! Seeded, ordinary policies of 300 B to 6 KB, with wildcards, resources and conditions.

use fastrand::Rng;
use hwpolicy::{Code, Kind, Layout, Level, Options};

const SERVICES: [&str; 10] = ["ecs", "evs", "vpc", "obs", "rds", "cce", "kms", "elb", "dns", "iam"];
const TYPES: [&str; 8] =
    ["servers", "volumes", "subnets", "bucket", "instance", "cluster", "securityGroups", "snapshots"];
const VERBS: [&str; 8] = ["get", "list", "create", "delete", "update", "start", "stop", "restore"];
const NOUNS: [&str; 6] = ["", "", "Tags", "Details", "Quota", "ConfigurationV5"];
const CLAUSES: [&str; 8] = [
    r#""Bool":{"g:MFAPresent":["true"]}"#,
    r#""StringEquals":{"g:ResourceTag/env":["prod","staging"],"g:RequestedRegion":"cn-north-4"}"#,
    r#""IpAddress":{"g:SourceIp":["192.0.2.0/24","198.51.100.7"]}"#,
    r#""DateLessThan":{"g:CurrentTime":"2030-01-01T00:00:00Z"}"#,
    r#""StringMatch":{"g:UserName":["dev-*"]}"#,
    r#""ForAllValues:StringEquals":{"g:TagKeys":["env","owner"]}"#,
    r#""StringNotEqualsIfExists":{"g:ResourceTag/owner":"${g:UserName}"}"#,
    r#""NumberLessThan":{"g:MFAAge":"3600"}"#,
];

fn pick(random: &mut Rng, words: &[&'static str]) -> &'static str {
    words[random.usize(..words.len())]
}

const CLASSIC_CLAUSES: [&str; 4] = [
    r#""Bool":{"g:MFAPresent":["true"]}"#,
    r#""StringEqualsAnyOf":{"g:ProjectName":["cn-north-4","cn-east-3"]}"#,
    r#""StringStartWithIfExists":{"g:UserName":["dev-"]}"#,
    r#""DateLessThan":{"g:CurrentTime":["2030-01-01T00:00:00Z"]}"#,
];
const BUCKET_ACTIONS: [&str; 8] = [
    "GetObject",
    "GetObjectVersion",
    "PutObject",
    "DeleteObject",
    "RestoreObject",
    "AbortMultipartUpload",
    "GetObjectAcl",
    "ListMultipartUploadParts",
];
const BUCKET_CLAUSES: [&str; 3] = [
    r#""IpAddress":{"SourceIp":["192.0.2.0/24","198.51.100.7"]}"#,
    r#""StringLike":{"Referer":"https://*.example.com"}"#,
    r#""Bool":{"SecureTransport":"true"}"#,
];

fn bucket_statement(random: &mut Rng, index: usize) -> String {
    let count = random.usize(1..6);
    let (actions, account) = (random.choose_multiple(BUCKET_ACTIONS, count).join(r#"",""#), random.u128(..));
    let condition = if random.u8(..3) == 0 {
        format!(r#","Condition":{{{}}}"#, pick(random, &BUCKET_CLAUSES))
    } else {
        String::new()
    };
    format!(
        r#"{{"Sid":"S{index}","Effect":"Allow","Principal":{{"ID":["domain/{account:032x}:user/*"]}},"Action":["{actions}"],"Resource":["logs/team-{}/*"]{condition}}}"#,
        random.u16(..)
    )
}

fn statement(random: &mut Rng, index: usize, kind: Kind) -> String {
    // A Version 1.1 policy has services of one scope.
    let service =
        pick(random, if kind == Kind::Classic { &["ecs", "evs", "vpc", "rds", "cce"] } else { &SERVICES });
    let action = |random: &mut Rng| match random.u8(..6) {
        0 => format!(r#""{service}:{}:{}*""#, pick(random, &TYPES), pick(random, &VERBS)),
        _ => format!(
            r#""{service}:{}:{}{}""#,
            pick(random, &TYPES),
            pick(random, &VERBS),
            pick(random, &NOUNS)
        ),
    };
    let actions: Vec<_> = (0..random.usize(1..12)).map(|_| action(random)).collect();
    let mut members = vec![
        format!(r#""Effect":"{}""#, if random.u8(..5) == 0 { "Deny" } else { "Allow" }),
        format!(r#""Action":[{}]"#, actions.join(",")),
    ];
    if random.bool() && kind != Kind::Classic {
        members.insert(
            0,
            format!(r#""Sid":"{}{index}""#, pick(random, &["Statement", "TeamAccess", "运维权限"])),
        );
    }
    if random.u8(..3) > 0 {
        let resource = |random: &mut Rng| {
            format!(r#""{service}:*:*:{}:team-{}/*""#, pick(random, &TYPES), random.u16(..))
        };
        let resources: Vec<_> = (0..random.usize(1..4)).map(|_| resource(random)).collect();
        members.push(format!(r#""Resource":[{}]"#, resources.join(",")));
    }
    if random.u8(..3) == 0 {
        let count = random.usize(1..3);
        let clauses = if kind == Kind::Classic { &CLASSIC_CLAUSES[..] } else { &CLAUSES };
        members.push(format!(
            r#""Condition":{{{}}}"#,
            random.choose_multiple(clauses.iter().copied(), count).join(",")
        ));
    }
    format!("{{{}}}", members.join(","))
}

/// A policy without findings, of nearly `size` bytes in `layout`.
pub fn policy(random: &mut Rng, size: usize, layout: Layout, kind: Kind) -> String {
    let options = Options::new().kind(kind).level(Code::PartnerLimit, Level::Allow);
    let version = match kind {
        Kind::Classic => r#""Version":"1.1","#,
        Kind::Bucket => "",
        _ => r#""Version":"5.0","#,
    };
    let mut statements = Vec::new();
    let mut text = String::new();
    for attempt in 0.. {
        statements.push(if kind == Kind::Bucket {
            bucket_statement(random, statements.len())
        } else {
            statement(random, statements.len(), kind)
        });
        let longer =
            hwpolicy::format(&format!(r#"{{{version}"Statement":[{}]}}"#, statements.join(",")), layout)
                .unwrap();
        if (longer.len() <= size || (kind == Kind::Bucket && statements.len() == 1))
            && hwpolicy::check(&longer, &options).diagnostics().is_empty()
        {
            text = longer;
        } else {
            statements.pop();
        }
        // One statement of a bucket policy, laid out, is already over the smallest size.
        if text.len() * 10 >= size * 9 {
            break;
        } else if attempt % 100 == 99 {
            statements.clear();
        }
    }
    text
}
