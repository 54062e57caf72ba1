use crate::diagnostic::{Doubt, Refused};

pub(super) fn doubt(doubt: Doubt) -> &'static str {
    match doubt {
        Doubt::ForAllValuesOnMissingKey => "请求中没有该条件键时 `ForAllValues:` 是否成立，各资料说法不一",
        Doubt::QualifierWithIfExists => {
            "请求中没有该条件键时，多值限定词加 `IfExists` 是否成立，各资料说法不一"
        }
        Doubt::SeveralValues => "没有资料说明不带多值限定词的运算符如何处理多个值",
        Doubt::FailedVariableUnderNegation => "没有资料说明变量取不到值时否定形式是否成立",
        Doubt::S3StringLikeCase => "S3 格式中的 `StringLike` 是否区分大小写，各资料说法不一",
        Doubt::NullTestValue => "没有资料说明 `false` 是否会使 `IsNull` 等运算符的结果取反",
        Doubt::MappedAddress => "没有资料说明 IPv4 映射地址是否等同于对应的 IPv4 地址",
        Doubt::Holes => "结果取决于策略中无法确定的部分",
        Doubt::LeftOut => "实际的请求都带有时间和传输方式，而结果取决于其中未提供的一项",
        Doubt::Errors => "策略有错误或未能读取，含义无法确定",
        Doubt::Depends => "`Depends` 中的角色有变化，而它们授予的权限无法读取",
        Doubt::Target => "策略改为作用于另一个桶或目标",
        Doubt::Deferred => "执行计划推迟了这项变更，没有给出它的内容",
        Doubt::NoPolicy => "这个资源会影响访问权限，而这种影响无法比较",
        Doubt::RemoteModule => "有模块未被读取",
        Doubt::UnknownContents => "结果取决于一个内容未知的策略",
        Doubt::NotCompared => "有一处改动可能影响访问权限，但无法算出具体的影响",
        Doubt::Overridable => "如果变量的默认值被覆盖，这处改动会扩大权限",
        Doubt::Organization => "文件中看不出哪些 SCP 生效",
        Doubt::OutsideTheFiles => "账号中可能有文件里看不到的授权或限制",
        Doubt::Program => "会运行一个程序，而它的行为不在读取范围内",
        Doubt::UnreadFile => "有改动的文件可能影响访问权限，但未被读取",
        Doubt::UnresolvedLink => "执行计划没有说明这项关联连接的是哪些对象",
        Doubt::WorkBudget => "通配符之间重叠的情况太多，无法逐一尝试",
        Doubt::Variables => "有改动的语句中含有变量，而变量可以取任意值",
        Doubt::MixedTypes => "同一个条件键被当作多种类型比较，如字符串和数字",
        Doubt::Languages => "两边的策略语言或类型不同，针对的不是同一类请求",
        Doubt::UnknownUntilApply => "新策略要到 `terraform apply` 时才能确定",
    }
}

pub(super) fn refusal(reason: &Refused) -> String {
    match reason {
        Refused::HasErrors => "有错误的策略没有确定的含义；请先修正错误".into(),
        Refused::StandsAlone(kind) => {
            format!("`{kind}` 类型的策略只能单独判定；请只提供它一个，也不要加权限上限")
        }
        Refused::TooLong(most) => format!("请求中的一段文本最多 {most} 字节，这里超出了"),
        Refused::ActionPattern(written) => {
            format!(
                "{written} 含有通配符，而一个请求只有一个授权项；请写出具体名称，或用预期 `never` 询问多个授权项"
            )
        }
        Refused::NotAnAction(written) => {
            format!("{written} 不是授权项；请写成 `服务名:资源类型:操作`，如 `ecs:servers:list`")
        }
        Refused::NotABucketAction(written) => {
            format!("{written} 不是桶的授权项；请写成 `GetObject` 这样的名称")
        }
        Refused::NotAUrn(written) => {
            format!("{written} 不是资源；请写成 `服务名:区域:账号ID:资源类型:资源路径`，或不写")
        }
        Refused::NotABucket(written) => format!("{written} 不是桶或对象；请写成 `桶名` 或 `桶名/对象名`"),
        Refused::NotACaller(written) => {
            format!("{written} 不是主体；请写账号 ID、URN、`service.NAME` 或 `anonymous`")
        }
        Refused::NotABucketCaller(written) => {
            format!(
                "{written} 不是主体；请写 `domain/ACCOUNT:user/NAME`、`domain/ACCOUNT:root` 或 `anonymous`"
            )
        }
        Refused::NotAnAddress(written) => format!("{written} 不是 IP 地址；请写成 `192.0.2.1` 这样的形式"),
        Refused::NotABoolean(written) => format!("{written} 不是布尔值；请写成 `true` 或 `false`"),
        Refused::NotANumber(written) => format!("{written} 不是数字；请写成 `300` 这样的形式"),
        Refused::NotATime(written) => format!("{written} 不是时间；请写成 `2030-01-01T00:00:00Z` 这样的形式"),
        Refused::BareBucket { action, bucket } => {
            format!("{action} 作用于对象，而 {bucket} 是桶；请写出其中的对象，如 `BUCKET/KEY`")
        }
        Refused::NotAKey(written) => format!("{written} 不是条件键；请按策略中的写法书写，如 `g:SourceIp`"),
    }
}
