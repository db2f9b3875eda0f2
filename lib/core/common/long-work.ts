// Work that needs no await can still be long. Its loop runs through here, so that it can be watched and interrupted.

export interface Progress {
  readonly label: string;
  readonly done: number;
  /** A search does not know its own. */
  readonly total?: number;
}

type Repeat = (step: () => boolean, progress: () => Progress) => void;

let run: Repeat = (step) => {
  while (step());
};

/** Calls `step` until it gives false. */
export const repeat: Repeat = (step, progress) => run(step, progress);

/** The model also runs in a browser, so whatever watches it in Node is handed in. */
export function repeatWith(watched: Repeat): void {
  run = watched;
}
