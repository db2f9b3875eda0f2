// The explorer's inputs: a slider with its number box, and a tick box.

import { type Field, isLimit, type Setting } from "../../../core/scenario/fields";
import { displayUnit, inCurrency } from "../../display/format";

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export interface Scale {
  readonly unit: string;
  /** From the scenario's unit to the one shown. */
  readonly factor: number;
  /** The slider's ends and step, in the unit shown. */
  readonly min: number;
  readonly max: number;
  readonly step: number;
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

export interface Control {
  readonly node: HTMLElement;
  set(value: Setting | undefined): void;
}

/** `onInput` gets `undefined` for an empty box, which removes a limit, and NaN for text that is no number. */
export function control(
  name: string,
  label: string,
  scale: Scale,
  onInput: (value: number | undefined) => void,
): Control {
  const { unit, factor, min, max, step } = scale;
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
    placeholder: "none",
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
  return {
    node: element("div", { className: "sp-control" }, element("span", {}, text), slider, box),
    set(setting) {
      const value = typeof setting === "number" ? setting : undefined;
      box.value = value === undefined ? "" : String(Number.isInteger(value) ? value * factor : tidy(value * factor, 6));
      slideTo(value === undefined ? min : value * factor);
    },
  };
}

export function tickBox(name: string, label: string, onInput: (ticked: boolean) => void): Control {
  const box = element("input", { type: "checkbox", name, onchange: () => onInput(box.checked) });
  return {
    node: element("label", { className: "sp-tick" }, box, ` ${label}`),
    set(value) {
      box.checked = value !== false;
    },
  };
}
