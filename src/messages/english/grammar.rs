use super::characters::{self, describe};
use crate::diagnostic::{Expected, Found, Grammar, Remedy, Repeated, Size, UrnPart};
use crate::messages::examples::principal_forms;
use crate::messages::{Examples, Words, with_commas, words, write_or};
use crate::text::Quoted;
use crate::vocabulary::{BaseOperator, Dialect, Element, Kind, Language, Owner, Principals, SizeUnit};

pub(super) fn words(problem: &Grammar, examples: Examples) -> Words {
    use Grammar::*;
    let Examples { kind, language } = examples;
    let [action_form, resource_form, key_form, principal_form] = forms(examples);
    let like = |expected| format!("write it like {}", examples.of(expected).join(" or "));
    let version = language.version();
    let write = |meant: &Option<Quoted>, rule: &str| write_or("write", meant.as_ref(), rule);
    match problem {
        Duplicate { key, holds } => words!("{key} appears twice in this object", repeated(*holds)),
        UnknownElement { key, owner, remedy } => {
            let place = noun_of(*owner);
            words!("{key} is not an element of {place}", unknown_element(*remedy, *owner, examples))
        }
        Missing { owner, element } => {
            let owner = match owner {
                Owner::Policy => "the policy",
                Owner::Statement => "this statement",
                Owner::Dependency => "this dependency",
                Owner::Agencies => "this resource object",
            };
            let member = examples.member(*element).join(" or ");
            words!("{owner} has no `{element}`", "add {member}")
        }
        BothForms(element) => words!(
            "a statement cannot have both `{element}` and `Not{element}`",
            "keep one of them, or make two statements"
        ),
        Unsupported(element) => {
            let policy = noun(kind);
            let help = match kind.rules().principals {
                _ if *element == Element::Depends => {
                    "delete it, and grant those roles together with this policy; only a Version 1.0 role has `Depends`"
                }
                _ if kind == Kind::Classic => {
                    "delete it; if this is a bucket policy, delete `Version` instead"
                }
                Principals::Everyone => "write `\"Principal\": \"*\"`, and narrow it with a `Condition`",
                _ => "delete it, or check the policy as the kind that it is: `trust` or `resource`",
            };
            words!("{policy} cannot have `{element}`", help)
        }
        WrongType { expected, found } => {
            let (subject, shape) = subject_and_shape(*expected);
            let actual = json_type(*found);
            let help = match found {
                Found::JsonInString => {
                    "this is JSON inside a string: remove the outer quotes and the backslashes".into()
                }
                _ => like(*expected),
            };
            words!("{subject} must be {shape}, not {actual}", help)
        }
        VersionIsNumber => words!("`Version` must be a string, not a number", "write `\"{version}\"`"),
        UnknownVersion(written) => {
            words!("`Version` must be `\"{version}\"`, not {written}", "write `\"{version}\"`")
        }
        OtherDialect(dialect, renamed) => {
            other_dialect(*dialect, examples).with_renamed("; known Version 5.0 names: ", renamed)
        }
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
            } else if examples.is_bucket() {
                action_form
            } else {
                "an action has letters, digits, `_ - . * ?` and two colons"
            };
            words!("{name} is not allowed in an action", write(meant, rule))
        }
        EmptyAction => words!("this action is empty", action_form),
        ActionWithoutColons { written, meant } => {
            words!("{written} has no colons, but an action has three parts", write(meant, action_form))
        }
        TwoPartAction { written, meant, form } => {
            let rule = write_or("add the missing part, as in", form.as_ref(), action_form);
            words!("{written} has two parts, but an action has three", write(meant, &rule))
        }
        NoService => words!("this action has no service before its first colon", action_form),
        NoOperation => words!("this action has no operation after its last colon", action_form),
        ExtraActionPart => words!("this action has more than three parts", action_form),
        LongAction(most) => {
            words!("this action is longer than the {most} characters that Version 1.1 allows", action_form)
        }
        SpaceInResource { meant } => {
            words!("Version 1.1 allows no space in a resource", write(meant, "write `*` in its place"))
        }
        AgencyOutsideUri => words!(
            "an agency's path is not allowed in a plain list of resources",
            r#"write `"Resource": {{"uri": [...]}}`"#
        ),
        NotAnAgency(written) => words!(
            "{written} is not an agency, and `uri` names nothing else",
            "write `/iam/agencies/` and the agency's ID"
        ),
        BucketCharacter { culprit, meant } => {
            let name = characters::culprit(culprit);
            words!(
                "{name} is not allowed in a bucket's name",
                write(meant, "a bucket's name has lower-case letters, digits, `-` and `.`")
            )
        }
        NotABucket { written, meant } => words!(
            "{written} is not how a bucket policy names a bucket or its objects",
            write(meant, resource_form)
        ),
        NotABucketPrincipal { written, principal_type, meant } => {
            let name = principal_type.name();
            let forms = series(&principal_forms(*principal_type), "or");
            words!(
                "{written} is not a form of principal under `{name}`",
                write(meant, &format!("write {forms}"))
            )
        }
        UndocumentedElement(element) => {
            let policy = noun(kind);
            let help = match element {
                Element::Sid => "delete it; it is only a label",
                _ => {
                    "list what is meant in the element without `Not` if you can, or try the policy on the service"
                }
            };
            words!("`{element}` may be refused: no guide has it at this place in {policy}", help)
        }
        EmptyResource => words!("this resource is empty", resource_form),
        Arn => words!("this is an AWS ARN, but Huawei Cloud names resources by URN", resource_form),
        ResourceCharacter { culprit, meant } => {
            let name = characters::culprit(culprit);
            words!("{name} is not allowed in this part of a resource", write(meant, resource_form))
        }
        EmptyUrnPart(part) => {
            let part = match part {
                UrnPart::Service => "service",
                UrnPart::Region => "region",
                UrnPart::Type => "resource type",
                UrnPart::Path => "name or path",
            };
            words!(
                "this resource has no {part}",
                "write the {part}, or `*` for any: the form is `service:region:account:type:path`"
            )
        }
        UrnPartCount { written, count: 1 } => {
            words!("{written} has 1 part, but a resource has five", resource_form)
        }
        UrnPartCount { written, count } => {
            words!("{written} has {count} parts, but a resource has five", resource_form)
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
            let [matches, less] = [BaseOperator::StringMatch, BaseOperator::NumberLessThan]
                .map(|operator| examples.operator(operator));
            let rule = format!(
                "write an operator such as `StringEquals`, `{matches}`, `{less}`, `Bool` or `IpAddress`"
            );
            let of = if language == Language::V5 { String::new() } else { format!(" in {}", noun(kind)) };
            words!("{written} is not a condition operator{of}", write(meant, &rule))
        }
        OperatorForKey(written) => words!(
            "{written} is under an operator, where a condition key belongs",
            "close the operator above with `}}` before it"
        ),
        KeyCharacter { culprit, meant } => {
            let name = characters::culprit(culprit);
            words!("{name} is not allowed in a condition key", write(meant, key_form))
        }
        EmptyKey => words!("this condition key is empty", key_form),
        KeyWithoutPrefix { written, meant } => {
            words!("the condition key {written} has no prefix", write(meant, key_form))
        }
        EmptyKeyPrefix => words!("this condition key has no prefix before its colon", key_form),
        EmptyKeyName => words!("this condition key has no name after its colon", key_form),
        NotEveryone => {
            words!("the only principal of a control or endpoint policy is `\"*\"`", like(Expected::Everyone))
        }
        UntypedPrincipal if examples.is_bucket() => words!(
            "a principal must be listed under its type: `ID`, `Federated` or `Service`",
            like(Expected::Principal)
        ),
        UntypedPrincipal => words!(
            "a principal must be listed under its type: `IAM`, `Service` or `Federated`",
            like(Expected::Principal)
        ),
        NoPrincipals => words!("this principal names nobody", like(Expected::Principal)),
        UnknownPrincipalType { written, meant } => {
            let accounts = if examples.is_bucket() { "ID" } else { "IAM" };
            let rule = &format!(
                "write `{accounts}` for accounts, `Service` for cloud services or `Federated` for identity providers"
            );
            let meant = meant.map(|meant| format!("`{}`", meant.name()));
            words!("{written} is not a type of principal", write_or("write", meant, rule))
        }
        NotAService(written) => words!(
            "{written} is not a service principal",
            "write `service.` and then 1 to 56 letters, digits or hyphens, as in `service.OBS`"
        ),
        EmptyPrincipal => words!("this principal is empty", principal_form),
        SpaceInPrincipal(space) => {
            let name = describe(*space);
            words!("{name} is not allowed in a principal", principal_form)
        }
        LoneValue { key, is_unconfirmed: true, .. } => words!(
            "{key} is documented only as a list, even of one item",
            "put `[` and `]` around the statement"
        ),
        LoneValue { key, meant, .. } => words!(
            "{key} takes a list, even of one item",
            write(meant, "put `[` and `]` around the statement")
        ),
        UnquotedValue { written, meant, is_unconfirmed: true } => words!(
            "condition values are documented only as strings, so {written} may be refused",
            "write {meant}"
        ),
        UnquotedValue { written, meant, .. } => {
            words!("condition values are strings, so {written} needs quotes", "write {meant}")
        }
        NoStatements => {
            let example = &examples.of(Expected::Statements)[0];
            words!("the policy has no statements", "add one, as in {example}")
        }
        TooLarge(size) => {
            let (policy, unit, [most, written, compact]) = figures(size);
            let further = match size.kind {
                Kind::Bucket => "shorten its lists with wildcards; a bucket has only one policy",
                Kind::Trust | Kind::Session => "shorten its lists with wildcards",
                _ => "split it with `hwpolicy shrink --split`, or shorten its lists with wildcards",
            };
            let help = size.shrunk.map_or(further.into(), |shrunk| {
                let [saved, left] = [size.compact - shrunk, shrunk].map(with_commas);
                let rest =
                    if shrunk <= size.most { "which fits".into() } else { format!("so also {further}") };
                format!("`hwpolicy shrink` would save {saved} {unit} and leave {left}, {rest}")
            });
            words!(
                "the policy has {compact} {unit} without white space ({written} as written), but {policy} may have {most}",
                help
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
            words!("the list for {key} is empty", "add at least one item, as Huawei's grammar requires")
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
        Kind::Classic => "a Version 1.1 policy",
        Kind::Bucket => "a bucket policy",
    }
}

