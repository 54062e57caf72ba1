//! A bad and a good policy for each code. `«3 × x»` stands for that many `x`, and `«bytes C3 FB»` for those bytes.

use crate::diagnostic::Code::{self, *};
use crate::vocabulary::Kind;

pub(super) struct Samples {
    pub(super) bad: String,
    pub(super) good: String,
    pub(super) kind: Option<Kind>,
}

impl Samples {
    fn of(self, kind: Kind) -> Self {
        Self { kind: Some(kind), ..self }
    }
}

fn whole(bad: &str, good: &str) -> Samples {
    Samples { bad: bad.into(), good: good.into(), kind: None }
}

fn statements(bad: &str, good: &str) -> Samples {
    let policy = |inside: &str| {
        format!("{{\"Version\": \"5.0\", \"Statement\": [\n  {}\n]}}", inside.replace('\n', "\n  "))
    };
    whole(&policy(bad), &policy(good))
}

fn members(bad: &str, good: &str) -> Samples {
    let statement = |inside: &str| format!("{{{}}}", inside.replace('\n', "\n "));
    statements(&statement(bad), &statement(good))
}

fn operators(bad: &str, good: &str) -> Samples {
    let allow = |inside: &str| {
        let inside = inside.replace('\n', "\n              ");
        format!("\"Effect\": \"Allow\", \"Action\": [\"ecs:servers:list\"],\n\"Condition\": {{{inside}}}")
    };
    members(&allow(bad), &allow(good))
}

fn role(bad: &str, good: &str) -> Samples {
    let resource =
        |policy: &str| format!("resource \"huaweicloud_identity_role\" \"read\" {{\n  policy = {policy}\n}}");
    whole(&resource(bad), &resource(good))
}

/// One resource whose last argument is `bad` or `good`.
fn resource(header: &str, arguments: &str, bad: &str, good: &str) -> Samples {
    let block =
        |last: &str| format!("resource {header} {{\n  {}\n  {last}\n}}", arguments.replace('\n', "\n  "));
    whole(&block(bad), &block(good))
}

fn bucket_policies(bad: &[&str], good: &[&str]) -> Samples {
    let block = |name: &&str| {
        let statement = r#"{ Effect = "Deny", Principal = { ID = ["*"] }, Action = ["DeleteObject"], Resource = ["logs/*"] }"#;
        format!(
            "resource \"huaweicloud_obs_bucket_policy\" \"{name}\" {{\n  bucket = \"logs\"\n  policy = jsonencode({{ Statement = [\n    {statement}] }})\n}}"
        )
    };
    let [bad, good] = [bad, good].map(|names| names.iter().map(block).collect::<Vec<_>>().join("\n"));
    whole(&bad, &good)
}

