// The explorer's web worker. One position takes two steps: the practical plans, and then all of them.

import { viewsOf } from "../view";
import { serve } from "./serve";

serve(viewsOf);
