//! The benchmark's policies and requests in Cedar. It is spared letter case and matching part by part, and its
//! numbers and addresses are parsed beforehand.

use cedar_policy::{Authorizer, Context, Decision, Entities, PolicySet, Request, RestrictedExpression};
use serde_json::Value;

pub struct Peer {
    policies: PolicySet,
    entities: Entities,
    authorizer: Authorizer,
}

fn any_of(field: &str, names: &Value) -> String {
    let test = |name: &Value| {
        format!("context.{field} {} {name}", if name.to_string().contains('*') { "like" } else { "==" })
    };
    format!("({})", names.as_array().unwrap().iter().map(test).collect::<Vec<_>>().join(" || "))
}

/// Each operator has one clause among the benchmark's policies.
fn clause(operator: &str) -> &'static str {
    match operator {
        "Bool" => r#"context["g:MFAPresent"]"#,
        "StringEquals" => {
            r#"["prod", "staging"].contains(context["g:ResourceTag/env"]) && context["g:RequestedRegion"] == "cn-north-4""#
        }
        "IpAddress" => {
            r#"(context["g:SourceIp"].isInRange(ip("192.0.2.0/24")) || context["g:SourceIp"] == ip("198.51.100.7"))"#
        }
        "DateLessThan" => r#"context["g:CurrentTime"] < datetime("2030-01-01T00:00:00Z")"#,
        "StringMatch" => r#"context["g:UserName"] like "dev-*""#,
        "ForAllValues:StringEquals" => r#"["env", "owner"].containsAll(context["g:TagKeys"])"#,
        "StringNotEqualsIfExists" => r#"context["g:ResourceTag/owner"] != context["g:UserName"]"#,
        "NumberLessThan" => r#"context["g:MFAAge"] < 3600"#,
        _ => panic!("{operator} has no translation"),
    }
}

fn statement(statement: &Value) -> String {
    let names = [("action", "Action"), ("resource", "Resource")].into_iter();
    let names = names.filter_map(|(field, element)| Some(any_of(field, statement.get(element)?)));
    let clauses =
        statement["Condition"].as_object().into_iter().flatten().map(|(operator, _)| clause(operator).into());
    let effect = if statement["Effect"] == "Allow" { "permit" } else { "forbid" };
    format!(
        "{effect}(principal, action, resource) when {{ {} }};",
        names.chain(clauses).collect::<Vec<_>>().join(" && ")
    )
}

impl Peer {
    pub fn new(policy: &Value) -> Self {
        let text: String = policy["Statement"].as_array().unwrap().iter().map(statement).collect();
        Self { policies: text.parse().unwrap(), entities: Entities::empty(), authorizer: Authorizer::new() }
    }

    pub fn allows(&self, request: &Request) -> bool {
        self.authorizer.is_authorized(request, &self.policies, &self.entities).decision() == Decision::Allow
    }
}

pub fn request(request: &hwpolicy::access::Request) -> Request {
    let typed = |key: &str, value: &str| -> RestrictedExpression {
        let expression = match key {
            "g:MFAPresent" | "g:MFAAge" => value.into(),
            "g:SourceIp" => format!("ip({value:?})"),
            "g:CurrentTime" => format!("datetime({value:?})"),
            "g:TagKeys" => format!("[{value:?}]"),
            _ => format!("{value:?}"),
        };
        expression.parse().unwrap()
    };
    let names = [("action", request.action()), ("resource", request.resource().unwrap())];
    let fields = names.into_iter().chain(request.context().map(|(key, values)| (key, &*values[0])));
    let context = Context::from_pairs(fields.map(|(key, value)| (key.into(), typed(key, value)))).unwrap();
    let [principal, action, resource] =
        ["User", "Action", "Thing"].map(|sort| format!("{sort}::\"a\"").parse().unwrap());
    Request::new(principal, action, resource, context, None).unwrap()
}
