import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { test } from "node:test";
import { allow, file, open, paste, policy, sees, textOf } from "./browser.mjs";

async function choose(page, example) {
  await page.click("#examples summary");
  await page.locator(".example", { hasText: example }).click();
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

test("findings are listed and fixed, one or all, and the text is formatted", async (t) => {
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
  for (const [example, said] of [["Version 1.1", "unknown-action"], ["Bucket policy", "public-principal"], ["Terraform", "No findings"]]) {
    await choose(page, example);
    await sees(page, "#check", said);
  }
  await choose(page, "Version 5.0");
  await page.click("#ask-tab");
  await sees(page, "#answer .explicit-deny");
  await sees(page, ".lit", "Deny");
  await page.screenshot({ path: "dist/ask.png" });
  for (const malformed of ["g:MFAPresent: false", "g:MFAPresent=flase"]) {
    await page.fill("#context", malformed);
    await sees(page, "#answer .help", malformed.slice(-5));
    await sees(page, "#answer .refused");
  }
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
  while (reached.length < 13) {
    await page.keyboard.press("Tab");
    reached.push(await page.evaluate(() => document.activeElement.id || document.activeElement.classList[0] || document.activeElement.localName));
  }
  assert.deepEqual(reached, ["theme", "check-tab", "ask-tab", "who-tab", "review-tab", "summary", "kind", "copy", "format", "fix-all", "cm-content", "link", "fix"]);
});

test("a paste of 5 MB is answered, and the page goes on", async (t) => {
  const page = await open(t);
  await paste(page, policy({ Effect: "Allow", Action: Array.from({ length: 200_000 }, (_, index) => `ecs:type:do${index}`) }));
  await page.click("#theme");
  await sees(page, "#check .card", "policy-too-large");
  await paste(page, policy(allow("a:b:c")));
  await sees(page, "#check .clean");
});


test("typing key by key and pressing Enter adds no permission, and a key brings its colon", async (t) => {
  const page = await open(t);
  await paste(page, '{"Version": "1.1", "Statement": [{"Effect": "Allow", "Action": [');
  await page.keyboard.type('"ecs:cloudServers:list', { delay: 20 });
  await sees(page, ".cm-tooltip-autocomplete li", "ecs:cloudServers:list");
  await page.keyboard.type('"');
  await page.waitForTimeout(300);
  await page.keyboard.press("Enter");
  await page.keyboard.type('], "Condi', { delay: 20 });
  await sees(page, ".cm-tooltip-autocomplete li", "Condition");
  await page.waitForTimeout(200);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  assert.match(await textOf(page), /\["ecs:cloudServers:list"\s*\], "Condition": $/);
});

test("a reload keeps the text and the language", async (t) => {
  const page = await open(t);
  await paste(page, policy(allow("my:own:text")));
  await page.click("#language");
  await page.reload();
  await sees(page, "#check .clean", "没有发现问题");
  assert.match(await textOf(page), /my:own:text/);
});

test("a double click applies one fix, and Fix all leaves nothing selected", async (t) => {
  const page = await open(t);
  await page.locator("#check .fix").first().dblclick({ delay: 100 });
  await sees(page, "#check .verdict", "Findings: 3");
  await page.locator("#check .link").first().click();
  await page.click("#fix-all");
  await page.locator("#check .card", { hasText: "trailing-comma" }).waitFor({ state: "detached" });
  await page.keyboard.type("x");
  assert.match(await textOf(page), /"Version": "5.0"/);
});

test("pasted Terraform gets the command's answers about who gains and who can", async (t) => {
  const account = (side) => readFileSync(new URL(`../../../tests/fixtures/account/${side}/main.tf`, import.meta.url), "utf8");
  const page = await open(t);
  await paste(page, account("new"));
  await page.click("#who-tab");
  await page.fill("#who-action", "obs:bucket:DeleteBucket");
  await sees(page, "#roster .card", "through agency:support");
  await page.click("#review-tab");
  await paste(page, " ", "#before");
  await sees(page, "#review .empty", "Paste the old version");
  await paste(page, account("old"), "#before");
  await sees(page, "#review .card", /user:intern.*Security Administrator/);
  await paste(page, `${account("old")}module "m" {\n  source = "example/iam/huaweicloud"\n}\n`);
  await sees(page, "#review .unknown");
  await sees(page, "#review .card", "terraform get");
});

test("an S3-format bucket policy is read once its kind is chosen", async (t) => {
  const page = await open(t);
  const statement = { Effect: "Deny", Principal: { AWS: ["*"] }, Action: ["s3:DeleteObject"], Resource: ["arn:aws:s3:::logs/*"] };
  await paste(page, JSON.stringify({ Version: "2008-10-17", Statement: [statement] }));
  await sees(page, "#check .card", "above the editor");
  await page.selectOption("#kind", "bucket");
  await sees(page, "#check .clean");
});

test("Format says why it cannot format, and Copy says that it copied", async (t) => {
  const page = await open(t, { permissions: ["clipboard-read", "clipboard-write"] });
  await page.click("#format");
  await sees(page, "#notice", "without syntax errors");
  await paste(page, policy(allow("a:b:c")));
  await page.locator("#notice").waitFor({ state: "hidden" });
  await page.click("#copy");
  await sees(page, "#notice", "Copied");
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), policy(allow("a:b:c")));
});

