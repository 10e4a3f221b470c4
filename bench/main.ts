// Runs the named benchmarks, or all of them, each on a site of its own. scripts/bench starts this.

import { cpus, totalmem } from "node:os";
import { discretion } from "./discretion.ts";
import { firstVisit, startUp } from "./first-visit.ts";
import { roundTrips } from "./round-trips.ts";
import { importing, scale } from "./scale.ts";
import { Site, cleanUp, startSandbox, stop } from "./site.ts";
import { soak } from "./soak.ts";
import { pages, passwords } from "./throughput.ts";

const benchmarks: Record<string, (site: Site) => Promise<void>> = {
  "round-trips": roundTrips,
  pages,
  passwords,
  discretion,
  "first-visit": firstVisit,
  "start-up": startUp,
  import: importing,
  scale,
  soak,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks);
process.once("SIGINT", () => void cleanUp().finally(() => process.exit(130)));
try {
  const chosen = names.map((name) => {
    const benchmark = benchmarks[name];
    if (!benchmark) throw new Error(`unknown benchmark "${name}"; expected one of ${Object.keys(benchmarks).join(", ")}`);
    return benchmark;
  });
  console.log(`${cpus().length} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GiB, shared by the site, Postgres, the sandbox and the load`);
  const sandbox = await startSandbox();
  for (const benchmark of chosen) {
    const site = await Site.create(sandbox);
    await benchmark(site);
    await stop(site.process);
  }
} finally {
  await cleanUp();
}
