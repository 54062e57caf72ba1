// Puts the page, its styles, its scripts and the engine into one file.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

function bundled(entry: string, define: Record<string, string> = {}): string {
  const { outputFiles } = buildSync({ entryPoints: [entry], bundle: true, minify: true, write: false, target: "es2022", define });
  return outputFiles.map((file) => file.text).join("");
}

const engine: string = gzipSync(readFileSync("engine/target/wasm32-unknown-unknown/release/hwpolicy_engine.wasm")).toString("base64");
const worker: string = bundled("src/worker.ts", { ENGINE: JSON.stringify(engine) });
const script: string = bundled("src/main.ts", { WORKER: JSON.stringify(worker) });
const parts: Record<string, string> = {
  hash: createHash("sha256").update(script).digest("base64"),
  style: `<style>${bundled("src/style.css")}</style>`,
  script: `<script>${script}</script>`,
};
const page: string = readFileSync("src/page.html", "utf8").replace(/\{\{(\w+)\}\}/g, (_, name: string) => parts[name] ?? "");
mkdirSync("dist", { recursive: true });
writeFileSync("dist/hwpolicy.html", page);
console.log(`dist/hwpolicy.html: ${Buffer.byteLength(page)} bytes`);
