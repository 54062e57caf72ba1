//! The messages for problems with who holds what, in both languages.

use super::{Words, say};
use crate::diagnostic::Account;
use crate::text::Lang;

pub(super) fn words(problem: &Account, lang: Lang) -> Words {
    let (message, help) = match problem {
        Account::CompetingPolicies(other) => (
            say!(
                lang,
                "{other} also sets this bucket's policy, and the one that is applied last replaces the other",
                "{other} 也设置了这个桶的策略，后应用的会覆盖先应用的"
            ),
            say!(lang, "put the statements of both into one policy", "请把两者的语句合并到一个策略中"),
        ),
        Account::PublicAcl { is_writable } => (
            if *is_writable {
                say!(
                    lang,
                    "this ACL gives everyone write access, without signing in",
                    "这个 ACL 允许任何人无需登录即可写入"
                )
            } else {
                say!(
                    lang,
                    "this ACL gives everyone read access, without signing in",
                    "这个 ACL 允许任何人无需登录即可读取"
                )
            },
            say!(
                lang,
                "make the ACL private, and grant only what is needed in a bucket policy",
                "请把 ACL 设为私有，并在桶策略中只授予所需的权限"
            ),
        ),
        Account::UnknownAcl { written, meant, known } => (
            say!(
                lang,
                "{written} is not a known value for this part of an ACL",
                "{written} 不是 ACL 中此处的已知取值"
            ),
            match meant {
                Some(meant) => say!(lang, "write {meant}", "请写成 {meant}"),
                None => {
                    let known = known.join("`, `");
                    say!(lang, "write one of `{known}`", "请使用以下取值之一：`{known}`")
                }
            },
        ),
        Account::HighRiskAssignment { policy, is_agency: true } => (
            say!(
                lang,
                "whoever assumes this agency gets {policy}, an administrator's policy",
                "切换到这个委托的任何人都会获得管理员策略 {policy}"
            ),
            say!(
                lang,
                "give the agency only the policies that its job needs",
                "请只给委托授予完成工作所需的策略"
            ),
        ),
        Account::HighRiskAssignment { policy, is_agency: false } => (
            say!(
                lang,
                "this gives {policy}, an administrator's policy, directly to a user",
                "这里把管理员策略 {policy} 直接授予了用户"
            ),
            say!(
                lang,
                "use a narrower policy, or grant this one through a group",
                "请改用权限更小的策略，或通过用户组授予"
            ),
        ),
        Account::UnknownCode { name, meant } => (
            say!(
                lang,
                "{name} is not a diagnostic code, so this comment does not suppress it",
                "{name} 不是诊断代码，因此这条注释不起作用"
            ),
            match meant {
                Some(meant) => say!(lang, "write {meant}", "请写成 {meant}"),
                None => say!(
                    lang,
                    "write a code from `hwpolicy explain`, and put any reason after `--`",
                    "请使用 `hwpolicy explain` 列出的代码；理由请写在 `--` 之后"
                ),
            },
        ),
        Account::NothingSuppressed(code) => (
            say!(
                lang,
                "this comment suppresses {code}, but there is no such finding here",
                "这条注释忽略 {code}，但此处没有这样的问题"
            ),
            say!(lang, "remove {code} from the comment", "请从注释中删除 {code}"),
        ),
    };
    Words { message, help }
}
