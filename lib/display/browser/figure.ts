// The script of a figure's output.

import type { Figure } from "../figure";
import { mount, plotIn } from "./plot";

const { host, input } = mount<Figure>();
void plotIn(host)(input);
