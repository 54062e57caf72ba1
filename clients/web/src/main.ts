// Joins the editors, the tabs and the engine.

import { malformedCondition, offer, question, showVerdict } from "./asking";
import { button, byId, element, fill } from "./dom";
import { editor, light, replaceText, textOf } from "./editor";
import { call, coalesced } from "./engine";
import { type Example, EXAMPLES } from "./examples";
import { list, underline } from "./findings";
import { recall, remember } from "./memory";
import { showInstruction, showReview } from "./reviewing";
import { showRoster, whoQuestion } from "./who";
import { language, say, switchLanguage, type Word } from "./words";

const TABS = ["check", "ask", "who", "review"] as const;
const KINDS = ["identity", "trust", "resource", "scp", "session", "classic", "bucket"];
/** A check that takes longer than this must not leave the previous findings on show. */
const STALE_MILLISECONDS = 100;
let tab: (typeof TABS)[number] = "check";

const refresh = coalesced(async (isStale) => {
  byId("notice").hidden = true;
  const text = textOf(main);
  const showWaiting = setTimeout(() => fill(byId("check"), element("p", "verdict empty", say("checking"))), STALE_MILLISECONDS);
  const report = await call("check", text, {}).finally(() => clearTimeout(showWaiting));
  if (isStale()) return;
  // An empty editor is not a mistake.
  if (!text.trim()) report.findings = [];
  underline(main, report);
  list(byId("check"), main, report);
  offer(report.policies);
  byId("failure").hidden = true;
  byId<HTMLButtonElement>("fix-all").disabled = !report.findings.some((it) => it.fix?.isSafe);
  if (tab === "ask") {
    const verdict = question().action ? (malformedCondition() ?? (await call("ask", text, question()))) : null;
    if (isStale()) return;
    showVerdict(verdict);
    light(main, verdict?.statements ?? []);
  } else if (tab === "who") {
    const roster = await call("who", text, whoQuestion());
    if (!isStale()) showRoster(roster, main);
  } else if (tab === "review") {
    const old = textOf(before);
    const [review, oldReport] = await Promise.all([call("review", text, { old }), call("check", old, {})]);
    if (isStale()) return;
    underline(before, oldReport);
    if (old.trim() && text.trim()) showReview(review, before, main);
    else showInstruction(say(old.trim() ? "pasteAfter" : "pasteBefore"));
  }
});
const main = editor(byId("editor"), "editor-label", refresh);
const before = editor(byId("before"), "before-label", refresh);

function showWords(): void {
  document.documentElement.lang = language() === "zh" ? "zh-CN" : "en";
  byId("editor-label").dataset.word = tab === "review" ? "after" : "policy";
  document.querySelectorAll<HTMLElement>("[data-word]").forEach((it) => fill(it, say(it.dataset.word as Word)));
  const examples = (Object.keys(EXAMPLES) as Example[]).map((name) => button("example", () => load(name), say(name)));
  fill(byId("example-list"), ...examples);
  const kind = byId<HTMLSelectElement>("kind");
  const chosen = kind.value;
  fill(kind, new Option(say("anyKind"), ""), ...KINDS.map((name) => new Option(name, name, false, name === chosen)));
  kind.ariaLabel = say("kind");
  byId("theme").ariaLabel = byId("theme").title = say("theme");
  refresh();
}

function showTab(chosen: typeof tab): void {
  tab = document.body.dataset.tab = chosen;
  for (const name of TABS) {
    byId(name).hidden = name !== tab;
    byId(`${name}-tab`).ariaPressed = String(name === tab);
  }
  if (tab === "review" && !textOf(before)) replaceText(before, textOf(main));
  light(main, []);
  showWords();
}

function load(name: Example): void {
  byId<HTMLInputElement>("action").value = EXAMPLES[name].action;
  byId<HTMLDetailsElement>("examples").open = false;
  replaceText(main, EXAMPLES[name].text);
}

/** Shows a message above the editor until the next edit. */
function notify(word: Word): void {
  fill(byId("notice"), say(word));
  byId("notice").hidden = false;
}

async function rewrite(task: "fix" | "format"): Promise<void> {
  const { doc } = main.state;
  const text = await call(task, doc.toString(), {});
  if (main.state.doc !== doc) return;
  if (text !== null) replaceText(main, text);
  else if (task === "format") notify("cannotFormat");
}

function copy(): void {
  navigator.clipboard.writeText(textOf(main)).then(
    () => notify("copied"),
    () => notify("notCopied"),
  );
}

TABS.forEach((name) => (byId(`${name}-tab`).onclick = () => showTab(name)));
byId("fix-all").onclick = () => rewrite("fix").then(() => main.focus());
byId("format").onclick = () => rewrite("format");
byId("ask").oninput = refresh;
byId("who").oninput = refresh;
byId("kind").onchange = refresh;
byId("copy").onclick = copy;
onpagehide = () => {
  remember("text", textOf(main));
  remember("before", textOf(before));
};
byId("language").onclick = () => {
  switchLanguage();
  showWords();
};
byId("theme").onclick = () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
  remember("theme", style.colorScheme);
};
onunhandledrejection = (event) => {
  fill(byId("failure"), say("failed", String(event.reason)));
  byId("failure").hidden = false;
};

document.documentElement.style.colorScheme = recall("theme") ?? "";
replaceText(before, recall("before") ?? "");
const remembered = recall("text");
if (remembered === null) load("mistakes");
else replaceText(main, remembered);
showTab("check");
