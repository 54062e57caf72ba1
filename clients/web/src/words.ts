// The page's own words. Those about a policy are the library's.

import { recall, remember } from "./memory";

const WORDS = {
  tagline: ["Huawei Cloud policies, checked in this page. Nothing is sent anywhere.", "在本页面中检查华为云策略，不会发送任何内容。"],
  otherLanguage: ["中文", "English"],
  theme: ["Light or dark", "浅色或深色"],
  check: ["Findings", "检查结果"],
  ask: ["Is this allowed?", "是否允许？"],
  review: ["What does this change grant?", "这项变更授予了什么？"],
  who: ["Who can…?", "谁可以…？"],
  whoAction: ["Action; leave it empty to list every principal", "授权项；留空则列出所有主体"],
  whoAdmin: ["List who controls IAM, or can come to control it", "列出掌控 IAM 或可以逐步掌控它的主体"],
  nobody: ["No principal was found. Paste Terraform that declares users, groups or agencies.", "没有找到主体。请粘贴声明了用户、用户组或委托的 Terraform。"],
  through: ["through {}", "来自 {}"],
  perhaps: ["may be able to", "可能可以"],
  inferred: ["(inferred)", "（推断）"],
  allowedFor: ["Allowed for {}", "以下主体被允许：{}"],
  gets: ["→ {}", "获得 {}"],
  partOf: ["part of {}", "{} 的一部分"],
  lineBefore: ["Before, line {}", "变更前，第 {} 行"],
  lineAfter: ["After, line {}", "变更后，第 {} 行"],
  pasteBefore: ["Paste the old version under Before.", "请在“变更前”中粘贴旧版本。"],
  pasteAfter: ["Paste the new version under After.", "请在“变更后”中粘贴新版本。"],
  fixFirst: ["Fix these errors to get an answer.", "请先修正这些错误，才能得到结果。"],
  notAPair: ["`{}` is not a condition. Write `KEY=VALUE`, with an English equals sign.", "`{}` 不是条件。请写成 `KEY=VALUE`，并使用英文等号。"],
  fullAccess: ["This policy only limits, so it is evaluated as if full access were also granted.", "这个策略只起限制作用，因此判定时假定同时授予了全部权限。"],
  addsUp: ["The policies were combined as if one principal held them all, so a Deny of one can hide an Allow of another.", "这些策略被合并计算，相当于由同一个主体拥有，因此一个策略的 Deny 可能掩盖另一个策略的 Allow。"],
  undecided: ["The statements that may apply are highlighted.", "可能适用的语句已高亮。"],
  checking: ["Checking…", "正在检查…"],
  copy: ["Copy", "复制"],
  copied: ["Copied to the clipboard.", "已复制到剪贴板。"],
  notCopied: ["The browser did not allow copying. Select the text and copy it yourself.", "浏览器不允许复制，请选中文本后自行复制。"],
  kind: ["Kind of policy", "策略类型"],
  anyKind: ["Detect the kind", "自动判断类型"],
  chooseKind: ["the kind `{}` above the editor", "编辑器上方的类型 `{}`"],
  removeSpaces: ["remove spaces and line breaks", "删除空格和换行"],
  giveDefaults: ["give each variable the value that you deploy as its default, or use the command, which reads variable files and plans", "请把部署时的取值写成各变量的默认值，或改用命令行工具，它可以读取变量文件和执行计划"],
  askAboutAll: ["select “Any request that fits” to ask about every principal", "勾选“任何符合的请求”即可查询所有主体"],
  pasteAPolicy: ["paste a policy, or a Terraform file that holds one", "请粘贴一个策略，或包含策略的 Terraform 文件"],
  unreadPolicy: ["The text has a policy that is skipped or belongs to another cloud, and that could hide a Deny. Remove it, or choose one policy below.", "文本中有被跳过或属于其他云的策略，其中可能含有 Deny。请删除它，或在下方选择一个策略。"],
  pickOne: ["Choose one policy below.", "请在下方选择一个策略。"],
  ignoresPrincipal: ["The principal has no effect, since these policies name none.", "这些策略没有指定主体，因此主体不起作用。"],
  cannotFormat: ["Only a JSON policy without syntax errors or repeated keys can be formatted.", "只有没有语法错误和重复键的 JSON 策略才能格式化。"],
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
  more: ["There are more. Fix these first.", "还有更多问题，请先修正这些。"],
  inPart: ["`{}` was not read completely", "`{}` 未能完整读取"],
  error: ["error", "错误"],
  "security-warning": ["security", "安全警告"],
  warning: ["warning", "警告"],
  suggestion: ["suggestion", "建议"],
  allPolicies: ["All of them together", "全部策略"],
  action: ["Action", "授权项"],
  resource: ["Resource", "资源"],
  principal: ["Principal, for a bucket or trust policy", "主体（用于桶策略或信任策略）"],
  context: ["Condition keys, one KEY=VALUE per line", "条件键，每行一个 KEY=VALUE"],
  any: ["Any request that fits, with wildcards and whatever is left out", "任何符合的请求：可用通配符，省略的部分可取任意值"],
  noAction: ["Write an action to ask about.", "请填写要询问的授权项。"],
  allow: ["Allowed", "允许"],
  "explicit-deny": ["Denied by a Deny", "被 Deny 语句拒绝"],
  "implicit-deny": ["Denied: no Allow applies", "拒绝：没有适用的 Allow"],
  never: ["Never allowed", "任何情况下都不允许"],
  unknown: ["Unknown", "无法确定"],
  refused: ["This cannot be answered yet", "暂时无法回答"],
  deciding: ["The deciding statement is highlighted.", "起决定作用的语句已高亮。"],
  nearest: ["The nearest Allow is highlighted.", "最接近的 Allow 已高亮。"],
  lacksKey: ["The request has no `{}`, which affected the result.", "请求中没有 `{}`，这影响了结果。"],
  lacksResource: ["The request has no resource, which affected the result.", "请求没有指定资源，这影响了结果。"],
  meant: ["The action may be a typo of `{}`.", "授权项可能是 `{}` 的笔误。"],
  example: ["For example `{}`", "例如 `{}`"],
  yes: ["This change grants more", "这项变更扩大了权限"],
  no: ["This change grants nothing more", "这项变更没有扩大权限"],
  allBut: ["everything but {}", "除 {} 以外的所有操作"],
  lifted: ["a Deny of {} is lifted", "对 {} 的 Deny 被放宽"],
  limitIsGone: ["the limit is gone", "权限上限被取消"],
  heldBy: ["Held by {}", "拥有者：{}"],
  affects: ["Affects {}", "影响：{}"],
  lost: ["Taken away: {}", "收回：{}"],
  failed: ["The checker failed, so what is shown may be out of date: {}", "检查器出错，显示的内容可能已过时：{}"],
  mistakes: ["A policy with mistakes", "有错误的策略"],
  identity: ["Version 5.0", "5.0 版策略"],
  classic: ["Version 1.1", "1.1 版策略"],
  bucket: ["Bucket policy", "桶策略"],
  terraform: ["Terraform", "Terraform"],
} as const;

export type Word = keyof typeof WORDS;
type Language = "en" | "zh";

let current: Language = /^zh\b/i.test(recall("language") ?? navigator.language) ? "zh" : "en";

export const language = (): Language => current;

export function switchLanguage(): void {
  current = current === "zh" ? "en" : "zh";
  remember("language", current);
}

export function say(word: Word, filling: string | number = ""): string {
  return WORDS[word][current === "zh" ? 1 : 0].replace("{}", () => String(filling));
}
