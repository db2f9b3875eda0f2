// The paper's Model 1 as named definitions, in the paper's order and symbols. Each is a function of the quantities that it needs,
// and the number beside it is its equation. `editModel` replaces any of them, and the rest follow as in a spreadsheet.
//
// A name is the paper's symbol without underscores or E[ ]: `MN1` is E[MN_1]. notation.ts says what each one means.
// Model 2 and the exact model are at the end, as overrides.

import { binomialTails } from "../binomial";
import { RAREST_ALARM } from "../cycle";
import type { Scope } from "../edits/formula";
import { unpriced } from "../edits/spreadsheet";
import { expectation } from "../expectation";
import type { DefinedName } from "../quantities";
import { runLength } from "../risks";
import { doubleShift, shiftPosition } from "../shift-times";
import { rejectedPerUnit } from "./closed-forms";

/** A model, as a function for each quantity that it defines. Its other functions are steps on the way, which a user cannot name. */
type Definitions = Readonly<Record<DefinedName, (scope: Scope) => number> & Record<string, (scope: Scope) => unknown>>;

const { exp, expm1, max, min } = Math;

/** 1 − (1 − x)(1 − y), in a form that keeps parts per million exact. */
const either = (x: number, y: number): number => x + (1 - x) * y;
/** A machine that never shifts keeps its in-control proportion in every state. */
const shifted = (λ: number, inControl: number, outOfControl: number): number => (λ > 0 ? outOfControl : inControl);
/** 1 − e^(−λh), the probability of a shift within one interval. The printed form cancels when λh is small. */
const F = (λ: number, h: number): number => -expm1(-λ * h);

/** 1 − β. Subtracting cancels when alarms are rare, so the binomial's upper tail is used unless β has been edited. */
function oneLess(β: number, N: number, r: number, p: number): number {
  const { atMost, above } = binomialTails(N, r, p);
  return max(β === atMost ? above : 1 - β, RAREST_ALARM);
}

