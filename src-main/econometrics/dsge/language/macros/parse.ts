/** Macro expressions, as trees. */
import { checkLimit } from '../../../../contract/limits.ts';
import { casts, createMacroError, type Value } from './values.ts';

/** `names in source when filter` */
export interface Iteration {
  readonly names: readonly string[];
  readonly source: Term;
  readonly filter?: Term;
}

export type Term =
  | { readonly kind: 'literal'; readonly value: Value }
  | { readonly kind: 'variable' | 'defined'; readonly name: string }
  | { readonly kind: 'call'; readonly name: string; readonly terms: readonly Term[] }
  | { readonly kind: 'array' | 'tuple' | 'range'; readonly terms: readonly Term[] }
  | { readonly kind: 'index'; readonly of: Term; readonly terms: readonly Term[] }
  /** A sign, a negation or a cast. */
  | { readonly kind: 'prefix'; readonly operator: string; readonly of: Term }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Term; readonly right: Term }
  | { readonly kind: 'comprehension'; readonly element?: Term; readonly over: Iteration };

/** Operators in ascending order of precedence. The empty entry is the level of the prefix operators. */
const levels = ['||', '&&', '== !=', '< > <= >=', 'in', ':', '|', '&', '+ -', '* /', '', '^'];
const precedences = new Map(levels.flatMap((level, i) => level.split(' ').map((operator) => [operator, i] as const)));
const prefixLevel = levels.indexOf('');
const tokenPattern = /"[^"]*"|\/\/.*|[A-Za-z_]\w*|(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?|[<>=!]=|&&|\|\||\S/g;

/** Reads the text of one directive, or of one `@{…}`. */
export class MacroParser {
  readonly #tokens: string[];
  #position = 0;
  #depth = 0;

  constructor(text: string) {
    this.#tokens = (text.match(tokenPattern) ?? []).filter((token) => !token.startsWith('//'));
  }

  get isFinished(): boolean {
    return this.#position >= this.#tokens.length;
  }

  accept(text: string): boolean {
    const found = this.#peek().toLowerCase() === text;
    if (found) this.#position++;
    return found;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.#createUnexpectedTokenError(`"${text}"`);
  }

  /** Returns `result`, or throws if any tokens remain. */
  expectEnd<Result>(result: Result): Result {
    if (!this.isFinished) throw this.#createUnexpectedTokenError('the end of the macro expression');
    return result;
  }

  parseName(): string {
    if (!/^[A-Za-z_]/.test(this.#peek())) throw this.#createUnexpectedTokenError('a name');
    return this.#tokens[this.#position++];
  }

  parseList<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.accept(close)) {
      items.push(item());
      if (this.#peek() !== close) this.expect(',');
    }
    return items;
  }

  parseIteration(): Iteration {
    const names = this.accept('(') ? this.parseList(')', () => this.parseName()) : [this.parseName()];
    this.expect('in');
    return { names, source: this.parseTerm(), filter: this.accept('when') ? this.parseTerm() : undefined };
  }

  parseTerm(minPrecedence = 0): Term {
    checkLimit('nesting', ++this.#depth, 'Split it with @#define.');
    let left = this.#parsePrefix();
    for (;;) {
      const operator = this.#peek().toLowerCase();
      const level = operator === '' ? -1 : (precedences.get(operator) ?? -1);
      if (level < minPrecedence) break;
      this.#position++;
      const right = this.parseTerm(level + 1);
      if (operator !== ':') left = { kind: 'binary', operator, left, right };
      else left = { kind: 'range', terms: this.accept(':') ? [left, right, this.parseTerm(level + 1)] : [left, right] };
    }
    this.#depth--;
    return left;
  }

  #peek(ahead = 0): string {
    return this.#tokens[this.#position + ahead] ?? '';
  }

  #createUnexpectedTokenError(expected: string): Error {
    return createMacroError(
      `Expected ${expected}, but ${this.isFinished ? 'the macro expression ends' : `found "${this.#peek().slice(0, 40)}"`}.`,
    );
  }

  #parsePrefix(): Term {
    const isCast = this.#peek() === '(' && casts.has(this.#peek(1)) && this.#peek(2) === ')';
    const operator = this.#peek(isCast ? 1 : 0);
    if (isCast || /^[-+!]$/.test(operator)) {
      this.#position += isCast ? 3 : 1;
      return { kind: 'prefix', operator, of: this.parseTerm(prefixLevel) };
    }
    let term = this.#parsePrimary();
    while (this.accept('[')) term = { kind: 'index', of: term, terms: this.parseList(']', () => this.parseTerm()) };
    return term;
  }

  #parsePrimary(): Term {
    if (this.accept('[')) return this.#parseArray();
    if (this.accept('(')) {
      const terms = this.parseList(')', () => this.parseTerm());
      return terms.length === 1 && this.#peek(-2) !== ',' ? terms[0] : { kind: 'tuple', terms };
    }
    const token = this.#peek();
    if (!/^(\w|\.\d|".*")/.test(token)) throw this.#createUnexpectedTokenError('a value');
    this.#position++;
    if (token.startsWith('"')) return { kind: 'literal', value: token.slice(1, -1) };
    if (/^[\d.]/.test(token)) return { kind: 'literal', value: Number(token.replace(/d/i, 'e')) };
    if (/^(true|false)$/i.test(token)) return { kind: 'literal', value: /^t/i.test(token) };
    if (!this.accept('(')) return { kind: 'variable', name: token };
    if (token !== 'defined') return { kind: 'call', name: token, terms: this.parseList(')', () => this.parseTerm()) };
    const name = this.parseName();
    this.expect(')');
    return { kind: 'defined', name };
  }

  /** `[a, b]`, `[f(x) for x in A when c]` or `[x in A when c]`. */
  #parseArray(): Term {
    if (this.accept(']')) return { kind: 'array', terms: [] };
    const first = this.parseTerm();
    if (this.accept('for')) return this.#parseComprehension(this.parseIteration(), first);
    if (first.kind === 'binary' && first.operator === 'in' && this.accept('when')) {
      const targets = first.left.kind === 'tuple' ? first.left.terms : [first.left];
      const names = targets.flatMap((target) => (target.kind === 'variable' ? [target.name] : []));
      if (names.length < targets.length)
        throw createMacroError('The left operand of "in" in a comprehension must be a name or a tuple of names.');
      return this.#parseComprehension({ names, source: first.right, filter: this.parseTerm() });
    }
    if (this.#peek() !== ']') this.expect(',');
    return { kind: 'array', terms: [first, ...this.parseList(']', () => this.parseTerm())] };
  }

  #parseComprehension(over: Iteration, element?: Term): Term {
    this.expect(']');
    return { kind: 'comprehension', element, over };
  }
}