test("a variable file, a file of outputs and a byte-order mark are read as Terraform", async (t) => {
  const page = await open(t);
  const document = (action) => `jsonencode({ Version = "5.0", Statement = [{ Effect = "Allow", Action = ["${action}"] }] })`;
  for (const [action, text] of [
    ["rds:*", 'policy = <<END\n{"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["rds:*"]}]}\nEND\n'],
    ["evs:*", `output "policy" {\n  value = ${document("evs:*")}\n}\n`],
    ["vpc:*", `\ufefflocals {\n  policy = ${document("vpc:*")}\n}\n`],
  ]) {
    await paste(page, text);
    await sees(page, "#check .card", `${action} has two parts`);
    assert.equal(await page.locator("#check .card").count(), 1);
  }
});

test("a duplicate key links to its first place, and invisible characters and backticks are shown", async (t) => {
  const page = await open(t);
  await paste(page, '{"Version": "5.0",\n"Version": "5.0", "Statement": [{"Effect": "Allow", "Action": ["a:b:c\u200b"]}]}');
  await sees(page, "#editor .cm-specialChar");
  await page.locator("#check .card", { hasText: "duplicate-key" }).locator(".link", { hasText: /^1:2$/ }).click();
  assert.equal(await page.evaluate(() => getSelection().toString()), '"Version"');
  await paste(page, `${policy(allow("a:b:c"))} \``);
  await sees(page, "#check .card code", /^`$/);
});

test("a large paste replaces No findings while it is checked", async (t) => {
  const page = await open(t);
  await paste(page, policy(allow("a:b:c")));
  await sees(page, "#check .clean");
  await page.evaluate(() => {
    window.shown = [];
    new MutationObserver(() => window.shown.push(document.querySelector("#check .verdict").textContent)).observe(document.querySelector("#check"), { childList: true });
  });
  await paste(page, policy({ Effect: "Allow", Action: Array.from({ length: 200_000 }, (_, index) => `ecs:type:do${index}`) }));
  await sees(page, "#check .card", "policy-too-large");
  assert.equal((await page.evaluate(() => window.shown))[0], "Checking…");
});

test("the editor scrolls to the deciding statement", async (t) => {
  const page = await open(t);
  await paste(page, policy(...Array.from({ length: 40 }, (_, index) => allow(`ecs:type:do${index}`))));
  await page.keyboard.press("Control+Home");
  await page.click("#ask-tab");
  await page.fill("#action", "ecs:type:do35");
  await sees(page, ".lit", "do35");
  const { y } = await page.locator(".lit", { hasText: "do35" }).boundingBox();
  const editor = await page.locator("#editor").boundingBox();
  assert.ok(editor.y < y && y < editor.y + editor.height, `${y}`);
});

test("on a phone, long lines wrap and the buttons of a finding are large", async (t) => {
  const page = await open(t, { viewport: { width: 360, height: 740 } });
  await paste(page, JSON.stringify(JSON.parse(policy(allow("ecs:cloudServers:list", "evs:*")))));
  await sees(page, "#check .card", "evs:*");
  assert.ok(await page.locator("#editor .cm-scroller").evaluate((scroller) => scroller.scrollWidth <= scroller.clientWidth));
  for (const target of [".link", ".fix"]) assert.ok((await page.locator(`#check ${target}`).boundingBox()).height >= 40);
});

test("arrow keys in the examples leave the text alone, and a reload keeps the theme", async (t) => {
  const page = await open(t);
  await paste(page, policy(allow("my:own:text")));
  await page.click("#examples summary");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowDown");
  await page.click("#theme");
  await page.reload();
  await sees(page, "#check .clean");
  assert.match(await textOf(page), /my:own:text/);
  assert.equal(await page.evaluate(() => document.documentElement.style.colorScheme), "dark");
});

test("a review says when only part of a pattern is taken away, and which side has an error", async (t) => {
  const page = await open(t);
  await page.click("#review-tab");
  await paste(page, policy(allow("ecs:*:*")), "#before");
  await paste(page, policy(allow("ecs:*:get*")));
  await sees(page, "#review .help", "Taken away: part of ecs:*:*");
  await paste(page, policy(allow("ecs:*")), "#before");
  await sees(page, "#review .card", "Before, line 7");
  assert.equal(await page.locator("#review .no, #review .yes, #review .unknown").count(), 0);
});
