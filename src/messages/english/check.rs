use super::characters::describe;
use super::grammar::series;
use crate::diagnostic::{Check, Covered, Openness, Respelt, VariableFault};
use crate::messages::{Examples, Words, words, write_or};
use crate::text::Quoted;
use crate::vocabulary::bucket::Format;
use crate::vocabulary::classic::{Counted, Reach};
use crate::vocabulary::{BaseOperator, Kind, Language, ValueType};

pub(super) fn words(problem: &Check, examples: Examples) -> Words {
    use Check::*;
    let language = examples.language;
    let write = |meant: &Option<Quoted>, rule: &str| write_or("write", meant.as_ref(), rule);
    match problem {
        AllowEverything(action) => words!(
            "{action} allows every action of every service",
            "list the actions that are needed, as in `ecs:*:get*`"
        ),
        AllowWithNotAction => words!(
            "`Allow` with `NotAction` grants every other action of every service, future ones too",
            "list the actions that are needed under `Action`"
        ),
        NotActionLeavesPolicyOpen => words!(
            "`Allow` with `NotAction` grants every other action, even changing this policy",
            "list the actions that are needed under `Action`, or except `PutBucketPolicy` too"
        ),
        PublicBucket(openness) => {
            let what = match openness {
                Openness::Reading => "reading",
                Openness::Writing => "writing",
                Openness::Both => "reading and writing",
            };
            words!(
                "this opens {what} to everyone on the internet, signed in or not",
                "name the accounts that are meant, or add a `Condition` with a fixed `SourceVpc` or a narrow `SourceIp`"
            )
        }
        WrongFormat(found) => {
            let name = format_name(*found);
            let setting = if *found == Format::S3 { "s3" } else { "obs" };
            words!(
                "this bucket policy is in {name}, but its field takes the other one",
                "set `policy_format` to `\"{setting}\"`, or write the policy in the other format"
            )
        }
        NotAClassicKey(key) => words!(
            "{key} is documented for Version 5.0, but not known to work in Version 1.1",
            "try it on the service before you rely on it; a key that is never supplied never matches"
        ),
        UnknownBucketKey { key, meant } => words!(
            "{key} is not a condition key of OBS that is known here",
            write(meant, "check it against Huawei's list of OBS's keys; an unknown key never matches")
        ),
        KeyOfOtherActions { key, actions } => {
            let actions = series(&actions.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>(), "or");
            words!("none of this statement's actions supplies {key}", "use it in a statement for {actions}")
        }
        KeySpeltOtherwise(respelling) | ActionSpeltOtherwise(respelling) | NameSpeltOtherwise(respelling) => {
            let Respelt { written, meant, format } = respelling;
            let format = format_name(*format);
            words!("{written} is not how a bucket policy in {format} writes this", "write {meant}")
        }
        OnlyIamGrants(action) => words!(
            "{action} is not about one bucket, so a bucket policy cannot grant or deny it",
            "move it to an IAM policy"
        ),
        UndocumentedVersion(version) => words!(
            "the only documented `Version` of a bucket policy is `2008-10-17`, so {version} may be refused",
            "delete `Version`, or write `\"2008-10-17\"`"
        ),
        UndocumentedOperator(operator) => words!(
            "{operator} may be refused: `Null`, `IfExists` and set qualifiers are not documented for bucket policies",
            "use a plain operator if you can, or try the policy on the service"
        ),
        ConditionOnAgencies => words!(
            "a `Condition` may be refused together with a resource that has `uri`",
            "move the condition to a Deny of its own, or try the policy on the service"
        ),
        PartnerLimit(counted) => {
            let what = match counted {
                Counted::Statements => "statements in a policy",
                Counted::Actions => "actions in a statement",
                Counted::Resources => "resources in a statement",
                Counted::Agencies => "agencies in a statement",
                Counted::Conditions => "conditions in a statement",
            };
            let most = counted.most();
            words!(
                "older and partner clouds take at most {most} {what}",
                "split it if it must work there; Huawei Cloud itself no longer documents this limit"
            )
        }
        MixedScopes { action, reach } => {
            let [own, other] = if *reach == Reach::Global {
                ["global", "project-level"]
            } else {
                ["project-level", "global"]
            };
            words!(
                "{action} belongs to a {own} service, but this policy also has actions of a {other} one",
                "make two policies, one for each scope; a grant takes effect in only one"
            )
        }
        AllowWithNotPrincipal => words!(
            "`Allow` with `NotPrincipal` trusts everyone who is not listed, in any account",
            "list those who are trusted under `Principal`"
        ),
        TrustsEveryone => words!(
            "this trusts every Huawei Cloud account, not only yours",
            "list the account IDs that are trusted, or add a `Condition` on `g:PrincipalOrgId`"
        ),
        Escalation { action, through } => {
            let through = through.as_ref().map_or(String::new(), |name| format!(", through {name}"));
            words!(
                "{action} lets its holder gain more permissions{through}",
                "allow only the actions that are needed, or add a `Condition` such as `g:MFAPresent`"
            )
        }
        OidcWithoutSubject => words!(
            "anyone with a token from this provider can assume the agency: no condition limits `oidc:sub`",
            r#"add `"StringEquals": {{"oidc:sub": [...]}}` with the subjects that are trusted"#
        ),
        MfaIfExists { key, base } => {
            let operator = examples.operator(*base);
            words!(
                "this Allow also passes without MFA: `IfExists` holds when the request has no {key}",
                "test the key with `{operator}`"
            )
        }
        AnyAgency(action) if examples.kind == Kind::Classic => words!(
            "{action} reaches every agency, and so whatever the most powerful one may do",
            r#"name the agencies that are meant: `"Resource": {{"uri": ["/iam/agencies/ID"]}}`"#
        ),
        AnyAgency(action) => words!(
            "{action} reaches every agency, and so whatever the most powerful one may do",
            "name the agencies that are meant under `Resource`, as in `iam::*:agency:deploy`"
        ),
        NeedsTag { key, example } => {
            words!("{key} needs a tag key", "add `/` and the tag key, as in {example}")
        }
        TakesNoTag(key) => words!("{key} takes no tag key", "write {key}"),
        UnknownGlobalKey { key, meant } => words!(
            "{key} is not a global condition key that is known here",
            write(meant, "check it against Huawei's list of global keys; an unknown key never matches")
        ),
        KeyNotInSchema { key, meant } => words!(
            "{key} is not a condition key in the schema of its service",
            write(meant, "check the service's keys, and that its schema file is up to date")
        ),
        SameKey { first, later } => words!(
            "{first} and {later} are the same key, since case is ignored",
            "keep one, with all the values that are meant"
        ),
        TypeMismatch { key, holds, is_inferred, operator } => {
            let verb = if *is_inferred { "appears to hold" } else { "holds" };
            let what = value_type(*holds);
            let operators = operators(*holds, examples);
            words!("{key} {verb} {what}, which {operator} never matches", "put it under {operators}")
        }
        UnreadableValue { value, wanted } => match wanted {
            ValueType::Number => words!("{value} is not a number", "write digits alone, as in `\"600\"`"),
            ValueType::Date => words!(
                "{value} is not an ISO 8601 time",
                "write a real date and time with its zone, as in `\"2030-01-31T08:00:00Z\"`"
            ),
            ValueType::IpAddress => words!(
                "{value} is not an IP address or CIDR range",
                "write it like `\"192.0.2.7\"` or `\"192.0.2.0/24\"`"
            ),
            ValueType::Boolean | ValueType::String => {
                words!("{value} is not true or false", "write `\"true\"` or `\"false\"`")
            }
        },
        NoQualifier { key, written, operator } => words!(
            "{key} can have several values, but {written} does not say how many must match",
            "write `ForAnyValue:{operator}` for at least one, or `ForAllValues:{operator}` for all"
        ),
        NullWithModifier => words!(
            "`Null` tests whether the key exists, and takes neither a set qualifier nor `IfExists`",
            "write `Null`"
        ),
        LiteralWildcard(base) => {
            let is_reported_only = language == Language::V5
                && matches!(base, BaseOperator::StringLike | BaseOperator::StringNotLike);
            let verb = if is_reported_only { "is reported to take" } else { "takes" };
            let [operator, matcher] = [*base, base.matcher()].map(|base| examples.operator(base));
            let escape = if language == Language::V5 { ", or write `${*}` for a real asterisk" } else { "" };
            words!(
                "`{operator}` {verb} `*` as a plain character, not as a wildcard",
                "use `{matcher}` for a wildcard{escape}"
            )
        }
        LegacyOperator { written, origin, meant } => {
            let origin = if *origin == Language::Bucket { "bucket policies" } else { "Version 1.1" };
            words!(
                "{written} is a name from {origin}, which Version 5.0 is not known to accept",
                "write `{meant}`"
            )
        }
        MalformedVariable { written, fault } => {
            let (what, help) = variable_fault(*fault);
            words!("the variable {written} {what}", help)
        }
        MultiValuedVariable(key) => {
            words!("{key} has several values, so it is never substituted", "use a key with a single value")
        }
        VariableEscapedTwice { meant } => words!(
            "this variable still has the second `$` that only Terraform's source needs",
            "write {meant}"
        ),
        ForeignVariable { written, .. } if examples.is_bucket() => {
            words!("{written} is not substituted: a bucket policy has no variables", "write the value itself")
        }
        ForeignVariable { written, meant } => words!(
            "{written} is another tool's way to write a variable, and is not substituted",
            write(meant, "write one of Huawei's, as in `${g:UserName}`, or fill in the value")
        ),
        VariableBeforePath(written) => words!(
            "Version 1.1 substitutes {written} only in the last part of a resource",
            "write the value itself, or `*`"
        ),
        VariableNotSubstituted(written) => {
            words!("{written} is not known to be substituted here", "write the value itself")
        }
        Placeholder(written) => words!(
            "{written} looks like a placeholder that was not filled in",
            "write the real value in its place"
        ),
        Invisible { found, is_space } => {
            let name = describe(*found);
            let help = if *is_space { "delete it, or write a plain space" } else { "delete this character" };
            words!("{name} in this string: it is not the text that it looks like", help)
        }
        AccidentalEscape { found, letter } => {
            let name = describe(*found);
            words!(
                "`\\{letter}` is read as a {name}, and not as a backslash and a letter",
                "write `\\\\{letter}` if a backslash was meant, as in a Windows path"
            )
        }
        DuplicateSid(sid) => {
            words!("another statement is already labelled {sid}", "give each statement its own `Sid`")
        }
        AlwaysDenied(action) => words!(
            "{action} is allowed here but always denied, and a Deny wins",
            "delete it, or narrow the Deny"
        ),
        Contradiction { key, operators } => match &operators[..] {
            [only] => words!(
                "no value of {key} passes {only}, so this statement never applies",
                "correct its values"
            ),
            [first, later] => words!(
                "no value of {key} passes both {first} and {later}, so this statement never applies",
                "correct a value, or make two statements if either test should be enough"
            ),
            all => {
                let all = all.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
                words!(
                    "no value of {key} passes all of {all}, so this statement never applies",
                    "correct a value, or make several statements if one test should be enough"
                )
            }
        },
        ActionNotInSchema { action, service, is_pattern, meant } => {
            let verb = if *is_pattern { "matches no action" } else { "is not an action" };
            let rule = "check the name against the service's actions, and that its schema file is up to date";
            words!("{action} {verb} in the schema of {service}", write(meant, rule))
        }
        LikelyTypo { action, meant } => words!(
            "{action} is probably a misspelled action",
            "write {meant} if that was meant; an unknown action allows or denies nothing"
        ),
        ForeignService { name, service, counterpart } => words!(
            "{name} matches nothing, because {service} is a service of another cloud",
            "Huawei's service is `{counterpart}`; look up the name there, because the other parts differ too"
        ),
        UrnAsService(resource) => words!(
            "{resource} has `urn` as its service, and so matches nothing",
            "this is a resource's own URN; a policy wants `service:region:account:type:path`, such as `functiongraph:*:*:function:default/NAME`"
        ),
        NotAnObsAction { action, meant } => words!(
            "{action} is not a known action of OBS",
            write(meant, "check it against Huawei's list; an unknown action allows or denies nothing")
        ),
        SeveralInOne(written) => words!(
            "{written} is several values in one string, and matches none of them",
            "give each value its own quotes"
        ),
        PrintedList(written) => words!(
            "{written} is how a program prints a list or object, not its content",
            "write the values as a JSON list; in PowerShell, add `-Depth 10` to `ConvertTo-Json`"
        ),
        SurroundingSpace { meant } => {
            words!("this white space is part of the string, so it matches only with it", "write {meant}")
        }
        TrustAction(action) => words!(
            "{action} does not belong in a trust policy, and the service is reported to refuse it",
            "keep only `sts:` actions here, and grant the rest in an identity policy of the agency"
        ),
        SeveralTagsUnderNull => words!(
            "this Deny applies only if all of these tags are missing",
            "to require each tag, write one Deny statement for each"
        ),
        WildcardServiceInScp(action) => words!(
            "{action} has a wildcard in its service, which users report that an SCP does not accept",
            "name each service, as in `ecs:*:delete*`"
        ),
        DenyIfExists { key, plain } => words!(
            "this Deny also applies to every request that has no {key}: `IfExists` is true for a missing key",
            "write {plain} to deny only the requests that have these values"
        ),
        NoFittingResource { action, fitting } => {
            let help = match fitting {
                Some(resource) => {
                    format!("add a resource like {resource}, or move the action to another statement")
                }
                None => "it has no resource type: move it to a statement with `\"Resource\": [\"*\"]`".into(),
            };
            words!("{action} applies to none of this statement's resources", help)
        }
        RedundantAction(Covered { item, by }) | RedundantResource(Covered { item, by }) => {
            let what =
                by.as_ref().map_or("listed twice".into(), |wider| format!("already covered by {wider}"));
            words!("{item} is {what}", "delete it, or narrow the wider pattern if that is too broad")
        }
        RedundantStatement => words!(
            "this statement changes nothing: another already covers it",
            "delete it, or narrow the other if this one's limits are meant to apply"
        ),
        DuplicateValue(value) => {
            words!("{value} is listed twice", "delete it, or write the value that was meant")
        }
        EmptyCondition => {
            words!("this `Condition` is empty, so it limits nothing", "add a test, or delete it")
        }
        NoKeys { operator } => {
            words!("{operator} has no keys, so it limits nothing", "add a key, or delete it")
        }
    }
}

