// The build bundles this file, since one language is a hundredth of highlight.js.

import highlighter from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";

highlighter.registerLanguage("typescript", typescript);

/** TypeScript code as HTML with syntax colours. */
export const highlighted = (code: string): string => highlighter.highlight(code, { language: "typescript" }).value;
