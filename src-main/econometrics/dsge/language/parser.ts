import { AnalysisError } from '../../../contract/errors.ts';
import { Lexer } from './lexer.ts';
import type { ExpandedText } from './macros/expand.ts';
import { isBuiltinName } from './operations.ts';
import { parseExpression } from './parse-expression.ts';
import { parseConstraintClause, parseHistoryEntry, parseHomotopyEntry } from './parse-paths.ts';
import {
  createModelSyntaxError,
  createUnsupportedFeatureError,
  type Assignment,
  type Declaration,
  type Equation,
  type EstimatedLine,
  type Expression,
  type HeteroskedasticEntry,
  type Name,
  type Option,
  type ShockEntry,
  type ShockPathEntry,
  type Statement,
  type StatementBody,
  type SymbolKind,
  type Trend,
  type WeightEntry,
} from './syntax.ts';
import { isCommand, classifyUnreadStatement } from './keywords.ts';

/** The statements of a model file up to the first that is ill formed, and the error of that one. */
export function parseAllStatements(source: ExpandedText): { statements: Statement[]; error?: AnalysisError } {
  const statements: Statement[] = [];
  try {
    for (const statement of new Parser(new Lexer(source)).parseStatements()) statements.push(statement);
    return { statements };
  } catch (error) {
    if (error instanceof AnalysisError) return { statements, error };
    throw error;
  }
}

function createUnclosedBlockError({ name, location }: Name): Error {
  return createModelSyntaxError(location, `This ${name} block is never closed.`, 'Close it with "end;".');
}

class Parser {
  readonly #lexer: Lexer;
  readonly #symbols = new Set<string>();

  constructor(lexer: Lexer) {
    this.#lexer = lexer;
  }

  /** As in Dynare, what starts with neither a keyword nor a declared name is MATLAB to the end of its line. */
  *parseStatements(): Generator<Statement> {
    const lexer = this.#lexer;
    while (lexer.peek().kind !== 'end') {
      if (lexer.accept(';')) continue;
      const token = lexer.readToken();
      const first: Name = { name: token.text, location: token.location };
      const body = token.kind === 'name' ? this.#parseStatement(first) : undefined;
      if (body) {
        yield { ...body, location: first.location };
        continue;
      }
      const isVerbatim = /^verbatim$/i.test(token.text) && lexer.accept(';');
      const codes = isVerbatim ? lexer.readVerbatimBlock() : lexer.readMatlabLine(token);
      if (!codes) throw createUnclosedBlockError(first);
      for (const code of codes) yield { kind: 'matlab', ...code };
    }
  }

