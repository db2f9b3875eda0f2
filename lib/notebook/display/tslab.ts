// Sends outputs through tslab's internals, which is one reason why its version is pinned.

export type Bundle = Readonly<Record<string, unknown>>;

interface Internals {
  /** Set once a cell has started. The public `display.raw` takes one MIME type, and a bundle needs several. */
  lastWriteDisplayData:
    ((message: { data: Bundle; metadata: object; transient: object }, update: boolean) => void) | null;
}

/** It writes to the cell that is running now. */
export const writer = (): Internals["lastWriteDisplayData"] =>
  "__tslab__" in globalThis ? (require("tslab/dist/jupyter") as Internals).lastWriteDisplayData : null;

export const inNotebook = (): boolean => Boolean(writer());

export function display(data: Bundle): void {
  writer()?.({ data, metadata: {}, transient: {} }, false);
}

/** False only in a cell that adds nothing to a text, where a + can only be meant for numbers. */
export const mayJoinText = (): boolean =>
  (globalThis as { __tslab__?: { joinsText?: boolean } }).__tslab__?.joinsText ?? true;
