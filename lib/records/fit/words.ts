// Numbers in the fits' messages.

export const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;

export const aboutHours = (hours: number): string =>
  `${Number(hours.toPrecision(2)).toLocaleString("en-US")} running hours`;
