//! The Chinese `--help`. The English text is in the doc comments of the arguments, and is the key of this table.

use std::ffi::OsString;

use clap::builder::StyledStr;
use clap::{Command, CommandFactory};

use super::args::Cli;
use crate::files::config::{Config, ConfigArgs};
use crate::output::lang;

#[rustfmt::skip]
const CHINESE: &[(&str, &str)] = &[
    ("Checks Huawei Cloud IAM and bucket policies, and says what they mean, offline",
     "离线检查华为云的 IAM 策略和桶策略，并说明它们的含义"),
    ("Report the mistakes in policies, wherever they are written",
     "报告策略中的问题，无论策略写在哪种文件里"),
    ("Say whether a change grants more, and to whom", "判定一项变更是否扩大了权限，以及谁会获得这些权限"),
    ("Write a file that approves what a change grants", "生成一个文件，批准这项变更授予的权限"),
    ("Show who holds what, who can do something, or who can become an administrator",
     "显示谁拥有什么权限、谁能执行某个操作，或谁能成为管理员"),
    ("Report only the findings that the merge base with REV does not have", "只报告与 REV 的合并基点中没有的问题"),
    ("Why the access is needed", "需要这项权限的理由"),
    ("Approve only the result with this name; repeat it for several", "只批准这个名称的结果；可以重复指定"),
    ("The folder of approval files, instead of the one in hwpolicy.toml", "批准文件所在的目录，代替 hwpolicy.toml 中的设置"),
    ("Files or folders [default: the working folder]", "文件或目录 [默认：当前目录]"),
    ("Show only this principal, such as user:alice", "只显示这个主体，如 user:alice"),
    ("Ask only about this principal, such as user:alice", "只询问这个主体，如 user:alice"),
    ("List those who can perform this action; wildcards are allowed", "列出能执行这个操作的主体；可以使用通配符"),
    ("List those who control IAM, and those who can gain control of it", "列出掌控 IAM 的主体，以及可以逐步掌控它的主体"),
    ("Exit status: 0 nothing grants more, 1 something does, 3 unknown, 2 wrong usage or a file that could not be read.",
     "退出码：0 权限没有扩大，1 权限扩大，3 无法确定，2 用法有误或文件无法读取。"),
    ("Compare the work tree with its merge base with REV, instead of with HEAD",
     "把工作区与它和 REV 的合并基点比较，而不是与 HEAD 比较"),
    ("The expected decision. `never` accepts wildcards, and covers all values of anything omitted",
     "预期的结果；never 允许使用通配符，并覆盖省略部分的所有取值"),
    ("Ask only about this policy: a name from `list`, or a prefix of one", "只询问这个策略：`list` 中的名称，或名称的开头"),
    ("Show each policy, and how much of it was read", "列出每个策略，以及读取到了多少"),
    ("Values for Terraform's variables, as in `terraform -var-file`", "Terraform 变量的取值，与 `terraform -var-file` 相同"),
    ("Give policies one canonical layout", "把策略整理成统一的格式"),
    ("Print a smaller policy with exactly the same meaning", "输出一个含义完全相同、但更小的策略"),
    ("Exit status: 0 the result fits the size limit, 1 it does not or the policy has errors, 2 wrong usage.",
     "退出码：0 结果不超过大小上限，1 结果仍然超限或策略有错误，2 用法有误。"),
    ("Replace the file with the result", "用结果替换原文件"),
    ("Write several policies that each fit the size limit into this folder", "在这个目录中写出多个策略，每个都不超过大小上限"),
    ("Remove every Sid, so that those statements can be merged too", "删除所有 Sid，使这些语句也能合并"),
    ("Say whether policies allow a request", "判定策略是否允许某个请求"),
    ("Say whether new policies grant anything that old ones do not",
     "判定新策略是否授予了旧策略没有的权限"),
    ("Run the language server on standard input and output",
     "通过标准输入输出为编辑器提供语言服务（LSP）"),
    ("List the diagnostic codes, or explain a code, an element, an operator or a key", "列出诊断代码，或解释一个代码、元素、运算符或条件键"),
    ("Print a policy's tree and diagnostics as JSON, for other programs", "以 JSON 输出策略的语法树和诊断，供其他程序使用"),
    ("A file, or - for standard input", "文件，或表示标准输入的 -"),
    ("Print a completion script for a shell", "输出命令行补全脚本"),
    ("Print this message or the help of the given subcommand(s)", "显示本帮助或指定命令的帮助"),
    ("Print help", "显示帮助"),
    ("Print version", "显示版本"),
    ("Exit status: 0 no error, 1 errors found, 2 wrong usage or a file that could not be read or written.",
     "退出码：0 没有错误，1 发现错误，2 用法有误或文件无法读写。"),
    ("Exit status: 0 allow, 1 deny, 3 unknown, 2 bad input. With --expect or --requests: 0 met, 1 not met, 3 unknown.",
     "退出码：0 允许，1 拒绝，3 无法确定，2 输入有误。使用 --expect 或 --requests 时：0 符合预期，1 不符合，3 无法确定。"),
    ("Exit status: 0 they grant nothing more, 1 they do, 3 unknown, 2 bad input.",
     "退出码：0 权限没有扩大，1 权限扩大，3 无法确定，2 输入有误。"),
    ("Fixes", "修复"),
    ("Rules", "规则"),
    ("Files", "文件"),
    ("When to use colour; auto respects NO_COLOR and pipes",
     "何时使用颜色；auto 会考虑 NO_COLOR 和管道"),
    ("The language of messages; auto, the default, uses the system language on a terminal",
     "消息的语言；默认为 auto，在终端中跟随系统语言"),
    ("Write a report on who controls an account and who can get into it", "生成报告，说明谁掌控账号、谁可以从外部进入"),
    ("An export of the account, which explains what Terraform only refers to", "账号的导出，用来解释 Terraform 中只被引用的对象"),
    ("Read an account through Huawei's API, and save it for the other commands", "通过华为云 API 读取账号，并保存下来供其他命令使用"),
    ("The keys come from HW_ACCESS_KEY and HW_SECRET_KEY. Exit status: 0 everything was read, 3 a part was, 2 nothing was.",
     "密钥来自 HW_ACCESS_KEY 和 HW_SECRET_KEY。退出码：0 全部读取，3 只读取了一部分，2 没有读到任何内容。"),
    ("The folder to write; an earlier export in it is replaced", "要写入的目录；其中已有的导出会被替换"),
    ("Send every request to this address", "把所有请求发送到这个地址"),
    ("Print the least policies that an export needs", "输出导出所需的最小权限策略"),
    ("The shell", "命令行解释器"),
    ("List every changed file with the reason why it passes or fails", "列出每个有改动的文件及其通过或未通过的原因"),
    ("The kind of policy; auto, the default, detects it from the content",
     "策略类型；默认为 auto，根据内容判断"),
    ("The kind of policy; only a bucket policy in the S3 format needs it",
     "策略类型；只有 S3 格式的桶策略需要指定"),
    ("Make not-resource, empty-array and too-large-as-written errors, and read policy files as Version 5.0",
     "把 not-resource、empty-array 和 too-large-as-written 报告为错误，并按 5.0 版读取策略文件"),
    ("Undo --strict, or strict = true in hwpolicy.toml",
     "取消 --strict 或 hwpolicy.toml 中的 strict = true"),
    ("Check names against a GetAuthorizationSchemaV5 response, or a folder of them",
     "对照授权概要（GetAuthorizationSchemaV5 的响应）或其所在目录检查名称"),
    ("Do not report this code", "不报告这个诊断代码"),
    ("Report this code as a warning", "把这个诊断代码报告为警告"),
    ("Report this code as an error", "把这个诊断代码报告为错误"),
    ("How to print the findings", "检查结果的输出格式"),
    ("Exit with 1 on a finding of this severity or higher [default: error]",
     "发现达到这一严重程度的问题时以 1 退出 [默认：error]"),
    ("Apply the safe fixes, and report what is left", "应用安全修复，并报告剩余的问题"),
    ("Show the fixes as a diff, and change nothing", "以差异形式显示修复，不改动文件"),
    ("With --fix or --diff: include guesses, such as a misspelled name",
     "与 --fix 或 --diff 同用：包含推测性的修复，如纠正拼写"),
    ("Files, folders, or - for standard input [default: the working folder]",
     "文件、目录，或表示标准输入的 - [默认：当前目录]"),
    ("Skip named files that are excluded or are not policies, as in a folder",
     "像遍历目录时一样，跳过被排除或不是策略的文件"),
    ("In folders, also read the files that match, such as '*.md'",
     "遍历目录时也读取与之匹配的文件，如 '*.md'"),
    ("In folders, also read what .gitignore leaves out",
     "遍历目录时也读取 .gitignore 排除的文件"),
    ("Treat standard input as the file at this path", "把标准输入当作这个路径上的文件"),
    ("Use this file in place of the nearest hwpolicy.toml",
     "用这个文件代替最近的 hwpolicy.toml"),
    ("Ignore hwpolicy.toml", "不使用 hwpolicy.toml"),
    ("Change nothing; name the files that would change, and exit with 1 if there are any",
     "不改动文件；列出需要格式化的文件，如果有则以 1 退出"),
    ("Leave out all white space", "去掉所有空白"),
    ("How to print the answer", "判定结果的输出格式"),
    ("Files, folders, or - for standard input. Their policies are combined",
     "文件、目录，或表示标准输入的 -；其中的策略叠加生效"),
    ("The action, such as ecs:servers:list", "授权项，如 ecs:servers:list"),
    ("A URN; for a bucket policy, BUCKET or BUCKET/KEY",
     "资源的 URN；桶策略则写桶名或“桶名/对象名”"),
    ("The caller, for a trust or bucket policy [default: anonymous]",
     "调用方，用于信任策略或桶策略 [默认：anonymous]"),
    ("A condition key and its value; repeat it for several values", "条件键及其值；有多个值时重复指定"),
    ("One level of SCPs, or a session policy, which must also allow the request",
     "权限上限：某一层的服务控制策略或会话策略，它也必须允许"),
    ("A JSON list of requests, each with an optional expected decision",
     "请求的 JSON 列表，每个请求可以带有预期的判定结果"),
    ("A file, a folder, or - for standard input. Given alone, a Terraform plan as JSON",
     "文件、目录，或表示标准输入的 -；单独提供时是 JSON 格式的 Terraform 执行计划"),
    ("A file, a folder, or - for standard input", "文件、目录，或表示标准输入的 -"),
    ("A code such as duplicate-key, or a word such as NotAction, StringLike or g:SourceIp",
     "诊断代码（如 duplicate-key），或 NotAction、StringLike、g:SourceIp 等词"),
    ("Print every explanation, as one Markdown page in English",
     "把全部解释输出为一个英文的 Markdown 页面"),
];

