/** A number without the error of the last few binary digits, so that 3 × 0.1 is 0.3. */
export const tidy = (value: number, digits: number = 15): number => Number(value.toPrecision(digits));
