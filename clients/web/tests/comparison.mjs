// Asks the command and the page the same question, and requires the same answer, reasons and notes.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { paste } from "./browser.mjs";

/** For each note that the page words differently: how the command's starts, and how the page's does. */
const NOTES = [
  ["an SCP or session policy only restricts", "This policy only limits"],
  ["the principal has no effect", "The principal has no effect"],
  ["the policies were combined", "so a Deny of one can hide"],
];

const fileName = (text) => (text.trimStart().startsWith("{") ? "policy.json" : "main.tf");
const plain = (text) => text.replaceAll("`", "").replace(/\s+/g, " ");
/** The page replaces advice about flags. */
const withoutFlags = (text) => text.split("; ").filter((clause) => !clause.includes("`--"));

function command(sides, args) {
  const folder = mkdtempSync(join(tmpdir(), "hwpolicy-"));
  for (const [side, text] of Object.entries(sides)) {
    mkdirSync(join(folder, side));
    writeFileSync(join(folder, side, fileName(text)), text);
  }
  const runAs = (format) => spawnSync(process.env.HWPOLICY, [...args, "--format", format, "--lang", "en"], { cwd: folder, encoding: "utf8" });
  const [run, human] = [runAs("json"), runAs("human")];
  rmSync(folder, { recursive: true });
  assert.ifError(run.error);
  const notes = [...run.stderr.matchAll(/^note: (.*)/gm)].map((match) => match[1]);
  return { answer: run.stdout ? JSON.parse(run.stdout) : null, notes, printed: human.stdout };
}

/** The page answers every keystroke, so this waits until the answer to the last one is there. */
async function shows(page, pane, verdict, sentences) {
  const wanted = sentences.flatMap(withoutFlags).map(plain);
  let problems = [];
  for (let tries = 0; tries < 100; tries++) {
    await page.waitForTimeout(50);
    const text = plain(await page.locator(pane).innerText());
    const hasVerdict = (await page.locator(`${pane} .verdict.${verdict}`).count()) === 1;
    problems = [...(hasVerdict ? [] : [verdict]), ...wanted.filter((sentence) => !text.includes(sentence))];
    if (problems.length === 0) return assert.doesNotMatch(text, / --[a-z]/);
  }
  assert.fail(`the page lacks ${JSON.stringify(problems)}: ${await page.locator(pane).innerText()}`);
}

/** Returns the verdict that both give. */
export async function reviewInBoth(page, { old, text, kind = "" }) {
  const { answer, printed } = command({ old, new: text }, ["review", `old/${fileName(old)}`, `new/${fileName(text)}`, ...(kind ? ["--kind", kind] : [])]);
  await page.click("#review-tab");
  await page.selectOption("#kind", kind);
  await paste(page, old, "#before");
  await paste(page, text);
  if (answer.results.some((result) => result.doubts.includes("errors"))) {
    await shows(page, "#review", "empty", ["Fix these errors"]);
    return "errors";
  }
  // For a link, both say in words what is gained, and print no patterns.
  const patterns = answer.results
    .flatMap((result) => [...result.gains, ...result.losses])
    .flatMap((gain) => gain.action.replace("NotAction ", "").split(", "))
    .filter((pattern) => pattern !== "*" && printed.includes(pattern));
  const said = answer.results.flatMap((result) => [...result.why, ...result.next_steps, ...result.holders]);
  await shows(page, "#review", answer.grants_more, [...said, ...patterns, ...answer.notes]);
  return answer.grants_more;
}

/** Returns the decision that both give. */
export async function askInBoth(page, { text, action, resource, principal, policy, context = [], never = false, kind = "" }) {
  const conditions = context.map(([key, value]) => `${key}=${value}`);
  const flags = Object.entries({ action, resource, principal, policy, kind, expect: never && "never" }).filter(([, value]) => value);
  const args = [...flags, ...conditions.map((condition) => ["context", condition])].flatMap(([name, value]) => [`--${name}`, value]);
  const { answer, notes } = command({ new: text }, ["eval", `new/${fileName(text)}`, ...args]);
  await page.click("#ask-tab");
  await page.selectOption("#kind", kind);
  await paste(page, text);
  await page.fill("#action", action);
  await page.fill("#resource", resource ?? "");
  await page.fill("#principal", principal ?? "");
  await page.fill("#context", conditions.join("\n"));
  await page.setChecked("#any", never);
  if (policy || (await page.isVisible("#which"))) await page.selectOption("#which", policy ?? "");
  if (!answer) {
    await shows(page, "#answer", "refused", []);
    return "refused";
  }
  const [result] = answer.results;
  const inPageWords = (note) => NOTES.find(([start]) => note.startsWith(start))?.[1] ?? note;
  const said = [...result.unknown, ...result.missing_keys, ...result.holders, ...(result.meant ? [result.meant] : []), ...notes.map(inPageWords)];
  await shows(page, "#answer", result.decision, said);
  return result.decision;
}
