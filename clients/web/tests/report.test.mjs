// The report of `hwpolicy audit`, in a browser without scripts or a network.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const account = fileURLToPath(new URL("../../../tests/fixtures/export", import.meta.url));

for (const lang of ["en", "zh"]) {
  test(`the report answers three questions on its first screen, and prints (${lang})`, async (t) => {
    const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
    t.after(() => browser.close());
    const page = await browser.newPage({ offline: true, javaScriptEnabled: false, viewport: { width: 1200, height: 680 } });
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    await page.setContent(execFileSync(process.env.HWPOLICY, ["audit", account, "--format", "html", "--lang", lang], { encoding: "utf8" }));

    assert.equal(await page.locator("h3").count(), 3);
    const last = await page.locator("h3 + ul").last().boundingBox();
    assert.ok(last.y + last.height < 680);
    assert.match(await page.locator("h3 + ul").first().innerText(), /user:lead/);
    assert.match(await page.locator("table").last().innerText(), /group:运维/);
    for (const label of await page.locator("svg text").all()) assert.ok((await label.boundingBox()).width < 360);
    assert.ok((await page.locator("svg").count()) > 1);
    assert.ok((await page.pdf()).length > 1000);
    assert.deepEqual(requests, []);
  });
}