fn figures(size: &Size) -> (&'static str, &'static str, [String; 3]) {
    let unit = match size.unit {
        SizeUnit::Bytes => "bytes",
        SizeUnit::Characters => "characters",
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

fn unknown_element(remedy: Remedy, owner: Owner, examples: Examples) -> String {
    match (remedy, owner) {
        (Remedy::Rename(meant), _) => format!("write `{meant}`"),
        (Remedy::MergeWith(meant), _) => format!("merge it with the `{meant}` that is already there"),
        (Remedy::MoveToStatement, _) => "move it into a statement: `\"Statement\": [{...}]`".into(),
        (Remedy::MoveToPolicy, _) => "move it out to the top level of the policy".into(),
        (Remedy::MoveToCondition, _) => "move it into a statement's `\"Condition\": {...}`".into(),
        (Remedy::Delete, _) => {
            let only = if owner == Owner::Statement { "" } else { " only" };
            format!("delete it; {} has{only} {}", noun_of(owner), series(&examples.elements(owner), "and"))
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
        Expected::Version => ("`Version`", "a string"),
        Expected::Name => ("a name", "a string"),
        Expected::Depends => ("`Depends`", "a list of objects"),
        Expected::Dependency => ("a dependency", "an object"),
        Expected::Agencies => ("`uri`", "a list of strings"),
        Expected::Agency => ("an agency", "a string"),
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

fn other_dialect(dialect: Dialect, wanted: Examples) -> Words {
    let name = match dialect {
        Dialect::Own(Language::V5) => "a Version 5.0 policy",
        Dialect::Own(Language::Classic) => "a Version 1.1 policy",
        Dialect::Own(Language::Role) => "a Version 1.0 role",
        Dialect::Own(Language::Bucket) => "an OBS bucket policy",
        Dialect::Aws => "an AWS or S3-style policy",
        Dialect::Alibaba => "an Alibaba Cloud policy",
        Dialect::Tencent => "a Tencent Cloud policy",
        Dialect::Volcengine => "a Volcengine policy",
        Dialect::OtherCloud => "a policy of another cloud",
        Dialect::Topic => "an SMN topic policy",
    };
    let expected = if wanted.language == Language::V5 { "a Version 5.0 policy" } else { noun(wanted.kind) };
    let policy = &wanted.of(Expected::Policy)[0];
    let help = match dialect {
        Dialect::Own(own) => {
            let kind = own.kind();
            format!(
                "use it where kind `{kind}` is accepted, or write {policy}; changing `Version` is not enough, since the actions differ"
            )
        }
        Dialect::Aws => format!(
            "write {policy} with Huawei Cloud's actions and resources; for an OBS bucket policy in the S3 format, use `--kind bucket`"
        ),
        Dialect::Topic => "check it with SMN; it has a language of its own".into(),
        _ => format!("write {policy} with Huawei Cloud's actions and resources"),
    };
    words!("this is {name}, not {expected}", help)
}

/// How an action, a resource, a condition key and a principal are written.
fn forms(examples: Examples) -> [&'static str; 4] {
    if examples.is_bucket() {
        [
            "write an action such as `GetObject`, or `*`",
            "write `BUCKET` for a bucket or `BUCKET/KEY` for objects, as in `logs/*`",
            "write a key such as `SourceIp`",
            "write `obs` under `Service`, or an account's ID under `CanonicalUser`",
        ]
    } else {
        [
            "write `service:type:operation`, as in `ecs:servers:list`, or `*`",
            "write `service:region:account:type:path`, as in `obs:*:*:bucket:logs`, or `*`",
            "write `g:Name` for a global key or `service:Name` for a service's, as in `g:UserName`",
            "write an account ID under `IAM`, or an identity provider's URN under `Federated`",
        ]
    }
}

fn noun_of(owner: Owner) -> &'static str {
    match owner {
        Owner::Policy => "a policy",
        Owner::Statement => "a statement",
        Owner::Dependency => "a dependency",
        Owner::Agencies => "a resource object",
    }
}

/// "a, b and c"
pub(super) fn series(items: &[impl AsRef<str>], last_joint: &str) -> String {
    crate::messages::series(items, ", ", last_joint)
}
