use super::characters::describe;
use super::grammar::series;
use crate::diagnostic::{Check, Covered, Openness, Respelt, VariableFault};
use crate::messages::{Examples, Words, words, write_or};
use crate::text::Quoted;
use crate::vocabulary::bucket::Format;
use crate::vocabulary::classic::{Counted, Reach};
use crate::vocabulary::{BaseOperator, Kind, Language, ValueType};

pub(super) fn words(problem: &Check, examples: Examples) -> Words {
    use Check::*;
    let language = examples.language;
    let write = |meant: &Option<Quoted>, rule: &str| write_or("改为", meant.as_ref(), rule);
    match problem {
        AllowEverything(action) => {
            words!("{action} 允许了所有服务的所有操作", "只列出需要的授权项，如 `ecs:*:get*`")
        }
        AllowWithNotAction => words!(
            "`Allow` 搭配 `NotAction` 会授予所有服务的其余全部操作，包括今后新增的",
            "在 `Action` 中列出需要的授权项"
        ),
        NotActionLeavesPolicyOpen => words!(
            "`Allow` 搭配 `NotAction` 会授予其余全部操作，甚至包括修改这个桶策略",
            "在 `Action` 中列出需要的授权项，或把 `PutBucketPolicy` 也排除"
        ),
        PublicBucket(openness) => {
            let what = match openness {
                Openness::Reading => "读",
                Openness::Writing => "写",
                Openness::Both => "读写",
            };
            words!(
                "这向互联网上的所有人开放了{what}权限，包括匿名用户",
                "指定具体的账号，或添加 `Condition`，限定 `SourceVpc` 或较小范围的 `SourceIp`"
            )
        }
        WrongFormat(found) => {
            let name = format_name(*found);
            let setting = if *found == Format::S3 { "s3" } else { "obs" };
            words!(
                "这个桶策略是 {name} 格式，而所在字段要求另一种格式",
                "把 `policy_format` 设为 `\"{setting}\"`，或改用另一种格式编写"
            )
        }
        NotAClassicKey(key) => words!(
            "{key} 是 5.0 版文档中的条件键，无法确认在 1.1 版中有效",
            "使用前先在云上验证；请求中不存在的条件键永远不会匹配"
        ),
        UnknownBucketKey { key, meant } => words!(
            "{key} 不是已知的 OBS 条件键",
            write(meant, "对照华为云的 OBS 条件键列表核对；未知的条件键永远不会匹配")
        ),
        KeyOfOtherActions { key, actions } => {
            let actions = series(&actions.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>(), "或");
            words!("这条语句的授权项都不支持 {key}", "把它用在授权项为 {actions} 的语句中")
        }
        KeySpeltOtherwise(respelling) | ActionSpeltOtherwise(respelling) | NameSpeltOtherwise(respelling) => {
            let Respelt { written, meant, format } = respelling;
            let format = format_name(*format);
            words!("{written} 不是 {format} 格式桶策略中的写法", "改为 {meant}")
        }
        OnlyIamGrants(action) => {
            words!("{action} 不针对某一个桶，桶策略无法允许或拒绝它", "把它移到 IAM 策略中")
        }
        UndocumentedVersion(version) => words!(
            "文档中桶策略的 `Version` 只有 `2008-10-17`，{version} 可能被拒绝",
            "删除 `Version`，或改为 `\"2008-10-17\"`"
        ),
        UndocumentedOperator(operator) => words!(
            "{operator} 可能被拒绝：桶策略的文档中没有 `Null`、`IfExists` 和多值限定词",
            "尽量改用普通运算符，或先在云上验证这个策略"
        ),
        ConditionOnAgencies => words!(
            "`Condition` 与 `uri` 形式的资源同时使用时可能被拒绝",
            "把条件移到单独的 `Deny` 语句中，或先在云上验证这个策略"
        ),
        PartnerLimit(counted) => {
            let (owner, what) = match counted {
                Counted::Statements => ("一个策略", "条语句"),
                Counted::Actions => ("一条语句", "个授权项"),
                Counted::Resources => ("一条语句", "个资源"),
                Counted::Agencies => ("一条语句", "个委托"),
                Counted::Conditions => ("一条语句", "个条件"),
            };
            let most = counted.most();
            words!(
                "在较旧的云和伙伴云上，{owner}最多只能有 {most} {what}",
                "如果要在那里使用，请拆分；华为云的文档中已经没有这个限制"
            )
        }
        MixedScopes { action, reach } => {
            let [own, other] =
                if *reach == Reach::Global { ["全局级", "项目级"] } else { ["项目级", "全局级"] };
            words!(
                "{action} 属于{own}服务，而这个策略中还有{other}服务的授权项",
                "按作用范围拆成两个策略；一次授权只在一种范围内生效"
            )
        }
        AllowWithNotPrincipal => words!(
            "`Allow` 搭配 `NotPrincipal` 会信任所有未列出的主体，不论属于哪个账号",
            "在 `Principal` 中列出要信任的主体"
        ),
        TrustsEveryone => words!(
            "这会信任所有华为云账号，而不只是你的账号",
            "列出要信任的账号 ID，或添加针对 `g:PrincipalOrgId` 的 `Condition`"
        ),
        Escalation { action, through } => {
            let through = through.as_ref().map_or(String::new(), |name| format!("通过 {name} "));
            words!(
                "拥有 {action} 的人可以{through}提升自己的权限",
                "只允许需要的授权项，或添加 `g:MFAPresent` 之类的 `Condition`"
            )
        }
        OidcWithoutSubject => words!(
            "没有条件限制 `oidc:sub`，任何持有该身份提供商令牌的人都能切换到这个委托",
            r#"添加 `"StringEquals": {{"oidc:sub": [...]}}`，列出要信任的主体"#
        ),
        MfaIfExists { key, base } => {
            let operator = examples.operator(*base);
            words!(
                "未经 MFA 认证也能通过这条 `Allow`：请求中没有 {key} 时 `IfExists` 成立",
                "改用 `{operator}` 判断这个条件键"
            )
        }
        AnyAgency(action) => {
            let help = match examples.kind {
                Kind::Classic => r#"指定具体的委托：`"Resource": {"uri": ["/iam/agencies/ID"]}`"#,
                _ => "在 `Resource` 中指定具体的委托，如 `iam::*:agency:deploy`",
            };
            words!("{action} 对所有委托都有效，等于拥有其中权限最大的委托的全部权限", help)
        }
        NeedsTag { key, example } => words!("{key} 需要带上标签键", "加上 `/` 和标签键，如 {example}"),
        TakesNoTag(key) => words!("{key} 不能带标签键", "改为 {key}"),
        UnknownGlobalKey { key, meant } => words!(
            "{key} 不是已知的全局条件键",
            write(meant, "对照华为云的全局条件键列表核对；未知的条件键永远不会匹配")
        ),
        KeyNotInSchema { key, meant } => words!(
            "该服务的授权概要中没有条件键 {key}",
            write(meant, "核对该服务的条件键，并确认授权概要文件是最新的")
        ),
        SameKey { first, later } => {
            words!("条件键不区分大小写，{first} 和 {later} 是同一个键", "只保留一个，并写上所有需要的值")
        }
        TypeMismatch { key, holds, is_inferred, operator } => {
            let verb = if *is_inferred { "看起来是" } else { "是" };
            let what = value_type(*holds);
            let operators = operators(*holds, examples);
            words!("{key} 的值{verb}{what}，{operator} 永远不会匹配", "改用 {operators}")
        }
        UnreadableValue { value, wanted } => match wanted {
            ValueType::Number => words!("{value} 不是数字", "只写数字，如 `\"600\"`"),
            ValueType::Date => words!(
                "{value} 不是 ISO 8601 格式的时间",
                "写成带时区的有效日期和时间，如 `\"2030-01-31T08:00:00Z\"`"
            ),
            ValueType::IpAddress => words!(
                "{value} 不是 IP 地址或 CIDR 网段",
                "正确的写法如 `\"192.0.2.7\"` 或 `\"192.0.2.0/24\"`"
            ),
            ValueType::Boolean | ValueType::String => {
                words!("{value} 不是布尔值", "改为 `\"true\"` 或 `\"false\"`")
            }
        },
        NoQualifier { key, written, operator } => words!(
            "{key} 可以有多个值，但 {written} 没有说明需要匹配几个",
            "至少匹配一个用 `ForAnyValue:{operator}`，全部匹配用 `ForAllValues:{operator}`"
        ),
        NullWithModifier => {
            words!("`Null` 判断的是条件键是否存在，不能加多值限定词或 `IfExists`", "改为 `Null`")
        }
        LiteralWildcard(base) => {
            let is_reported_only = language == Language::V5
                && matches!(base, BaseOperator::StringLike | BaseOperator::StringNotLike);
            let source = if is_reported_only { "据用户反馈，" } else { "" };
            let [operator, matcher] = [*base, base.matcher()].map(|base| examples.operator(base));
            let escape = if language == Language::V5 { "；星号本身写成 `${*}`" } else { "" };
            words!(
                "{source}`{operator}` 把 `*` 当作普通字符，而不是通配符",
                "需要通配符请用 `{matcher}`{escape}"
            )
        }
        LegacyOperator { written, origin, meant } => {
            let origin = if *origin == Language::Bucket { "桶策略" } else { " 1.1 版" };
            words!("{written} 是{origin}中的名称，无法确认 5.0 版是否接受", "改为 `{meant}`")
        }
        MalformedVariable { written, fault } => {
            let (what, help) = variable_fault(*fault);
            words!("变量 {written} {what}", help)
        }
        MultiValuedVariable(key) => words!("{key} 是多值条件键，不会被替换", "改用单值条件键"),
        VariableEscapedTwice { meant } => {
            words!("变量多了一个 `$`，它只在 Terraform 源码中才需要", "改为 {meant}")
        }
        ForeignVariable { written, .. } if examples.is_bucket() => {
            words!("{written} 不会被替换：桶策略不支持变量", "直接写出具体的值")
        }
        ForeignVariable { written, meant } => words!(
            "{written} 是其他工具的变量写法，不会被替换",
            write(meant, "改用华为云的变量，如 `${g:UserName}`，或填入具体的值")
        ),
        VariableBeforePath(written) => {
            words!("1.1 版只在资源的最后一段替换 {written}", "直接写出具体的值，或写 `*`")
        }
        VariableNotSubstituted(written) => words!("无法确认 {written} 在此处会被替换", "直接写出具体的值"),
        Placeholder(written) => words!("{written} 看起来是没有填写的占位符", "把它换成实际的值"),
        Invisible { found, is_space } => {
            let name = describe(*found);
            words!(
                "字符串与看上去的不一样，其中含有{name}",
                if *is_space { "删除它，或改为半角空格" } else { "删除它" }
            )
        }
        AccidentalEscape { found, letter } => {
            let name = describe(*found);
            words!(
                "`\\{letter}` 会被读作{name}，而不是反斜杠加字母",
                "如果要写的是反斜杠（如 Windows 路径），请写成 `\\\\{letter}`"
            )
        }
        DuplicateSid(sid) => words!("已有另一条语句使用了标识 {sid}", "给每条语句使用不同的 `Sid`"),
        AlwaysDenied(action) => {
            words!("{action} 在此处被允许，却总是被拒绝，而 `Deny` 优先", "删除它，或缩小 `Deny` 的范围")
        }
        Contradiction { key, operators } => match &operators[..] {
            [only] => words!("{key} 的任何值都无法满足 {only}，这条语句永远不会生效", "修正条件值"),
            all => {
                let all = series(&all.iter().map(ToString::to_string).collect::<Vec<_>>(), "和");
                words!(
                    "{key} 的任何值都无法同时满足 {all}，这条语句永远不会生效",
                    "修正条件值；如果满足其一即可，请拆成多条语句"
                )
            }
        },
        ActionNotInSchema { action, service, is_pattern, meant } => {
            let what = if *is_pattern { "能匹配 " } else { "名为 " };
            words!(
                "{service} 的授权概要中没有{what}{action} 的授权项",
                write(meant, "对照该服务的授权项核对名称，并确认授权概要文件是最新的")
            )
        }
        LikelyTypo { action, meant } => words!(
            "{action} 很可能是拼错的授权项",
            "如果要写的是 {meant}，请改正；未知的授权项不会允许或拒绝任何操作"
        ),
        ForeignService { name, service, counterpart } => words!(
            "{name} 不会匹配任何内容，因为 {service} 是其他云的服务",
            "华为云对应的服务是 `{counterpart}`；名称的其余部分也不同，请查阅该服务的文档"
        ),
        UrnAsService(resource) => words!(
            "{resource} 的服务名是 `urn`，不会匹配任何资源",
            "这是资源自己的 URN；在策略中请写成 `服务:区域:账号:类型:路径`，如 `functiongraph:*:*:function:default/NAME`"
        ),
        NotAnObsAction { action, meant } => words!(
            "{action} 不是已知的 OBS 授权项",
            write(meant, "对照华为云的列表核对；未知的授权项不会允许或拒绝任何操作")
        ),
        SeveralInOne(written) => {
            words!("{written} 把多个值写在了一个字符串里，哪个都匹配不上", "每个值要单独加引号")
        }
        PrintedList(written) => words!(
            "{written} 是程序打印列表或对象的结果，不是其中的内容",
            "把各个值写成 JSON 列表；在 PowerShell 中，给 `ConvertTo-Json` 加上 `-Depth 10`"
        ),
        SurroundingSpace { meant } => words!("这处空白是字符串的一部分，不带它就无法匹配", "改为 {meant}"),
        TrustAction(action) => words!(
            "{action} 不应出现在信任策略中，据用户反馈会被服务端拒绝",
            "此处只保留 `sts:` 授权项，其余的写在委托的身份策略中"
        ),
        SeveralTagsUnderNull => words!(
            "只有这些标签全部缺失时，这条 Deny 才会生效",
            "如果每个标签都是必需的，请为每个标签单独写一条 Deny 语句"
        ),
        WildcardServiceInScp(action) => words!(
            "{action} 的服务名中有通配符，有用户反馈 SCP 不接受这种写法",
            "请逐个写出服务名，如 `ecs:*:delete*`"
        ),
        DenyIfExists { key, plain } => words!(
            "这条 `Deny` 还会拒绝所有没有 {key} 的请求，因为此时 `IfExists` 成立",
            "如果只想拒绝带有这些值的请求，改为 {plain}"
        ),
        NoFittingResource { action, fitting } => {
            let help = match fitting {
                Some(resource) => format!("添加 {resource} 这样的资源，或把授权项移到另一条语句"),
                None => "它没有资源类型：把它移到 `\"Resource\": [\"*\"]` 的语句中".into(),
            };
            words!("{action} 不适用于这条语句中的任何资源", help)
        }
        RedundantAction(Covered { item, by }) | RedundantResource(Covered { item, by }) => {
            let what = by.as_ref().map_or("重复列出".into(), |wider| format!("已包含在 {wider} 中"));
            words!("{item} {what}", "删除它；如果是另一项的范围过大，则缩小那一项")
        }
        RedundantStatement => words!(
            "这条语句不起作用：另一条语句已经涵盖了它",
            "删除它；如果需要它的限制生效，则缩小另一条语句"
        ),
        DuplicateValue(value) => words!("{value} 重复列出", "删除它，或改为原本要写的值"),
        EmptyCondition => words!("`Condition` 为空，没有任何限制作用", "添加条件，或删除它"),
        NoKeys { operator } => words!("{operator} 下没有条件键，没有任何限制作用", "添加条件键，或删除它"),
    }
}

