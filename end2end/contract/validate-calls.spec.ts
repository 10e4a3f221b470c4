// The validator passes a sound call and fails each kind of unsound one, against a tiny Swagger of its own.

import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "@playwright/test";

const thing = { $ref: "./models.json#/definitions/Thing" };
const models = {
  definitions: {
    Named: { required: ["name"], properties: { name: { type: "string", maxLength: 5 } } },
    Thing: {
      allOf: [{ $ref: "#/definitions/Named" }],
      properties: {
        state: { type: "string", enum: ["on", "off"] },
        made: { type: "string", format: "date-time", readOnly: true },
        parts: { type: "array", items: { $ref: "#/definitions/Thing" } },
      },
    },
  },
};
const patch = {
  operationId: "Thing_Update",
  parameters: [
    { name: "id", in: "path", required: true, type: "string", maxLength: 3 },
    { name: "api-version", in: "query", required: true, type: "string" },
    { name: "$top", in: "query", type: "integer", minimum: 1 },
    { name: "If-Match", in: "header", required: true, type: "string" },
    { name: "body", in: "body", required: true, schema: thing },
  ],
  responses: { 200: { schema: thing } },
};
const sound = {
  method: "PATCH",
  path: "/things/a%20b",
  query: "api-version=2024-05-01&%24top=1",
  if_match: "*",
  request: { name: "a", state: "on" },
  status: 200,
  response: { name: "a", state: null, made: "2026-01-01T00:00:00.5Z", parts: [{ name: "b" }] },
};

function validate(calls: object[]) {
  const folder = test.info().outputPath("spec");
  const callsFile = test.info().outputPath("calls.json");
  mkdirSync(folder);
  writeFileSync(`${folder}/things.json`, JSON.stringify({ paths: { "/things/{id}": { patch } } }));
  writeFileSync(`${folder}/models.json`, JSON.stringify(models));
  writeFileSync(callsFile, JSON.stringify(calls));
  const script = fileURLToPath(new URL("validate-calls.mjs", import.meta.url));
  return spawnSync(process.execPath, [script, folder, callsFile], { encoding: "utf8" });
}

test("a sound call passes and its operation is listed", () => {
  const { status, stdout } = validate([sound]);
  expect(stdout).toContain("1  Thing_Update");
  expect(status).toBe(0);
});

test("having no calls is a failure", () => {
  const { status, stderr } = validate([]);
  expect(stderr).toContain("no calls");
  expect(status).toBe(1);
});

const faults: [string, object][] = [
  ["no such operation", { method: "PUT" }],
  ["id must NOT have more than 3 characters", { path: "/things/long" }],
  ["api-version is not 2024-05-01", { query: "api-version=2019-01-01" }],
  ["$top must be >= 1", { query: "api-version=2024-05-01&$top=0" }],
  ["parameter force is unknown", { query: "api-version=2024-05-01&force=true" }],
  ["If-Match is missing", { if_match: null }],
  ["request must have required property 'name'", { request: {} }],
  ["request has the unknown field stat", { request: { name: "a", stat: "on" } }],
  ["request has the unknown field made", { request: { name: "a", made: "2026-01-01T00:00:00Z" } }],
  ["request/state must be equal to one of", { request: { name: "a", state: "On" } }],
  ["status 201 is not in the specification", { status: 201 }],
  ["status null is not in the specification", { status: null }],
  ["reply/made must match format", { response: { name: "a", made: "today" } }],
  ["reply/parts/0/name must be string", { response: { name: "a", parts: [{ name: 1 }] } }],
];

test("each kind of unsound call is reported", () => {
  const { status, stderr } = validate(faults.map(([, change]) => ({ ...sound, ...change })));
  for (const [finding] of faults) expect(stderr).toContain(finding);
  expect(status).toBe(1);
});