pub(super) fn value_type(value_type: ValueType) -> &'static str {
    match value_type {
        ValueType::String => "text",
        ValueType::Number => "a number",
        ValueType::Date => "a date",
        ValueType::Boolean => "true or false",
        ValueType::IpAddress => "an IP address",
    }
}

fn operators(value_type: ValueType, examples: Examples) -> &'static str {
    match value_type {
        ValueType::String => "`StringEquals` or another `String` operator",
        ValueType::Number if examples.is_bucket() => "`NumericLessThan` or another `Numeric` operator",
        ValueType::Number => "`NumberLessThan` or another `Number` operator",
        ValueType::Date => "`DateLessThan` or another `Date` operator",
        ValueType::Boolean => "`Bool`",
        ValueType::IpAddress => "`IpAddress` or `NotIpAddress`",
    }
}

fn format_name(format: Format) -> &'static str {
    match format {
        Format::Obs => "the OBS format",
        Format::S3 => "the S3 format",
    }
}

fn variable_fault(fault: VariableFault) -> (&'static str, &'static str) {
    match fault {
        VariableFault::EmptyName => ("names no key", "write a condition key in it, as in `${g:UserName}`"),
        VariableFault::SpaceInName => {
            ("has a space in its key", "delete the space; a default goes after a comma")
        }
        VariableFault::NotAKey => (
            "does not name a condition key",
            "write one, as in `${g:UserName}`, or fill in the value if a template left it",
        ),
        VariableFault::UnquotedDefault => {
            ("has a default without single quotes", "write it like `${g:UserName, 'guest'}`")
        }
        VariableFault::UnbalancedQuotes => (
            "has unbalanced single quotes",
            "write it like `${g:UserName, 'guest'}`, with `''` for a quote inside",
        ),
        VariableFault::Unclosed => ("has no closing `}`", "close it, or write `${$}` for a real dollar sign"),
    }
}
