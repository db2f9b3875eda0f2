// The explorer's web worker. One position takes one step.

import { type Position, viewOf } from "../view";
import { serve } from "./serve";

serve((position: Position) => ({ next: () => ({ done: true, value: viewOf(position) }) }));
