// Sends outputs through tslab's internals, which is one reason why its version is pinned.

/** Jupyter's MIME bundle, which holds one output in several formats. */
export type Bundle = Readonly<Record<string, unknown>>;

interface Internals {
  /**
   * tslab sets this once a cell has started. Its public `display.raw` takes one MIME type, and a bundle needs several.
   */
  lastWriteDisplayData:
    ((message: { data: Bundle; metadata: object; transient: object }, update: boolean) => void) | null;
}

/** The function that writes an output to the cell that is running now. */
export const writer = (): Internals["lastWriteDisplayData"] =>
  "__tslab__" in globalThis ? (require("tslab/dist/jupyter") as Internals).lastWriteDisplayData : null;

/** Whether this code runs in a notebook's kernel. */
export const inNotebook = (): boolean => Boolean(writer());

/** Sends an output to the running cell. Outside a notebook it does nothing. */
export function display(data: Bundle): void {
  writer()?.({ data, metadata: {}, transient: {} }, false);
}

/** This is false only in a cell whose + or == can only be meant for numbers. */
export const mayJoinText = (): boolean =>
  !(globalThis as { __tslab__?: { addsFrames?: () => boolean } }).__tslab__?.addsFrames?.();
