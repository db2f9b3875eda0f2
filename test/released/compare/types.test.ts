// Strict programs, compiled against both sets of types. They are generated from what each release declares.

import { join } from "node:path";
import ts from "typescript";
import { open, RELEASES } from "./builds";
import { compare } from "./compare";

const ENTRIES = { lib: "sampling-plan", book: "sampling-plan/notebook" };
const HEADER = [
  ...Object.entries(ENTRIES).map(([name, entry]) => `import * as ${name} from "${entry}";`),
  "declare const any: any;",
];

/** Compiles lines as a file in a build's own folder, where the package's name leads to that build. */
function compile({ folder }, lines) {
  const path = join(folder, "notebooks", "program.mts").replaceAll("\\", "/");
  const options = { strict: true, noEmit: true, skipLibCheck: true, module: ts.ModuleKind.NodeNext, types: [] };
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) =>
    name === path ? ts.createSourceFile(name, [...HEADER, ...lines].join("\n"), rest[0]) : getSourceFile(name, ...rest);
  const program = ts.createProgram([path], options, host);
  return { program, source: program.getSourceFile(path) };
}

/** For each export, statements that read each field of its type or result, and that pass each type of argument. */
function statementsFor(build) {
  const { program, source } = compile(build, []);
  const checker = program.getTypeChecker();
  const isOurs = ({ declarations = [] }) =>
    declarations.some((each) => !each.getSourceFile().fileName.includes("typescript/lib"));
  const simple = (type) => {
    const text = checker.typeToString(
      type,
      undefined,
      ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias,
    );
    return (
      /^(?:"[^"]*"|\b(?:number|string|boolean|null|undefined|readonly|true|false)\b|[[\]()| ])+$/.test(text) && text
    );
  };
  const statements = [];
  function read(opening, expression, type, depth) {
    const [text, present] = [simple(type), type.getNonNullableType()];
    if (text) return statements.push(`async (${opening}) => { const value: ${text} = ${expression}; };`);
    statements.push(`async (${opening}) => ${expression};`);
    if (depth === 0 || present.getCallSignatures().length > 0) return;
    if (checker.isArrayType(present))
      return read(opening, `${expression}![0]`, checker.getTypeArguments(present)[0], depth - 1);
    for (const field of present.getProperties().filter((each) => isOurs(each) && /^[a-z]\w*$/i.test(each.name)))
      if (!/^(?:dataframe|figure)$/.test(field.name))
        read(opening, `${expression}!.${field.name}`, checker.getTypeOfSymbol(field), depth - 1);
  }
  for (const [i, entry] of Object.keys(ENTRIES).entries())
    for (const exported of checker.getExportsOfModule(
      checker.getSymbolAtLocation(source.statements[i].moduleSpecifier),
    )) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const name = `${entry}.${exported.name}`;
      if (symbol.flags & ts.SymbolFlags.Type) {
        const type = checker.getDeclaredTypeOfSymbol(symbol);
        read(`x: ${name}`, "x", type, 3);
        for (const field of symbol.flags & ts.SymbolFlags.Class ? [] : type.getProperties().filter(isOurs)) {
          const text = simple(checker.getTypeOfSymbol(field));
          if (text) statements.push(`(x: ${name}, value: ${text}): ${name} => ({ ...x, "${field.name}": value });`);
        }
        const needed = type.getProperties().filter(({ flags }) => !(flags & ts.SymbolFlags.Optional));
        if (symbol.flags & ts.SymbolFlags.Interface)
          statements.push(`(): ${name} => ({ ${needed.map((field) => `"${field.name}": any`).join(", ")} });`);
      }
      for (const signature of symbol.flags & ts.SymbolFlags.Value
        ? checker.getTypeOfSymbol(symbol).getCallSignatures()
        : []) {
        const types = signature.parameters.map((parameter) => simple(checker.getTypeOfSymbol(parameter)) || "any");
        const result = checker.getAwaitedType(signature.getReturnType());
        read("", `(await ${name}(${types.map(() => "any").join(", ")}))`, result, 2);
        read("", `(await ${name}(${types.map((type) => `any as ${type}`).join(", ")}))`, result, 1);
      }
    }
  return statements;
}

const statements = [
  ...new Set([
    "(o: lib.SweepOptions) => o.plan?.N;",
    "lib.steps(any, any, any).map((x) => x.toFixed(1));",
    "lib.linspace(any, any).map((x) => x.toFixed(1));",
    "(o: lib.SweepOptions): lib.PlanInput | undefined => o.plan;",
    "(plan: lib.Plan): Record<string, number | undefined> => ({ ...plan });",
    "(plan: lib.Plan, key: keyof lib.Plan): number | undefined => plan[key];",
    "(plan: lib.Plan) => lib.sweep(any, [{ ...plan }]);",
    "(row: lib.Row): lib.SweepOptions => ({ plan: row });",
    "(df: book.DataFrame): lib.SweepOptions => ({ plan: df });",
    "(row: lib.Row) => lib.sweep(any, {}, { plan: row });",
    "(df: book.DataFrame) => lib.sweep(any, {}, { plan: df });",
    '(df: book.DataFrame) => [df.cost.values, df.groupby(["k"]).col(["a"]).sum(), df.plot];',
    ...["shift", "corr", "merge"].flatMap((name) => [
      `(df: book.DataFrame) => df.${name}.values;`,
      `(df: book.DataFrame) => df.${name}.mul(2).sum();`,
      `(df: book.DataFrame) => { df.${name} = [1, 2]; };`,
      `(df: book.DataFrame) => df.groupby("k").${name}.sum();`,
    ]),
    "(df: book.DataFrame): book.DataFrame[] => [df.shift(1), df.corr(), df.merge([]), df.groupby([]).shift()];",
    ...RELEASES.map(open).flatMap(statementsFor),
  ]),
];

const errors = new Map();
function errorsIn(build) {
  if (!errors.has(build.name)) {
    const { program, source } = compile(build, statements);
    const found = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(
      (each) => [
        source.getLineAndCharacterOfPosition(each.start).line - HEADER.length,
        ts.flattenDiagnosticMessageText(each.messageText, " "),
      ],
    );
    errors.set(build.name, new Map(found));
  }
  return errors.get(build.name);
}

const compiles = (line) => (build) => {
  if (errorsIn(build).has(line)) throw new Error(errorsIn(build).get(line));
  return true;
};
compare("types", Object.fromEntries(statements.map((statement, line) => [statement, compiles(line)])));