pub(super) fn value_type(value_type: ValueType) -> &'static str {
    match value_type {
        ValueType::String => "字符串",
        ValueType::Number => "数字",
        ValueType::Date => "日期",
        ValueType::Boolean => "布尔值",
        ValueType::IpAddress => " IP 地址",
    }
}

fn operators(value_type: ValueType, examples: Examples) -> &'static str {
    match value_type {
        ValueType::String => "`StringEquals` 或其他 `String` 运算符",
        ValueType::Number if examples.is_bucket() => "`NumericLessThan` 或其他 `Numeric` 运算符",
        ValueType::Number => "`NumberLessThan` 或其他 `Number` 运算符",
        ValueType::Date => "`DateLessThan` 或其他 `Date` 运算符",
        ValueType::Boolean => "`Bool`",
        ValueType::IpAddress => "`IpAddress` 或 `NotIpAddress`",
    }
}

fn format_name(format: Format) -> &'static str {
    match format {
        Format::Obs => "OBS",
        Format::S3 => "S3",
    }
}

fn variable_fault(fault: VariableFault) -> (&'static str, &'static str) {
    match fault {
        VariableFault::EmptyName => ("中没有条件键", "在其中写上条件键，如 `${g:UserName}`"),
        VariableFault::SpaceInName => ("的条件键中有空格", "删除空格；默认值要写在逗号后面"),
        VariableFault::NotAKey => {
            ("引用的不是条件键", "写上条件键，如 `${g:UserName}`；如果是模板遗留的，请填入具体的值")
        }
        VariableFault::UnquotedDefault => ("的默认值没有加单引号", "正确的写法如 `${g:UserName, 'guest'}`"),
        VariableFault::UnbalancedQuotes => {
            ("的单引号不成对", "正确的写法如 `${g:UserName, 'guest'}`，其中的单引号写成 `''`")
        }
        VariableFault::Unclosed => ("缺少结尾的 `}`", "补上它；美元符号本身写成 `${$}`"),
    }
}
