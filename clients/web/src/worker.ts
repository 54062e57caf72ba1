// Runs the engine off the page's thread, so that no text can freeze the page.

declare const ENGINE: string;

interface Engine {
  memory: WebAssembly.Memory;
  buffer(length: number): number;
  call(): number;
}

const packed = new Blob([Uint8Array.from(atob(ENGINE), (c) => c.charCodeAt(0))]);
const compiled = new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer().then(WebAssembly.compile);
const start = (module: WebAssembly.Module): Engine => new WebAssembly.Instance(module).exports as unknown as Engine;
let running: Engine | undefined;

function answer(engine: Engine, call: object): unknown {
  const whole = (_: string, value: unknown): unknown => (typeof value === "string" ? value.toWellFormed() : value);
  const bytes = new TextEncoder().encode(JSON.stringify(call, whole));
  const view = (length: number): Uint8Array => {
    // Asking for the buffer may move the memory.
    const offset = engine.buffer(length) >>> 0;
    return new Uint8Array(engine.memory.buffer, offset, length);
  };
  view(bytes.length).set(bytes);
  return JSON.parse(new TextDecoder().decode(view(engine.call())));
}

onmessage = async (event: MessageEvent<object>): Promise<void> => {
  try {
    const module = await compiled;
    postMessage({ answer: answer((running ??= start(module)), event.data) });
  } catch (error) {
    running = undefined;
    postMessage({ error: String(error) });
  }
};

export {};
