// The page's own words. Those about a policy are the library's.

const WORDS = {
  tagline: ["Huawei Cloud policies, checked in this page. Nothing is sent anywhere.", "在本页面中检查华为云策略，不会发送任何内容。"],
  otherLanguage: ["中文", "English"],
  theme: ["Light or dark", "浅色或深色"],
  check: ["Findings", "检查结果"],
  ask: ["Is this allowed?", "是否允许？"],
  review: ["What does this change grant?", "这项变更授予了什么？"],
  policy: ["Policy", "策略"],
  before: ["Before", "变更前"],
  after: ["After", "变更后"],
  examples: ["Examples…", "示例…"],
  fixAll: ["Fix all", "全部修复"],
  format: ["Format", "格式化"],
  fix: ["Fix", "修复"],
  guess: ["Apply this guess", "应用这项推测"],
  clean: ["No findings", "没有发现问题"],
  cleanInPart: ["No findings in what could be read", "已读取的部分没有发现问题"],
  empty: ["No policy yet. Paste one, or a Terraform file that holds one.", "还没有策略。请粘贴一个策略，或包含策略的 Terraform 文件。"],
  count: ["Findings: {}", "发现 {} 个问题"],
  more: ["There are more. Mend these first.", "还有更多问题，请先修正这些。"],
  inPart: ["`{}` was not read whole", "`{}` 未能完整读取"],
  error: ["error", "错误"],
  "security-warning": ["security", "安全警告"],
  warning: ["warning", "警告"],
  suggestion: ["suggestion", "建议"],
  allPolicies: ["All of them together", "全部策略"],
  action: ["Action", "授权项"],
  resource: ["Resource", "资源"],
  principal: ["Principal, for a bucket or trust policy", "主体（用于桶策略或信任策略）"],
  context: ["Condition keys, one KEY=VALUE a line", "条件键，每行一个 KEY=VALUE"],
  any: ["Any request that fits, with wildcards and whatever is left out", "任何符合的请求：可用通配符，省略的部分可取任意值"],
  noAction: ["Write an action to ask about.", "请填写要询问的授权项。"],
  allow: ["Allowed", "允许"],
  "explicit-deny": ["Denied by a Deny", "被 Deny 语句拒绝"],
  "implicit-deny": ["Denied: no Allow applies", "拒绝：没有适用的 Allow"],
  never: ["Never allowed", "任何情况下都不允许"],
  unknown: ["Unknown", "无法确定"],
  refused: ["This cannot be answered yet", "暂时无法回答"],
  deciding: ["The deciding statement is lit.", "起决定作用的语句已高亮。"],
  nearest: ["The nearest Allow is lit.", "最接近的 Allow 已高亮。"],
  lacksKey: ["The request has no `{}`, and that counted.", "请求中没有 `{}`，这影响了结果。"],
  lacksResource: ["The request has no resource, and that counted.", "请求没有指定资源，这影响了结果。"],
  meant: ["The action may be a slip for `{}`.", "授权项可能是 `{}` 的笔误。"],
  example: ["For example `{}`", "例如 `{}`"],
  yes: ["This change grants more", "这项变更扩大了权限"],
  no: ["This change grants nothing more", "这项变更没有扩大权限"],
  allBut: ["everything but {}", "除 {} 以外的所有操作"],
  lifted: ["a limit is lifted: {}", "限制被放宽：{}"],
  lost: ["Taken away: {}", "收回：{}"],
  failed: ["The checker failed, so what is shown may be out of date: {}", "检查器出错，显示的内容可能已过时：{}"],
  mistakes: ["Mistakes to mend", "有错误的策略"],
  identity: ["Version 5.0", "5.0 版策略"],
  classic: ["Version 1.1", "1.1 版策略"],
  bucket: ["Bucket policy", "桶策略"],
  terraform: ["Terraform", "Terraform"],
} as const;

export type Word = keyof typeof WORDS;
type Language = "en" | "zh";

let current: Language = /^zh\b/i.test(navigator.language) ? "zh" : "en";

export const language = (): Language => current;

export function switchLanguage(): void {
  current = current === "zh" ? "en" : "zh";
}

export function say(word: Word, filling: string | number = ""): string {
  return WORDS[word][current === "zh" ? 1 : 0].replace("{}", () => String(filling));
}
