import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const home = mkdtempSync(join(tmpdir(), "hwpolicy-"));
const write = (path, text, options) => (mkdirSync(dirname(path), { recursive: true }), writeFileSync(path, text, options));
write(join(home, "User/settings.json"), JSON.stringify({ "workbench.startupEditor": "none", "files.autoSave": "off", "security.workspace.trust.startupPrompt": "never" }));
const code = [".cache/node_modules/code-server/out/node/entry.js", "--config", join(home, "config.yaml"), "--user-data-dir", home, "--extensions-dir", join(home, "extensions")];
const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };
execFileSync("node", [...code, "--install-extension", "dist/hwpolicy.vsix"], { env });

const servers = [];
function serve(...flags) {
  const server = spawn("node", [...code, "--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check", ...flags], { env, detached: true });
  servers.push(server);
  return new Promise((resolve, reject) => {
    server.stdout.on("data", (said) => /http:\/\/127[\d.:]+/.test(said) && resolve(/http:\/\/127[\d.:]+/.exec(said)[0]));
    server.on("exit", reject);
  });
}
const trusting = await serve("--disable-workspace-trust");
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(async () => {
  await browser.close();
  servers.forEach((server) => process.kill(-server.pid, "SIGKILL"));
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
});

const POLICY = '{"Version": "5.0", "Statement": [{"Sid": "读😀", "Effect": "Allow", "Action": ["ecs:*"]}]}\n';
const sees = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();

// The editor drops a key press or a hover that comes while it is busy, so each is tried again.
async function until(page, selector, hasText, act) {
  const wanted = page.locator(selector, { hasText }).first();
  for (let tries = 0; tries < 20; tries++) {
    await act();
    if (await wanted.waitFor({ timeout: 4000 }).then(() => true, () => false)) return wanted;
    await page.keyboard.press("Escape");
  }
  assert.fail(`no ${selector} with ${hasText}`);
}

async function open(t, files, first, address = trusting) {
  const folder = mkdtempSync(join(home, "project-"));
  Object.entries(files).forEach(([name, text]) => write(join(folder, name), text, { mode: 0o755 }));
  const page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
  t.after(() => page.screenshot({ path: "dist/last.png" }).then(() => page.close()));
  page.setDefaultTimeout(90_000);
  await page.route((url) => url.protocol.startsWith("http") && url.hostname !== "127.0.0.1", (route) => route.abort());
  await page.goto(`${address}/?folder=${folder}`);
  await show(page, first);
  return page;
}

async function show(page, name) {
  await until(page, ".tab.active", name, () => page.locator(".explorer-item", { hasText: name }).dblclick());
  await page.locator(`.monaco-editor[data-uri$="${name}"] .view-lines`).click();
}

const problems = (page, hasText) => until(page, ".markers-panel .monaco-list-row", hasText, () => page.keyboard.press("Control+Shift+M"));

test("a problem stands at its place, and the quick fix, hover and completion work", async (t) => {
  const page = await open(t, { "p.json": POLICY }, "p.json");
  const row = await problems(page, "invalid-action");
  assert.ok((await row.innerText()).includes(`[Ln 1, Col ${POLICY.indexOf('"ecs') + 1}]`));
  await until(page, ".view-line", '"ecs:*:*"', async () => {
    await page.locator(".view-line span span", { hasText: '"ecs:*' }).click();
    await until(page, ".action-widget .monaco-list-row", "ecs:*:*", () => page.keyboard.press("Control+."));
    await page.keyboard.press("Enter");
  });
  await until(page, ".monaco-hover", /den/i, () => page.mouse.move(0, 0).then(() => page.locator(".view-line span span", { hasText: '"Effect"' }).hover()));
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText('{"Version": "1.1", "Statement": [{"Effect": "Allow", "Action": ["ecs:cloudServers:rebo');
  await until(page, ".suggest-widget .monaco-list-row", "ecs:cloudServers:reboot", () => page.keyboard.press("Control+Space"));
});

