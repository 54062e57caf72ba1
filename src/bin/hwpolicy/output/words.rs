//! The command's own sentences. Those about a policy are the library's.

use std::fmt::Display;

macro_rules! phrases {
    ($($name:ident($($argument:ident),*) => $english:literal;)*) => {$(
        pub(crate) fn $name($($argument: impl Display),*) -> String {
            format!($english)
        }
    )*};
}

macro_rules! nouns {
    ($($name:ident => $one:literal, $many:literal;)*) => {$(
        /// With its number in front, or nothing for none.
        pub(crate) fn $name(number: usize) -> Option<String> {
            (number > 0).then(|| format!("{number} {}", if number == 1 { $one } else { $many }))
        }
    )*};
}

nouns! {
    files => "file", "files";
    paths => "file or folder", "files or folders";
    policies => "policy", "policies";
    fixes => "fix", "fixes";
    requests => "request", "requests";
    errors => "error", "errors";
    security_warnings => "security warning", "security warnings";
    warnings => "warning", "warnings";
    suggestions => "suggestion", "suggestions";
}

phrases! {
    comma() => ", ";
    error(what) => "error: {what}";
    note(what) => "note: {what}";
    with_remarks(line, remarks) => "{line} ({remarks})";
    progress_of(total) => "of {total} files";
    progress_found() => "files found";
    left_out() => "there are more mistakes than are shown; mend these, and check again";
    help(help) => "help: {help}";
    see_explain(reason, code) => "{reason} `hwpolicy explain {code}` shows examples.";

    no_policy() => "No policy found";
    no_policy_but(findings) => "No policy found: {findings}";
    checked(policies, findings) => "Checked {policies}: {findings}";
    no_findings() => "no findings";
    applied(fixes) => "{fixes} applied";
    only_shown(fixes) => "{fixes} shown, not applied";
    fixable(count) => "{count} fixable with --fix";
    skipped(what) => "{what} skipped";
    failed(files) => "{files} could not be read or written";
    fixed(file) => "fixed {file}";
    reformatted(file) => "reformatted {file}";
    would_reformat(file) => "would reformat {file}";
    tally_to_reformat(files) => "{files} to reformat";
    tally_reformatted(files) => "{files} reformatted";
    tally_unchanged(files) => "{files} unchanged";
    tally_refused(files) => "{files} left alone for its errors";

    ignored(paths, example) => ".gitignore left out {paths}, such as {example}; --no-ignore takes them in";
    excluded(paths, example) => "`exclude` in hwpolicy.toml left out {paths}, such as {example}; name a file to check it";
    documents(paths, example) => "documents are not read unasked: {paths}, such as {example}; `--include '*.md'` takes in those that it matches";
    skipped_because() => "what was skipped is no Huawei policy, or is unknown until apply; name a file to learn why";
    unused_config(file) => "{file} is not used; run from its folder, or add `--config {file}`";
    stays_an_error(code) => "`{code}` stays an error: a policy that has it cannot be read for certain";

    standard_input() => "standard input";
    cannot_read(path, error) => "cannot read {path}: {error}";
    cannot_write(path, error) => "cannot write {path}, so it is unchanged: {error}";
    cannot_print(error) => "cannot write the output: {error}";
    not_regular() => "it is not a regular file";
    links_outside() => "it is a link to outside the folder; name it to change it";
    group_not_kept() => "its group could not be kept, and another must not get its rights";
    stdin_not_alone() => "`-` cannot be rewritten together with other paths";
    no_match(pattern) => "no file matches {pattern}";
    not_utf8() => "this file is not UTF-8; save it as UTF-8";
    no_schema_at(path) => "there is no schema file or folder at {path}";
    no_schema_in(path) => "{path} holds no .json schema file";
    not_a_choice(name, noun, hint) => "`{name}` is not a {noun}; {hint}";
    did_you_mean(name) => "did you mean `{name}`?";
    one_of(names) => "write one of {names}";
    explain_lists_them() => "`hwpolicy explain` lists them";
    code() => "code";
    kind() => "kind";
    severity() => "severity";
    level() => "level";

    has_errors(place) => "{place} has errors, so what it means is not certain; mend them first";
    has_holes(place) => "{place} has parts that are unknown until apply; use a plan: `terraform show -json tfplan`";
    has_unread(file) => "{file} has a policy that is not read: it is unknown until apply, skipped, or another cloud's; name the policies' own files, or use a plan";
    holds_no_policy(paths) => "no policy found in {paths}";
    stdin_twice() => "standard input can be read only once";
    not_a_plan(file) => "{file} is not the JSON of a Terraform plan that succeeded; give OLD and NEW, or the output of `terraform show -json tfplan`";
    not_a_pair(text) => "`{text}` has no `=`; write KEY=VALUE";
    not_json() => "this is not well-formed JSON";
    not_a_list() => "write a list of requests, such as [{{\"action\": \"ecs:servers:list\", \"expect\": \"allow\"}}]";
    not_a_request() => "a request is an object with at least an `action`";
    not_a_string() => "this must be a string, in double quotes";
    not_a_context() => "`context` is an object, with a string or a list of strings for each key";
    twice(field) => "`{field}` appears twice in this request";
    field() => "field of a request";
    expectation() => "decision";

    undecided() => "unknown";
    headline(what, request) => "{what}: {request}";
    allowed_by(statement) => "allowed by {statement}";
    denied_by(statement) => "denied by {statement}";
    perhaps(decided) => "perhaps {decided}";
    more_statements(count) => "and {count} more; `--format json` lists them all";
    empty_list(key) => "(and an empty list for {key})";
    no_resource() => "the request names no resource, which only `*` takes in";
    nearest(statement) => "no Allow applies; the nearest is {statement}";
    no_allow() => "there is no Allow";
    statement(index) => "Statement[{index}]";
    with_sid(statement, sid) => "{statement} `{sid}`";
    within(statement, origin) => "{statement} of {origin}";
    of_a_limit(statement) => "{statement}, in a limit";
    other_action() => "these do not take in the action";
    other_resource() => "these do not take in the resource";
    other_principal() => "these do not take in the principal";
    failed_test() => "the request does not pass this";
    lacks_key(key) => "the request has no `{key}`, and that counted; give it a value if the real request has one";
    doubt(name, reason) => "{name}: {reason}";
    concealed() => "Terraform marks this policy as sensitive, so nothing of it is shown";
    limit_beside_full_access(path) => "{path} has no Allow, so it is taken to stand beside the default full access";
    beside_full_access() => "policies with no Allow only take away, so they are taken to stand beside full access";
    met(result) => "ok {result}";
    unmet(expected, result) => "FAILED: expected {expected}, got {result}";
    none_expected(requests) => "Evaluated {requests}, none with an `expect`";
    all_met(requests) => "Evaluated {requests}: every expectation is met";
    some_unmet(requests, count) => "Evaluated {requests}: {count} not as expected";
    grants_more(answer) => "grants more: {answer}";
    grants_less(answer) => "grants less: {answer}";
    yes() => "yes";
    no() => "no";
    now_allowed(request) => "now allowed: {request}";
    no_longer_allowed(request) => "no longer allowed: {request}";
    in_old(what) => "old: {what}";
    in_new(what) => "new: {what}";
    nothing_changes() => "The plan changes no policy";

    fix_all(fixes) => "Apply all safe fixes ({fixes})";
    guess(help) => "{help} (a guess: review it)";
    not_applied(trouble) => "{trouble}; until it is mended, policies are checked without it";

    why() => "Why:";
    bad() => "Bad:";
    good() => "Good:";
}

pub(crate) fn joined(parts: impl IntoIterator<Item = Option<String>>) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(&comma())
}
