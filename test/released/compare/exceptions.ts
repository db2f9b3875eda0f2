// The only differences from a release that are allowed. Each corrects a wrong result, or settles a conflict between two
// releases in favour of the later. A pattern matches the case's name, the path and the change. docs/upgrading.md has the steps.

const [V1, V2, V3, V4] = ["98105a4", "f876352", "0704059", "eafb9b2"];

export const EXCEPTIONS = [
  {
    reason: "Conflict: from f876352 on, falseAlarmChance and feasible stand before the later columns of a row.",
    area: "searches",
    releases: [V1],
    pattern: /^(?:bestPlan|roundPlan|whatIf) \d+ \.columns\.\d+:/,
  },
  {
    reason: "Conflict: f876352 put the columns of audit.figure in another order.",
    area: "paper",
    releases: [V1],
    pattern: /^audit\.figure \d \.\d+: the order became/,
  },
  {
    reason: "Conflict: f876352 added members to these unions, and required fields to these results.",
    area: "types",
    releases: [V1],
    pattern:
      /^\(\): lib\.(?:Cycle|Evaluation|Design) =>|!\.(?:model|status|events!\[0\]!\.kind); \}; : refused with "Type '(?:ModelChoice|".*(?:priced|scheduledRestoration))/,
  },
  {
    reason: "Conflict: 98105a4 let a column hide a frame's own data, such as its shape. Since f876352 the data win.",
    area: "dataframes",
    releases: [V1],
    pattern:
      /^\w+ \[(?:axis|columns|config|constructor|ctypes|dtypes|getColumnData|index|ndim|shape|size|T|tensor|values)\]/,
  },
  {
    reason: "Corrected: assigning to index, columns or values made a column of that name, where pandas replaces them.",
    area: "dataframes",
    releases: [V2],
    pattern: /^assign (?:new )?\[(?:index|columns|values)\] : refused/,
  },
  {
    reason: "Conflict: since 0704059 a formula between dollar signs is typeset.",
    area: "labels",
    releases: [V1, V2],
    pattern: /^\w+ \[(?:\$\\lambda_1\$|Rate \$\\lambda|\$C_\{NC\}\$|\$h\$ and|\$t_s \\times|\$\(1-p\)\^N\$)/,
  },
  {
    reason: "Corrected: 0704059 took the text between two currency signs for a formula. It is now as typed.",
    area: "labels",
    releases: [V3],
    pattern: /^\w+ \[(?!.*\\)(?!\$[Ch(]).*\$.*\$.*\] .* became ".*\$.*\$/,
  },
  {
    reason: "Conflict: 0704059 lists the same correlations in another order.",
    area: "logs",
    releases: [V2],
    pattern: / \.order\.\d+:/,
  },
  {
    reason:
      "Corrected: 0704059 took an extra column for the time or the counts. The results are again those of f876352.",
    area: "logs",
    releases: [V3],
    pattern: /^(?:samples with (?:Start|hour|end)|a row for each unit with Total and Scrap) \./,
  },
  {
    reason: "Corrected: eafb9b2 said that not inspecting is cheapest where screening costs far less.",
    area: "presses",
    releases: [V4],
    pattern: /^optimize press (?:4|11|14|21|22) \.cautions\.0\.(?:kind: "noInspection" became "screening"|costRate)/,
  },
  {
    reason: "No result was right: where Model 2 breaks down, CC / (TP - NCP) has a pole, and so no minimum.",
    area: "edited searches",
    releases: [V4],
    pattern: /^optimize cost of a good unit 2 /,
  },
  {
    reason: "Corrected: 0704059 dropped a first or last row that held data, or took it for the header.",
    area: "tables",
    releases: [V3],
    pattern:
      /^(?:name like a total|bracketed (?:amounts|cents|whole number)|from pandas|one column of codes)\b.* items became/,
  },
  {
    reason: "Corrected: eafb9b2 kept totals, headings and units as data. The results are again those of 0704059.",
    area: "tables",
    releases: [V4],
    pattern:
      /^(?:rounded total|total of percentages|total of durations|total with units|groups over headings: (?!cost)|one column with a unit: (?:kg|mm)).* items became/,
  },
  {
    reason: "Corrected: eafb9b2 took a workbook's text (18) for the number -18.",
    area: "tables",
    releases: [V4],
    pattern: /^(?:saved equation numbers|bracketed whole number, xlsx)\b.*(?:-18 became "\(18\)"|20 became "20")/,
  },
];
