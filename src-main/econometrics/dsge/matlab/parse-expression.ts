/** Parses the expressions of one MATLAB statement, from which comments and continuations have been removed. */
import { matlabLimits } from './budget.ts';
import { createLimitError, createSubsetError, createSyntaxError } from './errors.ts';
import type { Accessor, Expression, Reference } from './syntax.ts';

interface Token {
  readonly kind: 'name' | 'number' | 'string' | 'mark' | 'end';
  readonly text: string;
  readonly offset: number;
  readonly followsBlank: boolean;
}

const patterns = [
  ['name', /[A-Za-z_]\w*/y],
  ['number', /(?:\d+(?:\.(?![*/\\^'])\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?/y],
  ['string', /(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"(?:[^"\n]|"")*"/y],
  ['mark', /\.[*/\\^']|[<>=~!]=|&&|\|\||[^]/y],
] as const;
const blankPattern = /[^\S\n]*/y;

const rangePrecedence = 6;
const precedences: ReadonlyMap<string, number> = new Map(
  ['||', '&&', '|', '&', '< > <= >= == ~= !=', ':', '+ -', '* / \\ .* ./ .\\'].flatMap((operators, level) =>
    operators.split(' ').map((operator) => [operator, level + 1] as const),
  ),
);

export const createLiteral = (value: number | string): Expression => ({ kind: 'literal', value });

export class ExpressionParser {
  readonly #code: string;
  #token: Token;
  #depth = 0;
  /** Directly inside `[…]` or `{…}`, where a blank separates elements. */
  #isInMatrix = false;
  #subscriptDepth = 0;
  readonly #names: string[] = [];

  constructor(code: string) {
    this.#code = code;
    this.#token = this.#scan(0);
  }

  /** The text that has not been parsed. */
  get rest(): string {
    return this.#code.slice(this.#token.offset);
  }

  accept(mark: string): boolean {
    const isFound = this.#isAt(mark);
    if (isFound) this.#advance();
    return isFound;
  }

  createUnexpectedTokenError(expected: string): Error {
    const { kind, text } = this.#token;
    const found = kind === 'end' ? 'the statement ends' : `found "${text.slice(0, 40)}"`;
    return createSyntaxError(`Expected ${expected} in the MATLAB statement, but ${found}.`);
  }

  parseExpression(minPrecedence = 1): Expression {
    let left = this.#parseSigned(() => this.#parsePower());
    for (;;) {
      const { kind, text } = this.#token;
      const precedence = kind === 'mark' ? (precedences.get(text) ?? 0) : 0;
      if (precedence < minPrecedence || this.#startsSignedElement()) return left;
      this.#advance();
      const right = this.parseExpression(precedence + 1);
      if (precedence !== rangePrecedence) left = { kind: 'binary', operator: text.replace('!', '~'), left, right };
      else if (this.accept(':')) left = { kind: 'range', bounds: [left, right, this.parseExpression(precedence + 1)] };
      else left = { kind: 'range', bounds: [left, createLiteral(1), right] };
    }
  }

  #scan(start: number): Token {
    blankPattern.lastIndex = start;
    const offset = start + (blankPattern.exec(this.#code)?.[0].length ?? 0);
    for (const [kind, pattern] of patterns) {
      pattern.lastIndex = offset;
      const text = pattern.exec(this.#code)?.[0];
      if (text) return { kind, text, offset, followsBlank: offset > start };
    }
    return { kind: 'end', text: '', offset, followsBlank: false };
  }

  #peekNext(): Token {
    return this.#scan(this.#token.offset + this.#token.text.length);
  }

  #advance(): Token {
    const token = this.#token;
    this.#token = this.#peekNext();
    return token;
  }

  #isAt(mark: string): boolean {
    return this.#token.kind === 'mark' && this.#token.text === mark;
  }

  #expect(mark: string): void {
    if (!this.accept(mark)) throw this.createUnexpectedTokenError(`"${mark}"`);
  }

  #readName(): string {
    if (this.#token.kind !== 'name') throw this.createUnexpectedTokenError('a name');
    return this.#advance().text;
  }

  #startsElement(): boolean {
    return this.#isInMatrix && this.#token.followsBlank;
  }

  /** `[a -b]` has two elements, and `[a - b]` one. */
  #startsSignedElement(): boolean {
    return this.#startsElement() && (this.#isAt('-') || this.#isAt('+')) && !this.#peekNext().followsBlank;
  }

  #parseNested<Result>(isInMatrix: boolean, parse: () => Result): Result {
    if (++this.#depth > matlabLimits.nesting) throw createLimitError(matlabLimits.nesting, 'levels of nesting');
    const outer = this.#isInMatrix;
    this.#isInMatrix = isInMatrix;
    const result = parse();
    this.#isInMatrix = outer;
    this.#depth--;
    return result;
  }

  #parseSigned(parseUnsigned: () => Expression): Expression {
    if (!['-', '+', '~', '!'].some((mark) => this.#isAt(mark))) return parseUnsigned();
    const operator = this.#advance().text.replace('!', '~');
    // In a list of outputs, a lone tilde discards one.
    if (operator === '~' && (this.#isAt(',') || this.#isAt(']')))
      return { kind: 'reference', name: '~', accessors: [] };
    const operand = this.#parseNested(this.#isInMatrix, () => this.#parseSigned(parseUnsigned));
    return { kind: 'unary', operator, operand };
  }

  /** Powers and transposes associate to the left: 2^3^2 is 64. */
  #parsePower(): Expression {
    let left = this.#parsePrimary();
    for (;;) {
      const operator = this.#token.text;
      if (this.accept("'") || this.accept(".'")) left = { kind: 'unary', operator, operand: left };
      else if (this.accept('^') || this.accept('.^'))
        left = { kind: 'binary', operator, left, right: this.#parseSigned(() => this.#parsePrimary()) };
      else return left;
    }
  }

  #parseParenthesised(): Expression {
    const inner = this.#parseNested(false, () => this.parseExpression());
    this.#expect(')');
    return inner;
  }

  #parsePrimary(): Expression {
    const { kind, text } = this.#token;
    if (kind === 'number') {
      this.#advance();
      if (/^[ij]$/.test(this.#token.text) && !this.#token.followsBlank)
        throw createSubsetError('complex literals in MATLAB code');
      return createLiteral(Number(text.replace(/d/i, 'e')));
    }
    if (kind === 'string')
      return createLiteral(
        this.#advance()
          .text.slice(1, -1)
          .replaceAll(text[0] + text[0], text[0]),
      );
    if (kind === 'name' && text !== 'end') return this.#parseReference();
    if (kind === 'name' && this.#subscriptDepth > 0) return (this.#advance(), { kind: 'end' });
    if (this.accept('(')) return this.#parseParenthesised();
    if (this.accept('[')) return { kind: 'matrix', rows: this.#parseNested(true, () => this.#parseRows(']')) };
    if (this.accept('{')) return { kind: 'cell', rows: this.#parseNested(true, () => this.#parseRows('}')) };
    if (!this.accept('@')) throw this.createUnexpectedTokenError('a value');
    if (!this.accept('(')) return { kind: 'handle', name: this.#readName() };
    const inputs = this.#parseList(')', () => (this.accept('~') ? '~' : this.#readName()));
    const [firstName, start] = [this.#names.length, this.#token.offset];
    const body = this.#parseNested(this.#isInMatrix, () => this.parseExpression());
    return {
      kind: 'anonymous',
      inputs,
      names: [...new Set(this.#names.slice(firstName))],
      body,
      length: this.#token.offset - start,
    };
  }

  #parseList<Item>(close: string, parseItem: () => Item): Item[] {
    const items: Item[] = [];
    if (this.accept(close)) return items;
    do items.push(parseItem());
    while (this.accept(','));
    this.#expect(close);
    return items;
  }

  #parseRows(close: string): Expression[][] {
    const rows: Expression[][] = [[]];
    while (!this.accept(close)) {
      if (this.accept(';') || this.accept('\n')) rows.push([]);
      else if (!this.accept(',')) rows[rows.length - 1].push(this.parseExpression());
    }
    return rows.filter(({ length }) => length > 0);
  }

  #parseArguments(close: string): Expression[] {
    this.#subscriptDepth++;
    const args = this.#parseNested(false, () =>
      this.#parseList(close, () => (this.accept(':') ? createLiteral(':') : this.parseExpression())),
    );
    this.#subscriptDepth--;
    return args;
  }

  #parseReference(): Reference {
    const name = this.#readName();
    this.#names.push(name);
    const accessors: Accessor[] = [];
    while (!this.#startsElement()) {
      if (this.accept('(')) accessors.push({ kind: 'parentheses', args: this.#parseArguments(')') });
      else if (this.accept('{')) accessors.push({ kind: 'braces', args: this.#parseArguments('}') });
      else if (!this.accept('.')) break;
      else {
        const field = this.accept('(') ? this.#parseParenthesised() : createLiteral(this.#readName());
        accessors.push({ kind: 'field', name: field });
      }
    }
    return { kind: 'reference', name, accessors };
  }
}
