// What reading could not settle. Whatever could change the plan is a question, and no plan is made while one is open.

import { stringify } from "yaml";
import { quote, SamplingPlanError } from "../../core/common/error";

/** Keys of the `records` section, with their values. */
export type Reply = Readonly<Record<string, unknown>>;

export const replyLines = (reply: Reply): string[] =>
  Object.entries(reply).map(
    ([key, value]) =>
      `${key}: ${stringify(value, { collectionStyle: "flow", schema: "failsafe", lineWidth: 0 }).trim()}`,
  );

/** `reply` is the likeliest answer, as an example of what to type. */
export class Question extends SamplingPlanError {
  constructor(
    readonly text: string,
    readonly reply?: Reply,
  ) {
    super(
      reply
        ? `${text} Say so under records, as in ${replyLines(reply)
            .map((line) => `\`${line}\``)
            .join(" and ")}`
        : text,
    );
  }
}

export class Doubts {
  /** The rows are not understood. */
  readonly ofRows: Question[] = [];
  /** The rows are understood, but do not suit the line's file. */
  readonly ofLine: Question[] = [];
  /** What could move the plan a little. */
  readonly warnings: string[] = [];

  ask(text: string, reply?: Reply): void {
    this.ofRows.push(new Question(text, reply));
  }

  /** What the work gives, or nothing if it ends in a question. */
  async unlessAsked<T>(work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof Question)) throw error;
      this.ofRows.push(error);
      return undefined;
    }
  }
}

export function stopOn(questions: readonly Question[]): void {
  const shown = [...new Set(questions.map(({ message }) => message))].slice(0, 12);
  if (shown.length > 0) throw new SamplingPlanError(shown.join("\n"));
}

/** So few that leaving them out changes little, if they are like the rest. */
export const isFew = (count: number, all: number): boolean => count <= 0.05 * all || (count <= 2 && 3 * count <= all);

export const quoted = (texts: readonly string[], most: number = 8): string =>
  texts.slice(0, most).map(quote).join(", ") + (texts.length > most ? ` and ${texts.length - most} more` : "");
