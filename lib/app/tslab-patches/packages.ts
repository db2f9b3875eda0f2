// Cells need mathjs and Node's types. npm happens to put our dependencies where a notebook finds them; pnpm and linked
// installs do not. So where the workspace has none of its own, it is lent ours.

import { existsSync, realpathSync } from "node:fs";
import { join, sep } from "node:path";
import { ambientTypes } from "./node-types";
import { typescript } from "./typescript";

const LENT = ["mathjs", "@types/node"];

/** The folder of a package that we depend on. Its package.json may not be exported, so it is looked for by hand. */
function folderOf(name: string): string {
  const places = require.resolve.paths(name) ?? [];
  const folder = places.map((place) => join(place, name)).find((path) => existsSync(join(path, "package.json")));
  return realpathSync(folder!);
}

/**
 * Whether TypeScript would find a package from this folder. Node also searches NODE_PATH, which pnpm sets, and
 * TypeScript does not.
 */
const isInstalled = (name: string, folder: string): boolean =>
  existsSync(join(folder, "node_modules", name)) ||
  (join(folder, "..") !== folder && isInstalled(name, join(folder, "..")));

const forward = (path: string): string => path.replaceAll(sep, "/");

type FileSystem = Record<
  "fileExists" | "directoryExists" | "readFile" | "realpath" | "getDirectories",
  (path: string, ...rest: unknown[]) => unknown
>;

/** Has tslab's compiler see each missing package in the notebook's own node_modules. Call it before tslab starts. */
export function lendTypes(): void {
  const { sys } = typescript() as unknown as { sys: FileSystem };
  const modules = forward(join(process.cwd(), "node_modules"));
  for (const name of LENT.filter((each) => !isInstalled(each, process.cwd()))) {
    const [seen, real] = [`${modules}/${name}`, forward(folderOf(name))];
    const scope = seen.slice(0, seen.lastIndexOf("/"));
    for (const method of ["fileExists", "directoryExists", "readFile", "realpath", "getDirectories"] as const) {
      const original = sys[method];
      sys[method] = (path, ...rest): unknown => {
        if (path === scope && method === "directoryExists") return true;
        return original(`${path}/`.startsWith(`${seen}/`) ? real + path.slice(seen.length) : path, ...rest);
      };
    }
  }
  const { getDirectories } = sys;
  sys.getDirectories = (path): unknown =>
    path.endsWith("/node_modules/@types") ? ambientTypes() : getDirectories(path);
}

/** Has a cell's `require` find our mathjs. Call it once tslab has set its global. */
export function lendMath(): void {
  if (isInstalled("mathjs", process.cwd())) return;
  const cell = (globalThis as unknown as { __tslab__: { require: NodeJS.Require } }).__tslab__;
  cell.require = new Proxy(cell.require, {
    apply: (load, _, [id]: [string]) => (id === "mathjs" ? require(id) : load(id)),
  });
}
