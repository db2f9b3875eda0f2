// The script of a figure's output.

import type { Figure } from "../figure";
import { mount, plotIn } from "./draw";

const { host, input } = mount<Figure>();
void plotIn(host)(input);
