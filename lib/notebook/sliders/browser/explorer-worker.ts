// The explorer's web worker. Searches run here, so that the page never waits for one.

import { attempt, SamplingPlanError } from "../../../core/common/error";
import { type Position, type View, viewOf } from "../view";

export type Reply = { readonly view: View } | { readonly problem: string };

self.onmessage = ({ data }: MessageEvent<Position>): void => {
  const view = attempt(() => viewOf(data));
  self.postMessage((view instanceof SamplingPlanError ? { problem: view.message } : { view }) satisfies Reply);
};
