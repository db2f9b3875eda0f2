// The worker's side of solver.ts. Searches run in a web worker, so that the page never waits for one.

import { attempt, SamplingPlanError } from "../../../core/common/error";

/** The result of one step of a request, or why it has none. */
export type Message<Result> = { readonly done: boolean } & ({ readonly result: Result } | { readonly problem: string });

/** Answers each message with one step of `work`. A request starts afresh, and an empty message asks for the next step. */
export function serve<Request, Result>(work: (request: Request) => Iterator<Result, Result>): void {
  let steps: Iterator<Result, Result>;
  self.onmessage = ({ data }: MessageEvent<Request | undefined>): void => {
    const step = attempt(() => (steps = data ? work(data) : steps).next());
    const message: Message<Result> =
      step instanceof SamplingPlanError
        ? { done: true, problem: step.message }
        : { done: !!step.done, result: step.value };
    self.postMessage(message);
  };
}
