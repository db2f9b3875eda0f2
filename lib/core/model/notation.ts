// The symbol, equation, unit, meaning and range of each quantity that the paper names. An expectation is over one cycle.
//
// The probability of a case may exceed 1, since the identity B + B5 + B6 = 1 then tells more than a range would.

/** The values that a quantity may take, and how a message puts that. */
export interface Range {
  readonly least: number;
  readonly most: number;
  readonly words: string;
}

/** The range of a cost, and of a user's own name. */
export const FINITE: Range = { least: -Number.MAX_VALUE, most: Number.MAX_VALUE, words: "a finite number" };
/** The range of a time or a count. */
export const AMOUNT: Range = { ...FINITE, least: 0, words: "a number of 0 or more" };
/** The range of a length of time that cannot be 0. */
export const POSITIVE: Range = { ...FINITE, least: Number.MIN_VALUE, words: "a number above 0" };
/** The range of a probability or a fraction. */
export const PROBABILITY: Range = { least: 0, most: 1, words: "a probability or a fraction, from 0 to 1" };
const UNBOUNDED: Range = { ...AMOUNT, most: Infinity };

/** What is known of a quantity. */
export type Entry = readonly [symbol: string, equation: string, unit: string, meaning: string, range: Range];

/** The paper's quantities, by the names that `equations` gives them. */
// prettier-ignore
export const NOTATION = {
  gs: ["g_s", "(21)", "units/h", "The production rate of the line", AMOUNT],
  p0: ["p_0", "(1)", "", "Proportion nonconforming in control", PROBABILITY],
  p1: ["p_1", "(1)", "", "Proportion nonconforming with machine 1 shifted", PROBABILITY],
  p2: ["p_2", "(1)", "", "Proportion nonconforming with machine 2 shifted", PROBABILITY],
  p3: ["p_3", "(1)", "", "Proportion nonconforming with both shifted", PROBABILITY],
  alpha: ["α", "§4.3", "", "Probability that a sample alarms in control", PROBABILITY],
  beta1: ["β_p1", "(3)", "", "Probability that a sample passes with machine 1 shifted", PROBABILITY],
  beta2: ["β_p2", "(3)", "", "Probability that a sample passes with machine 2 shifted", PROBABILITY],
  beta3: ["β_p3", "(3)", "", "Probability that a sample passes with both shifted", PROBABILITY],
  ARL0: ["ARL_0", "§4.3", "samples", "Run length in control", UNBOUNDED],
  ARLs12: ["ARL_s12", "Appendix", "samples", "Run length with both shifted", AMOUNT],
  A1: ["A_1", "(9)", "h", "Part of the running time from Case I, machine 2 first", AMOUNT],
  A2: ["A_2", "(9)", "h", "Part of the running time from Case I, machine 1 first", AMOUNT],
  A3: ["A_3", "(9)", "h", "Part of the running time from Case II, machine 2 first", AMOUNT],
  A4: ["A_4", "(9)", "h", "Part of the running time from Case II, machine 1 first", AMOUNT],
  A5: ["A_5", "(9)", "h", "Part of the running time from Case III, machine 2 first", AMOUNT],
  A6: ["A_6", "(9)", "h", "Part of the running time from Case III, machine 1 first", AMOUNT],
  B1: ["B_1", "§4.5", "", "Probability of Case I, machine 2 first", AMOUNT],
  B2: ["B_2", "§4.5", "", "Probability of Case I, machine 1 first", AMOUNT],
  B3: ["B_3", "§4.5", "", "Probability of Case II, machine 2 first", AMOUNT],
  B4: ["B_4", "§4.5", "", "Probability of Case II, machine 1 first", AMOUNT],
  B5: ["B_5", "§4.5", "", "Probability of Case III, machine 2 first", AMOUNT],
  B6: ["B_6", "§4.5", "", "Probability of Case III, machine 1 first", AMOUNT],
  B: ["B", "§4.5", "", "Probability that a cycle ends with both shifted", AMOUNT],
  u1: ["u_1", "Appendix", "h", "Time from the last sample to the shift of machine 1 in Case I, machine 2 first", AMOUNT],
  u2: ["u_2", "Appendix", "h", "Time from the last sample to the shift of machine 2 in Case I, machine 2 first", AMOUNT],
  u3: ["u_3", "Appendix", "h", "Time from the last sample to the shift of machine 1 in Case I, machine 1 first", AMOUNT],
  u4: ["u_4", "Appendix", "h", "Time from the last sample to the shift of machine 2 in Case I, machine 1 first", AMOUNT],
  u5: ["u_5", "Appendix", "h", "Time from the last sample to the shift of machine 1 in Cases II and III", AMOUNT],
  u6: ["u_6", "Appendix", "h", "Time from the last sample to the shift of machine 2 in Cases II and III", AMOUNT],
  C1: ["C_1", "(29)", "", "Probability of Case I, machine 2 first", AMOUNT],
  C2: ["C_2", "(29)", "", "Probability of Case I, machine 1 first", AMOUNT],
  C3: ["C_3", "(29)", "h", "Part of the time with one shift from Case II, machine 2 first", AMOUNT],
  C4: ["C_4", "(29)", "h", "Part of the time with one shift from Case II, machine 1 first", AMOUNT],
  C5: ["C_5", "(29)", "h", "Part of the time with one shift from Case III, machine 2 first", AMOUNT],
  C6: ["C_6", "(29)", "h", "Part of the time with one shift from Case III, machine 1 first", AMOUNT],
  C7: ["C_7", "(29)", "", "Probability of Case II, machine 2 first", AMOUNT],
  C8: ["C_8", "(29)", "", "Probability of Case II, machine 1 first", AMOUNT],
  D1: ["D_1", "(30)", "h", "Part of the time to signal from Case II, machine 2 first", AMOUNT],
  D2: ["D_2", "(30)", "h", "Part of the time to signal from Case II, machine 1 first", AMOUNT],
  G: ["E[G]", "(9)", "h", "Running time of a cycle", AMOUNT],
  Tin: ["E[T_in]", "§4.3", "h", "Running time in control", AMOUNT],
  Ts1: ["E[T_s1]", "(29)", "h", "Running time with machine 1 shifted", AMOUNT],
  Ts2: ["E[T_s2]", "(29)", "h", "Running time with machine 2 shifted", AMOUNT],
  Ts12: ["E[T_s12]", "(29)", "h", "Running time with both shifted", AMOUNT],
  Qin: ["E[Q_in]", "§4.3", "samples", "Samples taken in control", AMOUNT],
  Qp1: ["E[Q_p1]", "Appendix", "samples", "Samples taken with machine 1 shifted, in Cases II and III", AMOUNT],
  Qp2: ["E[Q_p2]", "Appendix", "samples", "Samples taken with machine 2 shifted, in Cases II and III", AMOUNT],
  St: ["E[S_t]", "(10)", "h", "Time inspecting", AMOUNT],
  Sc: ["E[S_c]", "(11)", "$", "Cost of inspecting", FINITE],
  TTFA: ["E[TT_FA]", "(12)", "h", "Time searching after false alarms", AMOUNT],
  FAc: ["E[FA_c]", "(13)", "$", "Cost of false alarms", FINITE],
  TTTA: ["TT_TA", "(14)", "h", "Time searching after the true alarm", AMOUNT],
  TAc: ["TA_c", "(15)", "$", "Cost of the true alarm", FINITE],
  RCs1: ["RC_S1", "§4.5", "$", "Cost of a restoration with machine 1 shifted", FINITE],
  RCs2: ["RC_S2", "§4.5", "$", "Cost of a restoration with machine 2 shifted", FINITE],
  RCs12: ["RC_S12", "§4.5", "$", "Cost of a restoration with both shifted", FINITE],
  RC: ["E[RC]", "(16)", "$", "Cost of restoration", FINITE],
  RT: ["E[RT]", "(17)", "h", "Time restoring", AMOUNT],
  MN1: ["E[MN_1]", "(18)", "repairs", "Minimal repairs of machine 1", AMOUNT],
  MN2: ["E[MN_2]", "(18)", "repairs", "Minimal repairs of machine 2", AMOUNT],
  MRT: ["E[MRT]", "(19)", "h", "Time on minimal repairs", AMOUNT],
  MRc: ["E[MR_c]", "(20)", "$", "Cost of minimal repairs", FINITE],
  LPc: ["E[LP_c]", "(21)", "$", "Cost of lost production", FINITE],
  a0: ["a_p0", "§4.8", "units", "Bad units per sample in control, counting only samples that alarm", AMOUNT],
  a1: ["a_p1", "§4.8", "units", "Bad units per sample with machine 1 shifted, counting only samples that alarm", AMOUNT],
  a2: ["a_p2", "§4.8", "units", "Bad units per sample with machine 2 shifted, counting only samples that alarm", AMOUNT],
  a3: ["a_p3", "§4.8", "units", "Bad units per sample with both shifted, counting only samples that alarm", AMOUNT],
  b0: ["b_p0", "§4.8", "units", "Bad units per sample in control, counting only samples that pass", AMOUNT],
  b1: ["b_p1", "§4.8", "units", "Bad units per sample with machine 1 shifted, counting only samples that pass", AMOUNT],
  b2: ["b_p2", "§4.8", "units", "Bad units per sample with machine 2 shifted, counting only samples that pass", AMOUNT],
  b3: ["b_p3", "§4.8", "units", "Bad units per sample with both shifted, counting only samples that pass", AMOUNT],
  Vin: ["E[V_in]", "§4.8", "units", "Units rejected in control", AMOUNT],
  Vout: ["E[V_out]", "Appendix", "units", "Units rejected after a shift", AMOUNT],
  V: ["E[V]", "(22)", "units", "Units rejected", AMOUNT],
  CRJ: ["E[CRJ]", "(23)", "$", "Cost of rejected units", FINITE],
  TP: ["E[TP]", "(29)", "units", "Units made", AMOUNT],
  NCP: ["E[NCP]", "(29)", "units", "Bad units made", AMOUNT],
  CP: ["E[CP]", "(29)", "units", "Good units made", FINITE],
  CNC: ["E[CNC]", "(24)", "$", "Cost of bad units shipped", FINITE],
  CC: ["E[CC]", "(25)", "$", "Cost of a cycle", FINITE],
  CT: ["E[CT]", "(26)", "h", "Length of a cycle, stops included", AMOUNT],
  LRCR: ["LRCR", "(27)", "$/h", "Long-run cost rate", FINITE],
  AV: ["AV", "(28)", "", "Availability", PROBABILITY],
  PReff: ["PR_eff", "(29)", "", "Good fraction, or effective production rate", PROBABILITY],
  ATS: ["ATS", "(30)", "h", "Average time to signal", AMOUNT],
} satisfies Record<string, Entry>;