  #parseStatement(first: Name): StatementBody | undefined {
    const isSymbol = this.#symbols.has(first.name);
    if (this.#lexer.isAt('='))
      return isSymbol ? { kind: 'assignment', assignment: this.#parseAssignment(first) } : undefined;
    if (this.#lexer.isAt('.')) {
      if (!isSymbol) return undefined;
      this.#skipStatement();
      return { kind: 'unread', name: `the statement ${first.name}.…`, treatment: 'rejected-in-estimation' };
    }
    const keyword = first.name.toLowerCase();
    switch (keyword) {
      case 'var':
        return this.#parseDeclaration('variable');
      case 'varexo':
        return this.#parseDeclaration('shock');
      case 'parameters':
        return this.#parseDeclaration('parameter');
      case 'varexo_det':
      case 'model_local_variable':
        return { kind: keyword, symbols: this.#parseDeclaredSymbols() };
      case 'trend_var':
      case 'log_trend_var':
        return { kind: 'trend_var', growth: this.#parseTrend('growth_factor'), symbols: this.#parseDeclaredSymbols() };
      case 'model':
        return this.#parseModelBlock(first);
      case 'initval':
      case 'endval':
      case 'steady_state_model':
        return {
          kind: keyword,
          options: this.#parseBlockHeader(),
          assignments: this.#parseBlock(first, () => this.#parseBlockAssignments()).flat(),
        };
      case 'shocks':
      case 'mshocks':
        return this.#parseShocksBlock(keyword, first);
      case 'histval':
        return {
          kind: keyword,
          options: this.#parseBlockHeader(),
          entries: this.#parseEntries(first, parseHistoryEntry),
        };
      case 'homotopy_setup':
        return {
          kind: keyword,
          options: this.#parseBlockHeader(),
          entries: this.#parseEntries(first, parseHomotopyEntry),
        };
      case 'occbin_constraints':
        return {
          kind: keyword,
          options: this.#parseBlockHeader(),
          clauses: this.#parseEntries(first, parseConstraintClause),
        };
      case 'periods': {
        const option = { ...first, name: keyword, value: this.#parseOptionValue(';') };
        this.#lexer.expect(';');
        return { kind: 'command', name: keyword, options: [option], symbols: [] };
      }
      case 'observation_trends':
        return {
          kind: keyword,
          options: this.#parseBlockHeader(),
          entries: this.#parseBlock(first, () => ({
            ...this.#lexer.readName(),
            value: this.#parseTerminatedExpression(),
          })),
        };
      case 'load_params_and_steady_state': {
        this.#lexer.expect('(');
        const option = { ...first, name: 'filename', value: this.#parseOptionValue(')') };
        this.#lexer.expect(')');
        return {
          kind: 'command',
          name: keyword,
          options: [option],
          symbols: this.#parseList(() => this.#lexer.readName()),
        };
      }
      case 'heteroskedastic_shocks':
        return {
          kind: keyword,
          options: this.#parseBlockHeader(),
          entries: this.#parseBlock(first, () => this.#parseHeteroskedasticEntry()),
        };
      case 'planner_objective':
        return { kind: keyword, objective: this.#parseTerminatedExpression() };
      case 'optim_weights':
        return {
          kind: keyword,
          options: this.#parseBlockHeader(),
          entries: this.#parseBlock(first, () => this.#parseWeightEntry()),
        };
      case 'osr_params_bounds':
      case 'estimated_params':
      case 'estimated_params_init':
      case 'estimated_params_bounds':
      case 'estimated_params_remove':
        return {
          kind: keyword,
          options: this.#parseBlockHeader(),
          lines: this.#parseBlock(first, () => this.#parseEstimatedLine()),
        };
    }
    if (isCommand(keyword)) {
      const options = this.#parseOptions('(', ')');
      return { kind: 'command', name: keyword, options, symbols: this.#parseList(() => this.#lexer.readName()) };
    }
    const unread = classifyUnreadStatement(keyword);
    if (!unread && isSymbol) throw this.#lexer.createUnexpectedTokenError(`"=" after "${first.name}"`);
    if (!unread) return undefined;
    this.#skipStatement(first.location);
    if (unread.isBlock) this.#parseBlock(first, () => this.#skipStatement());
    return { kind: 'unread', name: keyword, treatment: unread.treatment };
  }

  /** Throws at a keyword or an assignment on a later line, so that a missing semicolon cannot hide the next statement. */
  #skipStatement({ line } = this.#lexer.peek().location): void {
    const lexer = this.#lexer;
    for (let depth = 0; !lexer.accept(';'); lexer.readToken()) {
      const { kind, text, location } = lexer.peek();
      const isNext = depth === 0 && location.line !== line && (isCommand(text) || lexer.isAt('='));
      if (kind === 'end' || isNext) throw lexer.createUnexpectedTokenError('";"');
      if (lexer.isAt('(') || lexer.isAt(')')) depth += lexer.isAt('(') ? 1 : -1;
    }
  }

  /** `name = expression;`, or `[a, b] = f(…);`, which is one assignment for each name. */
  #parseBlockAssignments(): Assignment[] {
    const lexer = this.#lexer;
    if (!lexer.accept('[')) return [this.#parseAssignment(lexer.readName())];
    const targets: Name[] = [];
    do {
      targets.push(lexer.readName());
      lexer.accept(',');
    } while (!lexer.accept(']'));
    const { value } = this.#parseAssignment(targets[0]);
    if (value.kind !== 'call' || isBuiltinName(value.name))
      throw createModelSyntaxError(
        value.location,
        'A list of names can only be assigned the outputs of a MATLAB function.',
        'Assign each name separately.',
      );
    return targets.map((target, index) => ({
      ...target,
      value: { ...value, output: { index, count: targets.length } },
    }));
  }

  #parseExpression(): Expression {
    return parseExpression(this.#lexer, (name) => this.#symbols.has(name));
  }

  #parseTerminatedExpression(): Expression {
    const value = this.#parseExpression();
    this.#lexer.expect(';');
    return value;
  }

  #parseAssignment(target: Name): Assignment {
    this.#lexer.expect('=');
    return { ...target, value: this.#parseTerminatedExpression() };
  }

  /** Items separated by blanks or commas, up to a semicolon. */
  #parseList<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.#lexer.accept(';')) {
      items.push(item());
      this.#lexer.accept(',');
    }
    return items;
  }

