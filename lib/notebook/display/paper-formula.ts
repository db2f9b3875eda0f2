// The trees of the paper's own definitions.

import type { ModelName } from "../../core/model/edits/edited-model";
import type { Tree } from "../../core/model/edits/tree";
import { PAPER_NAMES } from "../../core/model/quantities";

/**
 * The tree of one of the paper's definitions, which the build derives from its source. A step on the way is shown as the quantity
 * that has its value, as B3 has that of P3. It is written out if there is none, or if that one is among the `edited`.
 */
export function paperFormula(model: ModelName, name: string, edited: readonly string[] = []): Tree | undefined {
  const models: Record<ModelName, Record<string, Tree>> = require("./paper-formulas.json");
  const trees = new Map(Object.entries({ ...models["paper-model-1"], ...models[model] }));
  function shown(tree: Tree): Tree {
    if (typeof tree === "object") return [tree[0], ...tree.slice(1).map(shown)];
    if (typeof tree !== "string" || PAPER_NAMES.includes(tree) || edited.includes(tree) || !trees.has(tree))
      return tree;
    const twin = PAPER_NAMES.find((other) => trees.get(other) === tree);
    return twin && twin !== name && !edited.includes(twin) ? twin : shown(trees.get(tree)!);
  }
  return trees.has(name) ? shown(trees.get(name)!) : undefined;
}
