// The demo as a process: what it prints, keeps, and leaves behind.

import { execFileSync } from "node:child_process";
import { Demo } from "../fixtures/demo.js";
import { expect, test as base } from "../fixtures/journey.js";

const test = base.extend({
  demo: async ({}, use) => {
    const demo = await Demo.start();
    await use(demo);
    await demo.discard();
  },
});

/** The parent of each running process, by id. */
function processes(): Map<number, number> {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid="], { encoding: "utf8" }).trim().split("\n");
  return new Map(lines.map((line) => line.trim().split(/\s+/).map(Number) as [number, number]));
}

function family(id: number, parents: Map<number, number>): number[] {
  return [id, ...[...parents].filter(([, parent]) => parent === id).flatMap(([child]) => family(child, parents))];
}

test("Ctrl-C leaves nothing running, and the next start has everything", async ({ member, demo, page, sandbox }) => {
  const key = await member.subscribe();
  const started = family(demo.pid ?? NaN, processes());
  expect(started.length, "the demo, the site and Postgres").toBeGreaterThanOrEqual(3);
  expect(await demo.stop()).toBe(0);
  const running = processes();
  expect(started.filter((id) => running.has(id))).toEqual([]);

  const printed = await demo.resume();
  expect(printed.match(/http:\S+/g)).toEqual([demo.portal]);
  expect(await sandbox.echo(key)).toBe(200);
  await member.openSite("/account");
  await expect(page.getByTestId("subscription")).toContainText("Active");
  await member.pressInHeader("Sign out");
  await member.openPortal("/signin");
  await member.signIn();
  await member.expectInPortal();
});

test("doctor finds nothing wrong with it", { tag: "@no-script" }, async ({ demo }) => {
  const report = await demo.doctor();
  expect(report).toContain("pass  Azure credential");
  expect(report).not.toMatch(/^fail/m);
});
