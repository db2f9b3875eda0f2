// The web worker of `interact`.

import { rowsInSteps } from "../live-sweep";
import { serve } from "./serve";

serve(rowsInSteps);
