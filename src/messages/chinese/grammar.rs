use super::characters::{self, describe};
use crate::diagnostic::{Expected, Found, Grammar, Remedy, Repeated, Size, UrnPart};
use crate::messages::examples::principal_forms;
use crate::messages::{Examples, Words, with_commas, words, write_or};
use crate::text::Quoted;
use crate::vocabulary::{BaseOperator, Dialect, Element, Kind, Language, Owner, Principals, SizeUnit};

pub(super) fn words(problem: &Grammar, examples: Examples) -> Words {
    use Grammar::*;
    let Examples { kind, language } = examples;
    let [action_form, resource_form, key_form, principal_form] = forms(examples);
    let like = |expected| format!("正确的写法如 {}", examples.of(expected).join(" 或 "));
    let version = language.version();
    let policy = noun(kind);
    let write = |meant: &Option<Quoted>, rule: &str| write_or("改为", meant.as_ref(), rule);
    const WRAP: &str = "用 `[` 和 `]` 把语句括起来";
    match problem {
        Duplicate { key, holds } => words!("{key} 在这个对象中出现了两次", repeated(*holds)),
        UnknownElement { key, owner, remedy } => {
            let place = noun_of(*owner);
            words!("{key} 不是{place}的元素", unknown_element(*remedy, *owner, examples))
        }
        Missing { owner, element } => {
            let owner = noun_of(*owner);
            let member = examples.member(*element).join(" 或 ");
            words!("{owner}缺少 `{element}`", "添加 {member}")
        }
        BothForms(element) => {
            words!("一条语句不能同时有 `{element}` 和 `Not{element}`", "只保留其中一个，或拆成两条语句")
        }
        Unsupported(element) => {
            let help = match kind.rules().principals {
                _ if *element == Element::Depends => {
                    "删除它，并另外授予这些角色；只有 1.0 版系统角色才有 `Depends`"
                }
                _ if kind == Kind::Classic => "删除它；如果这是桶策略，则应删除 `Version`",
                Principals::Everyone => "改为 `\"Principal\": \"*\"`，再用 `Condition` 缩小范围",
                _ => "删除它，或按策略的实际类型检查：`trust` 或 `resource`",
            };
            words!("{policy}中不能有 `{element}`", help)
        }
        WrongType { expected, found } => {
            let rule = type_rule(*expected);
            let actual = json_type(*found);
            let help = match found {
                Found::JsonInString => "这是写在字符串里的 JSON：去掉外层的引号和反斜杠".into(),
                _ => like(*expected),
            };
            words!("{rule}，不能是{actual}", help)
        }
        VersionIsNumber => words!("`Version` 必须是字符串，不能是数字", "改为 `\"{version}\"`"),
        UnknownVersion(written) => {
            words!("`Version` 必须是 `\"{version}\"`，不能是 {written}", "改为 `\"{version}\"`")
        }
        OtherDialect(dialect, renamed) => {
            other_dialect(*dialect, examples).with_renamed("；已知的 5.0 版名称：", renamed)
        }
        InvalidEffect { written, meant } => {
            let meant = meant.map(|effect| format!("`\"{}\"`", effect.name()));
            words!(
                "`Effect` 必须是 `Allow` 或 `Deny`，不能是 {written}",
                write_or("改为", meant, "改为 `\"Allow\"` 或 `\"Deny\"`")
            )
        }
        ActionCharacter { culprit, is_list, meant } => {
            let name = characters::culprit(culprit);
            let rule = match is_list {
                true => "每个授权项要单独加引号",
                false if examples.is_bucket() => action_form,
                false => "授权项只能包含字母、数字、`_ - . * ?` 和两个冒号",
            };
            words!("授权项中不能有{name}", write(meant, rule))
        }
        EmptyAction => words!("授权项为空", action_form),
        ActionWithoutColons { written, meant } => {
            words!("{written} 中没有冒号，而授权项应由三段组成", write(meant, action_form))
        }
        TwoPartAction { written, meant, form } => {
            let rule = write_or("补上缺少的一段，如", form.as_ref(), action_form);
            words!("{written} 只有两段，而授权项应由三段组成", write(meant, &rule))
        }
        NoService => words!("授权项的第一个冒号前缺少服务名", action_form),
        NoOperation => words!("授权项的最后一个冒号后缺少操作名", action_form),
        ExtraActionPart => words!("授权项超过了三段", action_form),
        LongAction(most) => words!("授权项超过了 1.1 版允许的 {most} 个字符", action_form),
        SpaceInResource { meant } => words!("1.1 版的资源中不能有空格", write(meant, "用 `*` 代替空格")),
        AgencyOutsideUri => {
            words!("委托的路径不能直接写在资源列表中", r#"改为 `"Resource": {{"uri": [...]}}`"#)
        }
        NotAnAgency(written) => {
            words!("{written} 不是委托，而 `uri` 只能指定委托", "写成 `/iam/agencies/` 加上委托 ID")
        }
        BucketCharacter { culprit, meant } => {
            let name = characters::culprit(culprit);
            words!("桶名中不能有{name}", write(meant, "桶名只能包含小写字母、数字、`-` 和 `.`"))
        }
        NotABucket { written, meant } => {
            words!("{written} 不是桶策略中桶或对象的写法", write(meant, resource_form))
        }
        NotABucketPrincipal { written, principal_type, meant } => {
            let name = principal_type.name();
            let forms = series(&principal_forms(*principal_type), "或");
            words!("{written} 不是 `{name}` 下主体的合法写法", write(meant, &format!("写成 {forms}")))
        }
        UndocumentedElement(element) => {
            let help = match element {
                Element::Sid => "删除它；它只是一个标识",
                _ => "尽量改用不带 `Not` 的元素直接列出，或先在云上验证这个策略",
            };
            words!("`{element}` 可能被拒绝：文档没有提到{policy}可以在此处使用它", help)
        }
        EmptyResource => words!("资源为空", resource_form),
        Arn => words!("这是 AWS 的 ARN，而华为云用 URN 表示资源", resource_form),
        ResourceCharacter { culprit, meant } => {
            let name = characters::culprit(culprit);
            words!("资源的这一段中不能有{name}", write(meant, resource_form))
        }
        EmptyUrnPart(part) => {
            let part = match part {
                UrnPart::Service => "服务名",
                UrnPart::Region => "区域",
                UrnPart::Type => "资源类型",
                UrnPart::Path => "名称或路径",
            };
            words!(
                "资源缺少{part}",
                "写上{part}，或用 `*` 表示任意；格式为 `服务名:区域:账号ID:资源类型:资源路径`"
            )
        }
        UrnPartCount { written, count } => {
            words!("{written} 有 {count} 段，而资源应由五段组成", resource_form)
        }
        KeyForOperator { key, example } => {
            words!("{key} 是条件键，但此处应为运算符", "把它放在运算符下面，如 {example}")
        }
        ElementForOperator(element) => {
            words!("`{element}` 不是条件运算符", "把它从 `Condition` 中移出，放到语句里")
        }
        UnknownOperator { written, meant } => {
            let [matches, less] = [BaseOperator::StringMatch, BaseOperator::NumberLessThan]
                .map(|operator| examples.operator(operator));
            let rule = format!("使用 `StringEquals`、`{matches}`、`{less}`、`Bool`、`IpAddress` 等运算符");
            match language {
                Language::V5 => words!("{written} 不是条件运算符", write(meant, &rule)),
                _ => words!("{policy}中没有 {written} 这个条件运算符", write(meant, &rule)),
            }
        }
        OperatorForKey(written) => {
            words!("{written} 写在了运算符下面，而此处应为条件键", "在它前面用 `}}` 闭合上一个运算符")
        }
        KeyCharacter { culprit, meant } => {
            let name = characters::culprit(culprit);
            words!("条件键中不能有{name}", write(meant, key_form))
        }
        EmptyKey => words!("条件键为空", key_form),
        KeyWithoutPrefix { written, meant } => words!("条件键 {written} 缺少前缀", write(meant, key_form)),
        EmptyKeyPrefix => words!("条件键的冒号前缺少前缀", key_form),
        EmptyKeyName => words!("条件键的冒号后缺少名称", key_form),
        NotEveryone => words!("资源控制策略和终端节点策略的主体只能是 `\"*\"`", like(Expected::Everyone)),
        UntypedPrincipal => {
            let types = if examples.is_bucket() {
                "`ID`、`Federated` 或 `Service`"
            } else {
                "`IAM`、`Service` 或 `Federated`"
            };
            words!("主体必须写在它的类型下面：{types}", like(Expected::Principal))
        }
        NoPrincipals => words!("没有指定任何主体", like(Expected::Principal)),
        UnknownPrincipalType { written, meant } => {
            let accounts = if examples.is_bucket() { "ID" } else { "IAM" };
            let rule = &format!("账号用 `{accounts}`，云服务用 `Service`，身份提供商用 `Federated`");
            let meant = meant.map(|meant| format!("`{}`", meant.name()));
            words!("{written} 不是主体类型", write_or("改为", meant, rule))
        }
        NotAService(written) => words!(
            "{written} 不是服务主体",
            "写成 `service.` 加上 1 到 56 个字母、数字或连字符，如 `service.OBS`"
        ),
        EmptyPrincipal => words!("主体为空", principal_form),
        SpaceInPrincipal(space) => {
            let name = describe(*space);
            words!("主体中不能有{name}", principal_form)
        }
        LoneValue { key, is_unconfirmed: true, .. } => {
            words!("文档中 {key} 总是写成列表，即使只有一项", WRAP)
        }
        LoneValue { key, meant, .. } => words!("{key} 必须写成列表，即使只有一项", write(meant, WRAP)),
        UnquotedValue { written, meant, is_unconfirmed: true } => {
            words!("文档中的条件值都是字符串，{written} 可能被拒绝", "改为 {meant}")
        }
        UnquotedValue { written, meant, .. } => {
            words!("条件值必须是字符串，{written} 需要加引号", "改为 {meant}")
        }
        NoStatements => {
            let example = &examples.of(Expected::Statements)[0];
            words!("策略中没有语句", "添加一条，如 {example}")
        }
        TooLarge(size) => {
            let (policy, unit, [most, written, compact]) = figures(size);
            let further = match size.kind {
                Kind::Bucket => "用通配符缩短列表；一个桶只能有一个桶策略",
                Kind::Trust | Kind::Session => "用通配符缩短列表",
                _ => "用 `hwpolicy shrink --split` 拆分成多个策略，或用通配符缩短列表",
            };
            let help = size.shrunk.map_or(further.into(), |shrunk| {
                let [saved, left] = [size.compact - shrunk, shrunk].map(with_commas);
                let rest =
                    if shrunk <= size.most { "不再超限".into() } else { format!("还需{further}") };
                format!("`hwpolicy shrink` 可以减少 {saved} {unit}，剩下 {left}，{rest}")
            });
            words!("去掉空白后仍有 {compact} {unit}（原文 {written}），而{policy}的上限是 {most}", help)
        }
        TooLargeAsWritten(size) => {
            let (policy, unit, [most, written, compact]) = figures(size);
            words!(
                "原文有 {written} {unit}（去掉空白后 {compact}），而{policy}的上限是 {most}",
                "空白可能也计入大小，请去掉后再提交：`hwpolicy fmt --minify`"
            )
        }
        LargerThanOnceDocumented(size) => {
            let (policy, unit, [most, _, compact]) = figures(size);
            words!(
                "去掉空白后有 {compact} {unit}，而华为云 API 文档中{policy}的上限只有 {most}",
                "如果被服务端拒绝，请缩短它；最新的 SDK 允许更长"
            )
        }
        NotResource => words!(
            "`NotResource` 可能被拒绝：华为云的 API 参考中有它，策略语法中却没有",
            "尽量改用 `Resource` 列出资源，或先在云上验证这个策略"
        ),
        EmptyList { key } => words!("{key} 的列表为空", "华为云的语法要求至少有一项，请补上"),
    }
}

fn noun(kind: Kind) -> &'static str {
    match kind {
        Kind::Identity => "身份策略",
        Kind::Trust => "信任策略",
        Kind::Resource => "资源控制策略或终端节点策略",
        Kind::Scp => "服务控制策略",
        Kind::Session => "会话策略",
        Kind::Classic => "旧版（1.1）策略",
        Kind::Bucket => "桶策略",
    }
}

