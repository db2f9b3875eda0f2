import { join } from "node:path";

/** A path inside this package, wherever it is installed. */
export const packagePath = (...parts: string[]): string => join(__dirname, "..", ...parts);
