// What the page of `interact` is given, and what it asks of its worker.

import type { Point } from "../../analysis/cases";
import type { Rows } from "../../analysis/rows";
import type { OwnDecision } from "../../core/model/edits/own-decisions";
import type { Setting } from "../../core/scenario/fields";
import type { PlotOptions } from "../display/plot";
import type { LiveSweep } from "./live-sweep";
import type { Scale } from "./scale";

/** One slider. Its values are in hours and fractions. */
export interface Slider {
  readonly name: string;
  readonly label: string;
  readonly scale: Scale;
  /** The starting value. There is none for a limit that is not set, or a decision that is optimised. */
  readonly start?: Setting;
  /** For a decision, the column of results that holds it. */
  readonly decision?: string;
}

/** A box in which the reader rewrites the formula of one name. */
export interface FormulaBox {
  /** What tells the box from a slider of the same name. */
  readonly key: string;
  /** The name in its usual spelling. */
  readonly name: string;
  readonly label: string;
  /** The names of the models whose formula it holds. */
  readonly models: readonly string[];
  readonly start: string;
  /** The starting formula, typeset. */
  readonly html: string;
  /** What the name means in its own formula, as HTML. */
  readonly original: string;
}

/** All that the page is given. */
export interface Live {
  readonly sweep: LiveSweep;
  readonly sliders: readonly Slider[];
  readonly boxes: readonly FormulaBox[];
  /** A table of the names that a formula can use, as HTML. */
  readonly glossary?: string;
  readonly startRows: Rows;
  readonly title: string;
  readonly plot?: PlotOptions;
  readonly columns?: readonly string[];
  /** The row that each row is compared with, where that is not its starting row, and what to call the values in it. */
  readonly against?: { readonly rows: readonly (Rows[number] | null)[]; readonly noun: string };
}

/** A formula that differs from the one that its box started with. */
export interface Rewritten extends Pick<FormulaBox, "key" | "name" | "models"> {
  readonly text: string;
}

/** One state of the controls, as the worker takes it. */
export interface Request {
  readonly sweep: LiveSweep;
  readonly formulas: readonly Rewritten[];
  /** The names in the cases that sliders set. */
  readonly sliders: readonly string[];
}

/** The sliders' values, or the boxes' formulas, by their keys. An empty box has `undefined`. */
export type Values = Readonly<Record<string, Setting | string | undefined>>;

/** The decisions of the models' own in a sweep. */
export const ownDecisionsIn = ({ edited }: LiveSweep): OwnDecision[] =>
  edited.flatMap(({ decisions = [] }) => decisions);

/** The controls' starting values. */
export const startOf = ({ sliders, boxes }: Pick<Live, "sliders" | "boxes">): Values =>
  Object.fromEntries([
    ...sliders.map(({ name, start }) => [name, start]),
    ...boxes.map(({ key, start }) => [key, start]),
  ]);

/** The request for some values of the controls. An empty box removes a limit, and leaves a decision to the search. */
export function requestAt(
  { sweep, sliders, boxes }: Pick<Live, "sweep" | "sliders" | "boxes">,
  values: Values,
): Request {
  const changes: Point = Object.fromEntries(
    sliders.flatMap(({ name, decision }) =>
      values[name] === undefined && decision ? [] : [[name, values[name] ?? null]],
    ),
  );
  return {
    sweep: { ...sweep, cases: sweep.cases.map((each) => ({ ...each, ...changes })) },
    formulas: boxes.flatMap(({ key, name, models, start }) =>
      values[key] === start ? [] : { key, name, models, text: String(values[key]) },
    ),
    sliders: Object.keys(changes),
  };
}
