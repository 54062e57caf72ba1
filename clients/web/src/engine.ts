// The page's side of the worker.

import type { Tasks } from "./calls";
import { byId } from "./dom";
import { language } from "./words";

declare const WORKER: string;

interface Reply {
  answer?: unknown;
  error?: string;
}

const worker = new Worker(URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" })));
const waiting: ((reply: Reply) => void)[] = [];
let failure: string | undefined;

worker.onmessage = (event: MessageEvent<Reply>): void => waiting.shift()?.(event.data);
worker.onerror = (event): void => {
  failure = event.message || "WebAssembly";
  waiting.splice(0).forEach((settle) => settle({ error: failure }));
};

export function call<T extends keyof Tasks>(task: T, text: string, rest: Tasks[T][0]): Promise<Tasks[T][1]> {
  return new Promise((resolve, reject) => {
    if (failure) return reject(new Error(failure));
    waiting.push((reply) => (reply.error ? reject(new Error(reply.error)) : resolve(reply.answer as Tasks[T][1])));
    worker.postMessage({ task, text, is_chinese: language() === "zh", kind: byId<HTMLSelectElement>("kind").value, ...rest });
  });
}

/** Calls that come while `work` runs become one more run, and `isStale` tells it not to show what it found. */
export function coalesced(work: (isStale: () => boolean) => Promise<void>): () => void {
  let isRunning = false;
  let isWanted = false;
  const run = (): void => {
    isWanted = isRunning;
    if (isRunning) return;
    isRunning = true;
    void work(() => isWanted).finally(() => {
      isRunning = false;
      if (isWanted) run();
    });
  };
  return run;
}
