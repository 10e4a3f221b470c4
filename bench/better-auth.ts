// The peer: Better Auth on the same Postgres, with the same argon2id parameters. It makes no call to Azure.

import { createServer } from "node:http";
import { hash, verify } from "@node-rs/argon2";
import { type BetterAuthOptions, betterAuth } from "better-auth";
import { getMigrations } from "better-auth/db/migration";
import { toNodeHandler } from "better-auth/node";
import pg from "pg";

const [port, database] = process.argv.slice(2);
const options: BetterAuthOptions = {
  baseURL: `http://127.0.0.1:${port}`,
  secret: crypto.randomUUID(),
  database: new pg.Pool({ connectionString: database, max: 10 }),
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
  emailAndPassword: {
    enabled: true,
    password: {
      hash: (password) => hash(password, { memoryCost: 19_456, timeCost: 2, parallelism: 1 }),
      verify: (given) => verify(given.hash, given.password),
    },
  },
};
await (await getMigrations(options)).runMigrations();
const handle = toNodeHandler(betterAuth(options));
createServer((request, response) => void handle(request, response)).listen(Number(port), "127.0.0.1");