fn figures(size: &Size) -> (&'static str, &'static str, [String; 3]) {
    let unit = match size.unit {
        SizeUnit::Bytes => "字节",
        SizeUnit::Characters => "个字符",
    };
    (noun(size.kind), unit, [size.most, size.written, size.compact].map(with_commas))
}

fn repeated(holds: Repeated) -> &'static str {
    match holds {
        Repeated::OneValue => "只保留一个；JSON 解析器会悄悄丢弃另一个",
        Repeated::Condition => "把所有运算符放进同一个 `Condition`；JSON 解析器会悄悄丢弃另一个",
        Repeated::Operator => "把两处的条件键放在同一个运算符下；JSON 解析器会悄悄丢弃另一块",
        Repeated::Values => "只保留一个，两处的值都需要就合并；JSON 解析器会悄悄丢弃另一个",
    }
}

fn unknown_element(remedy: Remedy, owner: Owner, examples: Examples) -> String {
    match remedy {
        Remedy::Rename(meant) => format!("改为 `{meant}`"),
        Remedy::MergeWith(meant) => format!("把它合并到已有的 `{meant}` 中"),
        Remedy::MoveToStatement => "把它移到语句中：`\"Statement\": [{...}]`".into(),
        Remedy::MoveToPolicy => "把它移到策略的最外层".into(),
        Remedy::MoveToCondition => "把它移到语句的 `\"Condition\": {...}` 中".into(),
        Remedy::Delete => {
            format!("删除它；{}的元素有 {}", noun_of(owner), series(&examples.elements(owner), "和"))
        }
    }
}

