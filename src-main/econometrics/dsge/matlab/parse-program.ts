/** Parses MATLAB statements, and assembles them into blocks and functions. */
import { AnalysisError } from '../../../contract/errors.ts';
import { splitMatlabProgram } from '../language/matlab-text.ts';
import type { SourceLocation } from '../language/syntax.ts';
import { matlabLimits } from './budget.ts';
import { createLimitError, createSubsetError, createSyntaxError, locateError } from './errors.ts';
import { createLiteral, ExpressionParser } from './parse-expression.ts';
import type {
  Block,
  Clause,
  Expression,
  FunctionDefinition,
  Origin,
  Reference,
  SimpleStatement,
  Statement,
} from './syntax.ts';

/** The keyword that opens the block of each later clause. */
const openerByClause: ReadonlyMap<string, string> = new Map(
  Object.entries({ elseif: 'if', else: 'if', case: 'switch', otherwise: 'switch', catch: 'try' }),
);
const keywordPattern =
  /^(if|elseif|else|while|switch|case|otherwise|try|catch|for|parfor|function|global|persistent|break|continue|return|classdef|end(?:if|for|parfor|while|switch|function|_try_catch)?)\b/;
const loopPattern = /^(\(?)\s*([A-Za-z]\w*)\s*=/;
const signaturePattern = /^(?:(\[[^\]]*\]|\w+)\s*=)?\s*([A-Za-z]\w*)\s*(?:\(([^)]*)\))?/;
/** A call without parentheses, such as `load calibration`. */
const commandPattern = /^([A-Za-z]\w*)[ \t]+((?:[\w'"]|-[A-Za-z]|\.\.|\.?[/\\][\w.])[^]*)$/;

const listNames = (text = ''): string[] => text.match(/\w+|~/g) ?? [];

function toTargets(left: Expression): (Reference | undefined)[] {
  return (left.kind === 'matrix' && left.rows.length === 1 ? left.rows[0] : [left]).map((target) => {
    if (target.kind === 'reference') return target.name === '~' ? undefined : target;
    throw createSyntaxError('The left side of the MATLAB assignment is not a variable.');
  });
}

/** Parses the start of `code`, and returns the rest too. A syntax error becomes an expression that throws it. */
function parseLeading(code: string): [Expression, string] {
  const parser = new ExpressionParser(code);
  try {
    return [parser.parseExpression(), parser.rest];
  } catch (error) {
    if (!(error instanceof AnalysisError)) throw error;
    return [{ kind: 'invalid', error }, /\send$/.test(code) ? 'end' : ''];
  }
}

function parseSimpleStatement(code: string, origin: Origin): [SimpleStatement, string] {
  const command = commandPattern.exec(code);
  if (command) {
    const args = (command[2].match(/'[^']*'|"[^"]*"|\S+/g) ?? []).map((text) =>
      createLiteral(text.replace(/^['"]|['"]$/g, '')),
    );
    const expression: Expression = { kind: 'reference', name: command[1], accessors: [{ kind: 'parentheses', args }] };
    return [{ ...origin, kind: 'expression', expression }, ''];
  }
  const [left, afterLeft] = parseLeading(code);
  const targets = afterLeft.startsWith('=') ? toTargets(left) : undefined;
  const [parsed, rest] = targets ? parseLeading(afterLeft.slice(1)) : [left, afterLeft];
  const isComplete = rest === '' || /^(end|else)\b/.test(rest);
  const value: Expression = isComplete
    ? parsed
    : {
        kind: 'invalid',
        error: createSyntaxError(`The MATLAB statement has unexpected text: "${rest.slice(0, 40)}".`),
      };
  const statement: SimpleStatement = targets
    ? { ...origin, kind: 'assignment', targets, value }
    : { ...origin, kind: 'expression', expression: value };
  return [statement, isComplete ? rest : ''];
}

/** Takes statements one at a time, since those of a model file alternate with Dynare's. */
export class ProgramBuilder {
  readonly #open: (Block | FunctionDefinition)[] = [];
  #completed: Statement[] = [];

  get isInsideBlock(): boolean {
    return this.#open.length > 0;
  }

  /** Removes and returns the top-level statements that are complete. */
  takeCompleted(): Statement[] {
    const completed = this.#completed;
    this.#completed = [];
    return completed;
  }

  addStatement(statement: Statement): void {
    const parent = this.#open.at(-1);
    const body = parent?.kind === 'block' ? parent.clauses[parent.clauses.length - 1].body : parent?.body;
    (body ?? this.#completed).push(statement);
  }

  addCode(origin: Origin): void {
    try {
      for (let rest = origin.code; rest !== '';) rest = this.#addLeading(rest, origin).trimStart();
    } catch (error) {
      throw locateError(error, origin.location);
    }
  }

  /** Closes a function that has no `end`. @throws {AnalysisError} If a block is open. */
  finish(): void {
    const block = this.#open.at(-1);
    if (block?.kind === 'block')
      throw locateError(
        createSyntaxError(`This MATLAB "${block.clauses[0].keyword}" has no matching end.`),
        block.location,
      );
    if (block) this.#close();
  }

  #close(): void {
    const block = this.#open.pop();
    if (!block) throw createSyntaxError('The MATLAB "end" has no matching if, for, while or other block.');
    this.addStatement(block);
  }

  /** Adds the statement or clause with which `code` starts, and returns the rest. */
  #addLeading(code: string, origin: Origin): string {
    const keyword = keywordPattern.exec(code)?.[1];
    if (!keyword) {
      const [statement, rest] = parseSimpleStatement(code, origin);
      this.addStatement(statement);
      return rest;
    }
    const rest = code.slice(keyword.length).trimStart();
    if (keyword === 'classdef') throw createSubsetError('MATLAB classes');
    if (keyword === 'function') return this.#openFunction(rest, origin);
    if (keyword === 'global' || keyword === 'persistent') {
      this.addStatement({ ...origin, kind: keyword, names: listNames(rest) });
      return '';
    }
    if (keyword === 'break' || keyword === 'continue' || keyword === 'return')
      this.addStatement({ ...origin, kind: keyword });
    else if (keyword.startsWith('end')) this.#close();
    else return this.#addClause(keyword === 'parfor' ? 'for' : keyword, rest, origin);
    return rest;
  }

  #openFunction(code: string, origin: Origin): string {
    const signature = signaturePattern.exec(code);
    if (!signature) throw createSyntaxError('The MATLAB function has no valid signature.');
    this.finish();
    const [text, outputs, name, inputs] = signature;
    this.#open.push({
      ...origin,
      kind: 'function',
      name,
      inputs: listNames(inputs),
      outputs: listNames(outputs),
      body: [],
    });
    return code.slice(text.length);
  }

  #addClause(keyword: string, code: string, origin: Origin): string {
    let [clause, rest]: [Clause, string] = [{ ...origin, keyword, body: [] }, code];
    if (keyword === 'for') {
      const header = loopPattern.exec(code);
      if (!header) throw createSyntaxError('The MATLAB "for" must be followed by "name = values".');
      const [expression, after] = parseLeading(header[1] + code.slice(header[0].length));
      [clause, rest] = [{ ...clause, variable: header[2], expression }, after];
    } else if (keyword === 'catch' && /^[A-Za-z]\w*$/.test(code)) [clause, rest] = [{ ...clause, variable: code }, ''];
    else if (!/^(else|otherwise|try|catch)$/.test(keyword)) {
      const [expression, after] = parseLeading(code);
      [clause, rest] = [{ ...clause, expression }, after];
    }
    const [opener, parent] = [openerByClause.get(keyword), this.#open.at(-1)];
    if (!opener) {
      if (this.#open.push({ ...origin, kind: 'block', clauses: [clause] }) > matlabLimits.nesting)
        throw createLimitError(matlabLimits.nesting, 'levels of nesting');
    } else if (parent?.kind === 'block' && parent.clauses[0].keyword === opener) parent.clauses.push(clause);
    else throw createSyntaxError(`The MATLAB "${keyword}" has no matching "${opener}".`);
    return rest;
  }
}

/** @param file Omitted for code whose errors are reported at the statement that runs it. */
export function parseProgram(source: string, file?: string): Statement[] {
  const text = source.replace(/\r\n?/g, '\n');
  const builder = new ProgramBuilder();
  let [line, lineStart, scanned] = [1, 0, 0];
  for (const { code, offset } of splitMatlabProgram(text)) {
    for (; scanned < offset; scanned++) if (text[scanned] === '\n') [line, lineStart] = [line + 1, scanned + 1];
    const location: SourceLocation | undefined =
      file === undefined ? undefined : { file, line, column: offset - lineStart + 1 };
    builder.addCode({ code, location });
  }
  builder.finish();
  return builder.takeCompleted();
}