/** The definitions that the paper has no symbol for. They can be used and edited like the others. */
export const AUXILIARY = {
  power1: ["1 − β_p1", "(3)", "", "Probability that a sample alarms with machine 1 shifted", PROBABILITY],
  power2: ["1 − β_p2", "(3)", "", "Probability that a sample alarms with machine 2 shifted", PROBABILITY],
  power3: ["1 − β_p3", "(3)", "", "Probability that a sample alarms with both shifted", PROBABILITY],
  terms: ["j_max", "(18)", "", "Number of terms in the sum over a cycle's length", UNBOUNDED],
  Nmax: ["N_max", "(27.4)", "units", "Largest sample that fits the interval", FINITE],
} satisfies Record<string, Entry>;

/** The expected counts of a cycle that the paper writes only as ratios. They can be used and edited on any line. */
export const COUNTS = {
  samples: ["samples", "(10)", "samples", "Samples taken", AMOUNT],
  falseAlarms: ["falseAlarms", "(12)", "alarms", "False alarms raised", AMOUNT],
} satisfies Record<string, Entry>;

/** The names of a process of one's own, other than the machines' levels. They have a value in each state of the line. */
// prettier-ignore
export const OF_STATE = {
  age: ["age", "", "h", "Running time since the last restoration", AMOUNT],
  j: ["j", "", "", "Number of the coming sample, from 1", AMOUNT],
  ps: ["p_s", "(1)", "", "Proportion nonconforming of the line in its present state", PROBABILITY],
  alarm: ["alarm", "(3)", "", "Probability that a sample alarms in the present state", PROBABILITY],
  spacing: ["spacing", "", "h", "Running time from the sample before to sample j", POSITIVE],
} satisfies Record<string, Entry>;