pub(super) fn samples(code: Code) -> Samples {
    match code {
        PublicAcl => resource(r#""huaweicloud_obs_bucket" "site""#, r#"bucket = "site""#, r#"acl = "public-read-write""#, r#"acl = "private""#),
        UnknownAcl => resource(r#""huaweicloud_obs_bucket" "site""#, r#"bucket = "site""#, r#"acl = "privat""#, r#"acl = "private""#),
        HighRiskAssignment => resource(r#""huaweicloud_identity_agency" "ops""#, "name = \"ops\"\ndelegated_domain_name = \"vendor\"", r#"domain_roles = ["Tenant Administrator"]"#, r#"domain_roles = ["Tenant Guest"]"#),
        CompetingPolicies => bucket_policies(&["a", "b"], &["a"]),
        UnusedSuppression => resource(r#""huaweicloud_obs_bucket" "site""#, r#"bucket = "site""#, r#"acl = "private" # hwpolicy: allow public-acl"#, r#"acl = "private""#),
        RuleUnproven => resource(r#""huaweicloud_identity_agency" "ops""#, "name = \"ops\"\ndelegated_domain_name = \"vendor\"", r#"domain_roles = ["team-rules"]"#, r#"domain_roles = ["Tenant Guest"]"#),
        RuleViolated => members(r#""Effect": "Allow", "Action": ["iam:users:listUsersV5"]"#, r#""Effect": "Allow", "Action": ["ecs:servers:list"]"#),
        NotEncoded => role(r#"{ Version = "1.1", Statement = [{ Effect = "Allow", Action = ["ecs:*:list"] }] }"#, r#"jsonencode({ Version = "1.1", Statement = [{ Effect = "Allow", Action = ["ecs:*:list"] }] })"#),
        DroppedElement => role(r#"jsonencode({ Version = "1.1", Statement = [
    { Effect = "Allow", Action = ["obs:object:GetObject"], NotResource = ["obs:*:*:object:secret/*"] }] })"#, r#"jsonencode({ Version = "1.1", Statement = [
    { Effect = "Allow", Action = ["obs:object:GetObject"], Resource = ["obs:*:*:object:public/*"] }] })"#),
        InvalidEncoding => members(r#""Sid": "«bytes C3 FB D7 D6»", "Effect": "Deny", "Action": ["*"]"#, r#""Sid": "名字", "Effect": "Deny", "Action": ["*"]"#),
        EmptyDocument => whole("«3 × space»", r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["*"]}]}"#),
        UnexpectedCharacter => members(r#""Effect": "Deny"， "Action": ["*"]"#, r#""Effect": "Deny", "Action": ["*"]"#),
        WrongQuotes => members(r#""Effect": 'Deny', "Action": ["*"]"#, r#""Effect": "Deny", "Action": ["*"]"#),
        Comment => members(r#""Effect": "Deny", /* for now */ "Action": ["*"]"#, r#""Sid": "ForNow", "Effect": "Deny", "Action": ["*"]"#),
        InvalidEscape => members(r#""Sid": "C:\data", "Effect": "Deny", "Action": ["*"]"#, r#""Sid": "C:\\data", "Effect": "Deny", "Action": ["*"]"#),
        ControlCharacter => members(r#""Sid": "a«bytes 09»b", "Effect": "Deny", "Action": ["*"]"#, r#""Sid": "a\tb", "Effect": "Deny", "Action": ["*"]"#),
        UnterminatedString => members(r#""Effect": "Deny,
"Action": ["*"]"#, r#""Effect": "Deny",
"Action": ["*"]"#),
        InvalidNumber => operators(r#""NumberLessThan": {"g:MFAAge": 0600}"#, r#""NumberLessThan": {"g:MFAAge": "600"}"#),
        MissingComma => members(r#""Effect": "Deny" "Action": ["*"]"#, r#""Effect": "Deny", "Action": ["*"]"#),
        MissingColon => members(r#""Effect" "Deny", "Action": ["*"]"#, r#""Effect": "Deny", "Action": ["*"]"#),
        TrailingComma => members(r#""Effect": "Deny", "Action": ["*"],"#, r#""Effect": "Deny", "Action": ["*"]"#),
        UnclosedDelimiter => members(r#""Action": ["*", "Effect": "Deny""#, r#""Action": ["*"], "Effect": "Deny""#),
        UnexpectedToken => members(r#""Effect": "Deny",, "Action": ["*"]"#, r#""Effect": "Deny", "Action": ["*"]"#),
        TrailingContent => whole(r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["ecs:*:*"]}]}
{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["evs:*:*"]}]}"#, r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["ecs:*:*", "evs:*:*"]}]}"#),
        LimitExceeded => whole("«129 × [»", r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["*"]}]}"#),
        DuplicateKey => operators(r#""StringEquals": {"g:UserName": "alice"},
"StringEquals": {"g:DomainName": "example"}"#, r#""StringEquals": {"g:UserName": "alice", "g:DomainName": "example"}"#),
        UnknownElement => members(r#""Effect": "Deny", "Actions": ["*"]"#, r#""Effect": "Deny", "Action": ["*"]"#),
        MissingElement => members(r#""Action": ["*"]"#, r#""Effect": "Deny", "Action": ["*"]"#),
        ConflictingElements => statements(r#"{"Effect": "Allow", "Action": ["ecs:*:*"], "NotAction": ["ecs:*:delete*"]}"#, r#"{"Effect": "Allow", "Action": ["ecs:*:*"]},
{"Effect": "Deny", "Action": ["ecs:*:delete*"]}"#),
        UnsupportedElement => members(r#""Effect": "Allow", "Action": ["ecs:servers:list"], "Principal": "*""#, r#""Effect": "Allow", "Action": ["ecs:servers:list"]"#).of(Kind::Identity),
        WrongType => members(r#""Sid": 1, "Effect": "Deny", "Action": ["*"]"#, r#""Sid": "1", "Effect": "Deny", "Action": ["*"]"#),
        InvalidVersion => whole(r#"{"Version": 5.0, "Statement": [{"Effect": "Deny", "Action": ["*"]}]}"#, r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["*"]}]}"#),
        InvalidEffect => members(r#""Effect": "deny", "Action": ["*"]"#, r#""Effect": "Deny", "Action": ["*"]"#),
        InvalidAction => members(r#""Effect": "Deny", "Action": ["ecs:*"]"#, r#""Effect": "Deny", "Action": ["ecs:*:*"]"#),
        InvalidResource => members(r#""Effect": "Deny", "Action": ["obs:*:*"], "Resource": ["logs"]"#, r#""Effect": "Deny", "Action": ["obs:*:*"], "Resource": ["obs:*:*:bucket:logs"]"#),
        UnknownOperator => operators(r#""StringEqual": {"g:UserName": "alice"}"#, r#""StringEquals": {"g:UserName": "alice"}"#),
        InvalidConditionKey => operators(r#""StringEquals": {"UserName": "alice"}"#, r#""StringEquals": {"g:UserName": "alice"}"#),
        InvalidPrincipal => members(r#""Effect": "Allow", "Action": ["sts:agencies:assume"], "Principal": {"Service": ["OBS"]}"#, r#""Effect": "Allow", "Action": ["sts:agencies:assume"], "Principal": {"Service": ["service.OBS"]}"#).of(Kind::Trust),
        ExpectedArray => members(r#""Effect": "Deny", "Action": "*""#, r#""Effect": "Deny", "Action": ["*"]"#),
        UnquotedValue => operators(r#""Bool": {"g:MFAPresent": true}"#, r#""Bool": {"g:MFAPresent": "true"}"#),
        NoStatements => whole(r#"{"Version": "5.0", "Statement": []}"#, r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["*"]}]}"#),
        PolicyTooLarge => members(r#""Sid": "«6200 × x»", "Effect": "Deny", "Action": ["*"]"#, r#""Sid": "x", "Effect": "Deny", "Action": ["*"]"#),
        TooLargeAsWritten => members(r#""Effect": "Deny",«6200 × space»"Action": ["*"]"#, r#""Effect": "Deny", "Action": ["*"]"#),
        NotResource => members(r#""Effect": "Allow", "Action": ["obs:*:get*"], "NotResource": ["obs:*:*:bucket:secrets"]"#, r#""Effect": "Allow", "Action": ["obs:*:get*"], "Resource": ["obs:*:*:bucket:logs"]"#),
        EmptyArray => members(r#""Effect": "Deny", "Action": []"#, r#""Effect": "Deny", "Action": ["ecs:servers:delete"]"#),
        AllowEverything => members(r#""Effect": "Allow", "Action": ["*:*:*"]"#, r#""Effect": "Allow", "Action": ["ecs:*:get*", "ecs:*:list*"]"#),
        AllowWithNotAction => members(r#""Effect": "Allow", "NotAction": ["iam:*:*"]"#, r#""Effect": "Allow", "Action": ["ecs:*:*", "vpc:*:*"]"#),
        AllowWithNotPrincipal => members(r#""Effect": "Allow", "Action": ["sts:agencies:assume"], "NotPrincipal": {"Service": ["service.OBS"]}"#, r#""Effect": "Allow", "Action": ["sts:agencies:assume"], "Principal": {"Service": ["service.CTS"]}"#).of(Kind::Trust),
        PublicPrincipal => members(r#""Effect": "Allow", "Action": ["sts:agencies:assume"], "Principal": {"IAM": ["*"]}"#, r#""Effect": "Allow", "Action": ["sts:agencies:assume"],
"Principal": {"IAM": ["0123456789abcdef0123456789abcdef"]}"#).of(Kind::Trust),
        PrivilegeEscalation => members(r#""Effect": "Allow", "Action": ["iam:users:*"]"#, r#""Effect": "Allow", "Action": ["iam:users:get*", "iam:users:list*"]"#),
        OidcWithoutSubject => members(r#""Effect": "Allow", "Action": ["sts:agencies:assumeWithOIDC"],
"Principal": {"Federated": ["iam::0123456789abcdef0123456789abcdef:oidcProvider:ci"]}"#, r#""Effect": "Allow", "Action": ["sts:agencies:assumeWithOIDC"],
"Principal": {"Federated": ["iam::0123456789abcdef0123456789abcdef:oidcProvider:ci"]},
"Condition": {"StringMatch": {"oidc:sub": "repo:example/app:*"}}"#).of(Kind::Trust),
        MfaIfExists => operators(r#""BoolIfExists": {"g:MFAPresent": "true"}"#, r#""Bool": {"g:MFAPresent": "true"}"#),
        UnknownConditionKey => operators(r#""StringEquals": {"g:UserNmae": "alice"}"#, r#""StringEquals": {"g:UserName": "alice"}"#),
        KeysDifferByCase => operators(r#""StringEquals": {"g:UserName": "alice", "g:username": "bob"}"#, r#""StringEquals": {"g:UserName": ["alice", "bob"]}"#),
        OperatorTypeMismatch => operators(r#""StringEquals": {"g:MFAPresent": "true"}"#, r#""Bool": {"g:MFAPresent": "true"}"#),
        InvalidConditionValue => operators(r#""DateLessThan": {"g:CurrentTime": "2030-02-30T00:00:00Z"}"#, r#""DateLessThan": {"g:CurrentTime": "2030-02-28T00:00:00Z"}"#),
        MissingSetQualifier => operators(r#""StringEquals": {"g:TagKeys": ["env"]}"#, r#""ForAllValues:StringEquals": {"g:TagKeys": ["env"]}"#),
        NullWithModifier => operators(r#""NullIfExists": {"g:SourceVpce": "false"}"#, r#""Null": {"g:SourceVpce": "false"}"#),
        LiteralWildcard => operators(r#""StringLike": {"g:UserName": "dev-*"}"#, r#""StringMatch": {"g:UserName": "dev-*"}"#),
        LegacyOperator => operators(r#""NumericLessThan": {"g:MFAAge": "600"}"#, r#""NumberLessThan": {"g:MFAAge": "600"}"#),
        InvalidVariable => members(r#""Effect": "Allow", "Action": ["obs:object:*"], "Resource": ["obs:*:*:object:home/${UserName}/*"]"#, r#""Effect": "Allow", "Action": ["obs:object:*"], "Resource": ["obs:*:*:object:home/${g:UserName}/*"]"#),
        Placeholder => members(r#""Effect": "Deny", "Action": ["obs:*:delete*"], "Resource": ["obs:*:*:bucket:<bucket-name>"]"#, r#""Effect": "Deny", "Action": ["obs:*:delete*"], "Resource": ["obs:*:*:bucket:logs"]"#),
        InvisibleCharacter => operators(r#""StringEquals": {"g:UserName": "alice\u200b"}"#, r#""StringEquals": {"g:UserName": "alice"}"#),
        DuplicateSid => statements(r#"{"Sid": "Servers", "Effect": "Allow", "Action": ["ecs:*:list*"]},
{"Sid": "Servers", "Effect": "Allow", "Action": ["evs:*:list*"]}"#, r#"{"Sid": "Servers", "Effect": "Allow", "Action": ["ecs:*:list*"]},
{"Sid": "Disks", "Effect": "Allow", "Action": ["evs:*:list*"]}"#),
        OverriddenByDeny => statements(r#"{"Effect": "Allow", "Action": ["ecs:servers:list"]},
{"Effect": "Deny", "Action": ["ecs:*:*"]}"#, r#"{"Effect": "Allow", "Action": ["ecs:servers:list"]},
{"Effect": "Deny", "Action": ["ecs:*:delete*"]}"#),
        ContradictoryCondition => operators(r#""DateGreaterThan": {"g:CurrentTime": "2031-01-01T00:00:00Z"},
"DateLessThan": {"g:CurrentTime": "2030-01-01T00:00:00Z"}"#, r#""DateGreaterThan": {"g:CurrentTime": "2030-01-01T00:00:00Z"},
"DateLessThan": {"g:CurrentTime": "2031-01-01T00:00:00Z"}"#),
        UnknownAction => members(r#""Effect": "Allow", "Action": ["demo:widget:get"]"#, r#""Effect": "Allow", "Action": ["demo:widgets:get"]"#),
        ResourceMismatch => members(r#""Effect": "Allow", "Action": ["demo:widgets:get"], "Resource": ["demo:*:*:gadget:*"]"#, r#""Effect": "Allow", "Action": ["demo:widgets:get"], "Resource": ["demo:*:*:widget:*"]"#),
        RedundantAction => members(r#""Effect": "Allow", "Action": ["ecs:*:get*", "ecs:servers:getTags"]"#, r#""Effect": "Allow", "Action": ["ecs:*:get*"]"#),
        RedundantResource => members(r#""Effect": "Allow", "Action": ["obs:*:get*"], "Resource": ["obs:*:*:bucket:*", "obs:*:*:bucket:logs"]"#, r#""Effect": "Allow", "Action": ["obs:*:get*"], "Resource": ["obs:*:*:bucket:logs"]"#),
        RedundantStatement => statements(r#"{"Effect": "Allow", "Action": ["ecs:*:*"]},
{"Effect": "Allow", "Action": ["ecs:servers:delete"], "Condition": {"Bool": {"g:MFAPresent": "true"}}}"#, r#"{"Effect": "Allow", "Action": ["ecs:*:list*"]},
{"Effect": "Allow", "Action": ["ecs:servers:delete"], "Condition": {"Bool": {"g:MFAPresent": "true"}}}"#),
        DuplicateValue => operators(r#""StringEquals": {"g:UserName": ["alice", "alice"]}"#, r#""StringEquals": {"g:UserName": ["alice", "bob"]}"#),
        EmptyCondition => operators("", r#""Bool": {"g:MFAPresent": "true"}"#),
        NotAPolicy => whole(r#"{"Effect": "Deny", "Action": ["*"]}"#, r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["*"]}]}"#),
        AnyAgency => members(r#""Effect": "Allow", "Action": ["sts:agencies:assume"]"#, r#""Effect": "Allow", "Action": ["sts:agencies:assume"], "Resource": ["iam::*:agency:deploy"]"#),
        JoinedValues => members(r#""Effect": "Deny", "Action": ["obs:*:*"], "Resource": ["obs:*:*:bucket:a,obs:*:*:bucket:b"]"#, r#""Effect": "Deny", "Action": ["obs:*:*"], "Resource": ["obs:*:*:bucket:a", "obs:*:*:bucket:b"]"#),
        SurroundingSpace => operators(r#""StringEquals": {"g:UserName": "alice "}"#, r#""StringEquals": {"g:UserName": "alice"}"#),
        TrustAction => members(r#""Effect": "Allow", "Action": ["sts:agencies:assume", "obs:*:get*"], "Principal": {"Service": ["service.ECS"]}"#, r#""Effect": "Allow", "Action": ["sts:agencies:assume"], "Principal": {"Service": ["service.ECS"]}"#).of(Kind::Trust),
        NullWithSeveralTags => members(r#""Effect": "Deny", "Action": ["*"], "Condition": {"Null": {"g:RequestTag/a": "true", "g:RequestTag/b": "true"}}"#, r#""Effect": "Deny", "Action": ["*"], "Condition": {"Null": {"g:RequestTag/a": "true"}}"#),
        Custom => whole("", ""),
        DenyIfExists => members(r#""Effect": "Deny", "Action": ["*"], "Condition": {"BoolIfExists": {"g:PrincipalIsRootUser": "true"}}"#, r#""Effect": "Deny", "Action": ["*"], "Condition": {"Bool": {"g:PrincipalIsRootUser": "true"}}"#),
        NotChecked => whole(r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": {{ actions }}}]}"#, r#"{"Version": "5.0", "Statement": [{"Effect": "Deny", "Action": ["*"]}]}"#),
        UndocumentedElement => whole(r#"{"Version": "1.1", "Statement": [{"Sid": "A", "Effect": "Allow", "Action": ["ecs:*:list"]}]}"#, r#"{"Version": "1.1", "Statement": [{"Effect": "Allow", "Action": ["ecs:*:list"]}]}"#).of(Kind::Classic),
        PartnerLimit => whole(r#"{"Version": "1.1", "Statement": [{"Effect": "Allow", "Action": ["dli:*:list"],
  "Resource": ["dli:*:*:queue:a", "dli:*:*:queue:b", "dli:*:*:queue:c", "dli:*:*:queue:d",
    "dli:*:*:queue:e", "dli:*:*:queue:f", "dli:*:*:queue:g", "dli:*:*:queue:h",
    "dli:*:*:queue:i", "dli:*:*:queue:j", "dli:*:*:queue:k"]}]}"#, r#"{"Version": "1.1", "Statement": [{"Effect": "Allow", "Action": ["dli:*:list"], "Resource": ["dli:*:*:queue:*"]}]}"#).of(Kind::Classic),
        MixedScopes => whole(r#"{"Version": "1.1", "Statement": [{"Effect": "Allow", "Action": ["ecs:*:list", "obs:*:list*"]}]}"#, r#"{"Version": "1.1", "Statement": [{"Effect": "Allow", "Action": ["ecs:*:list", "evs:*:list"]}]}"#).of(Kind::Classic),
        OtherDialect => whole(r#"{"Version": "2012-10-17", "Statement": [{"Effect": "Allow", "Action": ["ec2:Describe*"]}]}"#, r#"{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["ecs:*:list*"]}]}"#),
    }
}
