use super::characters::{self, describe};
use crate::diagnostic::{Expected, Found, Grammar, Remedy, Repeated, Size, UrnPart};
use crate::messages::{Words, examples, with_commas, words, write_or};
use crate::text::Quoted;
use crate::vocabulary::{Dialect, Kind, Owner, Principals, Unit};

const ACTION: &str = "write `service:type:operation`, as in `ecs:servers:list`, or `*`";
const RESOURCE: &str = "write `service:region:account:type:path`, as in `obs:*:*:bucket:logs`, or `*`";
const KEY: &str = "write `g:Name` for a global key or `service:Name` for a service's, as in `g:UserName`";
const PRINCIPAL: &str = "write an account ID under `IAM`, or an identity provider's URN under `Federated`";

pub(super) fn words(problem: &Grammar, kind: Kind) -> Words {
    use Grammar::*;
    let like = |expected| format!("write it like `{}`", examples::of(expected).join("` or `"));
    let write = |meant: &Option<Quoted>, rule: &str| write_or("write", meant.as_ref(), rule);
    match problem {
        Duplicate { key, holds } => words!("{key} appears twice in this object", repeated(*holds)),
        UnknownElement { key, owner, remedy } => {
            let place = match owner {
                Owner::Policy => "a policy",
                Owner::Statement => "a statement",
            };
            words!("{key} is not an element of {place}", unknown_element(*remedy, *owner))
        }
        Missing { owner, element } => {
            let owner = match owner {
                Owner::Policy => "the policy",
                Owner::Statement => "this statement",
            };
            let member = examples::member(*element, kind).join("` or `");
            words!("{owner} has no `{element}`", "add `{member}`")
        }
        BothForms(element) => words!(
            "a statement cannot have both `{element}` and `Not{element}`",
            "keep one of them, or make two statements"
        ),
        Unsupported(element) => {
            let policy = noun(kind);
            let help = match kind.rules().principals {
                Principals::Everyone => "write `\"Principal\": \"*\"`, and narrow it with a `Condition`",
                _ => "delete it, or check the policy as the kind that it is: `trust` or `resource`",
            };
            words!("{policy} cannot have `{element}`", help)
        }
        WrongType { expected, found } => {
            let ((subject, shape), actual) = (subject_and_shape(*expected), json_type(*found));
            let help = match found {
                Found::JsonInString => {
                    "this is JSON inside a string: take off the outer quotes and the backslashes".into()
                }
                _ => like(*expected),
            };
            words!("{subject} must be {shape}, not {actual}", help)
        }
        VersionIsNumber => words!("`Version` must be a string, not a number", "write `\"5.0\"`"),
        UnknownVersion(written) => words!("`Version` must be `\"5.0\"`, not {written}", "write `\"5.0\"`"),
        OtherDialect(dialect) => other_dialect(*dialect),
        InvalidEffect { written, meant } => {
            let meant = meant.map(|effect| format!("`\"{}\"`", effect.name()));
            words!(
                "`Effect` must be `Allow` or `Deny`, not {written}",
                write_or("write", meant, "write `\"Allow\"` or `\"Deny\"`")
            )
        }
        ActionCharacter { culprit, is_list, meant } => {
            let name = characters::culprit(culprit);
            let rule = if *is_list {
                "give each action its own quotes"
            } else {
                "an action has letters, digits, `_ - . * ?` and two colons"
            };
            words!("{name} is not allowed in an action", write(meant, rule))
        }
        EmptyAction => words!("this action is empty", ACTION),
        ActionWithoutColons { written, meant } => {
            words!("{written} has no colons, but an action has three parts", write(meant, ACTION))
        }
        TwoPartAction { written, meant, form } => {
            let rule = write_or("add the missing part, as in", form.as_ref(), ACTION);
            words!("{written} has two parts, but an action has three", write(meant, &rule))
        }
        NoService => words!("this action has no service before its first colon", ACTION),
        NoOperation => words!("this action has no operation after its last colon", ACTION),
        ExtraActionPart => words!("this action has more than three parts", ACTION),
        EmptyResource => words!("this resource is empty", RESOURCE),
        Arn => words!("this is an AWS ARN, but Huawei Cloud names resources by URN", RESOURCE),
        ResourceCharacter { culprit, meant } => {
            let name = characters::culprit(culprit);
            words!("{name} is not allowed in this part of a resource", write(meant, RESOURCE))
        }
        EmptyUrnPart(part) => {
            let part = match part {
                UrnPart::Service => "service",
                UrnPart::Type => "resource type",
                UrnPart::Path => "name or path",
            };
            words!(
                "this resource has no {part}",
                "write the {part}, or `*` for any: the form is `service:region:account:type:path`"
            )
        }
        UrnPartCount { written, count: 1 } => {
            words!("{written} has 1 part, but a resource has five", RESOURCE)
        }
        UrnPartCount { written, count } => {
            words!("{written} has {count} parts, but a resource has five", RESOURCE)
        }
        KeyForOperator { key, example } => words!(
            "{key} is a condition key, but an operator belongs here",
            "put it under an operator, as in {example}"
        ),
        ElementForOperator(element) => words!(
            "`{element}` is not a condition operator",
            "move it out of `Condition`, into the statement"
        ),
        UnknownOperator { written, meant } => {
            let rule = "write an operator such as `StringEquals`, `StringMatch`, `NumberLessThan`, `Bool` or `IpAddress`";
            words!("{written} is not a condition operator", write(meant, rule))
        }
        OperatorForKey(written) => words!(
            "{written} stands under an operator, where a condition key belongs",
            "close the operator above with `}}` before it"
        ),
        KeyCharacter { culprit, meant } => {
            let name = characters::culprit(culprit);
            words!("{name} is not allowed in a condition key", write(meant, KEY))
        }
        EmptyKey => words!("this condition key is empty", KEY),
        KeyWithoutPrefix { written, meant } => {
            words!("the condition key {written} has no prefix", write(meant, KEY))
        }
        EmptyKeyPrefix => words!("this condition key has no prefix before its colon", KEY),
        EmptyKeyName => words!("this condition key has no name after its colon", KEY),
        NotEveryone => {
            words!("the only principal of a control or endpoint policy is `\"*\"`", like(Expected::Everyone))
        }
        UntypedPrincipal => words!(
            "a principal must stand under its type: `IAM`, `Service` or `Federated`",
            like(Expected::Principal)
        ),
        NoPrincipals => words!("this principal names nobody", like(Expected::Principal)),
        UnknownPrincipalType { written, meant } => {
            let rule = "write `IAM` for accounts, `Service` for cloud services or `Federated` for identity providers";
            let meant = meant.map(|meant| format!("`{}`", meant.name()));
            words!("{written} is not a type of principal", write_or("write", meant, rule))
        }
        NotAService(written) => words!(
            "{written} is not a service principal",
            "write `service.` and then 1 to 56 letters, digits or hyphens, as in `service.OBS`"
        ),
        EmptyPrincipal => words!("this principal is empty", PRINCIPAL),
        SpaceInPrincipal(space) => {
            let name = describe(*space);
            words!("{name} is not allowed in a principal", PRINCIPAL)
        }
        LoneValue { key, meant } => words!(
            "{key} takes a list, even of one item",
            write(meant, "put `[` and `]` round the statement")
        ),
        UnquotedValue { written, meant } => {
            words!("condition values are strings, so {written} needs quotes", "write {meant}")
        }
        NoStatements => {
            let example = examples::of(Expected::Statements)[0];
            words!("the policy has no statements", "add one, as in `{example}`")
        }
        TooLarge(size) => {
            let (policy, unit, [most, written, compact]) = figures(size);
            words!(
                "the policy has {compact} {unit} without white space ({written} as written), but {policy} may have {most}",
                "split it into several policies, or shorten its lists with wildcards"
            )
        }
        TooLargeAsWritten(size) => {
            let (policy, unit, [most, written, compact]) = figures(size);
            words!(
                "the policy has {written} {unit} as written ({compact} without white space), and {policy} may have {most}",
                "send it without white space, which may count: `hwpolicy fmt --minify`"
            )
        }
        LargerThanOnceDocumented(size) => {
            let (policy, unit, [most, _, compact]) = figures(size);
            words!(
                "the policy has {compact} {unit} without white space, and Huawei's API page gives {policy} only {most}",
                "shorten it if the service refuses it; the current SDK allows more"
            )
        }
        NotResource => words!(
            "`NotResource` may be refused: Huawei's API reference has it, but its grammar page does not",
            "list the resources under `Resource` if you can, or try the policy on the service"
        ),
        EmptyList { key } => {
            words!("the list for {key} is empty", "add at least one item, as Huawei's grammar asks")
        }
    }
}

