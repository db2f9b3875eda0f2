// The inputs of the explorer and of `interact`: a slider with its box, a tick box, and a formula box.
// Each passes on only a value that it has read. Until it has one, it says why not, and nothing is solved.

import { collectWarnings } from "../../../analysis/warnings";
import { attempt, SamplingPlanError } from "../../../core/common/error";
import type { Setting } from "../../../core/scenario/fields";
import type { Scenario } from "../../../core/scenario/types";
import { withUnit } from "../../display/quantities";
import type { FormulaBox } from "../live";
import { culpritOf, inReadersWords, problemsIn, type Remark, type Suspect } from "../problems";
import { tidy } from "../../../core/common/tidy";
import { type Scale, trackOf } from "../scale";
import { readTyped } from "../typed-value";
import { element } from "./dom";

/** An input on the page. */
export interface Control extends Suspect {
  readonly key: string;
  readonly label: string;
  readonly node: HTMLElement;
  changedAt?: number;
  /** The last value that it has read. */
  value: Setting | string | undefined;
  /** Why what it shows is not that value. It is empty if it is. */
  objection: string;
  /** What it shows, as a text that `enter` takes. */
  text(): string;
  /** Shows a value, and takes it as it is. */
  set(value: Setting | string | undefined): void;
  /** Shows a text, and reads it as if the reader had typed it. */
  enter(text: string): void;
  /** Shows what the library has said of its value, unless it has an objection of its own. */
  explain(remark?: Remark): void;
}

/** The line under a control, and a function that puts a remark there. */
function remarkLine(input: HTMLElement): [HTMLElement, (remark: Remark) => void] {
  const line = element("span", { className: "sp-fault", role: "alert" });
  function show({ problem = "", warning = "" }: Remark): void {
    if (line.textContent !== (problem || warning)) line.textContent = problem || warning;
    line.classList.toggle("sp-warning", !problem && !!warning);
    input.ariaInvalid = String(problem !== "");
  }
  return [line, show];
}

function changedBy(control: Control, onChange: () => void): void {
  control.changedAt = performance.now();
  onChange();
}

/** A slider with its box, on a line whose currency the box keeps to. */
export function slider(scenario: Scenario, key: string, label: string, scale: Scale, onChange: () => void): Control {
  const { unit, factor, field, empty = "" } = scale;
  const text = withUnit(label, unit);
  const thumb = element("input", { type: "range", name: key, ariaLabel: text });
  const box = element("input", {
    type: "text",
    inputMode: "decimal",
    name: key,
    placeholder: empty,
    ariaLabel: `${text}, as a number`,
  });
  const [line, show] = remarkLine(box);
  let track = trackOf(scale);
  let warning = "";
  /** A value that was set has more digits than its box shows. It stands for as long as that text does. */
  let given: { text: string; value: Control["value"] } | undefined;

  function slideTo(value: Control["value"]): void {
    const shown = typeof value === "number" && Number.isFinite(value) ? value * factor : undefined;
    track = trackOf(scale, shown);
    const { min, max, step } = track;
    Object.assign(thumb, { min, max, step, value: shown === undefined ? min : track.positionOf(shown) });
    showThumb(shown !== undefined);
  }
  function showThumb(hasValue: boolean): void {
    thumb.ariaValueText = box.value || empty;
    thumb.classList.toggle("sp-stale", !hasValue);
  }
  function read(): void {
    const [value, warnings] = collectWarnings(() =>
      box.value === given?.text ? given.value : attempt(() => readTyped(scenario, scale, box.value)),
    );
    warning = warnings.join(" ");
    control.objection = value instanceof SamplingPlanError ? value.message : "";
    if (!(value instanceof SamplingPlanError)) control.value = value;
    control.explain();
  }
  const control: Control = {
    key,
    label,
    names: [key, field.path, ...(scale.takes === "whole" ? [field.symbol] : [])],
    node: element("div", { className: "sp-control" }, element("span", {}, text), thumb, box, line),
    value: undefined,
    objection: "",
    text: () => box.value,
    set(value) {
      const isExact = typeof value !== "number" || Number.isInteger(value);
      given = {
        value,
        text: typeof value === "number" ? String(tidy(value * factor, isExact ? 15 : 6)) : String(value ?? ""),
      };
      control.enter(given.text);
    },
    enter(typed) {
      if (box.value !== typed) box.value = typed;
      read();
      if (!control.objection) slideTo(control.value);
    },
    explain: (remark) => show(control.objection ? { problem: control.objection } : { warning, ...remark }),
  };
  thumb.oninput = (): void => {
    box.value = String(track.shownAt(thumb.valueAsNumber));
    showThumb(true);
    read();
    changedBy(control, onChange);
  };
  box.oninput = (): void => {
    control.enter(box.value);
    changedBy(control, onChange);
  };
  return control;
}

