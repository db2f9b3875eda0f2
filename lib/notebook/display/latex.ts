// Any text as LaTeX that prints it. Mathematical signs become commands; for other signs this says what they need.

/** Each sign is followed by its command in math mode. All but \checkmark are in LaTeX itself. */
const MATH_SIGNS = String.raw`
  α \alpha β \beta γ \gamma δ \delta ε \varepsilon ϵ \epsilon ζ \zeta η \eta θ \theta ϑ \vartheta ι \iota κ \kappa
  λ \lambda μ \mu µ \mu ν \nu ξ \xi ο o π \pi ϖ \varpi ρ \rho ϱ \varrho ς \varsigma σ \sigma τ \tau υ \upsilon
  φ \varphi ϕ \phi χ \chi ψ \psi ω \omega Γ \Gamma Δ \Delta ∆ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma
  Υ \Upsilon Φ \Phi Ψ \Psi Ω \Omega − - < < > > | | ≤ \leq ⩽ \leq ≥ \geq ⩾ \geq ≈ \approx ≠ \neq ≡ \equiv ≅ \cong
  ≃ \simeq ∼ \sim ∝ \propto ≪ \ll ≫ \gg ∞ \infty ′ {}' ″ {}'' √ \surd ∑ \sum ∏ \prod ∫ \int ∂ \partial ∇ \nabla
  ∈ \in ∉ \notin ∋ \ni ⊂ \subset ⊃ \supset ⊆ \subseteq ⊇ \supseteq ∪ \cup ∩ \cap ∅ \emptyset ⌀ \emptyset
  ∀ \forall ∃ \exists ∧ \wedge ∨ \vee ∓ \mp ⋅ \cdot ∙ \cdot ∗ \ast ∘ \circ ⊕ \oplus ⊗ \otimes ⊥ \perp ∥ \parallel
  ∣ \mid ∠ \angle ∕ / ⇒ \Rightarrow ⇐ \Leftarrow ⇔ \Leftrightarrow ↔ \leftrightarrow ↦ \mapsto ⌊ \lfloor ⌋ \rfloor
  ⌈ \lceil ⌉ \rceil ⋯ \cdots ℓ \ell ✓ \checkmark ✔ \checkmark ✗ \times ✘ \times`;
const MATH = new Map([...MATH_SIGNS.matchAll(/(\S) (\S+)/g)].map(([, sign, command]) => [sign, command]));

/** Accents that follow their letter in Unicode, as in the sample mean x̄. */
const ACCENTS = new Map(
  Object.entries({ "\u0302": "hat", "\u0303": "tilde", "\u0304": "bar", "\u0305": "bar", "\u0307": "dot" }),
);

const COMMANDS = new Map(
  Object.entries({
    "\\": "\\textbackslash{}",
    "^": "\\textasciicircum{}",
    "~": "\\textasciitilde{}",
    '"': "\\texttt{\\char34}",
    "`": "\\textasciigrave{}",
    "₹": "Rs",
  }),
);

const SIGNS = /([a-zA-Zα-ω][\u0302-\u0305\u0307]+)|([₀-₎ₐ-ₓₕ-ₜᵢ-ᵥⱼ]+)|([⁰¹²³⁴-⁾ⁿⁱ]+)|[^\w ]|_/gu;

function latexSign(sign: string, accented?: string, sub?: string, sup?: string): string {
  if (accented) {
    const [letter, ...accents] = sign;
    return `$${accents.reduce((inner, accent) => `\\${ACCENTS.get(accent)}{${inner}}`, MATH.get(letter) ?? letter)}$`;
  }
  if (sub ?? sup) return `$${sub ? "_" : "^"}{${sign.normalize("NFKC").replaceAll("−", "-")}}$`;
  if (MATH.has(sign)) return `$${MATH.get(sign)}$`;
  // A bracket or a star after the end of a row would be read as part of that command.
  return COMMANDS.get(sign) ?? (/[#$%&_{}]/.test(sign) ? `\\${sign}` : /[[\]*]/.test(sign) ? `{${sign}}` : sign);
}

/** A text as LaTeX. No part of it is run as a command. */
export const latexText = (text: string): string =>
  text
    .normalize("NFC")
    .replace(/\s+/g, " ")
    .replace(/[\p{Cc}\p{Cf}\uFE0F]/gu, "")
    .replace(SIGNS, latexSign)
    .replace(/-(?=-)/g, "-{}")
    // Two formulas in a row become one. The braces keep a command from running into the next letter.
    .replace(/(?<!\\)\$\$([a-z]|\^|_)?/gi, (_, next = "", at, whole) =>
      /[a-z]/i.test(next) || (next && whole[at - 1] === "}") ? `{}${next}` : next,
    );

/** The signs that pdfLaTeX sets with no package, found by compiling each of them. */
const PLAIN =
  /[\n -~¡-ª¬®-º¼-ÏÑ-Ýß-ïñ-ýÿ-ăĆ-ďĒ-ėĚ-ĥĨ-ĭİ-ķĹ-ľŁ-ňŌ-ťŨ-űŴ-žƒǄ-ǔǢǣǦ-ǩǰǴǵȘ-țȲȳȷˆˇ˘˙˜˝ḂḃḍḞ-ḡḥḰḱḷṃṅṇṛṣṭẎ-ẑẞỲỳ‐-‖‘’“”†-•…‰‱※‽⁄⁎⁒₡₤₦₩₫€₱℃№℗℞℠™Ω℧℮←-↓〈〉␢␣◦◯♪⟨⟩]/u;
const NEEDS: readonly (readonly [signs: RegExp, what: string])[] = [
  [/✓/, "\\usepackage{amssymb}"],
  [/[«»ÐÞðþĄąĐđĘęĮįŊŋŲųǪǫ˛‚„‹›]/u, "\\usepackage[T1]{fontenc}"],
  [/[Ѐ-џҐ-ғҖ-ҝҠ-ҥҪҫҮ-ҳҶ-һӀ-ӂӐ-ӟӢ-өӬ-ӵӸӹ]/u, "\\usepackage[T2A]{fontenc}"],
  [/./su, "XeLaTeX or LuaLaTeX, with \\usepackage{fontspec} and a font that has them"],
];

/** A sentence for each package or engine that some LaTeX needs, with the signs that need it. */
export function latexNeeds(latex: string): string[] {
  const signs = [...new Set(latex.replaceAll("\\checkmark", "✓"))].filter((sign) => !PLAIN.test(sign));
  return NEEDS.flatMap((need) => {
    const own = signs.filter((sign) => NEEDS.find(([pattern]) => pattern.test(sign)) === need);
    return own.length === 0
      ? []
      : `For ${own.slice(0, 12).join(" ")}${own.length > 12 ? " and more" : ""}, use ${need[1]}.`;
  });
}
