// Flattens a YAML or JSON file into entries. YAML's parser reads both, and knows each value's line.

import {
  type Alias,
  Composer,
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Pair,
  Parser,
  Scalar,
  type CST,
  visit,
  type YAMLMap,
} from "yaml";
import { formatInvalid, quote, throwProblems, SamplingPlanError } from "../../core/common/error";
import { fold, sameName } from "../../analysis/names";
import { checkMachineCount } from "../../core/scenario/validate";
import type { Contents } from "./assemble";
import { type Entry, isNone } from "./entries";

const MAX_DEPTH = 20;
const MAX_ALIASES = 500;
/** The most tokens in a file, and the most values once its aliases are followed. */
const MAX_PIECES = 100_000;

interface Field {
  readonly key: string;
  readonly value: unknown;
  readonly where: string;
}

const isNull = (node: unknown): boolean =>
  isScalar(node) && node.type === "PLAIN" && /^(?:null|~)$/.test(String(node.value));

/** Finds two mistakes in YAML that cannot be seen, and that the parser's own messages do not name. */
function findInvisibleMistakes(text: string): string[] {
  return text.split("\n").flatMap((line, i) => {
    if (/^ *\t/.test(line)) return `line ${i + 1}: it is indented with a tab; use spaces.`;
    return /^ *\u00a0|[:-]\u00a0/.test(line) ? `line ${i + 1}: it has a non-breaking space; use an ordinary one.` : [];
  });
}

/** Parses in steps, to refuse a huge or deep file before it costs time or stack. */
function parseWithinLimits(path: string, text: string, lines: LineCounter): Document.Parsed {
  const parser = new Parser(lines.addNewLine);
  const tokens: CST.Token[] = [];
  let count = 0;
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > MAX_DEPTH)
      throw new SamplingPlanError(`${path} is nested deeper than the limit of ${MAX_DEPTH} levels.`);
    if (++count > MAX_PIECES)
      throw new SamplingPlanError(`${path} has over the limit of ${MAX_PIECES} words and signs.`);
  }
  tokens.push(...parser.end());
  // The failsafe schema leaves every value as text, so a machine named 007 or "no" keeps its name.
  const [document, ...others] = new Composer({ schema: "failsafe", uniqueKeys: false }).compose(
    tokens,
    true,
    text.length,
  );
  if (others.some(({ contents }) => !isScalar(contents) || contents.value))
    throw new SamplingPlanError(`${path} holds more than one document; keep one.`);
  let aliases = 0;
  visit(document, { Alias: () => void aliases++ });
  if (aliases > MAX_ALIASES)
    throw new SamplingPlanError(`${path} has ${aliases} aliases; the limit is ${MAX_ALIASES}.`);
  return document;
}

