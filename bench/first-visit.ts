// What a first visit downloads, and how soon a started process is ready.

import assert from "node:assert/strict";
import { once } from "node:events";
import { type IncomingMessage, get } from "node:http";
import { brotliCompressSync } from "node:zlib";
import { report, timed, typical, whole } from "./report.ts";
import { type Site, run, stop, variable } from "./site.ts";

/** In kB as sent, without decoding. */
async function download(url: string, encoding: string): Promise<number> {
  const [response] = (await once(get(url, { headers: { "accept-encoding": encoding } }), "response")) as [IncomingMessage];
  assert.match(response.headers["cache-control"] ?? "", /immutable/);
  assert.equal(response.headers["content-encoding"] ?? "identity", encoding);
  return Buffer.concat((await response.toArray()) as Buffer[]).length / 1000;
}

export async function firstVisit(site: Site): Promise<void> {
  const html = await (await fetch(site.url + site.link("SignIn"))).text();
  const sizes = async (ending: string): Promise<[number, number]> => {
    const url = site.url + (new RegExp(`"(/assets/[^"]+\\.${ending})"`).exec(html)?.[1] ?? "");
    return [await download(url, "br"), await download(url, "identity")];
  };
  const [[css, plainCss], [wasm, plainWasm], [script]] = [await sizes("css"), await sizes("wasm"), await sizes("js")];
  const page = Buffer.byteLength(html) / 1000;
  // Pages hold a form token, so they are sent uncompressed.
  const figure = `${(page + css).toFixed(1)} kB as sent; ${(brotliCompressSync(html).length / 1000 + css).toFixed(1)} kB with the page in Brotli too`;
  report("HTML and CSS of sign-in", figure, `uncompressed ${(page + plainCss).toFixed(1)} kB`, "20 kB", page + css <= 20);
  report("WebAssembly in Brotli", `${whole(wasm)} kB, and ${whole(script)} kB of bindings`, `uncompressed ${whole(plainWasm)} kB`, "160 kB", wasm <= 160);
}

export async function startUp(site: Site): Promise<void> {
  const bare = await typical(5, () => timed(() => once(run(variable("EXECUTABLE"), ["--version"]), "exit")));
  const ready = await typical(5, async () => {
    await stop(site.process);
    return timed(() => site.start());
  });
  report("Start to ready", `${whole(ready)} ms`, `--version ${whole(bare)} ms`, "500 ms", ready < 500);
}
