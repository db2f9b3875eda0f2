import type { Figure } from "./figure";
import type { Table } from "./table";

/** The parts that are displayed for one value. */
export interface View {
  /** Warnings to check before trusting the rest. They stand above it. */
  readonly checkFirst?: readonly string[];
  /** The paragraphs of text. If more follows, the first is the headline. */
  readonly text?: readonly string[];
  readonly tables?: readonly Table[];
  readonly figure?: Figure;
  /** TeX or Markdown for a viewer to typeset, in place of the text. */
  readonly typeset?: { readonly "text/latex": string } | { readonly "text/markdown": string };
}