fn noun(kind: Kind) -> &'static str {
    match kind {
        Kind::Identity => "an identity policy",
        Kind::Trust => "a trust policy",
        Kind::Resource => "a control or endpoint policy",
        Kind::Scp => "a service control policy",
        Kind::Session => "a session policy",
    }
}

fn figures(size: &Size) -> (&'static str, &'static str, [String; 3]) {
    let unit = match size.unit {
        Unit::Bytes => "bytes",
        Unit::Characters => "characters",
    };
    (noun(size.kind), unit, [size.most, size.written, size.compact].map(with_commas))
}

fn repeated(holds: Repeated) -> &'static str {
    match holds {
        Repeated::OneValue => "keep one of the two; a JSON reader silently drops the other",
        Repeated::Condition => {
            "put all the operators in one `Condition`; a JSON reader silently drops the other"
        }
        Repeated::Operator => {
            "put the keys of both under one operator; a JSON reader silently drops the other block"
        }
        Repeated::Values => {
            "keep one, with the values of both if both are meant; a JSON reader silently drops the other"
        }
    }
}

fn unknown_element(remedy: Remedy, owner: Owner) -> String {
    match (remedy, owner) {
        (Remedy::Rename(meant), _) => format!("write `{meant}`"),
        (Remedy::MergeWith(meant), _) => format!("merge it with the `{meant}` that is already there"),
        (Remedy::MoveToStatement, _) => "move it into a statement: `\"Statement\": [{...}]`".into(),
        (Remedy::MoveToPolicy, _) => "move it out to the top level of the policy".into(),
        (Remedy::MoveToCondition, _) => "move it into a statement's `\"Condition\": {...}`".into(),
        (Remedy::Delete, Owner::Policy) => "delete it; a policy has only `Version` and `Statement`".into(),
        (Remedy::Delete, Owner::Statement) => {
            "delete it; a statement has `Sid`, `Effect`, `Action`, `Resource` and `Condition`".into()
        }
    }
}

