// Steady mixed traffic. Every third request is aborted unless its answer is very quick. Memory must not grow.

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { median, report, whole } from "./report.ts";
import { type Site, memory } from "./site.ts";
import { type Post, Visitor, newAddress, send, signIns } from "./visitor.ts";

const SECONDS = Number(process.env.SOAK_SECONDS ?? 600);
const CLIENTS = 8;

export async function soak(site: Site): Promise<void> {
  const posts = await signIns(site, 10);
  const person = await new Visitor(site).signUp(newAddress());
  await person.open("/account/profile");
  const { headers } = person.prepare({});
  const get = async (path: string, signal?: AbortSignal, own = {}): Promise<number> => {
    const response = await fetch(site.url + path, { signal, headers: own });
    await response.arrayBuffer();
    return response.status;
  };
  const end = Date.now() + SECONDS * 1000;
  let [sent, aborted] = [0, 0];
  const client = async (): Promise<void> => {
    for (; Date.now() < end; await sleep(20)) {
      const turn = sent++;
      const signal = turn % 3 === 0 ? AbortSignal.timeout(turn % 7) : undefined;
      const request =
        turn % 20 === 0 ? send(posts[(turn / 20) % posts.length] as Post, signal)
        : turn % 20 === 1 ? get("/account", signal, headers)
        : get(site.link(turn % 2 ? "SignIn" : "SignUp"), signal);
      const status = await request.catch((error: unknown) => {
        if (!signal?.aborted) throw error;
        aborted++;
        return 0;
      });
      assert(status < 400, `a request was answered with ${status}`);
    }
  };
  const samples: number[] = [];
  const sampler = setInterval(() => samples.push(memory(site.process, "VmRSS")), 1000);
  await Promise.all(Array.from({ length: CLIENTS }, client)).finally(() => clearInterval(sampler));

  const tenth = Math.ceil(samples.length / 10);
  const [early, late] = [median(samples.slice(tenth, 2 * tenth)), median(samples.slice(-tenth))];
  const what = `Memory after a soak of ${SECONDS} s (${whole(sent)} requests, ${whole(aborted)} aborted)`;
  report(what, `${late.toFixed(1)} MB in the last tenth`, `${early.toFixed(1)} MB in the second tenth`, "flat, within 5%", late <= early * 1.05);
}
