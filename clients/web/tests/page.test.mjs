import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const file = new URL("../dist/hwpolicy.html", import.meta.url);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(() => browser.close());

const policy = (...statements) => JSON.stringify({ Version: "5.0", Statement: statements }, null, 1);
const allow = (...Action) => ({ Effect: "Allow", Action });
const sees = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const textOf = (page) => page.locator("#editor .cm-content").innerText();

async function open(t, options = {}) {
  const page = await browser.newPage({ offline: true, viewport: { width: 1200, height: 680 }, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()));
  t.after(() => page.close().then(() => assert.deepEqual(faults, [])));
  await page.goto(file.href);
  await sees(page, "#check .card");
  return page;
}

async function paste(page, text, pane = "#editor") {
  await page.locator(`${pane} .cm-content`).press("Control+a");
  await page.locator(`${pane} .cm-content`).evaluate((target, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    target.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

test("the page is small, and its policy forbids every connection", async (t) => {
  assert.ok(statSync(file).size < 4_000_000);
  const page = await open(t);
  const refused = await page.evaluate(() => {
    const violation = new Promise((resolve) => addEventListener("securitypolicyviolation", (it) => resolve(it.effectiveDirective)));
    fetch("data:,x").catch(() => {});
    return violation;
  });
  assert.equal(refused, "connect-src");
});

test("findings are listed and mended, one or all, and the text is formatted", async (t) => {
  const page = await open(t);
  await page.screenshot({ path: "dist/findings.png" });
  await page.locator("#check .card", { hasText: "invalid-action" }).locator(".fix").click();
  await sees(page, "#editor .cm-line", "ecs:*:*");
  await page.locator("#check .card", { hasText: "invalid-action" }).waitFor({ state: "detached" });
  await page.click("#fix-all");
  await page.locator("#check .card", { hasText: "trailing-comma" }).waitFor({ state: "detached" });
  assert.ok(!(await textOf(page)).includes("，"));
  await paste(page, JSON.stringify(JSON.parse(policy(allow("a:b:c")))));
  await sees(page, "#check .clean");
  await page.click("#format");
  await sees(page, "#editor .cm-line", /^ +"Version": "5.0",$/);
});

test("places are right after Chinese and emoji, and text never becomes markup", async (t) => {
  const page = await open(t);
  await paste(page, '{"Version":"5.0","Statement":[{"Sid":"读😀","<img src=x>":1,"Effect":"Allow","Action":["ecs:*"]}]}');
  await sees(page, "#check .card", "<img src=x>");
  assert.equal((await page.locator(".cm-lintRange-error").allInnerTexts()).at(-1), '"ecs:*"');
  assert.equal(await page.locator("#check img").count(), 0);
});

test("hover and completion come from the library", async (t) => {
  const page = await open(t);
  await paste(page, '{"Version": "1.1", "Statement": [{"Effect": "Allow", "Action": ["ecs:cloudServers:rebo');
  await page.keyboard.type("o");
  await page.locator(".cm-tooltip-autocomplete li", { hasText: "ecs:cloudServers:reboot" }).click();
  assert.match(await textOf(page), /\["ecs:cloudServers:reboot"?$/);
  await page.locator(".key", { hasText: "Effect" }).hover();
  await sees(page, ".meaning", /allow/i);
});

test("each example is read, and a question lights its deciding statement", async (t) => {
  const page = await open(t, { colorScheme: "dark" });
  for (const [example, said] of [["classic", "unknown-action"], ["bucket", "public-principal"], ["terraform", "No findings"]]) {
    await page.selectOption("#examples", example);
    await sees(page, "#check", said);
  }
  await page.selectOption("#examples", "identity");
  await page.click("#ask-tab");
  await sees(page, "#answer .explicit-deny");
  await sees(page, ".lit", "Deny");
  await page.screenshot({ path: "dist/ask.png" });
  await page.fill("#context", "g:MFAPresent=true");
  await sees(page, "#answer .allow");
  await page.fill("#action", "iam:*:*");
  await sees(page, "#answer .refused");
  await page.check("#any");
  await sees(page, "#answer .never");
});

test("two versions are reviewed side by side", async (t) => {
  const page = await open(t);
  await page.click("#review-tab");
  await paste(page, policy(allow("ecs:*:get*", "evs:*:get*")), "#before");
  await paste(page, policy(allow("ecs:*:get*", "iam:*:*")));
  await sees(page, "#review .card", "iam:users:createUser");
  await sees(page, "#editor .lit", "iam:*:*");
  await page.screenshot({ path: "dist/review.png" });
  await paste(page, policy(allow("ecs:*:get*")));
  await sees(page, "#review .no");
});

test("it follows the browser's language, fits a phone, and works by keyboard alone", async (t) => {
  const page = await open(t, { locale: "zh-CN", viewport: { width: 360, height: 740 } });
  await sees(page, "#check .help", "改为");
  await page.screenshot({ path: "dist/phone.png", fullPage: true });
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await sees(page, "#check .help", "write");
  const reached = [];
  while (reached.length < 11) {
    await page.keyboard.press("Tab");
    reached.push(await page.evaluate(() => document.activeElement.id || document.activeElement.classList[0]));
  }
  assert.deepEqual(reached.slice(0, 10), ["theme", "check-tab", "ask-tab", "review-tab", "examples", "format", "fix-all", "cm-content", "link", "fix"]);
});

test("a paste of 5 MB is answered, and the page goes on", async (t) => {
  const page = await open(t);
  await paste(page, policy({ Effect: "Allow", Action: Array.from({ length: 200_000 }, (_, index) => `ecs:type:do${index}`) }));
  await page.click("#theme");
  await sees(page, "#check .card", "policy-too-large");
  await paste(page, policy(allow("a:b:c")));
  await sees(page, "#check .clean");
});
