// The report's everyday words for a few of the paper's terms. Each pattern is anchored to a place that holds only our own text, so
// that a user's name for a machine is never changed.

import type { Figure } from "./figure";

/** The label of a parameter or a cost term. A machine's name, if it has one, stands before the part that is replaced. */
export const plainLabel = (label: string): string =>
  label.replace(/(m)inimal(?= repair(?:s| time| cost)$)/i, (_, first) => (first === "M" ? "Breakdown" : "breakdown"));

/** One of the paragraphs that describe a search's result. */
export const plainParagraph = (text: string): string =>
  text
    .replace(/^No limit binds\.$/, "Every limit is met with room to spare.")
    .replace(/^Binding limits?:/, "Only just met:");

/** A figure of cost terms, whose bars are labelled down its side. */
export const plainCostFigure = (figure: Figure): Figure => ({
  ...figure,
  data: figure.data.map((trace) =>
    trace.type === "bar" ? { ...trace, y: (trace.y as string[]).map(plainLabel) } : trace,
  ),
});