/** A labelled checkbox. A value that is left out shows as ticked. */
export function tickBox(key: string, label: string, onChange: () => void): Control {
  const box = element("input", { type: "checkbox", name: key });
  const [line, show] = remarkLine(box);
  const control: Control = {
    key,
    label,
    names: [key],
    node: element("div", { className: "sp-tick" }, element("label", {}, box, ` ${label}`), line),
    value: undefined,
    objection: "",
    text: () => String(box.checked),
    set(value) {
      [control.value, control.objection, box.checked, box.indeterminate] = [value, "", value !== false, false];
    },
    enter(text) {
      if (text === "true" || text === "false") return control.set(text === "true");
      [control.objection, box.indeterminate] = ["The link has no valid value for this box. Tick it or clear it.", true];
    },
    explain: (remark = {}) => show(control.objection ? { problem: control.objection } : remark),
  };
  box.onchange = (): void => {
    control.set(box.checked);
    changedBy(control, onChange);
  };
  return control;
}

/** A box for a formula, which is taken when the reader presses Enter or leaves the box. The formula is typeset under it. */
export function formulaBox({ key, name, label, start, html, original }: FormulaBox, onChange: () => void): Control {
  const box = element("textarea", {
    name: key,
    rows: 1,
    spellcheck: false,
    autocapitalize: "off",
    enterKeyHint: "go",
    ariaLabel: label,
  });
  const [line, show] = remarkLine(box);
  const typeset = element("div", { className: "sp-typeset" });
  const note = element("div", { className: "sp-note", innerHTML: original });
  const control: Control = {
    key,
    label,
    names: [`formula for ${name}`],
    node: element("div", { className: "sp-formula-box" }, element("span", {}, label), box, line, typeset, note),
    value: start,
    objection: "",
    text: () => String(control.value),
    set: (value) => control.enter(String(value)),
    enter(text) {
      if (box.value !== text) box.value = text;
      [control.value, control.objection] = [text, ""];
    },
    explain(remark = {}) {
      show(control.objection ? { warning: control.objection } : remark);
      // This markup is the typesetter's, which works from the formula's tree and never from its text.
      const markup = control.value === start ? html : remark.html;
      if (markup) typeset.innerHTML = markup;
      typeset.classList.toggle("sp-stale", !markup || !!control.objection);
    },
  };
  function take(): void {
    if (!control.objection) return;
    control.enter(box.value);
    changedBy(control, onChange);
  }
  box.oninput = (): void => {
    control.objection = box.value === control.value ? "" : "Press Enter to solve.";
    control.explain();
    onChange();
  };
  box.onblur = take;
  box.onkeydown = (event): void => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    take();
  };
  return control;
}

/**
 * Shows each remark beside its control, and each problem in one of the library's messages beside the control that it is about.
 * It gives those problems in the words of the page.
 */
export function explainAt(
  controls: readonly Control[],
  message: string,
  remarks: Readonly<Record<string, Remark>> = {},
): string[] {
  const problems = problemsIn(message).map((problem) => ({
    culprit: culpritOf(problem, controls),
    words: inReadersWords(problem),
  }));
  for (const control of controls) {
    const own = problems.flatMap(({ culprit, words }) => (culprit === control ? words : []));
    const remark = Object.hasOwn(remarks, control.key) ? remarks[control.key] : {};
    control.explain(own.length > 0 ? { ...remark, problem: own.join(" ") } : remark);
  }
  return problems.map(({ words }) => words);
}

/** Notes that the controls' present values gave a result, so that no later problem is put down to an earlier change. */
export function markSound(controls: readonly Control[]): void {
  for (const control of controls) control.changedAt = undefined;
}