  #parseBlockHeader(): Option[] {
    const options = this.#parseOptions('(', ')');
    this.#lexer.expect(';');
    return options;
  }

  #parseBlock<Item>(opening: Name, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.#lexer.accept('end')) {
      if (this.#lexer.peek().kind === 'end') throw createUnclosedBlockError(opening);
      if (!this.#lexer.accept(';')) items.push(item());
    }
    this.#lexer.expect(';');
    return items;
  }

  #parseEntries<Item>(opening: Name, parse: (lexer: Lexer, parseExpression: () => Expression) => Item): Item[] {
    return this.#parseBlock(opening, () => parse(this.#lexer, () => this.#parseExpression()));
  }

  #parseOptions(open: string, close: string): Option[] {
    const options: Option[] = [];
    if (!this.#lexer.accept(open) || this.#lexer.accept(close)) return options;
    do {
      const { name, location } = this.#lexer.readName();
      const option = { name: name.toLowerCase(), location };
      if (!this.#lexer.accept('=')) options.push({ ...option, value: undefined });
      else if (option.name === 'planner_discount') options.push({ ...option, expression: this.#parseExpression() });
      else options.push({ ...option, value: this.#parseOptionValue(close) });
    } while (this.#lexer.accept(','));
    this.#lexer.expect(close);
    return options;
  }

  /** The text up to the next comma or closing bracket that is not inside brackets of its own. */
  #parseOptionValue(close: string): string {
    const lexer = this.#lexer;
    let [text, depth, isAfterWord] = ['', 0, false];
    while (depth > 0 || !(lexer.isAt(',') || lexer.isAt(close))) {
      if (lexer.peek().kind === 'end' || lexer.isAt(';')) throw lexer.createUnexpectedTokenError(`"${close}"`);
      if (lexer.isAt('(') || lexer.isAt('[')) depth++;
      if (lexer.isAt(')') || lexer.isAt(']')) depth--;
      const token = lexer.readToken();
      const isWord = token.kind !== 'mark';
      text += (depth > 0 && isAfterWord && isWord ? ' ' : '') + token.text;
      isAfterWord = isWord;
    }
    return text;
  }

  #parseDeclaration(of: SymbolKind): StatementBody {
    const deflator = of === 'variable' && this.#lexer.isAt('(') ? this.#parseTrend('deflator') : undefined;
    return { kind: 'declaration', of, deflator, symbols: this.#parseDeclaredSymbols() };
  }

  /** `(option = expression)`, or the same with `log_option`. */
  #parseTrend(option: string): Trend {
    this.#lexer.expect('(');
    const { name, location } = this.#lexer.readName();
    const logarithmic = name.toLowerCase() === `log_${option}`;
    if (!logarithmic && name.toLowerCase() !== option)
      throw createUnsupportedFeatureError(location, `the option ${name} of a declaration`);
    this.#lexer.expect('=');
    const expression = this.#parseExpression();
    this.#lexer.expect(')');
    return { expression, logarithmic };
  }

  #parseDeclaredSymbols(): Declaration[] {
    return this.#parseList((): Declaration => {
      const symbol = this.#lexer.readName();
      if (/^(var|varexo|parameters|model)$/i.test(symbol.name)) {
        throw createModelSyntaxError(
          symbol.location,
          `The keyword "${symbol.name}" appears in the list of names of a declaration.`,
          'End the previous declaration with a semicolon.',
        );
      }
      this.#symbols.add(symbol.name);
      const tex = this.#lexer.peek().kind === 'tex' ? this.#lexer.readToken().text : undefined;
      return { ...symbol, tex, longName: this.#parseOptions('(', ')').find(({ name }) => name === 'long_name')?.value };
    });
  }

  #parseModelBlock(opening: Name): StatementBody {
    const options = this.#parseBlockHeader();
    const locals: Assignment[] = [];
    const equations: Equation[] = [];
    this.#parseBlock(opening, () => {
      if (!this.#lexer.accept('#')) return equations.push(this.#parseEquation());
      const local = this.#parseAssignment(this.#lexer.readName());
      this.#symbols.add(local.name);
      return locals.push(local);
    });
    return { kind: 'model', options, locals, equations };
  }

  #parseEquation(): Equation {
    const tags: Option[] = [];
    while (this.#lexer.isAt('[')) tags.push(...this.#parseOptions('[', ']'));
    const { location } = this.#lexer.peek();
    const left = this.#parseExpression();
    const right = this.#lexer.accept('=') ? this.#parseExpression() : undefined;
    this.#lexer.expect(';');
    return { left, right, tags, location };
  }

  #parseNamePair(): Name[] {
    const first = this.#lexer.readName();
    this.#lexer.expect(',');
    return [first, this.#lexer.readName()];
  }

  #parseWeightEntry(): WeightEntry {
    const names = [this.#lexer.readName()];
    if (this.#lexer.accept(',')) names.push(this.#lexer.readName());
    return { names, value: this.#parseTerminatedExpression() };
  }

  #parseShocksBlock(kind: 'shocks' | 'mshocks', opening: Name): StatementBody {
    const options = this.#parseBlockHeader();
    const lines = this.#parseBlock(opening, () => this.#parseShockEntry());
    const settings = lines.filter((line) => 'kind' in line);
    return { kind, options, settings, paths: lines.filter((line) => 'shock' in line) };
  }

  #parseShockEntry(): ShockEntry | ShockPathEntry {
    const lexer = this.#lexer;
    if (lexer.accept('corr')) {
      const names = this.#parseNamePair();
      return { kind: 'correlation', names, value: this.#parseAssignment(names[0]).value };
    }
    if (!lexer.accept('var')) throw lexer.createUnexpectedTokenError('"var", "corr" or "end"');
    const names = [lexer.readName()];
    if (lexer.accept(';')) {
      if (lexer.accept('periods')) {
        const periods = this.#parsePeriodRanges(0);
        lexer.expect('values');
        return { shock: names[0], periods, values: this.#parseList(() => this.#parseListValue()) };
      }
      lexer.expect('stderr');
      return { kind: 'stderr', names, value: this.#parseTerminatedExpression() };
    }
    if (lexer.accept(',')) names.push(lexer.readName());
    return { kind: names.length > 1 ? 'covariance' : 'variance', names, value: this.#parseAssignment(names[0]).value };
  }

  #parseHeteroskedasticEntry(): HeteroskedasticEntry {
    const lexer = this.#lexer;
    lexer.expect('var');
    const shock = lexer.readName();
    lexer.expect(';');
    lexer.expect('periods');
    const periods = this.#parsePeriodRanges(1);
    const kind = lexer.accept('scales') ? 'scale' : lexer.accept('values') ? 'value' : undefined;
    if (!kind) throw lexer.createUnexpectedTokenError('"scales" or "values"');
    return { shock, kind, periods, amounts: this.#parseList(() => this.#parseListValue()) };
  }

  #parsePeriodRanges(min: number): [number, number][] {
    return this.#parseList(() => {
      const first = this.#parsePeriod(min);
      return [first, this.#lexer.accept(':') ? this.#parsePeriod(first) : first];
    });
  }

  #parsePeriod(min: number): number {
    const lexer = this.#lexer;
    const { kind, text, location } = lexer.peek();
    if (kind !== 'number' || !/^\d+$/.test(text) || Number(text) < min) {
      throw lexer.createUnexpectedTokenError(`an integer period of at least ${min}`);
    }
    lexer.readToken();
    if (lexer.peek().kind !== 'name') return Number(text);
    throw createUnsupportedFeatureError(
      location,
      `the date ${text}${lexer.peek().text} in periods`,
      'Give the number of the period, or of the row in the data.',
    );
  }

  /** A signed number or a parenthesised expression: a blank separates list items, so `1 -2` is two of them. */
  #parseListValue(): Expression {
    const lexer = this.#lexer;
    if (lexer.accept('(')) {
      const expression = this.#parseExpression();
      lexer.expect(')');
      return expression;
    }
    const sign = lexer.accept('-') ? -1 : (lexer.accept('+'), 1);
    if (lexer.peek().kind !== 'number')
      throw lexer.createUnexpectedTokenError('a number or an expression in parentheses');
    const { text, location } = lexer.readToken();
    return { kind: 'number', value: sign * Number(text.replace(/d/i, 'e')), location };
  }

  #parseEstimatedLine(): EstimatedLine {
    const lexer = this.#lexer;
    const kind = lexer.accept('stderr') ? 'stderr' : lexer.accept('corr') ? 'corr' : 'parameter';
    const names = kind === 'corr' ? this.#parseNamePair() : [lexer.readName()];
    const fields: (Expression | undefined)[] = [];
    let prior: { shape: Name; fields: typeof fields } | undefined;
    while (lexer.accept(',')) {
      if (!prior && /_pdf$/i.test(lexer.peek().text)) prior = { shape: lexer.readName(), fields: [] };
      else (prior?.fields ?? fields).push(lexer.isAt(',') || lexer.isAt(';') ? undefined : this.#parseExpression());
    }
    lexer.expect(';');
    return { kind, names, fields, prior };
  }
}
