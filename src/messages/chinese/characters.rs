use crate::diagnostic::Culprit;
use crate::messages::with_code_point;
use crate::text::characters::Named;

/// The description starts with a Chinese word, so no space is needed before it.
pub(super) fn describe(c: char) -> String {
    let name = match Named::of(c) {
        Named::Space => return "空格".into(),
        Named::Tab => "制表符",
        Named::LineBreak => "换行符",
        Named::NoBreakSpace => "不换行空格",
        Named::IdeographicSpace => "全角空格",
        Named::SoftHyphen => "软连字符",
        Named::ZeroWidthSpace => "零宽空格",
        Named::ZeroWidthNonJoiner => "零宽不连字符",
        Named::ZeroWidthJoiner => "零宽连字符",
        Named::WordJoiner => "词连接符",
        Named::LineSeparator => "行分隔符",
        Named::ParagraphSeparator => "段落分隔符",
        Named::ByteOrderMark => "字节顺序标记",
        Named::TextDirectionControl => "文字方向控制符",
        Named::FullWidthComma => "全角逗号",
        Named::FullWidthColon => "全角冒号",
        Named::FullWidthSemicolon => "全角分号",
        Named::IdeographicComma => "顿号",
        Named::IdeographicFullStop => "中文句号",
        Named::FullWidthBrace => "全角花括号",
        Named::FullWidthBracket => "全角方括号",
        Named::FullWidthCharacter => "全角字符",
        Named::CurlyQuote => "中文引号",
        Named::TypographicDash => "破折号",
        Named::ControlCharacter => "控制字符",
        Named::TypographicSpace => "排版空格",
        Named::InvisibleCharacter => "不可见字符",
        Named::Other => "字符",
    };
    with_code_point(name, c)
}

pub(super) fn culprit(culprit: &Culprit) -> String {
    match culprit {
        Culprit::Character(c) => describe(*c),
        Culprit::Text(text) => format!("文本 {text}"),
    }
}
