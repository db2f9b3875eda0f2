// A column as a property of its frame or groups, even if a method has the same name.

import { inspect } from "node:util";

/** An object that is both a column and a method. With a column named "shift", `df.shift.values` and `df.shift(1)` both work. */
function callable(column: object, method: (...parameters: unknown[]) => unknown, owner: object): object {
  // Node's `inspect` looks past a proxy, at its target.
  const target = Object.assign(method.bind(owner), { [inspect.custom]: () => column });
  return new Proxy(target, {
    get(_, key) {
      const value = Reflect.get(column, key);
      return typeof value === "function" && key !== "constructor" ? value.bind(column) : value;
    },
    has: (_, key) => key in column,
    getPrototypeOf: () => Object.getPrototypeOf(column),
  });
}

/** The descriptor of a property, wherever in the chain of prototypes it is. */
const descriptorOf = (owner: object | null, name: string): PropertyDescriptor | undefined =>
  owner
    ? (Object.getOwnPropertyDescriptor(owner, name) ?? descriptorOf(Object.getPrototypeOf(owner), name))
    : undefined;

/** Makes a column a property of `owner`, unless that name holds data, as `values` and `shape` do. */
export function defineColumn<T extends object>(
  owner: T,
  name: string,
  get: (self: T) => object,
  set?: (self: T, values: unknown) => void,
): void {
  // A frame with a `then` would be taken for a promise.
  if (/^(?:then|constructor|__proto__|\$indexName)$/.test(name)) return;
  const taken = name in owner ? descriptorOf(owner, name)! : undefined;
  const method = taken?.value ?? (taken?.get as { method?: unknown } | undefined)?.method;
  if (taken && typeof method !== "function") return;
  Object.defineProperty(owner, name, {
    configurable: true,
    get(this: T) {
      return method ? callable(get(this), method, this) : get(this);
    },
    set(this: T, values: unknown) {
      set?.(this, values);
    },
  });
}
