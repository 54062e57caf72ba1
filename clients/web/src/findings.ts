// Findings: underlined in an editor, and listed beside it.

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import { forThePage } from "./advice";
import type { Finding, Report } from "./calls";
import { button, element, fill, sentence } from "./dom";
import { reveal } from "./editor";
import { say } from "./words";

const SEVERITIES = { error: "error", "security-warning": "warning", warning: "warning", suggestion: "info" } as const;

/** The second click of a double click would land on the next finding's button. */
const DOUBLE_CLICK_MILLISECONDS = 400;
let lastFixTime = -Infinity;

const helpOf = ({ help }: Finding): HTMLElement => sentence(forThePage(help));

function quickFix(view: EditorView, { fix }: Finding): { name: string; apply: () => void }[] {
  const checked = view.state.doc;
  const apply = (): void => {
    // The offsets are those of the text that was checked.
    if (view.state.doc === checked && performance.now() - lastFixTime > DOUBLE_CLICK_MILLISECONDS) {
      lastFixTime = performance.now();
      view.dispatch({ changes: fix?.edits.map(({ range, insert }) => ({ ...range, insert })) });
    }
    view.focus();
  };
  return fix ? [{ name: say(fix.isSafe ? "fix" : "guess"), apply }] : [];
}

export function underline(view: EditorView, report: Report): void {
  const diagnostic = (it: Finding): Diagnostic => ({
    ...it.range,
    severity: SEVERITIES[it.severity],
    message: it.message,
    renderMessage: () => element("span", "", sentence(it.message), element("p", "help", helpOf(it))),
    actions: quickFix(view, it),
  });
  view.dispatch(setDiagnostics(view.state, report.findings.map(diagnostic)));
}

export function list(parent: HTMLElement, view: EditorView, { findings, policies, partial, hasMore }: Report): void {
  const item = (it: Finding): HTMLElement =>
    element(
      "li",
      `card ${it.severity}`,
      element("p", "about", element("b", "", say(it.severity)), element("code", "code", it.code), button("link", () => reveal(view, it.range), it.place)),
      element("p", "", sentence(it.message)),
      ...it.related.map(({ range, place, message }) => element("p", "", button("link", () => reveal(view, range), place), " ", sentence(message))),
      element("p", "help", helpOf(it)),
      ...quickFix(view, it).map(({ name, apply }) => button("fix", apply, name)),
    );
  const unread = ({ name, why }: Report["partial"][number]): HTMLElement =>
    element("li", "card", element("p", "", sentence(say("inPart", name))), ...why.map((it) => element("p", "help", sentence(it))));
  const clean = partial.length ? "cleanInPart" : policies.length === 0 ? "empty" : "clean";
  const verdict = element("p", `verdict ${findings.length ? "" : clean}`, findings.length ? say("count", findings.length) : say(clean));
  fill(parent, verdict, element("ul", "", ...findings.map(item), ...partial.map(unread)), hasMore && element("p", "help", say("more")));
}
