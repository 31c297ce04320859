import { withContext } from '../../../contract/errors.ts';
import { checkLimit } from '../../../contract/limits.ts';
import type { Lexer } from './lexer.ts';
import { isBuiltinName } from './operations.ts';
import { createModelSyntaxError, type BinaryOperator, type Expression } from './syntax.ts';

const precedences: ReadonlyMap<string, number> = new Map([
  ...['==', '!='].map((operator) => [operator, 1] as const),
  ...['<', '>', '<=', '>='].map((operator) => [operator, 2] as const),
  ...['+', '-'].map((operator) => [operator, 3] as const),
  ...['*', '/'].map((operator) => [operator, 4] as const),
]);

/**
 * Dynare's grammar: −2^2 is −4, 2^−1*3 is 1.5, and 2^3^2 is an error.
 * @param isSymbol Distinguishes `x(1)`, a lead, from `exp(1)`, a call.
 */
export function parseExpression(lexer: Lexer, isSymbol: (name: string) => boolean): Expression {
  let depth = -1;

  function parseBinary(minPrecedence: number): Expression {
    let left = parseSigned(parsePower);
    for (;;) {
      const { kind, text, location } = lexer.peek();
      const precedence = kind === 'mark' ? (precedences.get(text) ?? 0) : 0;
      if (precedence < minPrecedence) return left;
      lexer.readToken();
      left = { kind: 'binary', operator: text as BinaryOperator, left, right: parseBinary(precedence + 1), location };
    }
  }

  function parseSigned(parseUnsigned: () => Expression): Expression {
    const { location } = lexer.peek();
    let isNegative = false;
    while (lexer.isAt('-') || lexer.isAt('+')) isNegative = isNegative !== (lexer.readToken().text === '-');
    const operand = parseUnsigned();
    return isNegative ? { kind: 'negation', operand, location } : operand;
  }

  function parsePower(): Expression {
    const left = parsePrimary();
    const { location } = lexer.peek();
    if (!lexer.accept('^')) return left;
    const right = parseSigned(parsePrimary);
    if (lexer.isAt('^')) {
      throw createModelSyntaxError(
        lexer.peek().location,
        'The operator ^ is not associative, so a^b^c requires parentheses.',
        'Write (a^b)^c or a^(b^c).',
      );
    }
    return { kind: 'binary', operator: '^', left, right, location };
  }

  function parseNested(): Expression {
    depth++;
    withContext({ place: lexer.peek().location }, () => checkLimit('nesting', depth, 'Split it with # definitions.'));
    const expression = parseBinary(1);
    depth--;
    return expression;
  }

  function parseShift(name: string): number {
    const sign = lexer.accept('-') ? -1 : (lexer.accept('+'), 1);
    if (lexer.peek().kind !== 'number' || !/^\d+$/.test(lexer.peek().text)) {
      throw lexer.createUnexpectedTokenError(
        `an integer lead or lag after "${name}("`,
        `To multiply, write ${name}*(…).`,
      );
    }
    const periods = Number(lexer.readToken().text);
    lexer.expect(')');
    return sign * periods || 0;
  }

  function parsePrimary(): Expression {
    const { kind, text, location } = lexer.peek();
    if (lexer.accept('(')) {
      const inner = parseNested();
      lexer.expect(')');
      return inner;
    }
    if (kind !== 'number' && kind !== 'name') throw lexer.createUnexpectedTokenError('a number, a name or "("');
    lexer.readToken();
    if (kind === 'number') return { kind, value: Number(text.replace(/d/i, 'e')), location };
    if (isSymbol(text))
      return { kind: 'symbol', name: text, shift: lexer.accept('(') ? parseShift(text) : 0, location };
    if (/^(inf|nan)$/i.test(text)) return { kind: 'number', value: /^i/i.test(text) ? Infinity : NaN, location };
    let name = text;
    while (lexer.accept('.')) name += `.${lexer.readName().name}`;
    if (!lexer.accept('(')) return { kind: 'symbol', name, shift: 0, location };
    const operands = lexer.isAt(')') ? [] : [parseNested()];
    while (lexer.accept(',')) operands.push(parseNested());
    lexer.expect(')');
    if (/^expectation$/i.test(name) && lexer.isAt('(')) operands.push(parsePrimary());
    return { kind: 'call', name: isBuiltinName(name.toLowerCase()) ? name.toLowerCase() : name, operands, location };
  }

  return parseNested();
}
