use crate::diagnostic::{Input, NotAPolicy};
use crate::messages::{Words, words};
use crate::vocabulary::Element;

pub(super) fn words(problem: &Input) -> Words {
    const ONLY_JSON: &str = "只保存 JSON 本身；命令的提示和 CI 打印的内容不属于它";
    match problem {
        Input::Is(what) => {
            let Words { message: name, help } = name_and_next_step(*what);
            words!("这是{name}", help)
        }
        Input::NotChecked(what) => {
            let Words { message: name, help } = name_and_next_step(*what);
            words!("未检查：这是{name}", help)
        }
        Input::BrokenSource => words!(
            "文件从此处起无法解析，其中的策略可能没有被检查",
            "请修正语法或编码；`terraform validate` 会指出问题所在"
        ),
        Input::NotExported => words!(
            "账号的这一部分没有导出，因此其中的策略未被检查",
            "请重新运行 `hwpolicy export`，并授予它提示的权限"
        ),
        Input::PartialList => {
            words!("这只是列表的一页，其中的策略不全", "请获取所有分页，并把各项保存为一个列表")
        }
        Input::UnreadableFile => {
            words!("无法读取这个文件，其中的策略没有被检查", "请检查它的权限和大小；链接必须指向仓库内的文件")
        }
        Input::UnescapedVariable { written, meant } => {
            words!("Terraform 会把 {written} 当成自己的表达式并报错", "改为 {meant}")
        }
        Input::NotJson => words!(
            "这里看起来是策略，但不是合法的 JSON，因此没有检查",
            "如果它本该是 JSON，请存为 `.json` 文件后再检查；如果它由代码生成，请检查代码实际发送的内容"
        ),
        Input::NotText => words!(
            "这个参数需要 JSON 文本，得到的却不是",
            "用 `jsonencode({{ … }})` 包住对象，不要用 `yamlencode` 或 `jsondecode`"
        ),
        Input::EncodedInQuotes => {
            words!("`jsonencode` 会自己写出引号和括号，不能再放进引号里", "删除它两侧的 `\"`")
        }
        Input::CollectionInText(meant) => words!("Terraform 不能把列表或对象放进字符串", "改为 {meant}"),
        Input::Dropped { key, meant } => {
            let message = format!("Provider 会悄悄丢弃 {key}，发送的策略中没有它");
            let help = match meant {
                Some(Element::NotResource) => "改用 `Resource` 列出资源，或另加一条 Deny；现在这条语句适用于所有资源".into(),
                Some(Element::NotAction) => "改用 `Action` 列出授权项".into(),
                Some(element @ (Element::Version | Element::Statement | Element::Effect | Element::Action | Element::Resource | Element::Condition)) => format!("改为 `{element}`"),
                _ => "删除它；只有 `Version`、`Statement`、`Effect`、`Action`、`Resource` 和 `Condition` 会被发送".into(),
            };
            Words { message, help }
        }
        Input::FailedPlan => words!(
            "这份执行计划生成失败，其中的策略可能不全",
            "先解决 `terraform plan` 报告的错误，再重新生成"
        ),
        Input::TextBeforeJson => words!("JSON 前面有其他文本", ONLY_JSON),
        Input::TextAfterJson => words!("JSON 后面有其他文本", ONLY_JSON),
    }
}

fn name_and_next_step(what: NotAPolicy) -> Words {
    use NotAPolicy::*;
    match what {
        TerraformTemplate => words!(
            "一个 Terraform 模板，渲染之后才是策略",
            "请检查渲染它的模块所在的目录；Terraform 能接受的 `.tftpl` 文件也可以单独检查"
        ),
        Template => words!("一个模板，渲染之后才是策略", "先用对应的工具渲染，再检查结果"),
        MergeConflict => words!("带有未解决的合并冲突的文本", "保留需要的行，并删除冲突标记"),
        LineNumbers => words!("连同行号一起复制的文本", "删除行号，或从原始文本重新复制"),
        Prefixed(prefix) => words!("每行都以 `{prefix}` 开头的文本", "删除每行开头的 `{prefix}`"),
        Diff => {
            words!("一份差异文本，行首带有 `+` 或 `-`", "检查应用差异之后的文件，或只保留新增的行并去掉 `+`")
        }
        ColourCodes => {
            words!("带有终端颜色代码的文本", "关闭颜色后重新输出，例如使用 `jq -M` 或 `-no-color`")
        }
        Hcl => words!(
            "用 Terraform 的 HCL 语言写的，不是 JSON",
            "改写成 `\"Key\": value` 形式的 JSON，或直接检查它所在的 `.tf` 文件"
        ),
        Html => words!("一段 HTML 或 XML，不是 JSON", "保存策略的原始文本，不要保存整个网页"),
        UrlEncoded => words!("经过 URL 编码的文本", "先解码，例如使用 Python 的 `urllib.parse.unquote`"),
        Base64 => words!("经过 Base64 编码的文本", "先解码：`base64 -d FILE | hwpolicy check -`"),
        BinaryPlan => words!(
            "二进制的 Terraform 执行计划",
            "不要改动它，请检查它的 JSON：`terraform show -json FILE | hwpolicy check -`"
        ),
        Binary => words!("压缩包或其他二进制文件", "先解压，再检查其中的文件"),
        PlanLog => words!(
            "命令 `terraform plan -json` 的日志，其中没有策略",
            "用 `-out tfplan` 保存执行计划，再运行 `terraform show -json tfplan | hwpolicy check -`"
        ),
        EncryptedState => {
            words!("加密的状态文件或执行计划", "解密后再检查：`tofu show -json | hwpolicy check -`")
        }
        ApiError => {
            words!("一次 API 调用的错误响应，不是要查询的策略", "先解决调用失败的问题，再重新保存响应")
        }
        OtherJson => words!(
            "与策略无关的 JSON，已知的字段中也没有策略",
            "确认文件是否选对；`--only-policies` 可以跳过这类文件"
        ),
        TooDeep => words!("嵌套超过 100 层的表达式", "把内层的部分移到 locals 中"),
        PolicyList => words!("由多个策略组成的列表", "一个文件只放一个策略，外面不要加 `[` 和 `]`"),
        Statements => {
            words!("单独的语句，缺少外层的策略", r#"把它放进 `{{"Version": "5.0", "Statement": [...]}}`"#)
        }
    }
}
