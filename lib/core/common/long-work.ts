// Synchronous work can still be long. Its loop is passed in, so that an entry point can show progress and allow an interrupt.

/** How far some long work has come. */
export interface Progress {
  readonly label: string;
  readonly done: number;
  /** The total amount of work. A search does not know it in advance. */
  readonly total?: number;
}

/** Calls `step` until it gives false. */
export type Repeat = (step: () => boolean, progress: () => Progress) => void;

/** The loop that shows nothing. */
export const repeatQuietly: Repeat = (step) => {
  while (step());
};

/** Work that pauses now and then with its progress. Whoever runs it may show that, wait for other events, or give up. */
export type Steps<Result> = Generator<Progress, Result, void>;

/** Runs steps to their end, in a loop that by default shows nothing. */
export function finish<Result>(steps: Steps<Result>, repeat: Repeat = repeatQuietly): Result {
  let last!: IteratorResult<Progress, Result>;
  repeat(
    () => !(last = steps.next()).done,
    () => last.value as Progress,
  );
  return last.value as Result;
}
