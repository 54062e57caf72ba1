// "What does this change grant?"

import type { EditorView } from "@codemirror/view";
import { forThePage } from "./advice";
import type { Gain, Reason, Result, Review } from "./calls";
import { button, byId, element, fill, sentence } from "./dom";
import { light, reveal } from "./editor";
import { say } from "./words";

function patterns({ actions, isNegated, isPartial }: Gain): string {
  const listed = actions.map((action) => `\`${action}\``).join(", ");
  const all = isNegated ? say("allBut", listed) : listed;
  return isPartial ? say("partOf", all) : all;
}

function gained(gain: Gain): string {
  if (gain.isLimit) return say("limitIsGone");
  return gain.isLifted ? say("lifted", patterns(gain)) : patterns(gain);
}

function consequence({ holders, gain, access }: Result["consequences"][number]): HTMLElement {
  const actions = access.length > 0 && element("p", "help", sentence(access.map(patterns).join(", ")));
  return element("li", "card error", element("code", "", holders.join(", ")), " ", sentence(say("gets", gain)), actions);
}

function reason({ text, nextStep, isOld, line }: Reason): HTMLElement {
  const place = element("p", "about", element("b", "", say(isOld ? "lineBefore" : "lineAfter", line)));
  return element("li", "card warning", place, element("p", "", sentence(text)), element("p", "help", sentence(forThePage(nextStep))));
}

/** Shows what to do in place of a verdict. */
export function showInstruction(instruction: string, reasons: Reason[] = []): void {
  fill(byId("review"), element("p", "verdict empty", instruction), element("ul", "", ...reasons.map(reason)));
}

export function showReview({ grantsMore, results, notes }: Review, before: EditorView, after: EditorView): void {
  const mistakes = results.flatMap((result) => result.why).filter((why) => why.isMistake);
  const gains = mistakes.length > 0 ? [] : results.flatMap((result) => result.gains);
  light(before, gains.filter((gain) => gain.isOld).map((gain) => gain.range));
  light(after, gains.filter((gain) => !gain.isOld).map((gain) => gain.range));
  if (mistakes.length > 0) return showInstruction(say("fixFirst"), mistakes);

  const gainCard = (gain: Gain): HTMLElement =>
    element(
      "li",
      "card error",
      button("link", () => reveal(gain.isOld ? before : after, gain.range), sentence(gained(gain))),
      element("p", "help", sentence(say("example", gain.example))),
    );
  const section = ({ name, consequences, holders, isAttachment, gains, why, losses }: Result): HTMLElement =>
    element(
      "div",
      "",
      name && element("h3", "", name),
      element("ul", "", ...(consequences.length > 0 ? consequences.map(consequence) : gains.map(gainCard)), ...why.map(reason)),
      holders.length > 0 && element("p", "help", say(isAttachment ? "affects" : "heldBy", holders.join(", "))),
      losses.length > 0 && element("p", "help", sentence(say("lost", losses.map(patterns).join(", ")))),
    );
  const verdict = element("p", `verdict ${grantsMore}`, say(grantsMore));
  fill(byId("review"), verdict, ...results.map(section), ...notes.map((note) => element("p", "help", sentence(note))));
}
