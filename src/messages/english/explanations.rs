use crate::diagnostic::Code::{self, *};

pub(super) fn summary_and_reason(code: Code) -> [&'static str; 2] {
    match code {
        InvalidEncoding => [
            "The file is neither UTF-8 nor UTF-16.",
            "JSON is Unicode text. A Windows editor may save a file in the local code page, such as GBK or Windows-1252, and those bytes would be misread. hwpolicy reads UTF-16, and UTF-8 with or without a byte-order mark.",
        ],
        EmptyDocument => {
            ["The text contains no JSON.", "An empty file is usually the output of a command that failed."]
        }
        UnexpectedCharacter => [
            "A character that is not valid in JSON appears outside a string.",
            "Chinese input methods type full-width punctuation, web pages add no-break and zero-width spaces, and chat tools wrap code in Markdown fences. These look correct, but JSON allows only ASCII punctuation and white space.",
        ],
        WrongQuotes => [
            "A key or value is not in straight double quotes.",
            "JSON does not allow single quotes, curly quotes or bare words. They usually come from Python, a word processor or Terraform.",
        ],
        Comment => [
            "The text has a comment.",
            "Examples often have `//` or `#` comments, but JSON does not allow them. Use a `Sid` for a short label. The fix is marked unsafe, because deleting a comment loses text.",
        ],
        InvalidEscape => [
            "A backslash in a string does not start a valid escape.",
            r#"A backslash must be followed by one of `" \ / b f n r t`, or by `u` and four hexadecimal digits. Half of a surrogate pair is not a character, and JSON parsers disagree on how to read it."#,
        ],
        ControlCharacter => [
            "A string contains a raw control character, such as a tab.",
            "Tabs and other control characters must be escaped in a JSON string. They are often copied together with a cell from a spreadsheet.",
        ],
        UnterminatedString => [
            "A string has no closing quote.",
            "A string must end on the line where it starts. Without its closing quote, it includes the punctuation that follows it.",
        ],
        InvalidNumber => [
            "A number is not valid in JSON.",
            "A JSON number has no leading zero or plus sign, and has digits on both sides of its decimal point. In a policy, numbers are written as strings in any case.",
        ],
        MissingComma => [
            "Two items have no comma between them.",
            "A line break does not separate items in JSON. The comma is easily forgotten when a line is added at the end of a list.",
        ],
        MissingColon => ["A key has no colon after it.", "Every key is followed by a colon and a value."],
        TrailingComma => [
            "A comma follows the last item of a list or object.",
            "Unlike most programming languages, JSON does not allow a comma after the last item. Such a comma is often left when the last line is deleted.",
        ],
        UnclosedDelimiter => [
            "A `{` or `[` is never closed.",
            "hwpolicy uses the following keys and the indentation to find which bracket is open and where to close it. If several brackets are missing in one place, as in a truncated file, they are reported once.",
        ],
        UnexpectedToken => [
            "A token is in the wrong place, or something before it is missing.",
            "The usual causes are a doubled comma or bracket, a closing bracket of the wrong kind, and a missing opening bracket, key or value.",
        ],
        TrailingContent => [
            "Text follows the end of the policy.",
            "A policy is one object. To combine two policies, put all their statements in one list.",
        ],
        LimitExceeded => [
            "The input is over 256 MiB, a policy is over 16 MiB, or nesting is over 128 deep.",
            "These limits belong to hwpolicy, and are thousands of times what a policy needs. They bound the time and memory that are spent on the wrong file.",
        ],
        DuplicateKey => [
            "An object has the same key twice.",
            "Huawei forbids duplicate keys, and most JSON parsers silently keep the last value. A Deny can then become an Allow, or a block of conditions can disappear. Keys are compared after their escapes are resolved. If the two values are identical, an unsafe fix deletes the second. No fix ever chooses between different values.",
        ],
        UnknownElement => [
            "A policy or statement has a key that the language does not have.",
            "Huawei refuses an element that it does not know. A key with a typo or in the wrong case is read as the element that it resembles, so its value is still checked.",
        ],
        MissingElement => [
            "A required element is missing.",
            "Every policy needs `Statement`, and every policy except a bucket policy needs `Version`. A statement needs `Effect`, and either `Action` or `NotAction`. A statement of a trust, control or endpoint policy also needs a principal. A statement of a bucket policy needs both a principal and a resource.",
        ],
        ConflictingElements => [
            "A statement has both an element and its `Not` form.",
            "`Action` and `NotAction` exclude each other, as do the two forms of `Resource` and of `Principal`. To make an exception, deny it in a second statement.",
        ],
        UnsupportedElement => [
            "The element is not allowed in this kind of policy.",
            "Identity policies, SCPs and session policies apply to whoever holds them, so they name no principal. Control and endpoint policies cannot have `NotPrincipal`, and only a Version 1.0 role can have `Depends`. If the policy is of another kind, set it with `--kind`.",
        ],
        WrongType => [
            "A value has the wrong JSON type.",
            "Each element takes one JSON type. The wrong value is still checked for syntax errors and duplicate keys.",
        ],
        InvalidEffect => [
            "`Effect` is neither `\"Allow\"` nor `\"Deny\"`.",
            "The grammar has these two values, in exactly this spelling.",
        ],
        UnknownOperator => [
            "A key of `Condition` is not a condition operator.",
            "The keys of `Condition` are operators: an optional `ForAllValues:` or `ForAnyValue:`, a name, and an optional `IfExists`. Condition keys go one level deeper. The list of names is not known to be complete.",
        ],
        InvalidConditionKey => [
            "A condition key is not `prefix:name`, or is not a plain name in a bucket policy.",
            "A key starts with `g:` or with the name of a service. Only a tag key, which follows a `/`, may contain white space.",
        ],
        InvalidPrincipal => [
            "A principal is empty, of an unknown type or of the wrong form.",
            r#"A trust policy lists account IDs under `IAM`, names that start with `service.` under `Service`, and identity providers under `Federated` or `Identity_provider`. The principal of a control or endpoint policy is `"*"`. A bucket policy lists names such as `domain/ACCOUNT:user/USER` under `ID`."#,
        ],
        ExpectedArray => [
            "A single value is written where the grammar requires a list.",
            "AWS policies and bucket policies accept a single value, but Huawei's Version 5.0 grammar and all its examples use a list. Version 1.1 also requires a list for condition values. hwpolicy reads the value as a list of one item.",
        ],
        UnquotedValue => [
            "A condition value is a boolean or number, not a string.",
            "In Huawei's grammar and examples, every condition value is a string, even under `Bool` and the `Number` operators.",
        ],
        NoStatements => [
            "`Statement` is an empty list.",
            "The grammar requires at least one statement, and a policy without statements does nothing.",
        ],
        TooLargeAsWritten => [
            "The policy fits its size limit only without its white space.",
            "Huawei's API reference does not count spaces towards the size, but its quota page does not confirm that. `hwpolicy fmt --minify` removes the doubt. A CRLF counts as two characters, and a byte-order mark is not counted. `--strict` makes this an error.",
        ],
        NotResource => [
            "`NotResource` is in Huawei's API reference but not on its grammar page.",
            "It is not confirmed which of the two documents the service follows. SCPs and control policies are documented to support `NotResource`, so they get no warning. `--strict` makes this an error.",
        ],
        EmptyArray => [
            "A list has no items.",
            "The grammar requires at least one item, but Huawei's own SCP examples have an empty `Action`. It is unknown how the service treats an empty list. `--strict` makes this an error.",
        ],
        AllowEverything => [
            "A statement allows every action on every resource.",
            "Such a statement makes its holder an administrator. It is reported for both `*` and `*:*:*`, with or without a condition. A statement that is limited to some resources is not reported.",
        ],
        AllowWithNotAction => [
            "A statement allows every action except those that it lists.",
            "The statement grants every other action of every service, including actions that Huawei adds later.",
        ],
        AllowWithNotPrincipal => [
            "A statement trusts everyone except those that it lists.",
            "Everyone who is not listed can assume the agency, from any account.",
        ],
        PrivilegeEscalation => [
            "An unconditional Allow covers changing IAM policies, attachments or credentials.",
            "A user who can attach or change a policy, join a group, or create another user's credentials can become an administrator. The check ignores read-only patterns, resources outside IAM, the caller's own credentials, and actions that another statement denies. The list of such actions may be incomplete.",
        ],
        OidcWithoutSubject => [
            "An OIDC provider is trusted without a condition on `oidc:sub`.",
            "A shared provider, such as a CI service, issues tokens to all its customers, with any audience that they request. Only the subject distinguishes your jobs from theirs.",
        ],
        MfaIfExists => [
            "An Allow requires MFA, but also applies if the MFA key is absent.",
            "`IfExists` holds when the request lacks the key, so a request that says nothing about MFA is allowed.",
        ],
        UnknownConditionKey => [
            "A global key, or a key of a service whose schema is loaded, is not known.",
            "No request has a misspelled key, so an Allow with that key never applies, and a Deny never protects. The built-in list of `g:` keys may be incomplete. The keys of a service are checked only if its schema is loaded.",
        ],
        KeysDifferByCase => [
            "Two keys under one operator differ only in letter case.",
            "Key names are not case-sensitive, so this is the same key twice. The service then either requires both tests or drops one. Tag keys that differ in case may be different tags, so they are not reported.",
        ],
        OperatorTypeMismatch => [
            "An operator does not suit the type of its key.",
            "Huawei documents that an operator of another type never matches.",
        ],
        InvalidConditionValue => [
            "A value is not the number, date, address or boolean that its operator compares.",
            "Huawei accepts such a policy, but the test cannot work. Values that contain a variable are not checked.",
        ],
        MissingSetQualifier => [
            "A key with several values is tested without `ForAllValues:` or `ForAnyValue:`.",
            "For a key such as `g:TagKeys`, the operator must say whether all of the request's values have to match, or only one.",
        ],
        NullWithModifier => [
            "`Null` has a set qualifier or `IfExists`.",
            "`Null` tests whether the key is present, so `IfExists` would cancel it. `Null` also compares no values, so a set qualifier has no meaning.",
        ],
        LegacyOperator => [
            "An operator has its bucket-policy or Version 1.1 name.",
            "The `Numeric` names belong to bucket policies. The `AnyOf` names and `IsNullOrEmpty` belong to Version 1.1. It is not confirmed that Version 5.0 accepts them.",
        ],
        InvalidVariable => [
            "A `${...}` variable is malformed or can never be substituted.",
            "A variable is written `${key}` or `${key, 'default'}`, and its key must have a single value. A variable that cannot be substituted matches nothing. `${*}`, `${?}` and `${$}` stand for those literal characters.",
        ],
        InvisibleCharacter => [
            "A value contains an invisible character.",
            "A name with a zero-width or no-break space looks correct, but is not equal to the real name. Text-direction controls can make a policy look different from what it does. In a Windows path such as `C:\\temp`, JSON reads `\\t` as a tab.",
        ],
        DuplicateSid => [
            "Two statements have the same `Sid`.",
            "Huawei documents no rule against it, but a repeated label usually marks a statement that was copied and not fully edited.",
        ],
        OverriddenByDeny => [
            "An allowed action is always denied by another statement.",
            "A Deny overrides every Allow, however specific the Allow is. This is reported only if one Deny covers the whole action with all its resources and principals, and has either no condition or the same condition.",
        ],
        ContradictoryCondition => [
            "The tests of one key can never all hold.",
            "All the tests of a condition must hold at once. With an empty range, or a value that is both required and excluded, the statement never applies.",
        ],
        RedundantAction => [
            "Another action in the list already covers this one.",
            "The action uses up space, and may show that the wildcard is broader than intended. A duplicate action is reported too.",
        ],
        RedundantResource => [
            "Another resource in the list already covers this one.",
            "The narrow resource suggests a restriction, but the wide one removes it. URNs are compared part by part.",
        ],
        RedundantStatement => [
            "Another statement already does all that this one does.",
            "Statements add up, and never restrict each other. If the narrow statement has a condition, the wide statement makes that condition pointless.",
        ],
        DuplicateValue => [
            "A list of condition values or principals has the same item twice.",
            "The duplicate has no effect, and is often a mistake for another value.",
        ],
        EmptyCondition => [
            "`Condition`, or an operator in it, tests nothing.",
            "The statement looks conditional, but always applies. A template may have filled in an empty value.",
        ],
        NotAPolicy => [
            "The input is not a policy, or needs another step to become one.",
            "A template, a merge conflict, pasted line numbers, encoded text or an API's error response would cause dozens of misleading syntax errors. hwpolicy instead reports once what the input is, and what to do next. `--fix` never changes such a file.",
        ],
        AnyAgency => [
            "An unconditional Allow may assume or pass every agency.",
            "An agency has its own permissions. A user who may assume any agency, or pass any agency to a service, can act with the permissions of the most powerful one.",
        ],
        JoinedValues => [
            "One string contains several values, or the name that a program prints for a list.",
            "A comma inside the quotes is not a separator, so the string matches none of the values. PowerShell's `ConvertTo-Json` writes `System.Object[]` for anything that is nested deeper than its `-Depth`.",
        ],
        SurroundingSpace => [
            "A resource or condition value starts or ends with white space.",
            "The space was usually copied together with the name. It is compared like any other character, so an Allow grants nothing and a Deny protects nothing.",
        ],
        TrustAction => [
            "A trust policy has an action outside `sts:`.",
            "A trust policy only says who may assume the agency. The agency's identity policies say what it may do. Users report that a trust policy with other actions is refused with PAP5.0011.",
        ],
        NullWithSeveralTags => [
            "A Deny tests several tags under one `Null`.",
            "The keys of one operator must all hold. Such a Deny applies only to a request that lacks every one of the tags, so a request with just one of them passes.",
        ],
        Custom => ["A program's own lint reported this.", "That program defines the rule."],
        DenyIfExists => [
            "A Deny has only positive `IfExists` tests.",
            "`IfExists` holds when the request lacks the key, so such a Deny applies to far more requests than those with the listed values. `BoolIfExists` with `false` is not reported, because it is the usual way to deny requests without MFA or TLS.",
        ],
        Placeholder => [
            "A placeholder such as `<bucket-name>` was not filled in.",
            "The placeholder was copied from an example or left by a template. It is matched literally, so an Allow grants nothing and a Deny protects nothing. Forms such as `{name}`, `{{ name }}`, `$NAME`, `%s` and `your-bucket` are reported too.",
        ],
        UnknownAction => [
            "An action matches nothing in the loaded schema of its service, is one typo away from a known name, or belongs to another cloud.",
            "A misspelled action allows or denies nothing. Aliases are valid, and a pattern must match at least one action. The actions of OBS are built in, and so are partial lists for Versions 1.1 and 5.0. An unlisted action is reported only if it is one edit away from a listed action, and the edited word appears in no listed action.",
        ],
        ResourceMismatch => [
            "An action applies to none of the statement's resources.",
            "An action applies only to its own resource types, and an action without a resource type works only with `*`. In OBS, an object action needs an object resource, and a bucket action needs a bucket. Other services are checked only if their schema is loaded. A resource that starts with `urn:` matches no action.",
        ],
        NotEncoded => [
            "Terraform is given an object where it needs JSON text, or vice versa.",
            "A policy argument must be a string. An object, `yamlencode` or `jsondecode` in that place fails at plan or apply, and so does a list inside a template. `jsonencode` inside quotes produces text that is not JSON.",
        ],
        PublicAcl => [
            "An ACL opens a bucket or an object to everyone.",
            "Anyone on the internet can use the access, without an account. `public-read` lets them list a bucket or read an object, and `public-read-write` also lets them upload and delete objects.",
        ],
        UnknownAcl => [
            "An ACL has a name or a permission that OBS is not known to have.",
            "The provider does not validate the name of an ACL, so a misspelled name is noticed only during apply, if at all. `review` and `who` cannot tell what such an ACL grants.",
        ],
        HighRiskAssignment => [
            "An agency or a user is directly given a system policy that administers the whole account or IAM.",
            "Whoever assumes the agency or signs in as the user has that access. A grant to a single user is also easy to overlook when access is reviewed by group.",
        ],
        CompetingPolicies => [
            "Two resources set the policy of one bucket.",
            "A bucket has one policy. The resource that is applied last replaces the other's policy, so a Deny in either cannot be relied on.",
        ],
        UnusedSuppression => [
            "A `hwpolicy: allow` comment names a code that does not exist, or hides nothing.",
            "A misspelled code suppresses nothing. A comment whose finding has been fixed would silently hide the next finding.",
        ],
        RuleUnproven => [
            "A rule in `hwpolicy.toml` could not be proven.",
            "No violation was found, but something that could be one was not read: a system policy that is known only by name, an unread module, or an unknown value.",
        ],
        RuleViolated => [
            "A principal or a policy allows something that a rule in `hwpolicy.toml` forbids.",
            "A rule says what must never be allowed. `check` proves it for every principal and policy of every deployment. The examples assume the rule `never = { actions = [\"iam:*:*\"] }`.",
        ],
        DroppedElement => [
            "The provider silently leaves an element out of what it sends.",
            "`identity_role` reads its policy into a struct that has only `Version`, `Statement`, `Effect`, `Action`, `Resource` and `Condition`. A statement that loses its `NotResource`, or a misspelled `Condition`, applies to everything. A dropped `Sid` has no effect, so it is not reported.",
        ],
        NotChecked => [
            "A file, or a part of one, looks like a Huawei policy but cannot be read.",
            "The cause may be another tool's template, Terraform source that does not parse, or code that builds a policy. The policy may be correct, so this is not an error unless you pass `--deny not-checked`. It is reported because silence would look like a pass. A JSON file that you name gets `not-a-policy` instead.",
        ],
        UndocumentedElement => [
            "A Version 1.1 or bucket policy has something that is not documented for it.",
            "No guide to Version 1.1 shows `Sid`, `NotAction` or `NotResource`, and that version refuses unknown members. The only documented `Version` of a bucket policy is `2008-10-17`, and no source says that its two formats can be mixed. It is not confirmed that the service refuses any of these.",
        ],
        PartnerLimit => [
            "A Version 1.1 policy exceeds a limit that only older and partner clouds enforce.",
            "Those clouds accept 8 statements. Each statement may have 100 actions, 10 resources or 20 agencies, and 10 conditions. Huawei Cloud itself now limits only the size.",
        ],
        MixedScopes => [
            "A Version 1.1 policy has actions of both a global and a project-level service.",
            "Huawei requires two policies, because a policy is granted either globally or in projects. hwpolicy knows the scope of only a few services, and some of Huawei's own examples mix scopes.",
        ],
        OtherDialect => [
            "The policy is not in the expected language.",
            "Policies of other clouds look like Huawei's, but have different actions, resources and rules. Only their syntax errors and duplicate keys are reported, and a check of a folder skips them. A Huawei policy gets this code if a field, `--kind` or `--strict` requires another language. A bucket policy in the S3 format looks like an AWS policy, so it needs `--kind bucket`.",
        ],
        InvalidVersion => [
            "`Version` is not a valid version string.",
            r#"`Version` names the policy language, and is not a revision number. It is `"5.0"`, `"1.1"`, or `"1.0"` for a role."#,
        ],
        PublicPrincipal => [
            "A trust or bucket policy is open to everyone.",
            "Anyone can open an account and assume the agency, and a public bucket does not even require an account. A trust policy is not reported if a condition identifies the caller, as `g:PrincipalOrgId` and `sts:ExternalId` do. A bucket policy is judged by Huawei's own rule: it is private if it requires a fixed account, organization, principal, VPC or endpoint, or addresses that cover no more than one /8 (one /32 for IPv6).",
        ],
        InvalidAction => [
            "An action does not have the form that its language requires.",
            "In an IAM policy, an action has three parts that consist of letters, digits and `_ - . * ?`. Only the middle part may be empty. Roles are less strict, and a bucket policy has plain names such as `GetObject`.",
        ],
        InvalidResource => [
            "A resource does not have the form that its language requires.",
            "A URN has five parts. In Version 5.0, the region and the account may be empty, the path may contain colons and spaces, and a colon inside `${...}` is not a separator. Version 1.1 requires a region and allows no spaces. A bucket policy has `BUCKET` or `BUCKET/KEY`.",
        ],
        PolicyTooLarge => [
            "The policy is over its size limit even without white space.",
            "The limit is 6,144 bytes for an identity or trust policy, 6,144 characters for a Version 1.1 policy, 5,120 characters for an SCP, and 20 KB for a bucket policy. For a session policy, Huawei's SDK allows 4,096 characters and its API page allows 2,048, so a size between the two is only a warning. White space outside strings is not counted. No limit is documented for control and endpoint policies.",
        ],
        LiteralWildcard => [
            "A `*` is used under an operator that reads it literally.",
            "In IAM policies, only `StringMatch` and `StringNotMatch` have wildcards. Unlike in AWS, `StringLike` looks for a substring and reads `*` literally. That is documented for Version 1.1, and users report it for Version 5.0. In a bucket policy, `StringLike` does have wildcards.",
        ],
    }
}
