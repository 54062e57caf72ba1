// Opens the built page in headless Chromium, with the network off.

import assert from "node:assert/strict";
import { after } from "node:test";
import { chromium } from "playwright-core";

export const file = new URL("../dist/hwpolicy.html", import.meta.url);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(() => browser.close());

export const policy = (...statements) => JSON.stringify({ Version: "5.0", Statement: statements }, null, 1);
export const allow = (...Action) => ({ Effect: "Allow", Action });
export const sees = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
export const textOf = (page) => page.locator("#editor .cm-content").innerText();

export async function open(t, options = {}) {
  const page = await browser.newPage({ offline: true, viewport: { width: 1200, height: 680 }, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()));
  t.after(() => page.close().then(() => assert.deepEqual(faults, [])));
  await page.goto(file.href);
  await sees(page, "#check .card");
  return page;
}

export async function paste(page, text, pane = "#editor") {
  await page.locator(`${pane} .cm-content`).press("Control+a");
  await page.locator(`${pane} .cm-content`).evaluate((target, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    target.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}
