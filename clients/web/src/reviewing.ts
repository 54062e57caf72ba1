// "What does this change grant?"

import type { EditorView } from "@codemirror/view";
import type { Gain, Review } from "./calls";
import { button, byId, element, fill, sentence } from "./dom";
import { light, reveal } from "./editor";
import { say } from "./words";

function patterns({ actions, isNegated }: Gain): string {
  const all = actions.map((it) => `\`${it}\``).join(", ");
  return isNegated ? say("allBut", all) : all;
}

export function showReview({ grantsMore, results }: Review, before: EditorView, after: EditorView): void {
  const gain = (it: Gain): HTMLElement =>
    element(
      "li",
      "card error",
      button("link", () => reveal(it.isOld ? before : after, it.range), sentence(it.isLifted ? say("lifted", patterns(it)) : patterns(it))),
      element("p", "help", sentence(say("example", it.example))),
    );
  const result = ({ name, gains, why, losses }: Review["results"][number]): HTMLElement =>
    element(
      "div",
      "",
      name && element("h3", "", element("code", "", name)),
      element("ul", "", ...gains.map(gain), ...why.map((it) => element("li", "card warning", sentence(it)))),
      losses.length > 0 && element("p", "help", sentence(say("lost", losses.map(patterns).join(", ")))),
    );
  fill(byId("review"), element("p", `verdict ${grantsMore}`, say(grantsMore)), ...results.map(result));
  const gains = results.flatMap((it) => it.gains);
  light(before, gains.filter((it) => it.isOld).map((it) => it.range));
  light(after, gains.filter((it) => !it.isOld).map((it) => it.range));
}
