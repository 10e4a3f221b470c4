// Compares a reply with the official package's own type for it, which the package does not do at run time.

import { fileURLToPath } from "node:url";
import ts from "typescript";

const CLIENT = fileURLToPath(new URL("stripe-client.ts", import.meta.url));

/** Gives a function that lists where a value departs from a type such as `Checkout.Session`. */
export function loadTypes(): (name: string, value: unknown) => string[] {
  const program = ts.createProgram([CLIENT], { strict: true, module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(CLIENT);
  const imports = source ? checker.getSymbolsInScope(source, ts.SymbolFlags.Alias) : [];
  const resolved = (symbol?: ts.Symbol) =>
    symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  function compare(type: ts.Type, value: unknown, path: string): string[] {
    const mismatch = [`${path} is not ${checker.typeToString(type)}`];
    if (type.isUnion()) {
      // `OtherString` keeps each enum open for later versions, and would let any misspelling through.
      const isEnum = type.types.some((member) => member.isStringLiteral());
      const members = type.types.filter((member) => !(isEnum && member.isIntersection()));
      const findings = members.map((member) => compare(member, value, path));
      return findings.some((found) => found.length === 0) ? [] : findings.flat();
    }
    // A decimal is a string on the wire.
    if (checker.typeToString(type) === "Decimal") return typeof value === "string" ? [] : mismatch;
    if (value === null) return type.flags & ts.TypeFlags.Null ? [] : mismatch;
    if (type.isStringLiteral()) return type.value === value ? [] : mismatch;
    if (type.flags & ts.TypeFlags.BooleanLiteral) return typeof value === "boolean" ? [] : mismatch;
    if (typeof value !== "object") return checker.typeToString(type) === typeof value ? [] : mismatch;
    if (!(type.flags & ts.TypeFlags.Object) || checker.isArrayType(type) !== Array.isArray(value)) return mismatch;

    const rest = type.getStringIndexType() ?? type.getNumberIndexType();
    const required = rest ? [] : type.getProperties().filter((field) => !(field.flags & ts.SymbolFlags.Optional));
    const missing = required.filter(({ name }) => !(name in value)).map(({ name }) => `${path}.${name} is missing`);
    return missing.concat(
      Object.entries(value).flatMap(([name, inner]) => {
        const field = type.getProperty(name);
        const expected = field ? checker.getTypeOfSymbol(field) : rest;
        return expected ? compare(expected, inner, `${path}.${name}`) : [`${path}.${name} is unknown`];
      }),
    );
  }

  return (name, value) => {
    let symbol = resolved(imports.find((candidate) => candidate.name === "Stripe"));
    for (const part of name.split(".")) symbol = resolved(symbol && checker.tryGetMemberInModuleExports(part, symbol));
    if (!symbol) throw new Error(`The stripe package has no type ${name}.`);
    return compare(checker.getDeclaredTypeOfSymbol(symbol), JSON.parse(JSON.stringify(value)), name);
  };
}
