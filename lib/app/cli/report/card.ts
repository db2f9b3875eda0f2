// The operator's instruction: one printed page, with logs to fill in whose columns `readLogs` knows.

import { counted, escapeHtml, fixed } from "../../../notebook/display/format";
import { planTimes } from "../../../notebook/display/describe-plan";
import type { Evaluation } from "../../../core/model/evaluate";
import { inspects, isRoutine, takesSamples } from "../../../core/scenario/plan";
import type { Scenario, Search } from "../../../core/scenario/types";

const halts = (work: Search): boolean => work.stopsLine !== false;

function steps(scenario: Scenario, priced: Evaluation): string[] {
  const { machines, inspection, falseAlarm, containment, leftOut } = scenario;
  const { plan } = priced;
  const { sampleSize, acceptanceNumber } = plan;
  const { interval, schedule } = planTimes(priced);
  const every = `After every <b>${interval}</b> of running,`;
  const runningTimeOnly = "Do not count time that the line is stopped.";
  const check = `${halts(falseAlarm) ? "stop the line, and check" : "have someone check"} ${machines.length > 1 ? "every machine" : "the machine"}`;
  const others =
    machines.length > 1 &&
    machines.some(({ name }) => !leftOut?.includes(`machines.${name}.preventiveRestoration.time`));
  const looking = isRoutine(plan)
    ? [`${every} ${check}. ${runningTimeOnly}`]
    : [
        `${every} take the last <b>${counted(sampleSize, "unit")}</b> from the end of the line. ${runningTimeOnly}`,
        `Inspect ${sampleSize > 1 ? "them" : "it"} ${halts(inspection) ? "with the line stopped" : "while the line runs on"}. Scrap any that are bad, and write the sample down.`,
        `If <b>${acceptanceNumber === 0 ? "any unit is" : `${fixed(acceptanceNumber + 1, 0)} or more units are`} bad</b>, ${check}. Otherwise carry on.`,
      ];
  const acting = [
    "If no fault is found, write “false alarm”, and carry on.",
    `If a fault is found, write “true alarm”, and put it right with the line stopped.${others ? " Service the other machines too." : ""} Then count the running time from zero.`,
    ...(containment
      ? [
          `After a true alarm, <b>hold all that was made</b> since the ${isRoutine(plan) ? "check" : "sample"} before, or since the last restoration if there was none. Have it sorted before it ships.`,
        ]
      : []),
  ];
  return [
    ...(inspects(plan) ? [...looking, ...acting] : ["Take no samples."]),
    ...(schedule
      ? [
          `Once the line has run <b>${schedule}</b> since its last restoration, stop it, and restore every machine. Then count from zero.`,
        ]
      : []),
  ];
}

const blankLog = (caption: string, headings: readonly string[], rows: number): string =>
  `<table><caption>${caption}</caption><thead><tr>${headings.map((each) => `<th>${each}</th>`).join("")}</tr></thead>` +
  `<tbody>${`<tr>${"<td></td>".repeat(headings.length)}</tr>`.repeat(rows)}</tbody></table>`;

/** The CSS of the operator's instruction. */
export const CARD_STYLES = `
.instruction{border:2px solid;border-radius:6px;margin-top:2em;padding:0 20px 16px;font-size:17px}
.instruction h2{margin:.8em 0 0}.instruction p{margin:.3em 0}.instruction li{margin:.35em 0}
.instruction .logs{display:flex;flex-wrap:wrap;gap:14px;align-items:start}
.instruction table{flex:1 1 250px;border-collapse:collapse;table-layout:fixed;width:0;font-size:12px}
.instruction table:last-child{flex-grow:2}.instruction caption{text-align:left;font-weight:600;font-size:14px}
.instruction th,.instruction td{border:1px solid #888;height:25px;padding:0}.instruction .key{font-size:12px}
@media print{.instruction{break-before:page;break-inside:avoid;margin:0;font-size:15px}.card-only main>:not(.instruction){display:none}}`;

const PRINT = `document.body.classList.add('card-only');addEventListener('afterprint',()=>document.body.classList.remove('card-only'),{once:true});print()`;

/** The operator's instruction as HTML. `heading` has the line's name and the date. */
export function cardHtml(heading: string, scenario: Scenario, priced?: Evaluation): string {
  const title = `<h2>Instruction for the operator</h2><p><b>${escapeHtml(heading)}</b></p>`;
  if (!priced)
    return `<section>${title}<p>There is no sampling plan to hand out. The top of this page says why. Keep to today's instruction until that is settled.</p></section>`;
  const list = steps(scenario, priced).map((step) => `<li>${step}</li>`);
  // The whole must fit on one sheet of Letter or A4.
  const rows = Math.min(16, 25 - 2 * list.length);
  const logs = [
    ...(takesSamples(priced.plan) ? [blankLog("Samples", ["Date", "Time", "Inspected", "Bad"], rows)] : []),
    blankLog("Alarms and stops", ["Date", "Start", "End", "Machine", "Event"], rows),
  ];
  return `<section class="instruction">${title}<ol>${list.join("")}</ol><div class="logs">${logs.join("")}</div>
<p class="key">Write dates as year-month-day, and times as 14:30. Write 0 for no bad units. An event is “false alarm”, “true alarm”, “corrective” for putting a fault right, “preventive” for a service, or “breakdown”.</p></section>
<p class="screen"><button type="button" onclick="${PRINT}">Print the instruction alone</button></p>`;
}
