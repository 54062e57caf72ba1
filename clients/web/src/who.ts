// "Who can…?"

import type { EditorView } from "@codemirror/view";
import type { Holder, Roster } from "./calls";
import { button, byId, element, fill, sentence } from "./dom";
import { reveal } from "./editor";
import { say } from "./words";

export function whoQuestion(): { action: string; is_admin: boolean } {
  return { action: byId<HTMLInputElement>("who-action").value.trim(), is_admin: byId<HTMLInputElement>("who-admin").checked };
}

export function showRoster({ refusal, principals, unread }: Roster, view: EditorView): void {
  const held = ({ policy, remarks, via, range }: Holder["holds"][number]): HTMLElement => {
    const details = via.length > 0 ? [...remarks, say("through", via.join(" > "))] : remarks;
    return element("p", "help", button("link", () => reveal(view, range), policy), details.length > 0 && ` (${details.join(", ")})`);
  };
  const step = ({ text, action, isInferred }: Holder["steps"][number], index: number): HTMLElement =>
    element("p", "help", `${index + 1}. ${text} `, action && element("code", "", action), isInferred && ` ${say("inferred")}`);
  const card = ({ name, can, holds, steps }: Holder): HTMLElement =>
    element(
      "li",
      `card ${can === "unknown" ? "warning" : ""}`,
      element("p", "", element("code", "", name), can === "unknown" && ` ${say("perhaps")}`),
      ...holds.map(held),
      ...steps.map(step),
    );
  fill(
    byId("roster"),
    refusal ? element("p", "verdict refused", sentence(refusal)) : principals.length === 0 && element("p", "verdict empty", say("nobody")),
    element("ul", "", ...principals.map(card), ...unread.map((reason) => element("li", "card warning", sentence(reason)))),
  );
}
