// Node's types are most of what tslab's compiler reads at the start, and few cells use them. So they are read at the
// first sign of a need, or as soon as the kernel has nothing else to do.

import type { Converters, Executor } from "./executor";

const IDLE_MS = 500;
/**
 * Matches code that may need Node's types. Modules and other packages can rest on them, and would silently become `any`
 * in part.
 */
const MAY_NEED = /@module\b|\b(?:from|import)\s*\(?\s*["'`](?!sampling-plan|mathjs)/;

let wanted = false;

/** The packages under @types that a new compiler reads unasked. It would otherwise read every one that is installed. */
export const ambientTypes = (): string[] => (wanted ? ["node"] : []);

/** Adds Node's types to `earlier`, which declares what the cells so far have defined. */
function withTypes(earlier: string): string {
  wanted = true;
  return `import "@types/node";\n${earlier}`;
}

/** Compiles cells without Node's types until they are needed. */
export function withLateNodeTypes(executor: Executor, { node }: Converters): Executor {
  const { convert, complete, inspect } = node;
  node.convert = (earlier, code) => {
    const without = wanted ? undefined : convert(earlier, code);
    return without?.diagnostics.length === 0 ? without : convert(withTypes(earlier), code);
  };
  node.complete = (earlier, code, cursor) => complete(withTypes(earlier), code, cursor);
  node.inspect = (earlier, code, cursor) => inspect(withTypes(earlier), code, cursor);

  const load = (): unknown => wanted || executor.inspect("", 0);
  let idle = setTimeout(load, IDLE_MS);
  return {
    ...executor,
    execute(code) {
      clearTimeout(idle);
      if (MAY_NEED.test(code)) load();
      return executor.execute(code).finally(() => (idle = setTimeout(load, IDLE_MS)));
    },
  };
}
