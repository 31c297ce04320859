/** A model's names in TeX. */
import type { Declaration } from '../language/syntax.ts';

const greek = new Set(
  `alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi varpi rho varrho sigma
  varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`.split(
    /\s+/,
  ),
);

const accents = new Set(['bar', 'hat', 'tilde']);

function typesetWord(text: string): string {
  if (greek.has(text)) return `\\${text}`;
  return /^(.|\d+)$/.test(text) ? text : `\\mathit{${text}}`;
}

/** The declared TeX name, or else the name read as `letter_subscript`: `rho_a` is ρₐ, `c1` is c₁ and `pi_bar` has a bar. */
export function typesetName({ name, tex }: Pick<Declaration, 'name' | 'tex'>): string {
  if (tex?.trim()) return tex.trim();
  const [first, ...rest] = name.split('_');
  if ([first, ...rest].includes('')) return `\\mathit{${name.replaceAll('_', '\\_')}}`;
  const [, letters, digits] = /^([A-Za-z]+)(\d+)$/.exec(first) ?? [first, first];
  const accent = rest.find((part) => accents.has(part));
  const base = accent ? `\\${accent}{${typesetWord(letters)}}` : typesetWord(letters);
  const subscripts = [...(digits ? [digits] : []), ...rest.filter((part) => part !== accent)];
  return subscripts.length === 0 ? base : `${base}_{${subscripts.map(typesetWord).join(',')}}`;
}

/** Adds the time subscript t + `shift`. It is appended to a trailing subscript, or replaces one that is a plain t. */
export function addTimeSubscript(tex: string, shift: number): string {
  const date = shift === 0 ? 't' : `t${shift > 0 ? '+' : ''}${shift}`;
  if (!tex.includes('_')) return `${tex}_{${date}}`;
  const [, base, braced, bare] = /^([^_]*[^_\\])_(?:\{((?:[^{}]|\{[^{}]*\})*)\}|(\\[A-Za-z]+|\w))$/.exec(tex) ?? [];
  if (base === undefined) return `{${tex}}_{${date}}`;
  const subscript = braced ?? bare;
  return `${base}_{${subscript === 't' ? '' : `${subscript},`}${date}}`;
}
