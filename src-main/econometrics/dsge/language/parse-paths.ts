/** The entries of the blocks `histval`, `homotopy_setup` and `occbin_constraints`. */
import type { Lexer } from './lexer.ts';
import {
  createModelSyntaxError,
  type ConstraintClause,
  type Expression,
  type HistoryEntry,
  type HomotopyEntry,
} from './syntax.ts';

/** `name(period) = value;` */
export function parseHistoryEntry(lexer: Lexer, parseExpression: () => Expression): HistoryEntry {
  const target = parseExpression();
  if (target.kind !== 'symbol')
    throw createModelSyntaxError(
      target.location,
      'A line of histval must start with a declared variable and its period.',
      'Write, for example, k(0) = 1;',
    );
  lexer.expect('=');
  const value = parseExpression();
  lexer.expect(';');
  return { name: target.name, location: target.location, period: target.shift, value };
}

/** `name, end;` or `name, start, end;` */
export function parseHomotopyEntry(lexer: Lexer, parseExpression: () => Expression): HomotopyEntry {
  const target = lexer.readName();
  lexer.expect(',');
  const first = parseExpression();
  const second = lexer.accept(',') ? parseExpression() : undefined;
  lexer.expect(';');
  return { ...target, start: second && first, value: second ?? first };
}

/** `name 'ZLB';`, or `bind`, `relax`, `error_bind` or `error_relax` with an expression. */
export function parseConstraintClause(lexer: Lexer, parseExpression: () => Expression): ConstraintClause {
  const { location } = lexer.peek();
  let clause: ConstraintClause;
  if (lexer.accept('name')) {
    if (lexer.peek().kind !== 'string') throw lexer.createUnexpectedTokenError("the constraint's name in quotes");
    clause = { kind: 'name', name: lexer.readToken().text, location };
  } else {
    const kind = (['bind', 'relax', 'error_bind', 'error_relax'] as const).find((keyword) => lexer.accept(keyword));
    if (!kind) throw lexer.createUnexpectedTokenError('"name", "bind", "relax" or "end"');
    clause = { kind, expression: parseExpression(), location };
  }
  lexer.expect(';');
  return clause;
}