/// Prints the help or the error that clap has for `arguments`.
pub(super) fn exit(arguments: &[OsString], error: clap::Error) -> ! {
    // Only the config's language is needed here, so a mistake in the config is ignored.
    let _ = Config::load(&ConfigArgs::default());
    let again = lang::is_chinese().then(|| chinese_command().try_get_matches_from(arguments).err());
    again.flatten().unwrap_or(error).exit()
}

fn chinese_command() -> Command {
    let mut command = Cli::command();
    // This adds clap's own `help` and `--version`.
    command.build();
    translated(command)
}

fn chinese(english: &str) -> Option<&'static str> {
    CHINESE.iter().find(|(key, _)| *key == english).map(|&(_, chinese)| chinese)
}

fn translated(command: Command) -> Command {
    let of = |text: Option<&StyledStr>| {
        text.map(|text| chinese(&text.to_string()).map_or(text.clone(), Into::into))
    };
    let about = of(command.get_about());
    let after = of(command.get_after_help());
    let command = command.mut_args(|arg| {
        let heading = arg.get_help_heading().and_then(chinese).unwrap_or(if arg.is_positional() {
            "参数"
        } else {
            "选项"
        });
        let help = of(arg.get_help()).unwrap_or_default();
        arg.help(help).help_heading(heading)
    });
    let command =
        after.into_iter().fold(about.into_iter().fold(command, Command::about), Command::after_help);
    command
        .help_template("{about}\n\n用法：{usage}\n\n{all-args}{after-help}")
        .subcommand_help_heading("命令")
        .mut_subcommands(translated)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(command: &Command) -> Vec<String> {
        let own = [command.get_about(), command.get_after_help()].into_iter();
        let helps = command.get_arguments().filter(|arg| !arg.is_hide_set()).map(|arg| arg.get_help());
        own.chain(helps)
            .flatten()
            .map(ToString::to_string)
            .chain(command.get_subcommands().flat_map(texts))
            .collect()
    }

    #[test]
    fn nothing_is_left_in_english() {
        let english: Vec<_> = texts(&chinese_command()).into_iter().filter(|text| text.is_ascii()).collect();
        assert!(english.is_empty(), "{english:?}");
    }
}
