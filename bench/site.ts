// What is measured: `vestibule serve` on a database of its own, with a demo's sandbox standing in for Azure.

import { type ChildProcess, spawn } from "node:child_process";
import { createHmac, randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";

export function variable(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set; run scripts/bench`);
  return value;
}

export const OWNER = "owner@bench.example";
export const folder = mkdtempSync("/tmp/vestibule-bench.");
// As root, the demo's Postgres runs as another user.
chmodSync(folder, 0o755);
const children = new Set<ChildProcess>();

export function run(program: string, args: string[], env: Record<string, string> = {}): ChildProcess {
  const log = openSync(join(folder, "children.log"), "a");
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: ["ignore", log, log] });
  children.add(child.once("exit", () => children.delete(child)));
  return child;
}

export async function stop(child: ChildProcess): Promise<void> {
  if (children.has(child) && child.kill("SIGTERM")) await once(child, "exit");
}

export async function cleanUp(): Promise<void> {
  for (const child of [...children].reverse()) await stop(child);
  rmSync(folder, { recursive: true, force: true });
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export async function answers(url: string): Promise<void> {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(2)) {
    if (await fetch(url).then((response) => response.ok, () => false)) return;
  }
  throw new Error(`${url} does not answer:\n${readFileSync(join(folder, "children.log"), "utf8").slice(-2000)}`);
}

/** In MB: `VmRSS` is now, and `VmHWM` the most so far. */
export function memory(child: ChildProcess, figure: "VmRSS" | "VmHWM"): number {
  const status = readFileSync(`/proc/${child.pid}/status`, "utf8");
  return (Number(new RegExp(`${figure}:\\s+(\\d+)`).exec(status)?.[1]) * 1024) / 1e6;
}

export async function newDatabase(): Promise<string> {
  const url = new URL(variable("TEST_DATABASE_URL"));
  const name = `bench_${randomBytes(4).toString("hex")}`;
  await sql(url.href, `CREATE DATABASE ${name}`);
  url.pathname = name;
  return url.href;
}

export async function sql(database: string, statements: string): Promise<void> {
  const client = new pg.Client(database);
  await client.connect();
  await client.query(statements).finally(() => client.end());
}

export type Sandbox = Record<
  "portal_url" | "management_url" | "resource_id" | "validation_key" | "smtp_url" | "identity_endpoint" | "identity_header" | "access_token",
  string
>;

export async function startSandbox(): Promise<Sandbox> {
  const port = await freePort();
  run(variable("EXECUTABLE"), ["demo", "--port", String(port), "--data-dir", join(folder, "demo")]);
  await answers(`http://127.0.0.1:${port + 1}/readyz`);
  // The demo's own sample data passes through the sandbox first.
  await sleep(6000);
  return (await (await fetch(`http://localhost:${port}/_sandbox/api/info`)).json()) as Sandbox;
}

export class Site {
  process!: ChildProcess;
  readonly config: string;

  private constructor(readonly url: string, readonly database: string, readonly sandbox: Sandbox) {
    this.config = join(folder, `${new URL(url).port}.toml`);
    writeFileSync(this.config, `
      listen = "${new URL(url).host}"
      public_url = "${url}"
      database_url = "${database}"
      secret_key = "${randomBytes(32).toString("base64")}"
      owners = ["${OWNER}"]
      limits = { mails_per_client = 1000000 }
      mail = { smtp_url = "${sandbox.smtp_url}", from = "Contoso <no-reply@example.com>" }
      [apim]
      resource_id = "${sandbox.resource_id}"
      portal_url = "${sandbox.portal_url}"
      validation_keys = ["${sandbox.validation_key}"]
      credential = "managed-identity"
      management_url = "${sandbox.management_url}"`);
  }

  static async create(sandbox: Sandbox): Promise<Site> {
    const site = new Site(`http://127.0.0.1:${await freePort()}`, await newDatabase(), sandbox);
    await site.start();
    return site;
  }

  command(...args: string[]): ChildProcess {
    const identity = { IDENTITY_ENDPOINT: this.sandbox.identity_endpoint, IDENTITY_HEADER: this.sandbox.identity_header };
    return run(variable("EXECUTABLE"), [...args, "--config", this.config], identity);
  }

  async start(): Promise<void> {
    this.process = this.command("serve");
    await answers(`${this.url}/readyz`);
  }

  /** The path of a delegation link back to the portal's home page. */
  link(operation: "SignIn" | "SignUp"): string {
    const salt = randomBytes(32).toString("base64");
    const sig = createHmac("sha512", Buffer.from(this.sandbox.validation_key, "base64")).update(`${salt}\n/`).digest("base64");
    return `/apimdelegation?${new URLSearchParams({ operation, returnUrl: "/", salt, sig }).toString()}`;
  }
}
