// Formats numbers for the fits' messages.

import { grouped } from "../../core/common/error";

/** A proportion as a percentage, to three significant digits. */
export const percent = (proportion: number): string => `${Number((100 * proportion).toPrecision(3))}%`;

/** Running hours in words, to two significant digits. */
export const aboutHours = (hours: number): string => `${grouped(Number(hours.toPrecision(2)))} running hours`;