fn type_rule(expected: Expected) -> &'static str {
    match expected {
        Expected::Policy => "策略必须是对象",
        Expected::Statements => "`Statement` 必须是语句的列表",
        Expected::Statement => "语句必须是对象",
        Expected::Sid => "`Sid` 必须是字符串",
        Expected::Effect => "`Effect` 必须是字符串",
        Expected::Actions => "授权项必须写成字符串列表",
        Expected::Action => "每个授权项必须是字符串",
        Expected::Resources => "资源必须写成字符串列表",
        Expected::Resource => "每个资源必须是字符串",
        Expected::Principal => "主体必须是对象",
        Expected::Everyone => "资源控制策略和终端节点策略的主体必须是字符串",
        Expected::PrincipalNames => "同一类型的主体必须写成字符串列表",
        Expected::PrincipalName => "每个主体必须是字符串",
        Expected::Version => "`Version` 必须是字符串",
        Expected::Name => "名称必须是字符串",
        Expected::Depends => "`Depends` 必须是对象的列表",
        Expected::Dependency => "依赖项必须是对象",
        Expected::Agencies => "`uri` 必须是字符串列表",
        Expected::Agency => "每个委托必须是字符串",
        Expected::Condition => "`Condition` 必须是由运算符组成的对象",
        Expected::Tests => "运算符的值必须是由条件键组成的对象",
        Expected::ConditionValue(_) => "条件值必须是字符串",
    }
}

