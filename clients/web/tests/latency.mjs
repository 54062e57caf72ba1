// A benchmark, and no test: from a key press to the findings on the page, and the longest pause in a 5 MB paste.

import { chromium } from "playwright-core";

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const page = await browser.newPage({ offline: true });
await page.goto(new URL("../dist/hwpolicy.html", import.meta.url).href);
const policy = (count) => {
  const Statement = Array.from({ length: count }, (_, at) => ({ Effect: "Allow", Action: [`ecs:type${at}:get`], Resource: [`ecs:*:*:type${at}:*`] }));
  return JSON.stringify({ Version: "5.0", Statement }, null, 1);
};
const content = page.locator("#editor .cm-content");
await content.press("Control+a");
await page.keyboard.insertText(policy(50));
await page.locator("#check .clean").waitFor();
await page.evaluate(() => {
  let pressed;
  Object.assign(window, { times: [], pauses: [0] });
  addEventListener("keydown", (event) => (pressed = event.timeStamp), true);
  new MutationObserver(() => window.times.push(performance.now() - pressed)).observe(document.getElementById("check"), { childList: true });
  new PerformanceObserver((all) => window.pauses.push(...all.getEntries().map((it) => it.duration))).observe({ type: "longtask" });
});
for (let count = 1; count <= 100; count++) {
  await page.keyboard.press(count % 2 ? "," : "Backspace");
  await page.waitForFunction((count) => window.times.length >= count, count);
}
const times = (await page.evaluate(() => window.times)).sort((a, b) => a - b);
console.log(`Key press to findings in ${policy(50).length} B: median ${times[50].toFixed(1)} ms, most ${times.at(-1).toFixed(1)} ms`);

await page.evaluate((text) => ((window.clipboardData = new DataTransfer()), window.clipboardData.setData("text/plain", text)), policy(42_000));
await content.press("Control+a");
await content.evaluate((target) => {
  window.pauses = [0];
  setTimeout(() => target.dispatchEvent(new ClipboardEvent("paste", { clipboardData: window.clipboardData, bubbles: true, cancelable: true })));
});
await page.locator("#check .card", { hasText: "policy-too-large" }).waitFor();
console.log(`Longest pause in a paste of ${policy(42_000).length} B: ${await page.evaluate(() => Math.max(...window.pauses))} ms`);
await browser.close();
