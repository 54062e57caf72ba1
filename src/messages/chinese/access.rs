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
        Refused::ActionPattern(it) => {
            format!("{it} 含有通配符，而一个请求只有一个授权项；请写出具体名称，或用 `compare` 一次判断多个")
        }
        Refused::NotAnAction(it) => {
            format!("{it} 不是授权项；请写成 `服务名:资源类型:操作`，如 `ecs:servers:list`")
        }
        Refused::NotABucketAction(it) => format!("{it} 不是桶的授权项；请写成 `GetObject` 这样的名称"),
        Refused::NotAUrn(it) => {
            format!("{it} 不是资源；请写成 `服务名:区域:账号ID:资源类型:资源路径`，或不写")
        }
        Refused::NotABucket(it) => format!("{it} 不是桶或对象；请写成 `桶名` 或 `桶名/对象名`"),
        Refused::NotACaller(it) => format!("{it} 不是主体；请写账号 ID、URN、`service.NAME` 或 `anonymous`"),
        Refused::NotABucketCaller(it) => {
            format!("{it} 不是主体；请写 `domain/ACCOUNT:user/NAME`、`domain/ACCOUNT:root` 或 `anonymous`")
        }
        Refused::NotAKey(it) => format!("{it} 不是条件键；请按策略中的写法书写，如 `g:SourceIp`"),
    }
}
