// What works in pandas and cannot in JavaScript, where it would give NaN or do nothing. It loads after the methods.

import type { Frame } from "../../analysis/tabular";
import { mayJoinText } from "../display/tslab";
import { SamplingPlanError } from "../../core/common/error";
import { DataFrame, Series } from "./danfo";

for (const { prototype } of [DataFrame, Series])
  Object.defineProperty(prototype, Symbol.toPrimitive, {
    value(this: Frame, hint: string): string {
      // + and == do not say whether they want a number or a text.
      if (hint === "string" || (hint === "default" && mayJoinText())) return this.toString();
      throw new SamplingPlanError(
        `A ${this.$isSeries ? "series" : "dataframe"} is no number, so operators such as * and < do not work on it. Use .mul(4000), .div(x), .add(x), .sub(x), .lt(x) or .eq(x); or take one value with .iat(${this.$isSeries ? "0" : "0, 0"}).`,
      );
    },
  });

// `frame.size = 5` would be ignored, and `frame.count = 5` would hide the method.
const taken = new Set<string>();
for (let owner = DataFrame.prototype; owner !== Object.prototype; owner = Object.getPrototypeOf(owner))
  for (const [name, { get, set, value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
    if (set || taken.has(name) || /^(?:\$|constructor$)/.test(name)) continue;
    taken.add(name);
    Object.defineProperty(DataFrame.prototype, name, {
      configurable: true,
      get: get ?? ((): unknown => value),
      set(this: DataFrame, given: unknown) {
        if (typeof given === "function")
          return void Object.defineProperty(this, name, { value: given, configurable: true, writable: true });
        throw new SamplingPlanError(
          `Every dataframe has a ${name} of its own. For a column of that name, use addColumn("${name}", values).`,
        );
      },
    });
  }
