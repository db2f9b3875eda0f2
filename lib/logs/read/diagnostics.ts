// The questions and warnings that reading raises. Whatever could change the plan is a question, and no plan is made
// while one is open.

import { Scalar, stringify } from "yaml";
import { quote, SamplingPlanError } from "../../core/common/error";

/** Keys of the `records` section, with their values. */
export type Reply = Readonly<Record<string, unknown>>;

/** One answer, or several to choose from. */
export type Replies = Reply | readonly Reply[];

/** What stands in an answer where only the user can know. */
export const BLANK = "?";

/** The way out for a log in a form that the reader does not know. */
export const IN_A_NOTEBOOK =
  "A log of another form can be shaped as a dataframe in a notebook, and passed to estimate; see docs/records.md.";

/** An answer to a question, as the lines of YAML to type. */
export const replyLines = (reply: Reply): string[] =>
  Object.entries(reply).map(
    ([key, value]) =>
      `${key}: ${stringify(value, (_, each) => (each === "" ? Object.assign(new Scalar(""), { type: "QUOTE_DOUBLE" }) : each), { collectionStyle: "flow", schema: "failsafe", lineWidth: 0 }).trim()}`,
  );

/** A question for the user, with the answers that it offers. Each of those ends it, once any blank is filled in. */
export class Question extends SamplingPlanError {
  readonly replies: readonly Reply[];

  constructor(
    readonly text: string,
    replies: Replies = [],
  ) {
    const all = [replies].flat();
    const typed = all.map((reply) =>
      replyLines(reply)
        .map((line) => `\`${line}\``)
        .join(" and "),
    );
    super(all.length > 0 ? `${text} Say so under records, as in ${typed.join(" or ")}` : text);
    this.replies = all;
  }
}

/** An answer for each value of one key. */
export const anyOf = (key: string, ...values: string[]): Reply[] => values.map((value) => ({ [key]: value }));

/** Gathers the questions and warnings that arise while logs are read. */
export class Diagnostics {
  /** The questions that must be answered before the rows are understood. */
  readonly ofRows: Question[] = [];
  /** The questions about rows that are understood, but do not suit the line's file. */
  readonly ofLine: Question[] = [];
  /** Warnings about what could move the plan a little. */
  readonly warnings: string[] = [];

  ask(text: string, reply?: Replies): void {
    this.ofRows.push(new Question(text, reply));
  }

  /** A warning that is worded as a question, for what is only a possibility. */
  warn(text: string, reply: Replies): void {
    this.warnings.push(new Question(text, reply).message);
  }

  /** The result of some work, or `undefined` if it ends in a question, which is then recorded. */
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

/** Throws one error with the first twelve distinct questions, if there are any. */
export function stopOn(questions: readonly Question[]): void {
  const shown = [...new Set(questions.map(({ message }) => message))].slice(0, 12);
  if (shown.length > 0) throw new SamplingPlanError(shown.join("\n"));
}

/** Whether rows are so few that leaving them out changes little, if they are like the rest. */
export const isFew = (count: number, all: number): boolean => count <= 0.05 * all || (count <= 2 && 3 * count <= all);

/** Quotes up to `most` texts, and counts the rest. */
export const quoted = (texts: readonly string[], most: number = 8): string =>
  texts.slice(0, most).map(quote).join(", ") + (texts.length > most ? ` and ${texts.length - most} more` : "");
