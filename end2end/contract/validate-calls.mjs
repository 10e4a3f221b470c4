// @ts-check
// Checks calls recorded by the sandbox, requests and replies both, against Microsoft's Swagger.
// Usage: node validate-calls.mjs SPEC_DIR CALLS.json...

import { readFileSync } from "node:fs";
import process from "node:process";
import { Ajv } from "ajv";
import * as known from "./differences.mjs";
import { closedSchema, limitsOf, loadOperations } from "./swagger.mjs";

/** @import { Operation, Parameter } from "./swagger.mjs" */

/**
 * @typedef {object} Call
 * @property {string} method
 * @property {string} path
 * @property {string} query
 * @property {string | null} if_match
 * @property {unknown} request
 * @property {number | null} status
 * @property {unknown} response
 * @property {string | null} [fault]
 */

const ajv = new Ajv({
  allErrors: true,
  strict: false,
  unicodeRegExp: false,
  formats: { "date-time": /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/ },
});

/** @type {Map<string, import("ajv").ValidateFunction>} */
const compiled = new Map();

/** @type {(label: string, schema: object, value: unknown) => string[]} */
function check(label, schema, value) {
  const key = JSON.stringify(schema);
  const validate = compiled.get(key) ?? ajv.compile(schema);
  compiled.set(key, validate);
  validate(value);
  return (validate.errors ?? []).map(({ instancePath, keyword, params, message = keyword }) => {
    const unknown = `has the unknown field ${String(params.additionalProperty)}`;
    return `${label}${instancePath} ${keyword === "additionalProperties" ? unknown : message}`;
  });
}

/**
 * Gives the path parameters if the call is this operation.
 * @type {(operation: Operation, call: Call) => Map<string, string> | undefined}
 */
function match(operation, call) {
  const [expected, sent] = [operation.template.split("/"), call.path.split("/")];
  if (operation.method !== call.method || expected.length !== sent.length) return undefined;
  /** @type {Map<string, string>} */
  const values = new Map();
  for (const [index, part] of expected.entries()) {
    const segment = sent[index] ?? "";
    if (part.startsWith("{")) values.set(part.slice(1, -1), decodeURIComponent(segment));
    else if (part.toLowerCase() !== segment.toLowerCase()) return undefined;
  }
  return values;
}

/** @type {(parameter: Parameter, text: string) => unknown} */
function typed({ type }, text) {
  if (type === "integer" && /^-?\d+$/.test(text)) return Number(text);
  if (type === "boolean" && /^(true|false)$/.test(text)) return text === "true";
  return text;
}

/** @type {(operation: Operation, call: Call) => string[]} */
function checkRequest(operation, call) {
  const query = new Map(new URLSearchParams(call.query));
  /** @type {Record<string, Map<string, string> | undefined>} */
  const sent = {
    query,
    path: match(operation, call),
    header: new Map(call.if_match === null ? [] : [["If-Match", call.if_match]]),
  };
  const findings = operation.parameters.flatMap((parameter) => {
    const missing = parameter.required ? [`the ${parameter.in} parameter ${parameter.name} is missing`] : [];
    if (parameter.schema) {
      if (call.request === null) return missing;
      return check("request", closedSchema(parameter.schema, [call.request], "request"), call.request);
    }
    const text = sent[parameter.in]?.get(parameter.name);
    return text === undefined ? missing : check(parameter.name, limitsOf(parameter), typed(parameter, text));
  });
  for (const name of query.keys()) {
    const isKnown = operation.parameters.some((parameter) => parameter.in === "query" && parameter.name === name);
    if (!isKnown) findings.push(`the query parameter ${name} is unknown`);
  }
  if (query.get("api-version") !== known.API_VERSION) findings.push(`api-version is not ${known.API_VERSION}`);
  if (call.request !== null && !operation.parameters.some((parameter) => parameter.schema)) {
    findings.push("the request has a body, and the operation takes none");
  }
  return findings;
}

/** @type {(operation: Operation, call: Call) => string[]} */
function checkReply({ operationId, responses }, call) {
  if (known.wasNeverAnswered(call) || known.EXTRA_STATUSES.get(operationId) === call.status) return [];
  const expected = responses[String(call.status)] ?? (Number(call.status) >= 400 ? responses.default : undefined);
  if (!expected) return [`the status ${String(call.status)} is not in the specification`];
  if (call.method === "HEAD") return [];
  if (!expected.schema) return call.response === null ? [] : ["the reply has a body, and should have none"];
  if (call.response === null) return ["the reply has no body"];

  const reply = known.withoutNulls(call.response);
  const quirks = known.REPLY_QUIRKS.filter((quirk) => quirk.operation.test(operationId));
  const findings = check("reply", closedSchema(expected.schema, [reply], "reply"), reply);
  return findings.filter((finding) => !quirks.some((quirk) => quirk.finding.test(finding)));
}

/** @type {(file: string) => Call[]} */
function readCalls(file) {
  /** @type {unknown} */
  const calls = JSON.parse(readFileSync(file, "utf8"));
  return /** @type {Call[]} */ (calls);
}

const [specFolder, ...files] = process.argv.slice(2);
if (!specFolder) {
  process.stderr.write("Usage: node validate-calls.mjs SPEC_DIR CALLS.json...\n");
  process.exit(2);
}

const operations = loadOperations(specFolder);
const calls = files.flatMap(readCalls).filter((call) => !known.isPoll(call) && !known.isPermissionsQuery(call));
/** @type {Map<string, number>} */
const covered = new Map();
const failures = calls.flatMap((call) => {
  const operation = operations.find((candidate) => match(candidate, call));
  if (!operation) return [`${call.method} ${call.path}: the specification has no such operation`];
  const { operationId } = operation;
  covered.set(operationId, (covered.get(operationId) ?? 0) + 1);
  const findings = [...checkRequest(operation, call), ...checkReply(operation, call)];
  return findings.map((finding) => `${operationId} ${call.path.replace(/^.*?\/service\//, "")}: ${finding}`);
});
if (calls.length === 0) failures.push("There are no calls to check.");

for (const [name, count] of [...covered].sort()) process.stdout.write(`${String(count).padStart(6)}  ${name}\n`);
process.stdout.write(`Checked ${String(calls.length)} calls to ${String(covered.size)} operations.\n`);
for (const failure of new Set(failures)) process.stderr.write(`${failure}\n`);
process.exitCode = failures.length > 0 ? 1 : 0;
