// Which of a log's headings is which.

export const KINDS = ["stops", "samples"] as const;
export type Kind = (typeof KINDS)[number];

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
  time: "time timestamp datetime sampletime takenat taken zeit zeitpunkt uhrzeit heure hora hour starttime start endtime end",
  inspected:
    "inspected unitsinspected samplesize size n checked tested gepruft stichprobenumfang sampled controle produced made total gesamt",
  bad: "bad badunits defective defectives nonconforming rejected rejects failed d di fehlerhaft ausschuss nok notok ng nio scrap scrapped reject fail schlecht rebut rebuts rework defect defects proportion",
  good: "good ok io gut passed pass accepted conforming yield fpy",
  result: "result passfail outcome verdict ergebnis status",
  sample: "sample sampleid sampleno samplenumber subgroup stichprobe",
  shift: "shift schicht turno",
  defect: "defect defecttype defectcode defectkind kind reason scrapreason rejectreason cause fehlerart fehler",
};
export type Role = keyof typeof HEADINGS;
export const ROLES = Object.keys(HEADINGS) as readonly Role[];

export const LOG_ROLES: Readonly<Record<Kind, readonly Role[]>> = {
  stops: ["start", "end", "date", "endDate", "duration", "meter", "machine", "event", "cost"],
  samples: ["time", "date", "meter", "defect", "inspected", "bad", "good", "result", "sample", "shift"],
};

/** Each role's columns. Only `bad` may have several. */
export type Columns = Partial<Record<Role, readonly number[]>>;

export const simple = (text: string): string =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

/** "Duration (min)", "duration_min" and "Size (n)" each have a part that says more. */
export const partsOf = (heading: string): string[] =>
  /^(.+?)(?:\s*[([](.*)[)\]]|[\s_](s|sec|seconds|min|mins|minutes|h|hr|hrs|hours|eur|usd|\[?[hm]+\]?:[ms:]+))$/i
    .exec(heading.slice(0, 200))
    ?.slice(1)
    .filter(Boolean) ?? [heading];

export const COUNT_UNITS = ["count", "%", "ppm", "share"] as const;
export type CountUnit = (typeof COUNT_UNITS)[number];

const wordsOf = (heading: string): string => heading.replace(/(?<=[a-z])(?=[A-Z])|_/g, " ");
const SHARE_WORDS = /\b(?:rate|share|fraction|proportion|ratio|anteil|taux|yield|fpy)\b|quote\b/i;
const FILLER =
  /\b(?:no|nr|number|of|qty|quantity|count|units?|pcs|pieces|parts|total|anzahl|menge|stk|in|percent|pct|ppm|rate|share|fraction)\b|(?:menge|teile|quote)\b/gi;

/** What a heading says that its numbers are. A "rate" may be any kind of share. */
export function unitsIn(heading: string): readonly CountUnit[] {
  if (/%|\b(?:percent(?:age)?|pct|prozent)\b/i.test(wordsOf(heading))) return ["%"];
  if (/\b(?:d?ppm|dpmo)\b/i.test(wordsOf(heading))) return ["ppm"];
  return SHARE_WORDS.test(wordsOf(heading)) ? ["share", "%", "ppm"] : ["count"];
}

const COUNTS: readonly Role[] = ["inspected", "bad", "good"];
const isMeasure = (heading: string): boolean =>
  /^(?:k?g|t|lbs?|m|l|\p{Sc}|eur|usd|min|h|s)$/iu.test(partsOf(heading)[1] ?? "") || /\p{Sc}/u.test(heading);

/** The columns whose headings suit a role, with the surest first. A count is surer than a share. */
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
  const isShare = (c: number): number => Number(isCount && unitsIn(header[c])[0] !== "count");
  return [...new Set(found)]
    .filter((c) => (role !== "inspected" && role !== "defect") || unitsIn(header[c])[0] === "count")
    .sort((a, b) => isShare(a) - isShare(b));
}

/** The column that the scenario names by its heading, or by its number from 1; or −1. */
export function columnNamed(name: string, header: readonly string[]): number {
  const matches = [(text: string): string => text.toLowerCase(), simple].map((form) =>
    header.findIndex((text) => form(name) !== "" && form(text) === form(name)),
  );
  return (
    matches.find((c) => c >= 0) ?? (/^[1-9]\d*$/.test(name) && Number(name) <= header.length ? Number(name) - 1 : -1)
  );
}

/** `suits` may rule a column out by what it holds. */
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
