// @ts-check
// Reads a folder of Swagger 2 files into a list of operations, with every reference resolved.

import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

/**
 * @typedef {object} Schema
 * @property {string} [$ref]
 * @property {string} [type]
 * @property {string} [format]
 * @property {boolean} [readOnly]
 * @property {string[]} [required]
 * @property {Record<string, Schema>} [properties]
 * @property {Schema | boolean} [additionalProperties]
 * @property {Schema} [items]
 * @property {Schema[]} [allOf]
 *
 * @typedef {{ name: string, in: string, required?: boolean, type?: string, schema?: Schema }} Parameter
 *
 * @typedef {object} Definition
 * @property {string} operationId
 * @property {Parameter[]} parameters
 * @property {Record<string, { schema?: Schema } | undefined>} responses
 *
 * @typedef {Definition & { method: string, template: string }} Operation
 */

/**
 * @param {string} folder
 * @returns {Operation[]}
 */
export function loadOperations(folder) {
  const resolve = resolver();
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".json") && !name.split(path.sep).includes("examples"))
    .map((name) => path.resolve(folder, name));
  return files.flatMap((file) => {
    const paths = /** @type {Record<string, Record<string, Definition>> | undefined} */ (resolve(file, "/paths"));
    return Object.entries(paths ?? {}).flatMap(([template, methods]) =>
      Object.entries(methods).map(([method, definition]) => ({ ...definition, template, method: method.toUpperCase() })),
    );
  });
}

/** References become getters: schemas may be circular, and operations that nobody calls may lack their files. */
function resolver() {
  /** @type {Map<string, unknown>} */
  const documents = new Map();

  /** @type {(file: string, pointer: string) => unknown} */
  const resolve = (file, pointer) => {
    if (!documents.has(file)) documents.set(file, link(JSON.parse(readFileSync(file, "utf8")), file));
    let node = documents.get(file);
    for (const key of pointer.split("/").slice(1)) node = /** @type {Record<string, unknown>} */ (node)[key];
    return node;
  };

  /** @type {(node: unknown, file: string) => unknown} */
  const link = (node, file) => {
    if (typeof node !== "object" || node === null) return node;
    for (const [key, child] of Object.entries(/** @type {Record<string, Schema | null>} */ (node))) {
      if (typeof child?.$ref !== "string") {
        link(child, file);
        continue;
      }
      const [target, pointer = ""] = child.$ref.split("#");
      const get = () => resolve(target ? path.resolve(path.dirname(file), target) : file, pointer);
      Object.defineProperty(node, key, { get });
    }
    return node;
  };
  return resolve;
}

const LIMITS = ["type", "enum", "pattern", "minLength", "maxLength", "minimum", "maximum"];

/** @param {Schema | Parameter} source */
export function limitsOf(source) {
  const limits = Object.fromEntries(Object.entries(source).filter(([keyword]) => LIMITS.includes(keyword)));
  return "format" in source && source.format === "date-time" ? { ...limits, format: "date-time" } : limits;
}

/**
 * Makes a JSON Schema that also refuses unknown fields, which Swagger allows: a misspelt field would pass.
 * It goes only as deep as `values` do, so a circular schema ends.
 * @param {Schema} schema
 * @param {unknown[]} values
 * @param {"request" | "reply"} direction
 * @returns {object}
 */
export function closedSchema(schema, values, direction) {
  if (values.length === 0) return {};
  const parts = withAncestors(schema);
  const limits = Object.fromEntries(parts.flatMap((part) => Object.entries(limitsOf(part))));
  if (schema.items) return { ...limits, items: closedSchema(schema.items, values.flat(), direction) };

  const fields = parts.flatMap((part) => Object.entries(part.properties ?? {}));
  if (fields.length === 0) return limits;
  const objects = /** @type {(Record<string, unknown> | null)[]} */ (values);
  const valuesOf = (/** @type {string} */ name) => objects.map((it) => it?.[name]).filter((it) => it !== undefined);
  const allowed = fields.filter(([, field]) => direction === "reply" || !field.readOnly);
  return {
    type: "object",
    required: [...new Set(parts.flatMap((part) => part.required ?? []))],
    properties: Object.fromEntries(allowed.map(([name, field]) => [name, closedSchema(field, valuesOf(name), direction)])),
    additionalProperties: parts.some((part) => Boolean(part.additionalProperties)),
  };
}

/**
 * @param {Schema} schema
 * @returns {Schema[]}
 */
function withAncestors(schema) {
  return [...(schema.allOf ?? []).flatMap(withAncestors), schema];
}
