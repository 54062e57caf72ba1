use crate::diagnostic::Code::{self, *};

pub(super) fn summary_and_reason(code: Code) -> [&'static str; 2] {
    match code {
        InvalidEncoding => [
            "The file is neither UTF-8 nor UTF-16.",
            "JSON is Unicode. Windows editors may save in the local code page, GBK or Windows-1252, and its bytes would be misread. UTF-8, with or without a byte-order mark, and UTF-16 are read.",
        ],
        EmptyDocument => [
            "The text holds no JSON at all.",
            "An empty file is usually what is left of a command that failed.",
        ],
        UnexpectedCharacter => [
            "A character that JSON does not have stands outside a string.",
            "Chinese input methods type full-width punctuation, web pages add no-break and zero-width spaces, and chats wrap code in Markdown fences. They look right, but JSON has only ASCII punctuation and white space.",
        ],
        WrongQuotes => [
            "A key or value is not in straight double quotes.",
            "JSON takes no single quotes, curly quotes or bare words, though Python, word processors and Terraform write them.",
        ],
        Comment => [
            "The text has a comment.",
            "Examples often carry `//` or `#` remarks, but JSON has none. A `Sid` can hold a label. Deleting a comment loses text, so that fix counts as unsafe.",
        ],
        InvalidEscape => [
            "A backslash in a string starts no valid escape.",
            r#"A backslash must be followed by one of `" \ / b f n r t`, or by `u` and four hexadecimal digits. Half of a surrogate pair is not a character, and readers disagree about it."#,
        ],
        ControlCharacter => [
            "A string holds a raw control character, such as a tab.",
            "Tabs and other control characters must be escaped in a JSON string. They often come along with a cell from a spreadsheet.",
        ],
        UnterminatedString => [
            "A string has no closing quote.",
            "A string ends on the line where it starts. Without its closing quote it swallows the punctuation after it.",
        ],
        InvalidNumber => [
            "A number is not written as JSON writes numbers.",
            "A JSON number has no leading zero or plus sign, and has digits on both sides of its point. In a policy, numbers go in quotes anyway.",
        ],
        MissingComma => [
            "Two items have no comma between them.",
            "A line break does not separate items in JSON. The comma is easily forgotten when a line is added at the end of a list.",
        ],
        MissingColon => ["A key has no colon after it.", "Every key is followed by a colon and a value."],
        TrailingComma => [
            "A comma follows the last item of a list or object.",
            "Unlike most programming languages, JSON takes no comma after the last item. One is often left when the last line is deleted.",
        ],
        UnclosedDelimiter => [
            "A `{` or `[` is never closed.",
            "The keys that follow, and the indentation, show which bracket was left open and where its closer belongs. Closers that are missing in one place, as in a file that was cut off, are one diagnostic.",
        ],
        UnexpectedToken => [
            "Something stands where it cannot, or what should come before it is missing.",
            "This is a doubled comma or bracket, a closer of the wrong kind, or the first thing after an opening bracket, key or value that is missing.",
        ],
        TrailingContent => [
            "Text follows the end of the policy.",
            "A policy is one object. Two policies pasted together must become one, with all the statements in one list.",
        ],
        LimitExceeded => [
            "The input is over 256 MiB, a policy is over 16 MiB, or nesting is over 128 deep.",
            "These are the checker's own limits, thousands of times what a policy needs. They keep time and memory bounded on the wrong file.",
        ],
        DuplicateKey => [
            "An object has the same key twice.",
            "Huawei forbids it, and most JSON readers silently keep the last value: a Deny becomes an Allow, or a block of conditions disappears. Keys are compared after their escapes are resolved. No fix ever chooses between them.",
        ],
        UnknownElement => [
            "A policy or statement has a key that the language does not have.",
            "Huawei refuses an element that it does not know. A near miss, in spelling or in case, is read as the element that it resembles, so its value is still checked.",
        ],
        MissingElement => [
            "A required element is absent.",
            "A policy needs `Statement`, and all but a bucket policy `Version`. A statement needs `Effect`, and `Action` or `NotAction`; in a trust, control or endpoint policy also a principal, and in a bucket policy a principal and a resource.",
        ],
        ConflictingElements => [
            "A statement has both an element and its `Not` form.",
            "`Action` and `NotAction` exclude each other, as do the two forms of `Resource` and of `Principal`. To make an exception, deny it in a second statement.",
        ],
        UnsupportedElement => [
            "This kind of policy may not have the element.",
            "Identity policies, SCPs and session policies apply to whoever has them, and name no principal. Control and endpoint policies have no `NotPrincipal`, and only a Version 1.0 role has `Depends`. If the policy is of another kind, say so with `--kind`.",
        ],
        WrongType => [
            "A value has the wrong JSON type.",
            "Each element takes one JSON type. The faulty value is still read for syntax errors and repeated keys.",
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
            "A condition key is not `prefix:name`, or in a bucket policy a plain name.",
            "A key starts with `g:` or with a service's name. Only a tag key, after a `/`, may hold white space.",
        ],
        InvalidPrincipal => [
            "A principal is empty, of an unknown type or of the wrong form.",
            r#"A trust policy lists account IDs under `IAM`, `service.` names under `Service`, and identity providers under `Federated` or `Identity_provider`. The principal of a control or endpoint policy is `"*"`. A bucket policy has `domain/ACCOUNT:user/USER` and the related operators under `ID`."#,
        ],
        ExpectedArray => [
            "A lone value stands where the grammar has a list.",
            "AWS and bucket policies take a lone value, but Huawei's 5.0 grammar and all its examples have a list, and Version 1.1 needs one for condition values too. The value is read as a list of one.",
        ],
        UnquotedValue => [
            "A condition value is a boolean or number, not a string.",
            "In Huawei's grammar and examples every condition value is a string, under `Bool` and the `Number` operators too.",
        ],
        NoStatements => [
            "`Statement` is an empty list.",
            "The grammar asks for at least one statement, and a policy without any does nothing.",
        ],
        TooLargeAsWritten => [
            "The policy fits its size limit only without its white space.",
            "Huawei's API reference leaves spaces out of the size, and its quota page does not say so. `hwpolicy fmt --minify` removes the doubt. A CRLF counts as two, a byte-order mark not at all. `--strict` makes this an error.",
        ],
        NotResource => [
            "`NotResource` is in Huawei's API reference but not on its grammar page.",
            "Which of the two the service follows is unconfirmed. SCPs and control policies are documented to have `NotResource`, and get no warning. `--strict` makes this an error.",
        ],
        EmptyArray => [
            "A list has no items.",
            "The grammar asks for one item or more, yet Huawei's own SCP examples have an empty `Action`. What the service makes of it is unknown. `--strict` makes this an error.",
        ],
        AllowEverything => [
            "A statement allows every action on every resource.",
            "This makes an administrator, whether it is spelt `*` or `*:*:*`, and whatever its condition. A statement that is limited to some resources is not reported.",
        ],
        AllowWithNotAction => [
            "A statement allows every action but those it lists.",
            "It grants every action that is not listed, in every service, including those that are added later.",
        ],
        AllowWithNotPrincipal => [
            "A statement trusts everyone but those it lists.",
            "Everyone who is not listed can assume the agency, from any account.",
        ],
        PrivilegeEscalation => [
            "An unconditional Allow covers changing IAM policies, attachments or credentials.",
            "Whoever can attach a policy, change one, join a group or make another user's credentials can become an administrator. Read-only patterns, resources outside IAM, one's own credentials and actions that another statement denies are not reported. The list of such actions is not known to be complete.",
        ],
        OidcWithoutSubject => [
            "An OIDC provider is trusted without a condition on `oidc:sub`.",
            "A shared provider, such as a CI service, issues tokens to all its customers, with whatever audience they ask for. Only the subject tells your jobs from theirs.",
        ],
        MfaIfExists => [
            "An Allow asks for MFA but also passes when the MFA key is absent.",
            "`IfExists` holds when the request lacks the key, so any request that says nothing about MFA gets through.",
        ],
        UnknownConditionKey => [
            "A global key, or a key of a service whose schema is loaded, is not known.",
            "No request has a misspelt key, so an Allow never applies, or a Deny never protects. The built-in list of `g:` keys is not known to be complete. A service's keys are checked only if its schema is loaded.",
        ],
        KeysDifferByCase => [
            "Two keys under one operator differ only in letter case.",
            "Key names ignore case, so this is one key twice: either both tests must hold or one is dropped. Tag keys that differ in case may be different tags, and are not reported.",
        ],
        OperatorTypeMismatch => [
            "An operator does not suit the type of its key.",
            "Huawei documents that an operator of another type never matches.",
        ],
        InvalidConditionValue => [
            "A value is not the number, date, address or boolean that its operator compares.",
            "Huawei creates such a policy, but the test cannot work. Values that hold a variable are not judged.",
        ],
        MissingSetQualifier => [
            "A key with several values is tested without `ForAllValues:` or `ForAnyValue:`.",
            "For a key such as `g:TagKeys` the operator must say whether all of the request's values have to match, or one is enough.",
        ],
        NullWithModifier => [
            "`Null` has a set qualifier or `IfExists`.",
            "`Null` is about the key's presence, so `IfExists` would undo it, and it compares no values for a qualifier to range over.",
        ],
        LegacyOperator => [
            "An operator has its bucket-policy or Version 1.1 name.",
            "The `Numeric` names belong to bucket policies; the `AnyOf` names and `IsNullOrEmpty` to Version 1.1. Whether 5.0 takes them is unconfirmed.",
        ],
        InvalidVariable => [
            "A `${...}` variable is malformed or can never be substituted.",
            "A variable is `${key}` or `${key, 'default'}`, and its key has a single value. One that cannot be substituted matches nothing. `${*}`, `${?}` and `${$}` stand for those characters.",
        ],
        InvisibleCharacter => [
            "A value holds a character that cannot be seen.",
            "With a zero-width or no-break space a name looks right and is not equal to the real one. Text-direction controls can make a policy read differently than it works.",
        ],
        DuplicateSid => [
            "Two statements have the same `Sid`.",
            "Huawei documents no rule against it, but a repeated label usually marks a statement that was copied and not fully edited.",
        ],
        OverriddenByDeny => [
            "An allowed action is always denied by another statement.",
            "A Deny beats every Allow, however specific. This is reported only when one Deny covers the whole action, all its resources and its principals, and has no condition or the very same one.",
        ],
        ContradictoryCondition => [
            "The tests of one key can never all hold.",
            "All the tests of a condition must hold at once. With an empty range, or a value that is both required and excluded, the statement never applies.",
        ],
        RedundantAction => [
            "Another action in the list already covers this one.",
            "It uses up space, and may be a sign that the wildcard is broader than was meant. An action that is simply repeated is reported too.",
        ],
        RedundantResource => [
            "Another resource in the list already covers this one.",
            "The narrow resource suggests a limit that the wide one takes away. URNs are compared part by part.",
        ],
        RedundantStatement => [
            "Another statement already does all that this one does.",
            "Statements add up and never limit each other. If the narrow one has a condition, the wide one makes that condition pointless.",
        ],
        DuplicateValue => [
            "A list of condition values or principals has the same item twice.",
            "The repeat changes nothing, and often stands where another value was meant.",
        ],
        EmptyCondition => [
            "`Condition`, or an operator in it, tests nothing.",
            "The statement looks conditional and is not. A template may have filled in nothing.",
        ],
        NotAPolicy => [
            "The input is something else, or is a policy only after another step.",
            "A template, a merge conflict, pasted line numbers, an encoded text or the error answer of an API would give dozens of syntax errors, none of them the real mistake. This one diagnostic names what the input is and what to do next. `--fix` never touches such a file.",
        ],
        AnyAgency => [
            "An unconditional Allow may assume or pass every agency.",
            "An agency has permissions of its own. Whoever may assume any of them, or hand any to a service, can act with those of the most powerful one.",
        ],
        JoinedValues => [
            "One string holds several values, or the name that a program prints for a list.",
            "A comma inside the quotes separates nothing, so the string matches none of the values. PowerShell's `ConvertTo-Json` writes `System.Object[]` for whatever lies deeper than its `-Depth`.",
        ],
        SurroundingSpace => [
            "A resource or condition value starts or ends with white space.",
            "It usually came along when the name was copied. It is compared like any other character, so an Allow grants nothing and a Deny protects nothing.",
        ],
        TrustAction => [
            "A trust policy has an action outside `sts:`.",
            "A trust policy only says who may assume the agency; what the agency may do is in its identity policies. One that listed other actions is reported to have been refused with PAP5.0011.",
        ],
        NullWithSeveralTags => [
            "A Deny tests several tags under one `Null`.",
            "The keys of one operator must all hold. Such a Deny applies only to a request that lacks every one of the tags, so a request with just one of them passes.",
        ],
        Custom => ["A program's own lint reported this.", "That program defines the rule."],
        DenyIfExists => [
            "A Deny has only positive `IfExists` tests.",
            "`IfExists` holds when the request lacks the key, so such a Deny hits far more than the values that it lists. `BoolIfExists` with `false` is the usual way to deny whatever lacks MFA or TLS, and is not reported.",
        ],
        Placeholder => [
            "A placeholder such as `<bucket-name>` was not filled in.",
            "It was copied from an example or left by a template, and is matched as it stands: an Allow grants nothing, and a Deny protects nothing. `{name}`, `{{ name }}`, `$NAME`, `%s`, `your-bucket` and their kin count too.",
        ],
        UnknownAction => [
            "An action matches nothing in the loaded schema of its service, or is one typo away from a known name.",
            "A misspelt action allows or denies nothing. Aliases are valid, and a pattern must match at least one action. The actions of OBS are built in, and so is a partial list for Version 1.1. A name that is not on it is reported only if it is one edit from a listed one, and the word that differs is in no listed action.",
        ],
        ResourceMismatch => [
            "An action applies to none of the statement's resources.",
            "An action applies only to its own resource types, and one that has none works only with `*`. In OBS, an object action needs an object resource and a bucket action a bucket; other services are judged only if their schema is loaded. A resource that starts with `urn:` suits no action.",
        ],
        NotEncoded => [
            "Terraform is given an object where it needs JSON text, or vice versa.",
            "A policy argument is a string. An object, `yamlencode` or `jsondecode` there fails at plan or apply, and so does a list inside a template; `jsonencode` inside quotes gives text that is not JSON.",
        ],
        PublicAcl => [
            "An ACL opens a bucket or an object to everyone.",
            "Anyone on the internet can use the access, without an account. `public-read` lets them list a bucket or read an object, and `public-read-write` also lets them upload and delete objects.",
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
            "A misspelt code suppresses nothing. A comment whose finding has been fixed would silently hide the next one.",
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
            "`identity_role` reads its policy into a struct that has only `Version`, `Statement`, `Effect`, `Action`, `Resource` and `Condition`. Without its `NotResource`, or a misspelt `Condition`, a statement applies to everything. A dropped `Sid` changes nothing, and is not reported.",
        ],
        NotChecked => [
            "A file, or a part of one, looks like a Huawei policy, and cannot be read.",
            "A template of another tool, Terraform source that does not parse, or code that builds a policy may be correct, so it is not an error. It is reported because silence would look like a pass. `--deny not-checked` makes it one. A JSON file that is named gets `not-a-policy` instead.",
        ],
        UndocumentedElement => [
            "A Version 1.1 or bucket policy has something that no guide shows there.",
            "`Sid`, `NotAction` and `NotResource` are in no guide to Version 1.1, which refuses unknown members. A bucket policy's only listed `Version` is `2008-10-17`, and nothing says that its two formats mix. Whether the service refuses any of these is unconfirmed.",
        ],
        PartnerLimit => [
            "A Version 1.1 policy is over a count that only older and partner clouds enforce.",
            "They take 8 statements, and in each 100 actions, 10 resources or 20 agencies, and 10 conditions. Huawei Cloud itself now limits only the size.",
        ],
        MixedScopes => [
            "A Version 1.1 policy has actions of both a global and a project-level service.",
            "Huawei asks for two policies, since each is granted either globally or in projects. The scope of only a few services is known here, and some of Huawei's own examples mix them.",
        ],
        OtherDialect => [
            "The policy is in another language than the one that is expected.",
            "Other clouds' policies look like Huawei's but have other actions, resources and rules, so only their syntax errors and repeated keys are reported; a folder walk skips them. Huawei's own languages get this code where a field, `--kind` or `--strict` asks for another. A bucket policy in the S3 format looks like AWS's, and needs `--kind bucket`.",
        ],
        InvalidVersion => [
            "`Version` is not the string that its language has.",
            r#"`Version` names the policy language, not an edition of your policy: `"5.0"`, `"1.1"`, or `"1.0"` for a role."#,
        ],
        PublicPrincipal => [
            "A trust or bucket policy is open to everyone.",
            "Anyone can open an account and assume the agency, and a public bucket needs not even that. In a trust policy a condition that pins down the caller, such as `g:PrincipalOrgId` or `sts:ExternalId`, silences this. A bucket policy follows Huawei's own rule: it takes a fixed account, organization, principal, VPC or endpoint, or addresses no wider than one /8 (IPv6: /32).",
        ],
        InvalidAction => [
            "An action is not written as its language writes actions.",
            "In an IAM policy an action has three parts of letters, digits and `_ - . * ?`, and only the middle one may be empty. Roles are looser, and a bucket policy has plain names such as `GetObject`. Without `--schema` this form is all that is checked outside OBS.",
        ],
        InvalidResource => [
            "A resource is not written as its language writes resources.",
            "A URN has five parts. In Version 5.0 region and account may be empty, the path may hold colons and spaces, and a colon inside `${...}` separates nothing. Version 1.1 needs a region and allows no space. A bucket policy has `BUCKET` or `BUCKET/KEY`.",
        ],
        PolicyTooLarge => [
            "The policy is over its size limit even without white space.",
            "An identity or trust policy may have 6,144 bytes, a Version 1.1 policy 6,144 characters, an SCP 5,120, and a bucket policy 20 KB. A session policy may have 4,096 characters by Huawei's SDK and 2,048 by its API page; between the two this is a warning. White space outside strings is not counted here. No limit is documented for control and endpoint policies.",
        ],
        LiteralWildcard => [
            "A `*` stands under an operator that takes it literally.",
            "In IAM policies only `StringMatch` and `StringNotMatch` have wildcards. Unlike AWS's, their `StringLike` looks for a substring and takes `*` literally: that is documented for Version 1.1, and reported from live use for 5.0. In a bucket policy `StringLike` is the operator with wildcards.",
        ],
    }
}