/** Model 1 as published. Case I has both shifts in one interval, Case II has them in two, and Case III has only one shift. */
// prettier-ignore
export const MODEL_1: Definitions = {
  // Section 3: the proportion nonconforming with no shift, with machine 1 or 2 shifted, and with both.
  p0: ({ p01, p02 }) => either(p01, p02), // (1)
  p1: ({ λ1, p01, p11, p02 }) => either(shifted(λ1, p01, p11), p02), // (1)
  p2: ({ λ2, p01, p02, p12 }) => either(p01, shifted(λ2, p02, p12)), // (1)
  p3: ({ λ1, λ2, p01, p11, p02, p12 }) => either(shifted(λ1, p01, p11), shifted(λ2, p02, p12)), // (1)

  // Section 4.1: the probability β that a sample passes after a shift, and the power 1 − β.
  beta1: ({ N, r, p1 }) => binomialTails(N, r, p1).atMost, // (3)
  beta2: ({ N, r, p2 }) => binomialTails(N, r, p2).atMost, // (3)
  beta3: ({ N, r, p3 }) => binomialTails(N, r, p3).atMost, // (3)
  power1: ({ beta1, N, r, p1 }) => oneLess(beta1, N, r, p1),
  power2: ({ beta2, N, r, p2 }) => oneLess(beta2, N, r, p2),
  power3: ({ beta3, N, r, p3 }) => oneLess(beta3, N, r, p3),

  // The paper prints A1 to A6, B1 to B6, C1 to C8, D1 and D2 as closed forms in λ, h and β, which cancel for small λh and overflow
  // for large. They are computed from these steps instead: each case's probability, and the mean number of samples before the
  // first shift, with one machine shifted, and with both. A step cannot be edited, so an edit reaches only what it does in print.
  before: ({ λ1, λ2, h }) => 1 / expm1((λ1 + λ2) * h),
  with1: ({ λ2, h, power1 }) => 1 / (F(λ2, h) + exp(-λ2 * h) * power1), // e^(λ2 h) / (e^(λ2 h) − β1)
  with2: ({ λ1, h, power2 }) => 1 / (F(λ1, h) + exp(-λ1 * h) * power2),
  withBoth: ({ power3 }) => 1 / power3,
  P1: ({ before, λ1, λ2, h }) => (1 + before) * doubleShift(λ2 * h, λ1 * h).probability, // Σ (2)
  P2: ({ before, λ1, λ2, h }) => (1 + before) * doubleShift(λ1 * h, λ2 * h).probability, // Σ (4)
  P3: ({ before, λ1, λ2, h, with2, beta2 }) => (1 + before) * F(λ2, h) * exp(-λ1 * h) * with2 * beta2 * F(λ1, h), // Σ (5)
  P4: ({ before, λ1, λ2, h, with1, beta1 }) => (1 + before) * F(λ1, h) * exp(-λ2 * h) * with1 * beta1 * F(λ2, h), // Σ (6)
  P5: ({ before, λ1, λ2, h, with2, power2 }) => (1 + before) * F(λ2, h) * exp(-λ1 * h) * with2 * power2, // Σ (7)
  P6: ({ before, λ1, λ2, h, with1, power1 }) => (1 + before) * F(λ1, h) * exp(-λ2 * h) * with1 * power1, // Σ (8)

  // The running time: each case's probability, times h, times its mean number of samples.
  A1: ({ P1, h, before, withBoth }) => P1 * h * (before + withBoth), // (9)
  A2: ({ P2, h, before, withBoth }) => P2 * h * (before + withBoth), // (9)
  A3: ({ P3, h, before, with2, withBoth }) => P3 * h * (before + with2 + withBoth), // (9)
  A4: ({ P4, h, before, with1, withBoth }) => P4 * h * (before + with1 + withBoth), // (9)
  A5: ({ P5, h, before, with2 }) => P5 * h * (before + with2), // (9)
  A6: ({ P6, h, before, with1 }) => P6 * h * (before + with1), // (9)
  G: ({ A1, A2, A3, A4, A5, A6 }) => A1 + A2 + A3 + A4 + A5 + A6, // (9)

  // Section 4.2: sampling.
  samples: ({ G, h }) => G / h,
  St: ({ t_s, N, samples }) => t_s * N * samples, // (10)
  Sc: ({ C_s, St }) => C_s * St, // (11)

  // Section 4.3: false alarms.
  Tin: ({ λ1, λ2 }) => 1 / (λ1 + λ2),
  Qin: ({ before }) => before,
  falseAlarms: ({ Qin, ARL0 }) => Qin / ARL0,
  TTFA: ({ T_FA, falseAlarms }) => 2 * T_FA * falseAlarms, // (12)
  ARL0: ({ alpha }) => 1 / alpha,
  alpha: ({ N, r, p0 }) => binomialTails(N, r, p0).above,
  FAc: ({ C_FA, TTFA }) => C_FA * TTFA, // (13)

  // Section 4.4: the true alarm.
  TTTA: ({ T_TA }) => 2 * T_TA, // (14)
  TAc: ({ C_TA, TTTA }) => C_TA * TTTA, // (15)

  // Section 4.5: restoration.
  RCs1: ({ C_C1, CRT_1, C_P2, PRT_2 }) => C_C1 * CRT_1 + C_P2 * PRT_2,
  RCs2: ({ C_P1, PRT_1, C_C2, CRT_2 }) => C_P1 * PRT_1 + C_C2 * CRT_2,
  RCs12: ({ C_C1, CRT_1, C_C2, CRT_2 }) => C_C1 * CRT_1 + C_C2 * CRT_2,
  RC: ({ RCs1, B6, RCs2, B5, RCs12, B }) => RCs1 * B6 + RCs2 * B5 + RCs12 * B, // (16)
  RT: ({ CRT_1, CRT_2, PRT_1, PRT_2, B6, B5, B }) => (CRT_1 + PRT_2) * B6 + (PRT_1 + CRT_2) * B5 + (CRT_1 + CRT_2) * B, // (17)

  // The probability of each case.
  B: ({ B1, B2, B3, B4 }) => B1 + B2 + B3 + B4,
  B1: ({ P1 }) => P1,
  B2: ({ P2 }) => P2,
  B3: ({ P3 }) => P3,
  B4: ({ P4 }) => P4,
  B5: ({ P5 }) => P5,
  B6: ({ P6 }) => P6,

  // Section 4.6: minimal repairs. `expected(f)` is Σ f(jh)·P(G = jh) over j = 1 to `terms`, by equations (2) and (4) to (8).
  // The paper prints an infinite sum, but its tables fit one that stops at 50 terms.
  terms: () => 50,
  expected: ({ λ1, λ2, h, outcomes, terms }) => expectation([λ1, λ2], outcomes, { interval: h, samples: terms }),
  MN1: ({ expected, γ1, θ1 }) => expected((t) => (t / γ1) ** θ1), // (18)
  MN2: ({ expected, γ2, θ2 }) => expected((t) => (t / γ2) ** θ2), // (18)
  MRT: ({ T_MR1, MN1, T_MR2, MN2 }) => T_MR1 * MN1 + T_MR2 * MN2, // (19)
  MRc: ({ C_MR1, T_MR1, MN1, C_MR2, T_MR2, MN2 }) => C_MR1 * T_MR1 * MN1 + C_MR2 * T_MR2 * MN2, // (20)

  // Section 4.7: lost production.
  gs: ({ g1, g2 }) => min(g1, g2),
  LPc: ({ C_LP, gs, TTFA, TTTA, St, MRT, RT }) => C_LP * gs * (TTFA + TTTA + St + MRT + RT), // (21)

  // Section 4.8: the nonconforming units in a sample that alarms (a), and in one that passes (b).
  a0: ({ N, r, p0 }) => N * rejectedPerUnit(N, r, p0).a,
  a1: ({ N, r, p1 }) => N * rejectedPerUnit(N, r, p1).a,
  a2: ({ N, r, p2 }) => N * rejectedPerUnit(N, r, p2).a,
  a3: ({ N, r, p3 }) => N * rejectedPerUnit(N, r, p3).a,
  b0: ({ N, r, p0 }) => N * rejectedPerUnit(N, r, p0).b,
  b1: ({ N, r, p1 }) => N * rejectedPerUnit(N, r, p1).b,
  b2: ({ N, r, p2 }) => N * rejectedPerUnit(N, r, p2).b,
  b3: ({ N, r, p3 }) => N * rejectedPerUnit(N, r, p3).b,
  Vin: ({ alpha, Qin, a0, b0 }) => alpha * Qin * a0 + (1 - alpha) * Qin * b0,
  V: ({ Vin, Vout }) => Vin + Vout, // (22)
  CRJ: ({ C_RJ, V }) => C_RJ * V, // (23)

  // Sections 4.9 and 4.10: units that reach the customer, and the whole cycle.
  CNC: ({ C_NC, NCP, V }) => C_NC * (NCP - V), // (24)
  CC: ({ Sc, FAc, TAc, RC, MRc, LPc, CRJ, CNC }) => Sc + FAc + TAc + RC + MRc + LPc + CRJ + CNC, // (25)
  CT: ({ G, St, TTFA, TTTA, RT, MRT }) => G + St + TTFA + TTTA + RT + MRT, // (26)

  // Section 5: the objective, and the measures in its constraints. Only a machine that can shift limits the sample size.
  LRCR: ({ CC, CT }) => CC / CT, // (27)
  Nmax: ({ h, u1, u4, u5, u6, gs, λ1, λ2 }) => (h - (λ1 === 0 ? u6 : λ2 === 0 ? u5 : max(u1, u4, u5, u6))) * gs, // (27.4)
  AV: ({ G, CT }) => G / CT, // (28)
  NCP: ({ gs, p0, Tin, p1, Ts1, p2, Ts2, p3, Ts12 }) => gs * (p0 * Tin + p1 * Ts1 + p2 * Ts2 + p3 * Ts12),
  TP: ({ gs, G }) => gs * G,
  CP: ({ TP, NCP }) => TP - NCP,
  PReff: ({ CP, TP }) => CP / TP, // (29)
  Ts1: ({ u4, u3, C2, C4, C6 }) => (u4 - u3) * C2 + C4 + C6,
  Ts2: ({ u1, u2, C1, C3, C5 }) => (u1 - u2) * C1 + C3 + C5,
  Ts12: ({ h, ARLs12, u1, C1, u4, C2, u5, C7, u6, C8 }) =>
    (h * ARLs12 - u1) * C1 + (h * ARLs12 - u4) * C2 + (h * ARLs12 - u5) * C7 + (h * ARLs12 - u6) * C8,
  ATS: ({ h, ARLs12, u2, C1, u3, C2, D1, D2, C5, C6 }) =>
    (h * ARLs12 - u2) * C1 + (h * ARLs12 - u3) * C2 + D1 + D2 + C5 + C6, // (30)
  D1: ({ P3, h, with2, ARLs12, u6 }) => P3 * (h * (with2 + ARLs12) - u6),
  D2: ({ P4, h, with1, ARLs12, u5 }) => P4 * (h * (with1 + ARLs12) - u5),

  // The appendix: samples after a shift.
  ARLs12: ({ withBoth }) => withBoth,
  Qp1: ({ with1 }) => with1,
  Qp2: ({ with2 }) => with2,
  Vout: ({ a1, a2, a3, b1, b2, b3, ARLs12, Qp1, Qp2, B, B3, B4, B5, B6 }) =>
    (a3 + (ARLs12 - 1) * b3) * B + Qp2 * b2 * B3 + Qp1 * b1 * B4 + ((Qp2 - 1) * b2 + a2) * B5 + ((Qp1 - 1) * b1 + a1) * B6,

  // The appendix: the time from the last sample to a shift. The printed forms cancel badly, so shift-times.ts has series.
  u1: ({ h, λ1, λ2 }) => h * doubleShift(λ2 * h, λ1 * h).second,
  u2: ({ h, λ1, λ2 }) => h * doubleShift(λ2 * h, λ1 * h).first,
  u3: ({ h, λ1, λ2 }) => h * doubleShift(λ1 * h, λ2 * h).first,
  u4: ({ h, λ1, λ2 }) => h * doubleShift(λ1 * h, λ2 * h).second,
  u5: ({ h, λ1 }) => h * shiftPosition(λ1 * h),
  u6: ({ h, λ2 }) => h * shiftPosition(λ2 * h),

  // The appendix: the parts of the time with one machine shifted.
  C1: ({ P1 }) => P1,
  C2: ({ P2 }) => P2,
  C3: ({ P3, with2, h, u6, u5 }) => P3 * (with2 * h - u6 + u5),
  C4: ({ P4, with1, h, u5, u6 }) => P4 * (with1 * h - u5 + u6),
  C5: ({ P5, with2, h, u6 }) => P5 * (with2 * h - u6),
  C6: ({ P6, with1, h, u5 }) => P6 * (with1 * h - u5),
  C7: ({ P3 }) => P3,
  C8: ({ P4 }) => P4,

  // These steps put the same quantities in the form that a result lists.
  outcomes: ({ beta1, beta2, beta3, power1, power2, power3 }) => ({ pass: [1, beta1, beta2, beta3], alarm: [0, power1, power2, power3] }),
  runLengths({ N, r, h, ARL0, power1, power2, power3, ARLs12 }) {
    if (runLength(power3) === null) throw unpriced(N, r, h, "it can never signal in practice. Lower acceptanceNumber");
    return { inControl: runLength(1 / ARL0), oneShifted: [power1, power2].map(runLength), allShifted: ARLs12 };
  },
  trueAlarms: () => 1,
  badUnitsSampled: ({ V }) => V,
  corrective: ({ B, B5, B6 }) => [B6 + B, B5 + B],
  preventive: ({ B5, B6 }) => [B5, B6],
};

/** Model 2 as published. It keeps Case III alone without rescaling it, and leaves out the units rejected in control. */
export const MODEL_2: Definitions = {
  ...MODEL_1,
  P1: () => 0,
  P2: () => 0,
  P3: () => 0,
  P4: () => 0,
  expected: ({ λ1, λ2, h, outcomes, terms }) =>
    expectation([λ1, λ2], outcomes, { interval: h, samples: terms }, [1, 2]),
  Vin: () => 0,
};

/** The exact model for two machines. It sums (18) in full, and counts N·p rejected units in every sample for (22). */
export const EXACT: Definitions = {
  ...MODEL_1,
  terms: () => Infinity,
  Vin: ({ N, p0, Qin }) => N * p0 * Qin,
  Vout: ({ N, p1, p2, p3, Qp1, Qp2, ARLs12, B, B3, B4, B5, B6 }) =>
    N * (p1 * Qp1 * (B4 + B6) + p2 * Qp2 * (B3 + B5) + p3 * ARLs12 * B),
};

/** The definitions of each model, by its name. */
export const DEFINITIONS = { exact: EXACT, "paper-model-1": MODEL_1, "paper-model-2": MODEL_2 };
