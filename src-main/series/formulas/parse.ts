import { withContext, type AnalysisError } from '../../contract/errors.ts';
import { checkLimit } from '../../contract/limits.ts';
import {
  createFormulaError,
  type Expression,
  type Formula,
  type Name,
  type Operator,
  type Position,
  type Step,
} from './syntax.ts';

interface Token {
  readonly kind: 'number' | 'word' | 'quoted' | 'symbol' | 'end';
  readonly text: string;
  readonly at: Position;
}

const patterns = {
  number: /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy,
  word: /@?[\p{L}_][\p{L}\p{N}_]*/uy,
  quoted: /"(?:[^"]|"")*"|`(?:[^`]|``)*`|'(?:[^']|'')*'/y,
  symbol: /::|[<>=!]=|<>|[-−+*/^()<>=,]/y,
} as const;
const synonyms: Readonly<Record<string, string>> = { '==': '=', '!=': '<>', '−': '-' };
const quotingAdvice = 'Put a name that holds spaces or signs in quotes, like "S&P 500".';

function readToken(source: string, index: number, at: Position): Token & { length: number } {
  for (const [kind, pattern] of Object.entries(patterns) as [keyof typeof patterns, RegExp][]) {
    pattern.lastIndex = index;
    const [text] = pattern.exec(source) ?? [];
    if (text === undefined) continue;
    const { length } = text;
    if (kind === 'quoted') return { kind, at, length, text: text.slice(1, -1).replaceAll(text[0].repeat(2), text[0]) };
    if (/^(and|or|not)$/i.test(text)) return { kind: 'symbol', at, length, text: text.toLowerCase() };
    return { kind, at, length, text: kind === 'symbol' ? (synonyms[text] ?? text) : text };
  }
  if (/["'`]/.test(source[index]))
    throw createFormulaError(at, 'A quoted name has no closing quotation mark.', quotingAdvice);
  throw createFormulaError(at, `Unexpected character "${source[index]}" in the formula.`, quotingAdvice);
}

function tokeniseLine(source: string, line: number): Token[] {
  const tokens: Token[] = [];
  let index = 0;
  while (index < source.length && source[index] !== '#') {
    const token = /\s/.test(source[index]) ? undefined : readToken(source, index, { line, column: index + 1 });
    if (token) tokens.push(token);
    index += token?.length ?? 1;
  }
  return [...tokens, { kind: 'end', text: '', at: { line, column: index + 1 } }];
}

/** From the loosest to the tightest. */
const precedenceLevels = [['or'], ['and'], ['not'], ['=', '<>', '<', '<=', '>', '>='], ['+', '-'], ['*', '/'], ['^']];
const getPrecedence = (symbol: string): number => precedenceLevels.findIndex((level) => level.includes(symbol));

/** Reads one line by precedence climbing. */
class Parser {
  readonly #source: string;
  readonly #tokens: readonly Token[];
  #index = 0;
  #depth = 0;

  constructor(source: string, tokens: readonly Token[]) {
    this.#source = source;
    this.#tokens = tokens;
  }

  parseFormula(): Formula {
    const { kind, text: name, at } = this.#tokens[this.#index++];
    if ((kind !== 'word' && kind !== 'quoted') || !name.trim() || !this.#accept('=')) {
      throw createFormulaError(
        at,
        'A formula starts with the name of the new series and "=".',
        `Write it like growth = 100 * dlog(GDP). ${quotingAdvice}`,
      );
    }
    const start = this.#next.at.column - 1;
    const expression = this.#parseExpression(0);
    if (this.#next.kind !== 'end') throw this.#createUnexpectedTokenError('an operator or the end of the formula');
    return { name: name.trim(), at, expression, text: this.#source.slice(start, this.#next.at.column - 1).trim() };
  }

  get #next(): Token {
    return this.#tokens[this.#index];
  }

  #accept(symbol: string): boolean {
    const found = this.#next.kind === 'symbol' && this.#next.text === symbol;
    if (found) this.#index++;
    return found;
  }

  #createUnexpectedTokenError(expected: string): AnalysisError {
    const { kind, text, at } = this.#next;
    if (kind === 'end')
      return createFormulaError(at, `Unexpected end of the formula: expected ${expected}.`, 'Complete the formula.');
    const remedy = text === '(' ? 'To lag an expression, write lag(x / y, 1); to multiply, write *.' : quotingAdvice;
    return createFormulaError(at, `Unexpected "${text}" in the formula: expected ${expected}.`, remedy);
  }

  #parseExpression(minPrecedence: number): Expression {
    withContext({ place: this.#next.at }, () => checkLimit('nesting', this.#depth++, 'Split the formula in two.'));
    const first = this.#parseOperand();
    const steps: Step[] = [];
    while (
      this.#next.kind === 'symbol' &&
      this.#next.text !== 'not' &&
      getPrecedence(this.#next.text) >= minPrecedence
    ) {
      const { text, at } = this.#tokens[this.#index++];
      const operand = this.#parseExpression(getPrecedence(text) + (text === '^' ? 0 : 1));
      if (
        getPrecedence(text) === getPrecedence('=') &&
        this.#next.kind === 'symbol' &&
        getPrecedence(this.#next.text) === getPrecedence('=')
      ) {
        throw createFormulaError(this.#next.at, 'Comparisons cannot be chained.', 'Write it like 0 < x and x < 1.');
      }
      steps.push({ at, operator: text as Operator, operand });
    }
    this.#depth--;
    return steps.length === 0 ? first : { kind: 'steps', at: first.at, first, steps };
  }

  #parseOperand(): Expression {
    const { kind, text, at } = this.#next;
    if (kind === 'word' || kind === 'quoted') return this.#parseName();
    if (kind === 'number') {
      if (!Number.isFinite(Number(text)))
        throw createFormulaError(
          at,
          `The number ${text} exceeds the range of double precision.`,
          'Use a smaller number.',
        );
      this.#index++;
      return { kind: 'number', at, value: Number(text) };
    }
    if (this.#accept('not')) return { kind: 'not', at, operand: this.#parseExpression(getPrecedence('not')) };
    if (this.#accept('+')) return this.#parseExpression(getPrecedence('^'));
    if (this.#accept('-')) {
      const operand = this.#parseExpression(getPrecedence('^'));
      return operand.kind === 'number' ? { ...operand, at, value: -operand.value } : { kind: 'negative', at, operand };
    }
    if (!this.#accept('(')) throw this.#createUnexpectedTokenError('a number, a series or a bracket');
    const inner = this.#parseExpression(0);
    if (!this.#accept(')')) throw this.#createUnexpectedTokenError('a closing bracket');
    return inner;
  }

  #parseName(): Name {
    const first = this.#tokens[this.#index++];
    const isQualified = this.#accept('::');
    if (isQualified && !['word', 'quoted'].includes(this.#next.kind))
      throw this.#createUnexpectedTokenError('the name of a series');
    const { kind, text } = isQualified ? this.#tokens[this.#index++] : first;
    const spelling = isQualified || kind === 'quoted' ? 'quoted' : text.startsWith('@') ? 'function' : 'plain';
    const name: Name = {
      kind: 'name',
      at: first.at,
      name: spelling === 'function' ? text.slice(1) : text,
      spelling,
      ...(isQualified && { dataset: first.text }),
    };
    if (!this.#accept('(')) return name;
    const list = [this.#parseExpression(0)];
    while (this.#accept(',')) list.push(this.#parseExpression(0));
    if (!this.#accept(')')) throw this.#createUnexpectedTokenError('a comma or a closing bracket');
    return { ...name, arguments: list };
  }
}

/**
 * One formula for each line that is not empty or a `#` comment.
 * @throws {AnalysisError} With the line and column of the first syntax error.
 */
export function parseFormulas(text: string): Formula[] {
  const formulas = text.split(/\r?\n/).flatMap((source, index) => {
    const tokens = tokeniseLine(source, index + 1);
    return tokens.length === 1 ? [] : [new Parser(source, tokens).parseFormula()];
  });
  if (formulas.length > 0) return formulas;
  throw createFormulaError({ line: 1, column: 1 }, 'There is no formula.', 'Write one like growth = 100 * dlog(GDP).');
}
