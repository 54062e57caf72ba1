// "Is this allowed?"

import { forThePage } from "./advice";
import type { Question, Verdict } from "./calls";
import { byId, element, fill, sentence } from "./dom";
import { say, type Word } from "./words";

const HIGHLIGHTS: Partial<Record<Verdict["decision"], Word>> = { "implicit-deny": "nearest", unknown: "undecided" };

const valueOf = (id: string): string => byId<HTMLInputElement>(id).value.trim();

const contextLines = (): string[] => valueOf("context").split("\n").filter((line) => line.trim());

/** A refusal if some condition line is not `KEY=VALUE`. Ignoring that line would answer another question. */
export function malformedCondition(): Verdict | null {
  const line = contextLines().find((line) => !line.includes("="));
  return line === undefined ? null : { decision: "refused", why: [say("notAPair", line.trim())] };
}

export function question(): Question {
  const pair = (line: string): [string, string] => {
    const [key = "", ...value] = line.split("=");
    return [key.trim(), value.join("=").trim()];
  };
  return {
    policy: valueOf("which") || null,
    action: valueOf("action"),
    resource: valueOf("resource") || null,
    principal: valueOf("principal") || null,
    context: contextLines().map(pair),
    is_any: byId<HTMLInputElement>("any").checked,
  };
}

export function offer(policies: string[]): void {
  const select = byId<HTMLSelectElement>("which");
  const chosen = select.value;
  fill(select, new Option(say("allPolicies"), ""), ...policies.map((name) => new Option(name, name, false, name === chosen)));
  byId("which-field").hidden = policies.length < 2;
}

/** `null` while no action is given. */
export function showVerdict(verdict: Verdict | null): void {
  if (!verdict) return fill(byId("answer"), element("p", "help", say("noAction")));
  const remarks = [
    ...(verdict.holders?.length ? [say("allowedFor", verdict.holders.join(", "))] : []),
    ...(verdict.statements?.length ? [say(HIGHLIGHTS[verdict.decision] ?? "deciding")] : []),
    ...verdict.why.map(forThePage),
    ...(verdict.cause ? [say(verdict.cause)] : []),
    ...(verdict.ignoresPrincipal ? [say("ignoresPrincipal")] : []),
    ...(verdict.example ? [say("example", verdict.example)] : []),
    ...(verdict.missingKeys ?? []).map((key) => say("lacksKey", key)),
    ...(verdict.lacksResource ? [say("lacksResource")] : []),
    ...(verdict.assumesFullAccess ? [say("fullAccess")] : []),
    ...(verdict.addsUp ? [say("addsUp")] : []),
    ...(verdict.meant ? [say("meant", verdict.meant)] : []),
  ];
  const heading = element("p", `verdict ${verdict.decision}`, say(verdict.decision));
  fill(byId("answer"), heading, ...remarks.map((it) => element("p", "help", sentence(it))));
}