fn json_type(found: Found) -> &'static str {
    match found {
        Found::Object => "对象",
        Found::List => "列表",
        Found::Number => "数字",
        Found::Boolean => "布尔值",
        Found::Null => " `null`",
        Found::String | Found::JsonInString => "字符串",
    }
}

fn other_dialect(dialect: Dialect, wanted: Examples) -> Words {
    const V5: &str = "新版（5.0）策略";
    let name = match dialect {
        Dialect::Own(Language::V5) => V5,
        Dialect::Own(Language::Classic) => noun(Kind::Classic),
        Dialect::Own(Language::Role) => "系统角色（1.0）",
        Dialect::Own(Language::Bucket) => " OBS 桶策略",
        Dialect::Aws => " AWS 或 S3 风格的策略",
        Dialect::Alibaba => "阿里云的策略",
        Dialect::Tencent => "腾讯云的策略",
        Dialect::Volcengine => "火山引擎的策略",
        Dialect::OtherCloud => "其他云的策略",
        Dialect::Topic => " SMN 主题策略",
    };
    let expected = if wanted.language == Language::V5 { V5 } else { noun(wanted.kind) };
    let policy = &wanted.of(Expected::Policy)[0];
    let help = match dialect {
        Dialect::Own(own) => format!(
            "把它用在接受 `{}` 类型的地方，或改写成 {policy}；两者的授权项不同，只改 `Version` 是不够的",
            own.kind()
        ),
        Dialect::Aws => format!(
            "用华为云的授权项和资源改写成 {policy}；如果是 S3 格式的 OBS 桶策略，请加上 `--kind bucket`"
        ),
        Dialect::Topic => "它有自己的语法，请在 SMN 中检查".into(),
        _ => format!("用华为云的授权项和资源改写成 {policy}"),
    };
    words!("这是{name}，不是{expected}", help)
}

/// How an action, a resource, a condition key and a principal are written.
fn forms(examples: Examples) -> [&'static str; 4] {
    if examples.is_bucket() {
        [
            "写成 `GetObject` 这样的授权项，或 `*`",
            "桶写成 `桶名`，对象写成 `桶名/对象名`，如 `logs/*`",
            "写成 `SourceIp` 这样的条件键",
            "在 `Service` 下写 `obs`，或在 `CanonicalUser` 下写账号 ID",
        ]
    } else {
        [
            "写成 `服务名:资源类型:操作`，如 `ecs:servers:list`，或 `*`",
            "写成 `服务名:区域:账号ID:资源类型:资源路径`，如 `obs:*:*:bucket:logs`，或 `*`",
            "全局条件键写成 `g:名称`，服务级条件键写成 `服务名:名称`，如 `g:UserName`",
            "在 `IAM` 下写账号 ID，或在 `Federated` 下写身份提供商的 URN",
        ]
    }
}

fn noun_of(owner: Owner) -> &'static str {
    match owner {
        Owner::Policy => "策略",
        Owner::Statement => "语句",
        Owner::Dependency => "依赖项",
        Owner::Agencies => "资源对象",
    }
}

/// "a、b 和 c"
pub(super) fn series(items: &[impl AsRef<str>], last_joint: &str) -> String {
    crate::messages::series(items, "、", last_joint)
}
