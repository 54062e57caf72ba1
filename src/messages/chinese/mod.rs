//! Simplified Chinese, in the terms of Huawei's Chinese manual.

mod access;
mod characters;
mod check;
mod explanations;
mod grammar;
mod input;
mod syntax;

use super::table::{Facts, Table};
use crate::diagnostic::{Label, Problem, SchemaFault, Severity};

pub(super) const TABLE: Table = Table {
    problem: |problem, examples| match problem {
        Problem::Account(problem) => super::account::words(problem, crate::text::Lang::Chinese),
        Problem::Input(problem) => input::words(problem),
        Problem::Syntax(problem) => syntax::words(problem),
        Problem::Grammar(problem) => grammar::words(problem, examples),
        Problem::Check(problem) => check::words(problem, examples),
    },
    label,
    summary_and_reason: explanations::summary_and_reason,
    facts,
    doubt: access::doubt,
    refusal: access::refusal,
    schema_fault,
    origin: |origin| format!("（位于 {origin}）"),
    more_errors: |count| format!("（另有 {count} 个错误）"),
    concealed: "Terraform 把这段文本标记为敏感内容，因此不予显示；请检查生成它的源文件",
    minify_in_host: "空白可能也计入大小，请去掉后再提交；Terraform 的 `jsonencode` 会自动去掉",
    help: "帮助：",
    unescaped: "注意：上面显示的是去掉转义后的策略，行号是策略自身的",
    left_out: "还有更多问题没有显示；请先修正这些，再重新检查",
};

fn label(label: &Label) -> String {
    match label {
        Label::FenceEnd => "代码块在此结束".into(),
        Label::QuotesEnd => "引号在此结束".into(),
        Label::StringEnd => "它在此结束".into(),
        Label::TextStops => "文本到此为止".into(),
        Label::BelongsHere(closers) => format!("此处应有 `{closers}`"),
        Label::LeftOpenToo => "这个也没有闭合".into(),
        Label::ClosedBy(closer) => format!("与它配对的是这个 `{closer}`"),
        Label::OpenedHere => "左括号在此".into(),
        Label::ItsCloser => "与它配对的右括号".into(),
        Label::First => "第一次出现在此".into(),
        Label::OtherForm => "另一个在此".into(),
        Label::Compares(compared) => format!("它比较的是{}", check::value_type(*compared)),
        Label::Operator => "运算符在此".into(),
        Label::Covers => "已包含在这一项中".into(),
        Label::CoveringStatement => "已被这条语句涵盖".into(),
        Label::Denies => "在此被拒绝".into(),
        Label::Contradicts => "与此处矛盾".into(),
        Label::OtherScope => "这一项属于另一种作用范围".into(),
        Label::MoreText => "后面还有".into(),
        Label::Resources => "资源在此".into(),
    }
}

fn facts(&Facts { code, huawei, kind, needs_schema }: &Facts) -> String {
    let severity = match code.default_severity() {
        _ if !code.is_adjustable() => "始终是错误。",
        Severity::Error => "默认级别：错误。",
        Severity::SecurityWarning => "默认级别：安全警告。",
        Severity::Warning => "默认级别：警告。",
        Severity::Suggestion => "默认级别：建议。",
    };
    let facts = [
        Some(severity.into()),
        huawei.map(|huawei| format!("华为云的错误码：{huawei}。")),
        kind.map(|kind| format!("示例的类型是 `{kind}`。")),
        needs_schema.then(|| {
            "示例需要 `--schema`：服务 `demo` 只有一个授权项 `demo:widgets:get`，资源类型为 `widget`。".into()
        }),
    ];
    facts.into_iter().flatten().collect()
}

fn schema_fault(fault: SchemaFault) -> &'static str {
    match fault {
        SchemaFault::TooLarge => "授权概要超过了 256 MiB",
        SchemaFault::NotJson => "授权概要不是合法的 JSON",
        SchemaFault::OtherJson => "这不是 GetAuthorizationSchemaV5 的响应：其中没有 `actions`",
        SchemaFault::NotAList => "此处应为列表",
        SchemaFault::NoActionName => "这个授权项缺少 `name`",
        SchemaFault::NoKeyName => "这个条件缺少 `key`",
        SchemaFault::NoTemplate => "这个资源缺少 `urn_template`",
    }
}
