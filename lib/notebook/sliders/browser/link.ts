// The state of a page's controls, kept in its address after the "#". Each output has its own part, as in "#table-7.C_NC=9".
// A link holds only what was typed, so it is read and checked just as typing is.

import type { Control } from "./controls";

/** The part of a link that names the output to scroll to. */
const SHOWN = "show";

/** One output's share of the page's address. */
export interface Link {
  /** Puts the address's texts into the controls, and gives the names in it that no control has. It does nothing for a plain address. */
  open(): string[];
  /** Writes the controls' texts into the address. */
  save(): void;
  /** The address that opens the page as it is, at this output. */
  address(): string;
}

type Writer = readonly [name: string, write: (parts: URLSearchParams) => void];

/** Every output's way of putting its own part in an address. The outputs of a page share this list. */
const writers = ((window as { samplingPlanLinks?: Writer[] }).samplingPlanLinks ??= []);

/** The parts of the present address. That of a heading has none. */
const partsOfAddress = (): URLSearchParams =>
  new URLSearchParams(location.hash.includes("=") ? location.hash.slice(1) : "");

/** The parts for the page as it is. An output that has not yet loaded keeps those that it has in the address. */
function partsOfPage(): URLSearchParams {
  const parts = partsOfAddress();
  parts.delete(SHOWN);
  for (const [, write] of writers) write(parts);
  return parts;
}

const addressWith = (parts: URLSearchParams): string =>
  `${location.href.split("#")[0]}${parts.size > 0 ? `#${parts}` : ""}`;

/** Waits for the rest of the page, since an output can reach the top of the window only when there is enough below it. */
function onceLoaded(task: () => void): void {
  if (document.readyState === "complete") task();
  else addEventListener("load", task);
}

/** Gives an output its part of the address. Its controls must hold their starting values. Outputs of one name are numbered in order. */
export function linkFor(root: HTMLElement, name: string, controls: readonly Control[]): Link {
  const namesakes = writers.filter(([other]) => other === name).length;
  const id = namesakes > 0 ? `${name}_${namesakes + 1}` : name;
  const starts = controls.map((control) => control.text());
  const keys = controls.map(({ key }) => `${id}.${key}`);
  const ownKeysIn = (parts: URLSearchParams): string[] => [...parts.keys()].filter((key) => key.startsWith(`${id}.`));
  function write(parts: URLSearchParams): void {
    for (const key of ownKeysIn(parts)) parts.delete(key);
    for (const [i, control] of controls.entries()) if (control.text() !== starts[i]) parts.set(keys[i], control.text());
  }
  writers.push([name, write]);
  return {
    open() {
      const parts = partsOfAddress();
      if (parts.size === 0) return [];
      controls.forEach((control, i) => control.enter(parts.get(keys[i]) ?? starts[i]));
      if (parts.get(SHOWN) === id) onceLoaded(() => root.scrollIntoView());
      return ownKeysIn(parts).flatMap((key) => (keys.includes(key) ? [] : key.slice(id.length + 1)));
    },
    save() {
      const parts = partsOfPage();
      if (parts.size + partsOfAddress().size > 0) history.replaceState(history.state, "", addressWith(parts));
    },
    address() {
      const parts = partsOfPage();
      parts.set(SHOWN, id);
      return addressWith(parts);
    },
  };
}
