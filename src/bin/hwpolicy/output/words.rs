//! The command's own messages, in English and in Chinese. Messages about a policy are in the library.

use std::fmt::Display;

use hwpolicy::Lang;

use super::lang::current;
use super::say::say;

/// Defines a function for each [`say`], which returns the message in the current language.
macro_rules! phrases {
    ($($(#[$only:meta])? $name:ident($($argument:ident),*) => $english:literal, $chinese:literal;)*) => {$(
        $(#[$only])?
        pub(crate) fn $name($($argument: impl Display),*) -> String {
            say!(current(), $english, $chinese)
        }
    )*};
}

#[cfg(feature = "export")]
pub(crate) use phrases;

/// Defines nouns that are preceded by their count. A count of zero gives an empty string.
macro_rules! nouns {
    ($($name:ident => $one:literal, $many:literal, $chinese:literal;)*) => {$(
        pub(crate) fn $name(number: usize) -> Option<String> {
            let noun = if number == 1 { say!(current(), $one, $chinese) } else { say!(current(), $many, $chinese) };
            (number > 0).then(|| format!("{number} {noun}"))
        }
    )*};
}

nouns! {
    files => "file", "files", "个文件";
    paths => "file or folder", "files or folders", "个文件或目录";
    policies => "policy", "policies", "个策略";
    changes => "change", "changes", "项变更";
    fixes => "fix", "fixes", "项修复";
    modules => "module", "modules", "个模块";
    requests => "request", "requests", "个请求";
    errors => "error", "errors", "个错误";
    security_warnings => "security warning", "security warnings", "个安全警告";
    warnings => "warning", "warnings", "个警告";
    suggestions => "suggestion", "suggestions", "条建议";
}

phrases! {
    comma() => ", ", "，";
    semicolon() => "; ", "；";
    error(what) => "error: {what}", "错误：{what}";
    note(what) => "note: {what}", "注意：{what}";
    with_remarks(line, remarks) => "{line} ({remarks})", "{line}（{remarks}）";
    progress_of(total) => "of {total} files", "/ {total} 个文件";
    progress_found() => "files found", "个文件已找到";
    left_out() => "there are more mistakes than are shown; fix these, and check again",
        "还有更多问题没有显示；请先修正这些，再重新检查";
    help(help) => "help: {help}", "帮助：{help}";
    sentences(first, second) => "{first} {second}", "{first}{second}";
    clauses(first, second) => "{first}; {second}", "{first}；{second}";
    see_explain(reason, code) => "{reason} `hwpolicy explain {code}` shows examples.",
        "{reason}运行 `hwpolicy explain {code}` 可以查看示例。";

    no_policy() => "No policy found", "未找到策略";
    no_policy_but(findings) => "No policy found: {findings}", "未找到策略：{findings}";
    checked(policies, findings) => "Checked {policies}: {findings}",
        "已检查 {policies}：{findings}";
    no_findings() => "no findings", "未发现问题";
    none_read() => "No policy could be read", "未能读取任何策略";
    none_in_what_was_read() => "no findings in what was read", "已读取的部分未发现问题";
    read_in_part(count) => "{count} read only in part; `hwpolicy list` says why", "{count} 个只读取了一部分，`hwpolicy list` 可以查看原因";
    column_name() => "NAME", "名称";
    column_kind() => "KIND", "类型";
    column_size() => "SIZE", "大小";
    column_place() => "PLACE", "位置";
    column_read() => "READ", "读取情况";
    read_whole() => "whole", "完整";
    read_partly() => "partly", "部分";
    read_not() => "no", "未读取";
    applied(fixes) => "{fixes} applied", "已应用 {fixes}";
    only_shown(fixes) => "{fixes} shown, not applied", "已显示 {fixes}，未应用";
    fixable(count) => "{count} fixable with --fix", "{count} 项可用 --fix 修复";
    skipped(what) => "{what} skipped", "跳过 {what}";
    failed(files) => "{files} could not be read or written", "{files}无法读取或写入";
    fixed(file) => "fixed {file}", "已修复 {file}";
    write_needs_a_file() => "--write needs a file, and not standard input", "--write 需要文件，不能用于标准输入";
    shrink_needs_a_policy_file(file) => "{file} has policies inside other text, and `shrink` needs a file that is one policy",
        "{file} 中的策略嵌在其他内容里，而 `shrink` 需要整个文件就是一个策略";
    not_shrunk(file) => "{file} has errors, so it was not shrunk", "{file} 有错误，因此没有缩减";
    size_change(before, after) => "Size without white space: {before} before, {after} after",
        "去掉空白后的大小：原为 {before}，现为 {after}";
    size_unchanged(size) => "Size without white space: {size}, and nothing can be saved", "去掉空白后的大小：{size}，无法再缩减";
    within_limit(sizes, limit) => "{sizes} (within the limit of {limit})", "{sizes}（未超过上限 {limit}）";
    over_limit(sizes, limit) => "{sizes} (over the limit of {limit})", "{sizes}（超过上限 {limit}）";
    without_limit(sizes) => "{sizes} (no limit is documented)", "{sizes}（文档没有给出上限）";
    try_drop_sids() => "statements with a `Sid` were kept; --drop-sids lets them be merged",
        "带有 `Sid` 的语句已保留；使用 --drop-sids 可以合并它们";
    try_split() => "--split DIR writes several policies that each fit", "--split DIR 可以写出多个不超限的策略";
    minify_to_be_sure() => "with its white space the result is over the limit; `hwpolicy fmt --minify` removes it",
        "算上空白，结果仍超过上限；可以用 `hwpolicy fmt --minify` 去掉空白";
    over_partner_limit() => "a merged list is longer than partner clouds accept; `hwpolicy check` shows which",
        "合并后的列表超过了合作伙伴云的限制；`hwpolicy check` 可以显示具体位置";
    not_a_part(file) => "{file} is not a valid part of an earlier split, so it was not replaced",
        "{file} 不是此前拆分出的有效策略，因此没有替换它";
    wrote_part(file, size) => "wrote {file} (size {size})", "已写入 {file}（大小 {size}）";
    removed_part(file) => "removed {file}, which is no longer needed; detach that policy",
        "已删除不再需要的 {file}；请同时解除该策略的授权";
    attach_together(count) => "all {count} parts must be attached together; attach the first one first, because it has any Denies",
        "这 {count} 个部分必须一起附加；请先附加第一部分，因为所有 Deny 都在其中";
    reformatted(file) => "reformatted {file}", "已格式化 {file}";
    would_reformat(file) => "would reformat {file}", "需要格式化 {file}";
    tally_to_reformat(files) => "{files} to reformat", "{files}需要格式化";
    tally_reformatted(files) => "{files} reformatted", "{files}已格式化";
    tally_unchanged(files) => "{files} unchanged", "{files}无需改动";
    tally_refused(files) => "{files} not changed because of errors", "{files}因有错误而未改动";

    ignored(paths, example) => ".gitignore left out {paths}, such as {example}; --no-ignore includes them",
        ".gitignore 排除了 {paths}，如 {example}；加上 --no-ignore 可以包含它们";
    excluded(paths, example) => "`exclude` in hwpolicy.toml left out {paths}, such as {example}; name a file to check it",
        "hwpolicy.toml 的 `exclude` 排除了 {paths}，如 {example}；直接指定文件即可检查它";
    documents(paths, example) => "documents are not read by default: {paths}, such as {example}; `--include '*.md'` includes the ones that match",
        "默认不读取文档：{paths}，如 {example}；`--include '*.md'` 可以包含与之匹配的文件";
    skipped_because() => "the skipped files are not Huawei policies, or could not be read; `hwpolicy list` shows the unreadable ones",
        "被跳过的内容不是华为云策略，或无法读取；`hwpolicy list` 会列出无法读取的策略";
    unused_config(file) => "{file} is not used; run from its folder, or add `--config {file}`",
        "没有使用 {file}；请在它所在的目录中运行，或加上 `--config {file}`";
    stays_an_error(code) => "`{code}` stays an error: a policy that has it cannot be read for certain",
        "`{code}` 始终是错误：有这个问题的策略无法被准确读取";

    standard_input() => "standard input", "标准输入";
    cannot_read(path, error) => "cannot read {path}: {error}", "无法读取 {path}：{error}";
    cannot_write(path, error) => "cannot write {path}, so it is unchanged: {error}",
        "无法写入 {path}，文件保持不变：{error}";
    cannot_print(error) => "cannot write the output: {error}", "无法写出结果：{error}";
    not_regular() => "it is not a regular file", "它不是普通文件";
    links_outside() => "it links to a file outside the folder; pass its path explicitly to change it",
        "它是指向目录之外的链接；直接指定它才会修改";
    #[cfg(unix)]
    group_not_kept() => "the file's group could not be preserved, and another group must not get its permissions",
        "无法保留它的属组，而它的权限不能交给另一个组";
    stdin_not_alone() => "`-` cannot be rewritten together with other paths",
        "`-` 不能与其他路径一起改写";
    no_match(pattern) => "no file matches {pattern}", "没有文件与 {pattern} 匹配";
    not_utf8() => "this file is not UTF-8; save it as UTF-8",
        "文件不是 UTF-8 编码；请另存为 UTF-8";
    no_schema_at(path) => "there is no schema file or folder at {path}",
        "授权概要文件或目录 {path} 不存在";
    no_schema_in(path) => "{path} holds no .json schema file",
        "{path} 中没有 .json 授权概要文件";
    not_a_choice(name, noun, hint) => "`{name}` is not a {noun}; {hint}",
        "`{name}` 不是有效的{noun}；{hint}";
    did_you_mean(name) => "did you mean `{name}`?", "是不是想写 `{name}`？";
    one_of(names) => "write one of {names}", "可选的值有 {names}";
    explain_lists_them() => "`hwpolicy explain` lists them",
        "运行 `hwpolicy explain` 可以列出全部";
    code() => "code", "诊断代码";
    kind() => "kind", "策略类型";
    severity() => "severity", "严重程度";
    language() => "language", "语言";
    level() => "level", "级别";

    has_errors(place) => "{place} has errors, so its meaning is not certain; fix them first",
        "{place} 有错误，含义无法确定；请先修正错误";
    has_holes(place) => "{place} has parts that are unknown until apply; use a plan: `terraform show -json tfplan`",
        "{place} 中有些部分要到 `terraform apply` 时才能确定；请改用执行计划：`terraform show -json tfplan`";
    has_unread(file) => "{file} has a policy that is not read: it is unknown until apply, skipped, or another cloud's; name the policies' own files, or use a plan",
        "{file} 中有未被读取的策略：它尚未确定、被跳过或属于其他云；请直接指定策略文件，或改用执行计划";
    holds_no_policy(paths) => "no policy found in {paths}", "在 {paths} 中未找到策略";
    stdin_twice() => "standard input can be read only once", "标准输入只能读取一次";
    not_a_plan(file) => "{file} is not the JSON of a Terraform plan that succeeded; give OLD and NEW, or the output of `terraform show -json tfplan`",
        "{file} 不是成功生成的 Terraform 执行计划的 JSON；请提供 OLD 和 NEW，或 `terraform show -json tfplan` 的输出";
    not_a_pair(text) => "`{text}` has no `=`; write KEY=VALUE",
        "`{text}` 中没有 `=`；请写成 KEY=VALUE";
    broken_requests(file) => "{file} has mistakes, so no request was evaluated", "{file} 有错误，因此没有判定任何请求";
    no_such_policy(name, hint) => "no policy is called `{name}`; {hint}", "没有名为 `{name}` 的策略；{hint}";
    pick_one() => "pick one with `--policy` and a name from `hwpolicy list`", "请用 `--policy` 和 `hwpolicy list` 中的名称选择一个";
    principal_has_no_effect() => "the principal has no effect, since these policies name none; to ask about the policies that someone holds, pick them with `--policy`",
        "这些策略没有指定主体，因此主体不起作用；如果要询问某人持有的策略，请用 `--policy` 选择";
    only_limits() => "an SCP or session policy only restricts access, so it is evaluated as if full access were also granted",
        "SCP 和会话策略只起限制作用，因此假定它与完全访问权限同时生效";
    never() => "never allowed", "任何情况下都不允许（never）";
    lacks_resource() => "the request has no resource, which affected the result; give `--resource`, or `resource` in a requests file",
        "请求没有指定资源，这影响了结果；请使用 `--resource`，或在请求文件中填写 `resource`";
    try_never() => "this tests only the request as it is written; expect `never` to cover every value of what it leaves out",
        "这只测试了所写的这一个请求；把预期改为 `never`，才能覆盖省略部分的所有取值";
    typo(action, meant) => "`{action}` may be a typo for `{meant}`", "`{action}` 可能是 `{meant}` 的笔误";
    expectation() => "decision", "判定结果";

    allow() => "allow", "允许（allow）";
    explicit_deny() => "explicit-deny", "显式拒绝（explicit-deny）";
    implicit_deny() => "implicit-deny", "隐式拒绝（implicit-deny）";
    no_decision() => "unknown", "无法确定（unknown）";
    undecided() => "unknown", "无法确定";
    headline(what, request) => "{what}: {request}", "{what}：{request}";
    allowed_by(statement) => "allowed by {statement}", "被 {statement} 允许";
    denied_by(statement) => "denied by {statement}", "被 {statement} 拒绝";
    perhaps(decided) => "perhaps {decided}", "可能{decided}";
    more_statements(count) => "and {count} more; `--format json` lists them all",
        "另有 {count} 条；`--format json` 会全部列出";
    empty_list(key) => "(and an empty list for {key})", "（且 {key} 为空列表）";
    no_resource() => "the request has no resource, so only `*` matches it",
        "请求没有指定资源，只有 `*` 能匹配";
    nearest(statement) => "no Allow applies; the nearest is {statement}",
        "没有适用的 Allow；最接近的是 {statement}";
    no_allow() => "there is no Allow", "没有任何 Allow 语句";
    statement(index) => "Statement[{index}]", "Statement[{index}]";
    with_sid(statement, sid) => "{statement} `{sid}`", "{statement} `{sid}`";
    within(statement, origin) => "{statement} of {origin}",
        "{origin} 中的 {statement}";
    of_a_limit(statement) => "{statement}, in a limit", "{statement}（权限上限）";
    other_action() => "these do not include the action", "不包含请求的授权项";
    other_resource() => "these do not include the resource", "不包含请求的资源";
    other_principal() => "these do not include the principal", "不包含请求的主体";
    failed_test() => "the request does not meet this condition", "请求不满足这个条件";
    lacks_key(key) => "the request has no `{key}`, which affected the result; give it a value if the real request has one",
        "请求中没有 `{key}`，这影响了结果；如果实际的请求带有它，请提供它的值";
    doubt(name, reason) => "{name}: {reason}", "{name}：{reason}";
    concealed() => "Terraform marks this policy as sensitive, so its text is not shown",
        "Terraform 把这个策略标记为敏感内容，因此不予显示";
    limit_beside_full_access(path) => "{path} has no Allow, so it is evaluated as if the default full access were also granted",
        "{path} 中没有 Allow，因此假定它与默认的完全访问权限同时生效";
    beside_full_access() => "policies with no Allow only remove access, so they are evaluated as if full access were also granted",
        "没有 Allow 的策略只会收回权限，因此假定它们与完全访问权限同时生效";
    met(result) => "ok {result}", "通过 {result}";
    unmet(expected, result) => "FAILED: expected {expected}, got {result}",
        "未通过：预期 {expected}，实际为{result}";
    none_expected(requests) => "Evaluated {requests}, none with an `expect`",
        "已判定 {requests}，都没有 `expect`";
    all_met(requests) => "Evaluated {requests}: every expectation is met",
        "已判定 {requests}：全部符合预期";
    some_unmet(requests, count) => "Evaluated {requests}: {count} not as expected",
        "已判定 {requests}：{count} 个不符合预期";
    grants_more(answer) => "grants more: {answer}", "权限是否扩大：{answer}";
    grants_less(answer) => "grants less: {answer}", "权限是否缩小：{answer}";
    yes() => "yes", "是";
    no() => "no", "否";
    now_allowed(request) => "now allowed: {request}", "新增允许：{request}";
    no_longer_allowed(request) => "no longer allowed: {request}", "不再允许：{request}";
    in_old(what) => "old: {what}", "旧策略：{what}";
    in_new(what) => "new: {what}", "新策略：{what}";
    nothing_changes() => "The plan changes no policy", "执行计划没有改动任何策略";

    review_yes() => "This change grants more", "这项变更扩大了权限";
    review_unknown() => "It is unknown whether this change grants more", "无法确定这项变更是否扩大了权限";
    review_no() => "This change grants nothing more", "这项变更没有扩大权限";
    not_judged(changes) => "{changes} could not be judged", "{changes}无法判定";
    judged(changes) => "{changes} judged", "已判定 {changes}";
    no_policy_changed() => "no policy has changed", "没有策略发生变化";
    section_more() => "Grants more", "权限扩大";
    section_unknown() => "Unknown", "无法确定";
    section_less() => "Only takes away", "只收回权限";
    section_same() => "Rewritten, with the same meaning", "写法有变，含义不变";
    section_files() => "Changed files", "有改动的文件";
    section_notes() => "Notes", "注意";
    added() => "added", "新增";
    removed() => "removed", "删除";
    changed() => "changed", "修改";
    at(what, place) => "{what}, at {place}", "{what}，位于 {place}";
    was_at(what, place) => "{what}, formerly at {place}", "{what}，原位于 {place}";
        part_of(actions) => "part of {actions}", "{actions} 的一部分";
all_but(actions) => "everything but {actions}", "除 {actions} 以外的所有操作";
    deny_lifted(actions) => "a Deny of {actions} is lifted", "对 {actions} 的 Deny 被放宽";
    ceiling_lifted() => "the limit is gone", "权限上限被取消";
    ceiling_set() => "whatever is outside the new limit", "新的权限上限之外的所有操作";
    for_example(request) => "for example {request}", "例如 {request}";
    with_more(items, count) => "{items} and {count} more", "{items} 及另外 {count} 项";
    formerly(place) => "formerly {place}", "原位于 {place}";
    now_denied(actions) => "now denied: {actions}", "新增拒绝：{actions}";
    now_allows(policy, actions) => "whoever holds {policy} gains {actions}", "{policy} 的拥有者获得 {actions}";
    beyond_the_limit() => "whatever the limit held back", "原先受权限上限约束的操作";
    on_resources(actions, resources) => "{actions} on {resources}", "{actions}，资源为 {resources}";
    for_principals(actions, principals) => "{actions} for {principals}", "{actions}，主体为 {principals}";
    if_conditions(actions, conditions) => "{actions} if {conditions}", "{actions}，条件为 {conditions}";
    each_in(item, collection) => "each {item} in {collection}", "{collection} 中的每个 {item}";
    field_of(field, item) => "{field} of {item}", "{item} 的 {field}";
    taken_away(actions) => "taken away: {actions}", "收回：{actions}";
    and_more(count) => "and {count} more", "另有 {count} 项";
    more_lines(count) => "{count} more lines", "其余 {count} 行";
    lines_left_out(count) => "{count} more lines do not fit in a comment; `hwpolicy review` prints them all.",
        "评论中放不下其余 {count} 行；`hwpolicy review` 会全部输出。";
    submodule(path) => "the submodule {path} has changed, and its commits are not compared; add it to `exclude` if it cannot affect access",
        "子模块 {path} 有改动，而它的提交不会被比较；如果它不影响访问权限，请把它加入 `exclude`";
    on_neither_side(file) => "{file} is on neither side; `--var-file` starts from each side's folder",
        "两边都没有 {file}；`--var-file` 的路径从各自的目录算起";
    no_git(error) => "cannot run git: {error}; install it, or give OLD and NEW",
        "无法运行 git：{error}；请安装 git，或提供 OLD 和 NEW";
    no_repository(said) => "this folder is not in the work tree of a git repository; give OLD and NEW, or a plan. {said}",
        "当前目录不在 git 仓库的工作区中；请提供 OLD 和 NEW，或执行计划。{said}";
    git_failed(command, said) => "git {command} failed: {said}", "git {command} 执行失败：{said}";
    no_revision(name) => "git cannot find the commit `{name}`; fix the name, or fetch it",
        "git 中没有提交 `{name}`；请检查名称，或先获取它";
    no_merge_base(name) => "HEAD and `{name}` have no commit in common", "HEAD 与 `{name}` 没有共同的提交";
    shallow_clone(name, branch) => "this clone is shallow, and lacks the merge base with `{name}`; run `git fetch --unshallow{branch}`, or set `fetch-depth: 0` on GitHub or `GIT_DEPTH: 0` on GitLab",
        "这是浅克隆，缺少与 `{name}` 的合并基点；请运行 `git fetch --unshallow{branch}`，或在 GitHub 上设置 `fetch-depth: 0`、在 GitLab 上设置 `GIT_DEPTH: 0`";
    adds_up() => "the policies of each side are combined here, so one can hide what another gains; `hwpolicy review` judges each separately",
        "这里同一边的策略会合并计算，一个策略可能掩盖另一个策略新增的权限；`hwpolicy review` 会逐个判定";
    no_policy_but_access(name) => "{name} affects access but is not a policy; use `hwpolicy review` to judge it",
        "{name} 会改变访问权限但不是策略；`hwpolicy review` 会把它考虑在内";

        policies_were_added_up() => "the policies were combined as if one principal held them all, so a Deny of one can hide an Allow of another",
        "这些策略被合并计算，相当于由同一个主体拥有，因此一个策略的 Deny 可能掩盖另一个策略的 Allow";
    allowed_for(holders) => "allowed for {holders}", "以下主体被允许：{holders}";
    modules_unread(modules) => "{modules} not read; `hwpolicy list` says why", "{modules}未被读取，`hwpolicy list` 可以查看原因";
    unread_module(name) => "unread module {name}", "未读取的模块 {name}";

    one_gains(holder, what) => "{holder} gains {what}", "{holder} 获得 {what}";
    many_gain(holders, what) => "{holders} gain {what}", "{holders} 获得 {what}";
    held_by(holders) => "held by {holders}", "拥有者：{holders}";
    affects(holders) => "affects {holders}", "影响：{holders}";
    in_deployments(what, names) => "{what} [{names}]", "{what} [{names}]";
    results_left_out(count) => "and {count} more; `--format json` lists every result", "另有 {count} 项；`--format json` 会列出全部结果";
    changed_links() => "Changed links", "有变化的关联";
    links_not_drawn(count) => "{count} more are not drawn", "另有 {count} 项未画出";

    section_approved() => "Approved", "已批准";
    approved(reason) => "approved: {reason}", "已批准：{reason}";
    all_approved() => "all approved", "均已批准";
    some_approved(changes) => "{changes} approved", "{changes}已批准";
    how_to_approve(command) => "If this is intended, run `{command}` and commit the file that it writes.",
        "如果这是有意的，请运行 `{command}`，并提交它生成的文件。";
    how_to_switch_approvals_on() => "To merge intended changes with `hwpolicy approve`, first commit `approvals = \"approvals\"` to hwpolicy.toml.",
        "如果想用 `hwpolicy approve` 合入有意的变更，请先在 hwpolicy.toml 中提交 `approvals = \"approvals\"`。";
    approvals_are_off() => "approvals are off; merge `approvals = \"DIR\"` into hwpolicy.toml in a change of its own, or give `--approvals DIR`",
        "批准功能未开启；请先单独合入 hwpolicy.toml 中的 `approvals = \"DIR\"`，或加上 `--approvals DIR`";
    approval_written(changes, file) => "Approved {changes} in {file}; commit this file with the change", "已在 {file} 中批准 {changes}；请把该文件与变更一起提交";
    nothing_to_approve() => "There is nothing to approve", "没有需要批准的内容";
    no_such_result(name, names) => "the review has no result called `{name}`; these need approval: {names}", "审查结果中没有 `{name}`；需要批准的有：{names}";
    empty_reason() => "the reason is empty; say why the access is needed", "理由为空；请说明为什么需要这项权限";
    approval_matches_nothing(file, name) => "the approval of {name} in {file} matches nothing, because the change is no longer the one that was approved; delete the file and approve again",
        "{file} 中对 {name} 的批准没有匹配到任何结果，因为变更已与批准时不同；请删除该文件并重新批准";
    rule_deleted(name) => "this change deletes the rule `{name}`", "这项变更删除了规则 `{name}`";
    rule_weakened(name) => "this change widens the exceptions of the rule `{name}`, or changes what it forbids",
        "这项变更放宽了规则 `{name}` 的例外，或改动了它禁止的内容";
    approvals_not_in_plan(count) => "approvals that match nothing in this plan: {count}", "有 {count} 项批准与这个执行计划无关";
    unknown_approval_version(version) => "this release cannot read version {version} of the approval format; upgrade hwpolicy",
        "当前版本无法读取第 {version} 版的批准文件；请升级 hwpolicy";
    not_a_digest() => "this is not a digest; delete the file and run `hwpolicy approve` again", "这不是有效的摘要；请删除该文件并重新运行 `hwpolicy approve`";

    does_not_exist(path) => "`{path}` does not exist; paths start from the folder of this file", "`{path}` 不存在；路径从本文件所在的目录算起";
    name_used_twice(name) => "the name `{name}` is used twice; choose another", "名称 `{name}` 重复；请换一个";
    rule_without_actions() => "a rule without actions forbids nothing; list at least one", "没有操作的规则不会禁止任何事；请至少列出一个";
    no_system_policies(file) => "cannot read {file}, which `system-policies` names", "无法读取 `system-policies` 指定的 {file}";
    not_system_policies(file) => "{file} is neither a saved response of `GET /v3/roles` nor an object from names to policies",
        "{file} 既不是 `GET /v3/roles` 的响应，也不是从名称到策略的对象";

    who_holds() => "Principals and what they hold", "主体及其拥有的权限";
    who_can(action) => "Can perform {action}", "可以执行 {action}";
    who_may() => "May be able to, depending on what is not known", "可能可以，取决于未知的内容";
    who_controls() => "Control IAM", "掌控 IAM";
    who_can_come_to_control() => "Can gain control of IAM", "可以逐步掌控 IAM";
    holds_nothing() => "holds nothing", "没有任何权限";
    through(policy, route) => "{policy}, through {route}", "{policy}，来自 {route}";
    not_an_export(folder) => "{folder} holds no export that this release can read; write one with `hwpolicy export`",
        "{folder} 中没有当前版本可以读取的导出；请用 `hwpolicy export` 生成";
    export_is_new(folder) => "this change adds the export {folder}, so it cannot explain the change; commit it first, or keep it outside the repository",
        "导出 {folder} 是这项变更新增的，不能用来解释这项变更；请先提交它，或把它放在仓库之外";
    audit_title() => "Access audit", "权限审计报告";
    audit_summary() => "1. Summary", "1. 概要";
    audit_extent(principals, policies, findings) => "Principals: {principals}. Custom policies: {policies}. Findings: {findings}.",
        "主体 {principals} 个，自定义策略 {policies} 个，发现问题 {findings} 项。";
    audit_of(accounts, extent) => "This report covers {accounts}. {extent}", "本报告涵盖 {accounts}。{extent}";
    audit_who_controls() => "Who controls the account?", "谁掌控账号？";
    audit_who_enters() => "Who can get in from outside?", "谁可以从外部进入？";
    audit_what_is_unread() => "What was not read?", "哪些内容没有读取？";
    audit_public() => "The public", "公众";
    audit_accounts() => "Other accounts", "其他账号";
    audit_federation() => "Identity providers", "身份提供商";
    audit_none() => "None found in what was read.", "在已读取的内容中没有发现。";
    audit_administrators() => "2. Administrators", "2. 管理员";
    audit_about_administrators() => "Whoever controls IAM, the service that grants access, can give anyone any access. An agency is a role that a trusted party can assume. An inferred step is reasoned from what an action does.",
        "IAM 是负责授权的服务，掌控它就可以给任何人授予任何权限。委托是受信任的一方可以切换到的角色。标为“推断”的步骤是根据操作的作用推理得出的。";
    audit_administrator_columns() => "Principal|Control|Policy|Through|Limits|Place", "主体|掌控方式|策略|经由|限制|位置";
    audit_directly() => "has it now", "已经掌控";
    audit_possibly() => "possible, not certain", "有可能，但不确定";
    audit_control() => "control of IAM", "掌控 IAM";
    audit_outside() => "3. Access from outside", "3. 来自外部的访问";
    audit_about_outside() => "These are other accounts, the users of identity providers, and the public (`anyone`).",
        "包括其他账号、身份提供商的用户和公众（`anyone`）。";
    audit_holding_columns() => "Principal|Policy|Through|Limits|Place", "主体|策略|经由|限制|位置";
    audit_findings() => "4. Findings", "4. 发现的问题";
    audit_about_findings() => "These are mistakes and risks in custom policies, and violations of the team's own rules.",
        "包括自定义策略中的错误和风险，以及违反团队规则的情况。";
    audit_finding_columns() => "Kind|Policy|Finding|Remedy|Place", "类型|策略|问题|建议|位置";
    audit_leftovers() => "5. Leftovers", "5. 遗留项";
    audit_about_leftovers() => "These grant nothing now, but one small change would bring them into use.", "它们目前不起作用，但只要一个小改动就会生效。";
    audit_leftover_columns() => "Name|Why it is listed|Place", "名称|原因|位置";
    audit_unheld() => "a policy that nobody holds", "没有人拥有的策略";
    audit_empty_group() => "a group without members", "没有成员的用户组";
    audit_disabled() => "disabled or expired, but still holds access", "已停用或已过期，但仍拥有权限";
    audit_principals() => "6. Every principal", "6. 所有主体";
    audit_about_principals() => "A principal is a user, a group, an agency, or another party that can be given access.",
        "主体是指用户、用户组、委托或其他可以被授权的一方。";
    audit_columns() => "principal,policy,scope,account,via,resources,conditions,remarks,status,place", "主体,策略,范围,账号,经由,资源,条件,备注,状态,位置";
    disabled() => "disabled or expired", "已停用或已过期";
    inferred() => "inferred", "推断";
    nobody_found() => "No such principal is in the files that were read", "已读取的文件中没有这样的主体";
    no_principals() => "The files declare no principal", "文件中没有声明任何主体";
    no_such_holder(name, hint) => "there is no principal `{name}`; {hint}", "没有主体 `{name}`；{hint}";
    section_unread() => "Not read", "未读取";

fix_all(fixes) => "Apply all safe fixes ({fixes})", "应用所有安全修复（{fixes}）";
    guess(help) => "{help} (a guess: review it)", "{help}（这是推测，请核对）";
    not_applied(trouble) => "{trouble}; until it is fixed, policies are checked without it",
        "{trouble}；在修正之前，检查策略时不会使用它";

    syntax_codes() => "Syntax: the text is not JSON", "JSON 语法：文本不是合法的 JSON";
    grammar_codes() => "Grammar: the JSON is not a policy that Huawei accepts", "策略语法：这段 JSON 不是华为云接受的策略";
    security_codes() => "Security: the policy may grant too much", "安全：授予的权限可能过大";
    terraform_codes() => "Terraform: the policy does not reach the service as it is written", "Terraform：策略没有按原样到达服务端";
        account_codes() => "Accounts: who holds what, and the team's own rules", "账号：谁拥有什么权限，以及团队自己的规则";
mistake_codes() => "Likely mistakes: part of the policy probably does not work", "疑似错误：部分内容很可能不起作用";
    suggestion_codes() => "Suggestions: the policy works, but could be simpler", "建议：可以生效，但还能更简洁";
    why() => "Why:", "原因：";
    bad() => "Bad:", "错误示例：";
    good() => "Good:", "正确示例：";
}

pub(crate) fn joined(parts: impl IntoIterator<Item = Option<String>>) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(&comma())
}
