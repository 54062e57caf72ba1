//! What `export` says.

use std::fmt::Display;

use hwpolicy::Lang;

use crate::output::lang::current;
use crate::output::say::say;
use crate::output::words::phrases;

phrases! {
    no_keys() => "no keys are given; set `HW_ACCESS_KEY` and `HW_SECRET_KEY`, and for temporary keys `HW_SECURITY_TOKEN`",
        "没有提供密钥；请设置 `HW_ACCESS_KEY` 和 `HW_SECRET_KEY`，临时密钥还需要 `HW_SECURITY_TOKEN`";
    wrong_key() => "the service does not accept the keys; check `HW_ACCESS_KEY`, `HW_SECRET_KEY` and `HW_SECURITY_TOKEN`, and that their user is enabled",
        "服务不接受这些密钥；请检查 `HW_ACCESS_KEY`、`HW_SECRET_KEY` 和 `HW_SECURITY_TOKEN`，并确认其用户已启用";
    wrong_clock() => "this computer's clock is more than 15 minutes off; correct the time and try again",
        "本机时钟的偏差超过 15 分钟；请校准时间后重试";
    other_account(id) => "the keys belong to the account {id}, and `HW_DOMAIN_ID` names another; correct one of them",
        "密钥属于账号 {id}，与 `HW_DOMAIN_ID` 不一致；请修正其中之一";
    bad_endpoint() => "`--endpoint` takes an address such as `https://host`, without a path; plain HTTP is accepted only for loopback",
        "`--endpoint` 应为 `https://host` 这样不带路径的地址；只有回环地址可以使用 HTTP";
    bad_region() => "`HW_REGION_NAME` is not the name of a region; write one such as `cn-north-4`",
        "`HW_REGION_NAME` 不是区域的名称；请写成 `cn-north-4` 这样的名称";
    not_replaceable(folder) => "{folder} holds something other than an export, so it is not replaced; name a new or empty folder",
        "{folder} 中有导出以外的内容，因此不会被替换；请指定新的或空的目录";
    cannot_save(folder, error) => "cannot write {folder}: {error}", "无法写入 {folder}：{error}";
    refused(action) => "refused; grant `{action}`, as `hwpolicy export --print-policy` shows",
        "被拒绝；请授予 `{action}`，参见 `hwpolicy export --print-policy`";
    failed(cause) => "failed ({cause}); check the network and `HW_REGION_NAME`, and try again",
        "失败（{cause}）；请检查网络和 `HW_REGION_NAME` 后重试";
    no_account(problem) => "cannot find the account of these keys: {problem}", "无法确定这些密钥所属的账号：{problem}";
    missing_part(part, count, problem) => "{part} ({count}): {problem}", "{part}（{count}）：{problem}";
    nothing_read() => "nothing could be read, so nothing was written", "没有读到任何内容，因此没有写入";
    scps_unavailable() => "only the organization's management account may read its SCPs, so answers will not apply them",
        "只有组织的管理账号可以读取 SCP，因此后续的回答不会应用它们";
    requests() => "requests", "个请求";
    exported(account, folder) => "Exported the account {account} to {folder}", "已把账号 {account} 导出到 {folder}";
    exported_in_part(account, folder) => "Exported a part of the account {account} to {folder}; what is missing will be unknown",
        "已把账号 {account} 的一部分导出到 {folder}；缺少的部分将被视为未知";
    two_policies() => "create the first policy as a classic one for global services, and the second as an identity policy",
        "请把第一个策略创建为全局服务的自定义策略，把第二个创建为身份策略";
}
