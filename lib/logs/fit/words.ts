// Numbers in the fits' messages.

import { grouped } from "../../core/common/error";

export const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;

export const aboutHours = (hours: number): string => `${grouped(Number(hours.toPrecision(2)))} running hours`;
