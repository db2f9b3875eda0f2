// The web worker of `interact`, on a page with no formula box.

import type { Request } from "../live";
import { rowsInSteps } from "../live-sweep";
import { serve } from "./serve";

serve(({ sweep }: Request) => rowsInSteps(sweep));
