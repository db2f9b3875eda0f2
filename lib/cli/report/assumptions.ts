import { defaultWords } from "../../scenario/defaults";
import { getValue } from "../../scenario/parameters";
import type { Scenario } from "../../scenario/types";

/** What holds if an option is left out. */
const UNSAID = {
  "inspection.stopsLine": "the line stands while a sample is inspected",
  "falseAlarm.stopsLine": "the line stands during the search after a false alarm",
  "trueAlarm.stopsLine": "the line stands during the search after a true alarm",
  "inspection.setup": "a sample needs no set-up",
  "inspection.missRate": "the inspector misses no bad unit",
  "inspection.falseRejectRate": "the inspector calls no good unit bad",
  scheduledRestoration: "machines are restored only after a true alarm",
  containment: "nothing is held and sorted after a true alarm",
};

/** Every default that stands in for what the file leaves out, with the name to type for an option. */
export const assumptionsOf = (scenario: Scenario): string[] => [
  ...defaultWords(scenario),
  ...Object.entries(UNSAID).flatMap(([path, words]) =>
    getValue(scenario, { field: { path } }) === undefined ? `${words} (${path})` : [],
  ),
];
