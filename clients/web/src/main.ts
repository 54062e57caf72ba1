// Joins the editors, the tabs and the engine.

import { offer, question, showVerdict } from "./asking";
import { byId, fill } from "./dom";
import { editor, light, replaceText, textOf } from "./editor";
import { call, coalesced } from "./engine";
import { type Example, EXAMPLES } from "./examples";
import { list, underline } from "./findings";
import { showReview } from "./reviewing";
import { language, say, switchLanguage, type Word } from "./words";

const TABS = ["check", "ask", "review"] as const;
let tab: (typeof TABS)[number] = "check";

const refresh = coalesced(async (isStale) => {
  const text = textOf(main);
  const report = await call("check", text, {});
  if (isStale()) return;
  // An empty editor is a start, and no mistake.
  if (!text.trim()) report.findings = [];
  underline(main, report);
  list(byId("check"), main, report);
  offer(report.policies);
  byId("failure").hidden = true;
  byId<HTMLButtonElement>("fix-all").disabled = !report.findings.some((it) => it.fix?.isSafe);
  byId<HTMLButtonElement>("format").disabled = !report.canFormat;
  if (tab === "ask") {
    const verdict = question().action ? await call("ask", text, question()) : null;
    if (isStale()) return;
    showVerdict(verdict);
    light(main, verdict?.statements ?? []);
  } else if (tab === "review") {
    const old = textOf(before);
    const [review, oldReport] = await Promise.all([call("review", text, { old }), call("check", old, {})]);
    if (isStale()) return;
    underline(before, oldReport);
    showReview(review, before, main);
  }
});
const main = editor(byId("editor"), "editor-label", refresh);
const before = editor(byId("before"), "before-label", refresh);

function showWords(): void {
  document.documentElement.lang = language() === "zh" ? "zh-CN" : "en";
  byId("editor-label").dataset.word = tab === "review" ? "after" : "policy";
  document.querySelectorAll<HTMLElement>("[data-word]").forEach((it) => fill(it, say(it.dataset.word as Word)));
  const examples = (Object.keys(EXAMPLES) as Example[]).map((name) => new Option(say(name), name));
  fill(byId("examples"), new Option(say("examples"), ""), ...examples);
  byId("examples").ariaLabel = say("examples");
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
  replaceText(main, EXAMPLES[name].text);
}

async function rewrite(task: "fix" | "format"): Promise<void> {
  const { doc } = main.state;
  const text = await call(task, doc.toString(), {});
  if (text !== null && main.state.doc === doc) replaceText(main, text);
}

TABS.forEach((name) => (byId(`${name}-tab`).onclick = () => showTab(name)));
byId("fix-all").onclick = () => rewrite("fix").then(() => main.focus());
byId("format").onclick = () => rewrite("format");
byId("ask").oninput = refresh;
byId("examples").onchange = () => {
  const { value } = byId<HTMLSelectElement>("examples");
  if (value) load(value as Example);
};
byId("language").onclick = () => {
  switchLanguage();
  showWords();
};
byId("theme").onclick = () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
};
onunhandledrejection = (event) => {
  fill(byId("failure"), say("failed", String(event.reason)));
  byId("failure").hidden = false;
};

load("mistakes");
showTab("check");
