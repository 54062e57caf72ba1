// The library's advice names flags of the command. The page has its own controls instead.

import { say, type Word } from "./words";

/** A clause that names one of these flags is replaced as a whole. */
const REPLACED_CLAUSES: [flag: string, replacement: Word][] = [
  ["--var-file", "giveDefaults"],
  ["--holder", "askAboutAll"],
  ["--only-policies", "pasteAPolicy"],
];

export function forThePage(advice: string): string {
  const clauses = advice.split(/(?<=; |；)/).map((clause) => {
    const replaced = REPLACED_CLAUSES.find(([flag]) => clause.includes(`\`${flag}\``));
    return replaced ? say(replaced[1]) : clause;
  });
  return clauses
    .join("")
    .replace(/`--kind (\w+)`/g, (_, kind: string) => say("chooseKind", kind))
    .replace("`hwpolicy fmt --minify`", say("removeSpaces"));
}
