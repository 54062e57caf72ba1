use super::characters::{self, describe};
use crate::diagnostic::{Oversized, Quotes, Syntax};
use crate::messages::{Words, words};
use crate::text::BadEncoding;

const DELETE: &str = "删除它";

pub(super) fn words(problem: &Syntax) -> Words {
    use Syntax::*;
    match problem {
        Encoding(reason) => {
            let message = encoding(*reason);
            words!("{message}", "把文件另存为 UTF-8（记事本：另存为，编码选 UTF-8）")
        }
        Empty => words!("文本中没有策略", r#"写入一个策略：`{{"Version": "5.0", "Statement": [...]}}`"#),
        TooLarge(what, limit) => {
            let what = match what {
                Oversized::Input => "输入",
                Oversized::Policy => "策略",
                Oversized::Formatted => "格式化后的策略",
            };
            words!("{what}超过了 {limit} MiB 的上限", "确认文件是否选对：华为云的策略只有几 KB")
        }
        TooDeep(limit) => words!("括号嵌套超过了 {limit} 层", "确认文件是否选对：策略最多只有 6 层"),
        OddBlanks { first, more, takes_room } => {
            let first = describe(*first);
            let others = if *more > 0 { format!("，另有 {more} 个类似字符") } else { String::new() };
            let help = if *takes_room {
                "改为半角空格；JSON 不接受其他空格"
            } else {
                "删除它；这类字符通常是从网页或聊天软件复制时带进来的"
            };
            words!("字符串之外出现了{first}{others}", help)
        }
        CodeFence => words!("策略被包在 Markdown 代码块标记中", "删除代码块标记所在的行，只保留 JSON"),
        OuterQuotes => words!("整个策略被包在引号中", "删除它前后的引号"),
        WidePunctuation { found, meant } => {
            let found = describe(*found);
            words!("此处应为 `{meant}`，却写成了{found}", "把输入法切换到英文标点，改为 `{meant}`")
        }
        DoubledQuote => words!("多了一个引号", "删除这个 `\"`"),
        InnerQuote => words!("这个引号使字符串提前结束", r#"字符串内的引号要写成 `\"`"#),
        Meaningless { culprit, stands_for_value } => {
            let name = characters::culprit(culprit);
            words!(
                "此处不应出现{name}",
                if *stands_for_value {
                    "在此处写一个值，或把它连同逗号一起删除"
                } else {
                    DELETE
                }
            )
        }
        InPlaceOfPunctuation { culprit, meant } => {
            let name = characters::culprit(culprit);
            words!("此处应为 `{meant}`，却写成了{name}", "改为 `{meant}`")
        }
        OtherQuotes { quotes: found, meant } => {
            let name = quotes(*found);
            words!("JSON 只接受英文双引号，此处却用了{name}", "改为 {meant}")
        }
        Unquoted { is_key: true, meant } => words!("这个键没有加引号", "改为 {meant}"),
        Unquoted { is_key: false, meant } => words!("这段文本没有加引号", "改为 {meant}"),
        NoOpeningQuote { meant } => words!("字符串缺少开头的引号", "改为 {meant}"),
        Comment => words!("JSON 不支持注释", "删除它；简短的说明可以写在语句的 `Sid` 中"),
        EscapedSingleQuote => words!("JSON 中的单引号不能转义", "去掉反斜杠，直接写 `'`"),
        UnknownEscape(escape) => words!("{escape} 不是 JSON 的转义序列", r"反斜杠本身要写成 `\\`"),
        ShortHexEscape(escape) => {
            words!("{escape} 需要四位十六进制数字", r"写足四位，如 `\u00e9`；反斜杠本身要写成 `\\`")
        }
        LoneSurrogate(escape) => {
            words!("{escape} 只是代理对的一半", r"把两半写全，如 `\ud83d\ude00`，或直接写该字符")
        }
        RawControl { found, escaped } => {
            let found = describe(*found);
            words!("字符串中有未转义的{found}", "删除它；如果确实需要，写成 {escaped}")
        }
        NoClosingQuote { meant } => words!("字符串缺少结尾的引号", "改为 {meant}"),
        StringRunsOn => words!("字符串延续到了下一行", r"字符串要写在一行内，换行符写成 `\n`"),
        BadNumber { written, as_string } => {
            words!("{written} 不是合法的 JSON 数字", "写成 `600`、`0.5` 这样的数字，或写成字符串 {as_string}")
        }
        NoComma { before, after } => words!("{before} 和 {after} 之间缺少逗号", "在 {before} 后面加上 `,`"),
        NoColon { key } => words!("键 {key} 后面缺少冒号", "在 {key} 后面加上 `:`"),
        KeyAlone { key } => words!("键 {key} 后面没有冒号和值", "补上 `:` 和值，或删除这个键"),
        CommaBefore(closer) => words!("JSON 不允许在 `{closer}` 前面写逗号", "删除这个逗号"),
        NeverClosed { opener, closers, after, may_be_cut_off } => {
            let caution = if *may_be_cut_off { "，并确认内容没有被截断" } else { "" };
            words!("这个 `{opener}` 没有闭合", "在 {after} 后面加上 `{closers}`{caution}")
        }
        CutOffInMember { opener } => {
            words!("这个 `{opener}` 没有闭合", "文本在一个成员的中间就结束了，请确认内容没有被截断")
        }
        Yaml => words!(
            "这看起来是 YAML，但策略必须是 JSON",
            r#"转换成 JSON：`{{"Version": "5.0", "Statement": [...]}}`"#
        ),
        BrokenBeyondRepair => words!("JSON 在此处损坏或被截断", "用生成它的工具重新生成这个文件"),
        NoKey { before } => words!("{before} 前面缺少键", "补上带双引号的键和冒号"),
        NoValue { before } => words!("{before} 前面缺少值", "补上值，或删除对应的键"),
        NoPunctuation { missing, before, closer } => {
            let also = and_closer(closer.as_deref());
            words!("{before} 前面缺少 `{missing}`", "在 {before} 前面加上 `{missing}`{also}")
        }
        IdleComma => words!("这个逗号是多余的", "删除这个逗号"),
        MemberInOneString { meant } => words!("键和值写在了同一对引号中", "改为 {meant}"),
        InPlaceOfValue(found) => words!("此处应为一个值，却写成了 {found}", "把它换成一个值"),
        WrongCloser { found, opener, meant } => words!("{found} 不能用来闭合 `{opener}`", "改为 `{meant}`"),
        WrongPunctuation { found, meant, closer } => {
            let also = and_closer(closer.as_deref());
            words!("此处应为 `{meant}`，却写成了 {found}", "改为 `{meant}`{also}")
        }
        ExtraCloser(found) => words!("多了一个 {found}", "删除它，或补上与它配对的左括号"),
        ExtraPair(opener) => words!("多了一对括号", "删除这个 {opener} 和与它配对的右括号"),
        ExtraPunctuation(found) => words!("多了一个 {found}", DELETE),
        Misplaced(found) => words!("此处不应出现 {found}", DELETE),
        TrailingPunctuation(found) => words!("策略结束后多出了 {found}", DELETE),
        SecondObject => {
            words!("策略后面还有另一个对象", "一个文件只放一个策略，把所有语句放进同一个 `Statement` 列表")
        }
        TrailingText => words!("策略结束后还有其他文本", "删除它，或把它移到策略的花括号内"),
    }
}

fn and_closer(closer: Option<&str>) -> String {
    closer.map_or(String::new(), |closer| format!("，并在末尾加上 `{closer}`"))
}

fn encoding(reason: BadEncoding) -> &'static str {
    match reason {
        BadEncoding::Gbk => "文件不是 UTF-8 编码：看起来是 GBK，即中文 Windows 上的 ANSI",
        BadEncoding::Windows1252 => "文件不是 UTF-8 编码：看起来是 Windows-1252，即西文 Windows 上的 ANSI",
        BadEncoding::Unidentified => "文件不是 UTF-8 编码：可能是在 Windows 上保存成了 ANSI",
        BadEncoding::Utf32 => "文件不是 UTF-8 编码：看起来是 UTF-32",
        BadEncoding::BrokenUtf8 => "这个字节不是合法的 UTF-8：文本在字符中间被截断，或混入了其他编码的内容",
        BadEncoding::BrokenUtf16 => "文件以 UTF-16 开头，但在此处损坏",
    }
}

fn quotes(quotes: Quotes) -> &'static str {
    match quotes {
        Quotes::Curly => "中文引号",
        Quotes::FullWidth => "全角引号",
        Quotes::Single => "单引号",
        Quotes::Corner => "直角引号",
        Quotes::Backticks => "反引号",
        Quotes::Escaped => "转义的引号",
        Quotes::Entities => " HTML 实体",
        Quotes::Doubled => "连写的两个引号",
        Quotes::Other => "其他引号",
    }
}
