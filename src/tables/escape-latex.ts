import { plainText } from './escape.js';

/** Pairs each character with the word at the same position. */
function pairs(characters: string, words: string): Map<string, string> {
  const list = words.split(/\s+/);
  return new Map([...characters].map((character, index) => [character, list[index]]));
}

const textCommands = pairs(
  '\\{}$&#%_~^<>|"`[]*–—‘’“”…ßæÆøØłŁ£§',
  String.raw`\textbackslash{} \{ \} \$ \& \# \% \_ \textasciitilde{} \textasciicircum{} \textless{}
    \textgreater{} \textbar{} \texttt{"} \textasciigrave{} {[} {]} {*} -- --- \textquoteleft{}
    \textquoteright{} \textquotedblleft{} \textquotedblright{} \ldots{} \ss{} \ae{} \AE{} \o{} \O{}
    \l{} \L{} \pounds{} \S{}`,
);

const mathCommands = pairs(
  'αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ−×·±≤≥≠≈∞→√½⁰¹²³⁴₀₁₂₃₄₅₆₇₈₉₋ₜₙ',
  String.raw`\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu
    \xi \pi \rho \sigma \tau \upsilon \phi \chi \psi \omega \Gamma \Delta \Theta \Lambda \Xi \Pi
    \Sigma \Phi \Psi \Omega - \times \cdot \pm \leq \geq \neq \approx \infty \to \surd \frac{1}{2}
    {}^0 {}^1 {}^2 {}^3 {}^4 {}_0 {}_1 {}_2 {}_3 {}_4 {}_5 {}_6 {}_7 {}_8 {}_9 {}_- {}_t {}_n`,
);

const accents = pairs(
  '\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327',
  '` \' ^ ~ = u . " r H v c',
);

/** One character, with any combining marks that follow it. */
function translate(character: string): string {
  const text = textCommands.get(character);
  if (text) return text;
  if (/^[ -~]$/.test(character)) return character;
  if (mathCommands.has(character)) return `\\(${mathCommands.get(character)}\\)`;
  const [base, ...marks] = character.normalize('NFD');
  const mark = marks.join('');
  if (/[a-z]/i.test(base) && accents.has(mark)) return `\\${accents.get(mark)}{${base}}`;
  if (mathCommands.has(base) && mark === '\u0302') return `\\(\\hat{${mathCommands.get(base)}}\\)`;
  // pdfLaTeX stops at a character that it lacks; XeLaTeX and LuaLaTeX, which define \Uchar, do not.
  return [...character]
    .map((part) => {
      if (part !== character && part === base) return translate(part);
      const code = part.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
      return `{\\ifdefined\\Uchar ${part}\\else (U+${code})\\fi}`;
    })
    .join('');
}

/** Text that any LaTeX engine sets as it stands, with no package. */
export function escapeLaTeX(text: string): string {
  return plainText(text).replace(/\P{M}\p{M}*|\p{M}/gu, translate);
}