test("typing an action key by key and pressing Enter adds no permission", async (t) => {
  const page = await open(t, { "p.json": POLICY }, "p.json");
  await problems(page, "invalid-action");
  await show(page, "p.json");
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText('{"Version": "1.1", "Statement": [{"Effect": "Allow", "Action": [');
  await page.keyboard.type('"ecs:cloudServers:rebo', { delay: 60 });
  await until(page, ".suggest-widget .monaco-list-row", "ecs:cloudServers:reboot", () => page.keyboard.press("Control+Space"));
  await page.keyboard.press("Enter");
  await page.keyboard.type('"', { delay: 60 });
  await page.waitForTimeout(1000);
  await page.keyboard.press("Enter");
  assert.match((await page.locator(".view-lines").first().innerText()).replace(/\s/g, ""), /\["ecs:cloudServers:rebo"(\]|$)/);
});

test("ordinary JSON keeps its formatter, and a policy has a command of its own", async (t) => {
  const page = await open(t, { "package.json": '{"name":"a"}', "p.json": POLICY }, "p.json");
  await problems(page, "invalid-action");
  await show(page, "package.json");
  await until(page, ".view-line", /^\s+"name":\s"a"$/, () => page.keyboard.press("Control+Shift+I"));
  await show(page, "p.json");
  await until(page, ".view-line", /^\s\s"Version":\s"5.0",$/, async () => {
    await page.keyboard.press("F1");
    await page.keyboard.type("hwpolicy: Format Policy");
    await sees(page, ".quick-input-list .monaco-list-row", "Format Policy");
    await page.keyboard.press("Enter");
  });
});

test("an edit to locals.tf changes the findings of main.tf, with no Terraform extension", async (t) => {
  const main = `resource "huaweicloud_identity_policy" "a" {
  policy_document = jsonencode({ Version = "5.0", Statement = [{ Effect = "Allow", Action = ["ecs:servers:list", local.more] }] })
}`;
  const page = await open(t, { "main.tf": main, "locals.tf": 'locals { more = "evs:volumes:list" }' }, "main.tf");
  await show(page, "locals.tf");
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText('locals { more = "ecs:servers:*" }');
  assert.match(await (await problems(page, "redundant-action")).innerText(), /Ln 2/);
  await sees(page, ".markers-panel .monaco-list-row", "main.tf");
});

for (const [fault, files] of [["is missing", {}], ["crashes", { "bin/other": "#!/bin/sh\nexit 1\n" }]]) {
  test(`a binary that ${fault} gives one message`, async (t) => {
    const page = await open(t, { "p.json": POLICY, ".vscode/settings.json": '{"hwpolicy.path": "bin/other"}', ...files }, "p.json");
    await sees(page, ".notification-toast", "hwpolicy could not be started");
    await page.waitForTimeout(2000);
    assert.equal(await page.locator(".notification-toast .codicon-error").count(), 1);
  });
}

test("the failure message goes away once the binary works", async (t) => {
  const page = await open(t, { "p.json": POLICY, ".vscode/settings.json": '{"hwpolicy.path": "bin/other"}' }, "p.json");
  await sees(page, ".notification-toast", "hwpolicy could not be started");
  const folder = new URL(page.url()).searchParams.get("folder");
  write(join(folder, "bin/other"), `#!/bin/sh\nexec "${process.cwd()}/dist/bin/hwpolicy" "$@"\n`, { mode: 0o755 });
  await until(page, ".quick-input-list .monaco-list-row", "hwpolicy: Restart", async () => {
    await page.keyboard.press("F1");
    await page.keyboard.type("hwpolicy: Restart");
  });
  await page.keyboard.press("Enter");
  await page.locator(".notification-toast", { hasText: "hwpolicy could not be started" }).waitFor({ state: "hidden", timeout: 8000 });
  await problems(page, "invalid-action");
});

test("a workspace that is not trusted cannot choose the binary", async (t) => {
  const page = await open(t, { "p.json": POLICY, ".vscode/settings.json": '{"hwpolicy.path": "bin/other"}' }, "p.json", await serve());
  await sees(page, ".statusbar-item", "Restricted Mode");
  await problems(page, "invalid-action");
});
