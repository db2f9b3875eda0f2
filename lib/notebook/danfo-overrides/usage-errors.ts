// Errors and fallbacks for what works in pandas, but in JavaScript would give NaN or do nothing. This file loads after
// the methods.

import { type Frame, isFrame } from "../../analysis/tabular";
import { mayJoinText } from "../display/tslab";
import { SamplingPlanError } from "../../core/common/error";
import { warn } from "../../analysis/warnings";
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

// `frame.size = 5` would be ignored, and `frame.count = 5` would hide the method. Each makes a column instead.
const taken = new Set<string>();
for (let owner = DataFrame.prototype; owner !== Object.prototype; owner = Object.getPrototypeOf(owner))
  for (const [name, { get, set, value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
    if (set || taken.has(name) || /^(?:\$|constructor$)/.test(name)) continue;
    taken.add(name);
    Object.defineProperty(DataFrame.prototype, name, {
      configurable: true,
      get: get ?? Object.assign((): unknown => value, { method: value }),
      set(this: DataFrame, given: unknown) {
        if (typeof given === "function" && !isFrame(given))
          Object.defineProperty(this, name, { value: given, configurable: true, writable: true });
        else if (["index", "columns", "values"].includes(name))
          throw new SamplingPlanError(
            `A dataframe's ${name} cannot be assigned; see setIndex and rename. For a column of that name, use addColumn("${name}", values) and df.column("${name}").`,
          );
        else {
          this.addColumn(name, given as Series, { inplace: true });
          if (get) warn(`Every dataframe has a ${name} of its own, so read the new column with df.column("${name}").`);
        }
      },
    });
  }
