// Finds the role of each of a log's columns from its heading.

/** The two kinds of log. */
export const KINDS = ["stops", "samples"] as const;
/** A kind of log. */
export type Kind = (typeof KINDS)[number];

/** These headings mean a sample's nonconforming units. Others, such as "Scrap", may count only one kind of them. */
const SURELY_BAD = "bad badunits defective defectives nonconforming rejected rejects failed d di fehlerhaft ausschuss";
/** These headings mean the time at which a sample was taken. Others, such as "Start", may belong to its shift. */
const SURELY_TIME = "time timestamp datetime sampletime takenat taken zeit zeitpunkt uhrzeit";

/** The headings that are known for each column, with the surest first. */
const HEADINGS = {
  start:
    "start starttime startdatetime started startedat begin beginn from von stopstart timestamp datetime time zeit uhrzeit debut inicio",
  end: "end endtime enddatetime ended endedat finish finished ende to bis stopend fin",
  date: "date startdate datum day data fecha shiftdate productiondate schichtdatum",
  endDate: "enddate",
  duration: "duration downtime dauer minutes hours seconds mins duree duracion",
  meter: "meter runninghours runhours runningtime runtime hourmeter operatinghours betriebsstunden",
  machine: "machine machinename asset equipment station maschine anlage maquina",
  event: "event eventtype reasoncode reason ereignis grund code type category status",
  cost: "cost costs totalcost kosten cout",
  time: `${SURELY_TIME} heure hora hour starttime start endtime end`,
  inspected:
    "inspected unitsinspected samplesize size n checked tested gepruft stichprobenumfang sampled controle produced made total gesamt",
  bad: `${SURELY_BAD} nok notok ng nio scrap scrapped reject fail schlecht rebut rebuts rework defect defects proportion`,
  good: "good ok io gut passed pass accepted conforming yield fpy",
  result: "result passfail outcome verdict ergebnis status",
  sample: "sample sampleid sampleno samplenumber subgroup stichprobe",
  shift: "shift schicht turno",
  defect: "defect defecttype defectcode defectkind kind reason scrapreason rejectreason cause fehlerart fehler",
};
/** What a log's column means. */
export type Role = keyof typeof HEADINGS;
/** Every role that a column can have. */
export const ROLES = Object.keys(HEADINGS) as readonly Role[];

/** The roles that the columns of each kind of log can have. */
export const LOG_ROLES: Readonly<Record<Kind, readonly Role[]>> = {
  stops: ["start", "end", "date", "endDate", "duration", "meter", "machine", "event", "cost"],
  samples: ["time", "date", "meter", "defect", "inspected", "bad", "good", "result", "sample", "shift"],
};

/** Each role's columns. Only `bad` may have several. */
export type Columns = Partial<Record<Role, readonly number[]>>;

/** A text's letters and digits alone, in lower case and without accents. */
export const simple = (text: string): string =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

/** Splits a heading such as "Duration (min)", "duration_min" or "Size (n)" into its name and its unit or symbol. */
export const partsOf = (heading: string): string[] =>
  /^(.+?)(?:\s*[([](.*)[)\]]|[\s_](s|sec|seconds|min|mins|minutes|h|hr|hrs|hours|eur|usd|\[?[hm]+\]?:[ms:]+))$/i
    .exec(heading.slice(0, 200))
    ?.slice(1)
    .filter(Boolean) ?? [heading];

/** Whether a heading can have no other meaning than its role. */
export const isSureHeading = (role: "bad" | "time", heading: string): boolean =>
  [heading, ...partsOf(heading)].some((text) =>
    (role === "bad" ? SURELY_BAD : SURELY_TIME).split(" ").includes(simple(text)),
  );

/** The units in which a column may give the nonconforming units. */
export const COUNT_UNITS = ["count", "%", "ppm", "share"] as const;
/** The unit of a column of nonconforming units. */
export type CountUnit = (typeof COUNT_UNITS)[number];

