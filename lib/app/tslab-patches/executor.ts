// The types of tslab's executor and compilers, as far as the patches use them.

/** The variables that earlier cells have defined, by name. */
export type Locals = Readonly<Record<string, unknown>>;

/** The candidates that may replace the code from `start` up to `end`. */
export interface Completion {
  readonly start: number;
  readonly end: number;
  readonly candidates: readonly string[];
  /** What the compiler knows of the place: whether a key belongs there, whether that may be any name, and all that it could offer. */
  readonly original?: {
    readonly isMemberCompletion: boolean;
    readonly isNewIdentifierLocation: boolean;
    readonly entries: readonly { readonly name: string }[];
  };
}

/** tslab hands a cell's last value to `log`. `error` gets what was thrown, or a format and its values for a type error. */
export interface Printer {
  log(value: unknown): void;
  error(...parts: unknown[]): void;
}

/** The parts of tslab's executor that are used here. */
export interface Executor {
  /** The variables of the cells so far. */
  readonly locals: Locals;
  execute(code: string): Promise<boolean>;
  complete(code: string, cursor: number): Completion;
  inspect(code: string, cursor: number): unknown;
}

/** A cell as tslab has compiled it. `declOutput` declares all that is defined once it has run. */
export interface Compiled {
  readonly diagnostics: readonly unknown[];
  readonly output?: string;
  readonly declOutput?: string;
}

interface Converter {
  convert(earlier: string, code: string): Compiled;
  complete(earlier: string, code: string, cursor: number): unknown;
  inspect(earlier: string, code: string, cursor: number): unknown;
}

/** The part of tslab's set of compilers that is patched here. */
export interface Converters {
  readonly node: Converter;
}
