use crate::text::Lang;
use crate::vocabulary::{BaseOperator, Operator, SetQualifier};

pub(crate) fn operator(operator: Operator, lang: Lang) -> String {
    let base = operator.base();
    let is_presence = operator.base().compares().is_none();
    let (english, chinese) = comparison(base);
    let opening = match (is_presence, base.is_negated()) {
        (true, _) => lang.pick(english, chinese).into(),
        (false, false) => lang.pick(
            format!("True if the request's value {english}."),
            format!("只要对列出的某一个值，请求中的值{chinese}，条件就成立。"),
        ),
        (false, true) => lang.pick(
            format!("True unless the request's value {english}."),
            format!("只要对列出的某一个值，请求中的值{chinese}，条件就不成立；否则成立。"),
        ),
    };
    let of_sets = operator.qualifier().map(|qualifier| match qualifier {
        SetQualifier::ForAllValues => {
            lang.pick("Every value of the request must pass.", "请求中的每个值都必须满足。")
        }
        SetQualifier::ForAnyValue => {
            lang.pick("At least one value of the request must pass.", "请求中至少要有一个值满足。")
        }
    });
    let when_missing = match (operator.qualifier(), operator.if_exists()) {
        (Some(_), true) | (Some(SetQualifier::ForAllValues), _) => lang.pick(
            "Sources disagree on a request without the key.",
            "请求中没有该条件键时的结果，各资料说法不一。",
        ),
        (None, _) if operator.if_exists() || base.is_negated() => {
            lang.pick("A request without the key passes.", "请求中没有该条件键时，条件成立。")
        }
        _ => lang.pick("A request without the key fails.", "请求中没有该条件键时，条件不成立。"),
    };
    let sentences = [Some(&*opening), of_sets, Some(when_missing).filter(|_| !is_presence)];
    sentences.into_iter().flatten().collect::<Vec<_>>().join(lang.pick(" ", ""))
}

fn comparison(base: BaseOperator) -> (&'static str, &'static str) {
    use BaseOperator::*;
    match base {
        StringEquals | StringNotEquals => {
            ("equals a listed value, case-sensitively", "与它完全相同（区分大小写）")
        }
        StringEqualsIgnoreCase | StringNotEqualsIgnoreCase => {
            ("equals a listed value, ignoring case", "与它相同（不区分大小写）")
        }
        StringMatch | StringNotMatch => (
            "matches a listed pattern with the wildcards `*` and `?`, case-sensitively",
            "与它匹配（`*` 和 `?` 是通配符，区分大小写）",
        ),
        StringLike | StringNotLike => (
            "contains a listed value, ignoring case; `*` is not a wildcard here",
            "包含它（不区分大小写，`*` 不是通配符）",
        ),
        StringStartWith | StringNotStartWith => {
            ("starts with a listed value, ignoring case", "以它开头（不区分大小写）")
        }
        StringEndWith | StringNotEndWith => {
            ("ends with a listed value, ignoring case", "以它结尾（不区分大小写）")
        }
        NumberEquals | NumberNotEquals => ("equals a listed number", "等于它"),
        NumberLessThan => ("is less than a listed number", "小于它"),
        NumberLessThanEquals => ("is less than or equal to a listed number", "小于或等于它"),
        NumberGreaterThan => ("is greater than a listed number", "大于它"),
        NumberGreaterThanEquals => ("is greater than or equal to a listed number", "大于或等于它"),
        DateEquals | DateNotEquals => ("equals a listed time", "与它是同一时刻"),
        DateLessThan => ("is before a listed time", "早于它"),
        DateLessThanEquals => ("is at or before a listed time", "不晚于它"),
        DateGreaterThan => ("is after a listed time", "晚于它"),
        DateGreaterThanEquals => ("is at or after a listed time", "不早于它"),
        Bool => ("equals the listed `true` or `false`", "与它同为 `true` 或同为 `false`"),
        IpAddress | NotIpAddress => {
            ("is a listed address or is in a listed range", "就是该地址或位于该网段内")
        }
        Null => (
            "With `true`, the request must lack the key. With `false`, the request must have it.",
            "值为 `true` 时，请求中没有该条件键则成立；值为 `false` 时，有该条件键则成立。",
        ),
        IsNull => ("True if the request lacks the key.", "请求中没有该条件键时成立。"),
        IsNotNull => ("True if the request has the key.", "请求中有该条件键时成立。"),
        IsNullOrEmpty => (
            "True if the request lacks the key, or its value is empty.",
            "请求中没有该条件键，或其值为空时成立。",
        ),
    }
}
