// Synchronous work can still be long. Its loop runs through this file, so that it can show progress and be interrupted.

/** How far some long work has come. */
export interface Progress {
  readonly label: string;
  readonly done: number;
  /** The total amount of work. A search does not know it in advance. */
  readonly total?: number;
}

type Repeat = (step: () => boolean, progress: () => Progress) => void;

let run: Repeat = (step) => {
  while (step());
};

/** Calls `step` until it gives false. */
export const repeat: Repeat = (step, progress) => run(step, progress);

/** Installs the loop that `repeat` uses. The core also runs in a browser, so Node's progress bar is handed in here. */
export function repeatWith(watched: Repeat): void {
  run = watched;
}