fn subject_and_shape(expected: Expected) -> (&'static str, &'static str) {
    match expected {
        Expected::Policy => ("a policy", "an object"),
        Expected::Statements => ("`Statement`", "a list of statements"),
        Expected::Statement => ("a statement", "an object"),
        Expected::Sid => ("`Sid`", "a string"),
        Expected::Effect => ("`Effect`", "a string"),
        Expected::Actions => ("the actions", "a list of strings"),
        Expected::Action => ("an action", "a string"),
        Expected::Resources => ("the resources", "a list of strings"),
        Expected::Resource => ("a resource", "a string"),
        Expected::Principal => ("a principal", "an object"),
        Expected::Everyone => ("the principal of a control or endpoint policy", "a string"),
        Expected::PrincipalNames => ("the principals of a type", "a list of strings"),
        Expected::PrincipalName => ("a principal", "a string"),
        Expected::Condition => ("`Condition`", "an object of operators"),
        Expected::Tests => ("an operator's value", "an object of condition keys"),
        Expected::ConditionValue(_) => ("a condition value", "a string"),
    }
}

fn json_type(found: Found) -> &'static str {
    match found {
        Found::Object => "an object",
        Found::List => "a list",
        Found::Number => "a number",
        Found::Boolean => "a boolean",
        Found::Null => "null",
        Found::String | Found::JsonInString => "a string",
    }
}

fn other_dialect(dialect: Dialect) -> Words {
    const REWRITE: &str = "write `\"Version\": \"5.0\"` with Huawei Cloud's actions and URNs";
    let (name, help) = match dialect {
        Dialect::Role => ("a Version 1.0 role", "write a 5.0 policy with the actions that it needs"),
        Dialect::Classic => {
            ("a Version 1.1 policy", "changing the number is not enough: look up the 5.0 name of each action")
        }
        Dialect::Aws => (
            "an AWS or S3-style policy",
            "write `\"Version\": \"5.0\"` with Huawei Cloud's actions, and URNs in place of ARNs",
        ),
        Dialect::Alibaba => ("an Alibaba Cloud policy", REWRITE),
        Dialect::Tencent => ("a Tencent Cloud policy", REWRITE),
        Dialect::Volcengine => ("a Volcengine policy", REWRITE),
        Dialect::OtherCloud => ("a policy of another cloud", REWRITE),
        Dialect::Topic => ("an SMN topic policy", "check it with SMN; it has a language of its own"),
        Dialect::Bucket => (
            "an OBS bucket policy",
            "check it with OBS; if it is meant as a 5.0 policy, add `\"Version\": \"5.0\"`",
        ),
    };
    words!("this is {name}, and only Version 5.0 policies are read", help)
}
