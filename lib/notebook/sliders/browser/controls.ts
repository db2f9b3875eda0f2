// The inputs of the explorer and of `interact`: a slider with its number box, and a tick box.

import { type Field, isLimit, type Setting } from "../../../core/scenario/fields";
import { displayUnit, inCurrency } from "../../display/format";

/** Makes a DOM element with these properties and children. */
export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A slider's unit and range. */
export interface Scale {
  readonly unit: string;
  /** The factor from the scenario's unit to the one shown. */
  readonly factor: number;
  /** The slider's ends and step, in the unit shown. */
  readonly min: number;
  readonly max: number;
  readonly step: number;
  /** What an empty box means. The default is "none". */
  readonly empty?: string;
}

const tidy = (value: number, digits: number = 12): number => Number(value.toPrecision(digits));

/** A scale that suits the value: about three times it, in a unit that gives it a readable size. */
export function scaleFor(field: Field, value: number | undefined, currency?: string): Scale {
  const { kind, positive, path } = field;
  if (kind === "fraction" && isLimit(field))
    return { unit: "%", factor: 100, min: 0, max: path.includes(".max") ? 20 : 100, step: 0.1 };
  const time = !positive ? 0.1 : field.symbol ? 1 : 100;
  const typical = value || { time, rate: 0.01, costRate: 100, fraction: 0.05, money: 1, number: 1, switch: 1 }[kind];
  const { unit, factor } = displayUnit(field, typical);
  const step = tidy(10 ** Math.floor(Math.log10((typical * factor) / 9.9)));
  const max = tidy(step * Math.ceil((Math.min(3 * typical, kind === "fraction" ? 1 : Infinity) * factor) / step));
  return { unit: inCurrency(unit, currency), factor, min: positive ? step : 0, max, step };
}

/** A scale in the paper's units, which are plain fractions, and minutes for an activity. `range` overrides its ends. */
export function paperScale(field: Field, value?: number, range?: readonly [number, number], currency?: string): Scale {
  const usual = scaleFor(field, range?.[1] ?? value, currency);
  const [unit, factor] =
    field.kind === "fraction"
      ? ["", 1]
      : usual.unit === "s"
        ? ["min", 60]
        : [usual.unit + (field.kind === "money" ? "/unit" : ""), usual.factor];
  const inUnit = (shown: number): number => tidy((shown / usual.factor) * factor, 3);
  const [min, max] = range?.map((end) => tidy(end * factor)) ?? [inUnit(usual.min), inUnit(usual.max)];
  if (/^[Nr]$/.test(field.symbol))
    return {
      unit,
      factor,
      min: range ? min : Number(field.symbol === "N"),
      max: range ? max : Math.max(4, 3 * (value ?? 10)),
      step: 1,
    };
  const step = tidy(10 ** Math.floor(Math.log10((max - min) / 29)));
  return { unit, factor, min: !range && field.positive ? step : min, max, step };
}

/** An input on the page, which can be set from outside. */
export interface Control {
  readonly node: HTMLElement;
  set(value: Setting | undefined): void;
  /** Shows what is wrong with its value, or clears that for an empty text. */
  explain?(problem: string): void;
}

/** The control that was moved last, and the one that shows a problem. */
let moved: HTMLElement | undefined;
let blamed: { node?: HTMLElement; problem: string } = { problem: "" };

/** Explains a problem beside the box that brought it in, where it stays while others move. An empty text clears it. */
export function explainAt(controls: readonly Control[], problem: string): void {
  if (problem !== blamed.problem) blamed = { node: moved, problem };
  for (const each of controls) each.explain?.(each.node === blamed.node ? problem : "");
}

/**
 * A slider with its number box. `onInput` gets `undefined` for an empty box, which removes a limit, and NaN for text
 * that is no number.
 */
export function control(
  name: string,
  label: string,
  scale: Scale,
  onInput: (value: number | undefined) => void,
): Control {
  const { unit, factor, min, max, step, empty = "none" } = scale;
  const text = unit ? `${label} (${unit})` : label;
  const slider = element("input", {
    type: "range",
    name,
    min: String(min),
    max: String(max),
    step: String(step),
    ariaLabel: text,
  });
  const box = element("input", {
    type: "number",
    name,
    step: step === 1 ? "1" : "any",
    placeholder: empty,
    ariaLabel: `${text}, as a number`,
  });
  const slideTo = (shown: number): void => {
    if (shown > Number(slider.max)) slider.max = String(2 * shown);
    slider.value = String(shown);
  };
  slider.oninput = (): void => {
    box.value = slider.value;
    onInput(slider.valueAsNumber / factor);
  };
  box.oninput = (): void => {
    if (box.value !== "") slideTo(box.valueAsNumber);
    onInput(box.value === "" && !box.validity.badInput ? undefined : box.valueAsNumber / factor);
  };
  const fault = element("span", { className: "sp-fault", role: "alert" });
  const node = element("div", { className: "sp-control" }, element("span", {}, text), slider, box, fault);
  slider.addEventListener("input", () => (moved = node));
  box.addEventListener("input", () => (moved = node));
  return {
    node,
    explain(problem) {
      // An error speaks of hours and fractions, which the box may not.
      fault.textContent = problem && factor !== 1 ? `${problem} This box is in ${unit}.` : problem;
      box.ariaInvalid = String(problem !== "");
    },
    set(setting) {
      const value = typeof setting === "number" ? setting : undefined;
      box.value = value === undefined ? "" : String(Number.isInteger(value) ? value * factor : tidy(value * factor, 6));
      slideTo(value === undefined ? min : value * factor);
    },
  };
}

/** A labelled checkbox. A value that is left out shows as ticked. */
export function tickBox(name: string, label: string, onInput: (ticked: boolean) => void): Control {
  const box = element("input", { type: "checkbox", name, onchange: () => onInput(box.checked) });
  return {
    node: element("label", { className: "sp-tick" }, box, ` ${label}`),
    set(value) {
      box.checked = value !== false;
    },
  };
}

/** Saves a text as a file. */
export function download(name: string, text: string, type: string): void {
  element("a", { href: URL.createObjectURL(new Blob([text], { type })), download: name }).click();
}

/** Keeps the keys that are typed in an output from JupyterLab, which would take arrows and digits as commands. */
export function keepKeys(root: HTMLElement): void {
  root.onkeydown = (event): void => {
    if (!event.ctrlKey && !event.metaKey && event.key !== "Escape") event.stopPropagation();
  };
}
