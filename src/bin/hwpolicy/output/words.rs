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

    why() => "Why:";
    bad() => "Bad:";
    good() => "Good:";
}

pub(crate) fn joined(parts: impl IntoIterator<Item = Option<String>>) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(&comma())
}