const wordsOf = (heading: string): string => heading.replace(/(?<=[a-z])(?=[A-Z])|_/g, " ");
const SHARE_WORDS = /\b(?:rate|share|fraction|proportion|ratio|anteil|taux|yield|fpy)\b|quote\b/i;
const FILLER =
  /\b(?:no|nr|number|of|qty|quantity|count|units?|pcs|pieces|parts|total|anzahl|menge|stk|in|percent|pct|ppm|rate|share|fraction)\b|(?:menge|teile|quote)\b/gi;

/** The "1%" in "Rejects (AQL 1%)" and the "rate" in "Leak rate failures" describe the test, and are not the column's unit. */
const REMARKS = /(?<![\d.,]|[x×*–-] ?)\d[\d.,]* ?(?:%|ppm\b|percent\b)|\brate (?:fail|reject|check|test)\w*/gi;

/** The units that a heading allows for its numbers. A "rate" may be any kind of proportion. */
export function unitsIn(heading: string): readonly CountUnit[] {
  const words = wordsOf(heading).replace(REMARKS, "");
  if (/%|\b(?:percent(?:age)?|pct|prozent)\b/i.test(words)) return ["%"];
  if (/\b(?:d?ppm|dpmo)\b/i.test(words)) return ["ppm"];
  return SHARE_WORDS.test(words) ? ["share", "%", "ppm"] : ["count"];
}

const COUNTS: readonly Role[] = ["inspected", "bad", "good"];
const isMeasure = (heading: string): boolean =>
  /^(?:k?g|t|lbs?|m|l|\p{Sc}|eur|usd|min|h|s)$/iu.test(partsOf(heading)[1] ?? "") || /\p{Sc}/u.test(heading);

/** The columns whose headings suit a role, with the surest first. A count is surer than a fraction. */
export function candidates(role: Role, kind: Kind, header: readonly string[]): number[] {
  const isCount = COUNTS.includes(role);
  const spellings = [
    // A unit in brackets names no column, but a symbol there does.
    (text: string): string[] => [text, ...partsOf(text).slice(0, kind === "samples" ? 2 : 1)],
    (text: string): string[] => (isCount ? [wordsOf(partsOf(text)[0]).replace(FILLER, "")] : []),
  ].map((spell) => header.map((text) => (isCount && isMeasure(text) ? [] : spell(text).map(simple))));
  const found = spellings.flatMap((names) =>
    HEADINGS[role].split(" ").flatMap((name) => [...names.keys()].filter((c) => names[c].includes(name))),
  );
  const isProportion = (c: number): number => Number(isCount && unitsIn(header[c])[0] !== "count");
  return [...new Set(found)]
    .filter((c) => (role !== "inspected" && role !== "defect") || unitsIn(header[c])[0] === "count")
    .sort((a, b) => isProportion(a) - isProportion(b));
}

/**
 * The position of the column that the scenario names by its heading or by its number from 1. It is −1 if there is none.
 */
export function columnNamed(name: string, header: readonly string[]): number {
  const matches = [(text: string): string => text.toLowerCase(), simple].map((form) =>
    header.findIndex((text) => form(name) !== "" && form(text) === form(name)),
  );
  return (
    matches.find((c) => c >= 0) ?? (/^[1-9]\d*$/.test(name) && Number(name) <= header.length ? Number(name) - 1 : -1)
  );
}

/**
 * Assigns the columns their roles, first by the scenario's names and then by heading. `suits` may rule a column out by
 * what it holds.
 */
export function columnsIn(
  kind: Kind,
  header: readonly string[],
  named: ReadonlyMap<Role, readonly string[]>,
  suits: (role: Role, column: number) => boolean = () => true,
): Columns {
  const columns: Columns = {};
  for (const role of LOG_ROLES[kind]) {
    const found = named.get(role)?.map((name) => columnNamed(name, header));
    if (found?.every((c) => c >= 0)) columns[role] = found;
  }
  for (const role of LOG_ROLES[kind]) {
    const taken = Object.values(columns).flat();
    const c = candidates(role, kind, header).find((each) => !taken.includes(each) && suits(role, each));
    if (c !== undefined) columns[role] ??= [c];
  }
  return columns;
}