/** Reads YAML or JSON text into entries that know their line numbers. */
export function readDocument(path: string, text: string): Contents {
  const lines = new LineCounter();
  const document = parseWithinLimits(path, text, lines);
  const lineAt = (offset: number): string => `line ${lines.linePos(offset).line}`;
  const whereIs = (node: unknown): string => lineAt((node as Alias | null)?.range?.[0] ?? 0);
  if (document.errors.length > 0) {
    const mistakes = text.trimStart().startsWith("{") ? [] : findInvisibleMistakes(text);
    throwProblems(
      path,
      mistakes.length > 0 ? mistakes : document.errors.map(({ pos, message }) => `${lineAt(pos[0])}: ${message}.`),
    );
  }

  const isJson = text.trimStart().startsWith("{");
  const entries: Entry[] = [];
  const problems: string[] = [];
  const machines: { name: string; where: string }[] = [];
  const anchored = new Map<Alias, unknown>();
  let visited = 0;

  function follow(node: unknown, depth: number): unknown {
    if (depth > MAX_DEPTH || ++visited > MAX_PIECES) {
      throw new SamplingPlanError(
        `${path}: its aliases expand past the limit of ${MAX_DEPTH} levels or ${MAX_PIECES} values.`,
      );
    }
    if (!isAlias(node)) return node;
    if (!anchored.has(node)) anchored.set(node, node.resolve(document));
    if (!anchored.get(node))
      throw new SamplingPlanError(`${path}: ${whereIs(node)}: the alias *${node.source} has no anchor before it.`);
    return anchored.get(node);
  }
  const textOf = (node: unknown): string => (isScalar(node) ? String(node.value ?? "").trim() : "");

  /** A map's items. Inside braces a comma ends a value, so `1,200` is parsed as 1 and a key 200. That is reported as one problem. */
  function withCommasRejoined({ items }: YAMLMap): Pick<Pair, "key" | "value">[] {
    const joined: Pick<Pair, "key" | "value">[] = [];
    const cut = new Set<(typeof joined)[number]>();
    for (const { key, value } of items) {
      const last = joined.at(-1);
      const [start, end] = isScalar(last?.value) ? (last.value.range ?? []) : [];
      if (last && end && isScalar(key) && value === null && /^\d,\d/.test(text.slice(end - 1, end + 2))) {
        last.value = Object.assign(new Scalar(text.slice(start, key.range![1])), { range: [start, key.range![1]] });
        cut.add(last);
      } else joined.push({ key, value });
    }
    for (const { key, value } of cut)
      problems.push(
        `${whereIs(key)}: inside braces a comma ends a value, so ${textOf(key)} is cut in two. Put it in quotes, as ${quote(textOf(value))}.`,
      );
    return joined;
  }

  /** A map's own fields, then those that `<<` brings in and it does not override. */
  function fieldsOf(node: unknown, depth: number): Field[] {
    if (!isMap(node)) return [];
    const all = withCommasRejoined(node).map(({ key, value }) => ({
      key: textOf(key),
      value: follow(value, depth),
      where: whereIs(key),
    }));
    const fields = all.filter(({ key }) => key !== "<<");
    for (const { value, where } of all.filter(({ key }) => key === "<<")) {
      for (const source of (isSeq(value) ? value.items : [value]).map((item) => follow(item, depth))) {
        if (!isMap(source)) problems.push(`${where}: << must be followed by an alias of a group of parameters.`);
        const taken = new Set(fields.map(({ key }) => fold(key)));
        fields.push(...fieldsOf(source, depth + 1).filter(({ key }) => !taken.has(fold(key))));
      }
    }
    return fields;
  }

  function gatherMachines(list: readonly unknown[]): void {
    checkMachineCount(list.length);
    for (const item of list) {
      const fields = fieldsOf(follow(item, 1), 2);
      const named = fields.filter(({ key }) => fold(key) === "name");
      let name = isNull(named[0]?.value) ? "" : textOf(named[0]?.value);
      if (name === "" || name === "*" || named.length > 1 || machines.some((other) => sameName(other.name, name))) {
        problems.push(
          `${(named.at(-1) ?? { where: whereIs(item) }).where}: ${formatInvalid("A machine's name", name || undefined, "given once, and not repeated in another machine")}`,
        );
        name = `machine ${machines.length + 1}`;
      }
      machines.push({ name, where: whereIs(item) });
      for (const field of fields) if (!named.includes(field)) gather(`machines.${name}.`, field, 2);
    }
  }

  function gather(prefix: string, { key, value, where }: Field, depth: number): void {
    const name = prefix + key;
    const inner = fieldsOf(value, depth + 1);
    if (isSeq(value) && fold(name) === "machines") gatherMachines(value.items);
    else if (isSeq(value) && /^records\../.test(fold(name)) && value.items.every(isScalar)) {
      const items = value.items.map(textOf);
      entries.push({ name, where, text: items.join(", "), items });
    } else if (isSeq(value))
      problems.push(`${where}: ${name} is a list; only machines, and plain values in records, may be one.`);
    else if (inner.length > 0) for (const field of inner) gather(`${name}.`, field, depth + 1);
    else if (fold(name) !== "limits" || !isNone({ text: textOf(value) })) {
      const text = textOf(value);
      entries.push({
        name,
        text,
        where,
        // JSON has one way to write a number. In YAML, 1.200 among decimal commas is 1200.
        stored: isJson && isScalar(value) && value.type === "PLAIN" && /^[\d.e+-]+$/i.test(text),
      });
    }
  }

  if (!isMap(document.contents))
    throw new SamplingPlanError(`${path} holds no parameters; it should start with "machines:".`);
  for (const field of fieldsOf(document.contents, 0)) gather("", field, 0);
  return { entries, problems, pointIsDecimal: true, machines };
}
