// Bounded load from wrk, on loopback.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { folder } from "./site.ts";
import type { Post } from "./visitor.ts";

export const execute = promisify(execFile);
const SECONDS = 3;

async function wrk(args: string[]): Promise<{ rate: number; output: string }> {
  const { stdout } = await execute("wrk", ["--threads=1", `--duration=${SECONDS}s`, "--timeout=10s", ...args]);
  assert.doesNotMatch(stdout, /Non-2xx|Socket errors/);
  // The requests that wrk left behind must not run into the next measurement.
  await sleep(500);
  return { rate: Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)?.[1]), output: stdout };
}

export async function pagesPerSecond(url: string): Promise<number> {
  return (await wrk(["--connections=32", url])).rate;
}

/** Sends the posts in turn. Every answer must have `status`, so that no refusal counts as a sign-in. */
export async function postsPerSecond(posts: Post[], status: number): Promise<number> {
  const text = JSON.stringify;
  const request = ({ url, headers, body }: Post): string => {
    const { pathname, search } = new URL(url);
    const table = Object.entries(headers).map(([name, value]) => `[${text(name)}] = ${text(value)}`);
    return `wrk.format("POST", ${text(pathname + search)}, { ${table.join(", ")} }, ${text(body)})`;
  };
  const script = join(folder, "posts.lua");
  writeFileSync(script, `
    local posts, at = {}, 0
    function init() posts = { ${posts.map(request).join(",\n")} } end
    function request() at = at % #posts + 1; return posts[at] end
    function response(status) if status ~= ${status} then print("unexpected " .. status) end end`);
  const { rate, output } = await wrk(["--connections=16", `--script=${script}`, new URL(posts[0]?.url ?? "").origin]);
  assert.doesNotMatch(output, /unexpected/);
  return rate;
}
