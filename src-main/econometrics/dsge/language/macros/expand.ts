/** Dynare's macro processor, which works on the text before anything is parsed. */
import { AnalysisError, withContext } from '../../../../contract/errors.ts';
import { checkLimit } from '../../../../contract/limits.ts';
import { parseFirstLineOptions } from '../first-line-options.ts';
import type { SourceLocation } from '../syntax.ts';
import { Environment } from './environment.ts';
import { parseMacroOutline, type Line } from './outline.ts';
import { MacroParser, type Term } from './parse.ts';
import {
  requireMacroString,
  isTrue,
  createMacroError,
  formatMacroValue,
  getValueWeight,
  type Value,
} from './values.ts';

/** The start of a span of expanded text, at most one line long, and its source location. */
interface Origin {
  readonly offset: number;
  readonly location: SourceLocation;
}

export interface ExpandedText {
  readonly text: string;
  /** Ascending, from offset 0. */
  readonly origins: readonly Origin[];
  /** The error that stopped the expansion. The lexer throws it only on reaching the end of `text`. */
  readonly error?: AnalysisError;
}

/** The text of an included file, by its path relative to the model's directory. */
export type IncludeFinder = (path: string) => string | undefined;

export function expandMacros(text: string, file: string, find: IncludeFinder = () => undefined): ExpandedText {
  const expander = new Expander(file, find);
  try {
    const preamble = parseFirstLineOptions(text, file).map((line) => ({ ...line, body: [], alternatives: [] }));
    expander.run([...preamble, ...parseMacroOutline(text, file)], 0);
    return expander.getResult();
  } catch (error) {
    if (!(error instanceof AnalysisError)) throw error;
    return { ...expander.getResult(), error };
  }
}

class Expander {
  readonly #environment = new Environment();
  readonly #find: IncludeFinder;
  readonly #includeDirectories = [''];
  readonly #activeIncludes = new Set<string>();
  readonly #outlines = new Map<string, Line[]>();
  readonly #terms = new Map<string, Term>();
  readonly #origins: Origin[];
  #text = '';

  constructor(file: string, find: IncludeFinder) {
    this.#find = find;
    this.#origins = [{ offset: 0, location: { file, line: 1, column: 1 } }];
  }

  getResult(): ExpandedText {
    return { text: this.#text, origins: this.#origins };
  }

  run(lines: readonly Line[], depth: number): void {
    for (const line of lines) {
      withContext({ place: line.location }, () => {
        checkLimit('nesting', depth, 'Nest fewer directives and included files.');
        this.#environment.budget.addSteps(1 + (line.directive ? line.text.length >> 2 : 0));
        if (line.directive) this.#runDirective(line, depth + 1);
        else this.#substitute(line);
      });
    }
  }

  #runDirective(line: Line, depth: number): void {
    const { directive, text, body } = line;
    switch (directive) {
      case 'define':
        return this.#define(new MacroParser(text));
      case 'if':
      case 'ifdef':
      case 'ifndef':
        return this.run(
          [line, ...line.alternatives].find((branch) => this.#isConditionTrue(branch))?.body ?? [],
          depth,
        );
      case 'for': {
        const parser = new MacroParser(text);
        const iterations = this.#environment.iterate(parser.expectEnd(parser.parseIteration()));
        while (!iterations.next().done) this.run(body, depth);
        return;
      }
      case 'include':
        return this.#include(requireMacroString(this.#evaluate(text)), line.location.file, depth);
      case 'includepath':
        return void this.#includeDirectories.push(`${requireMacroString(this.#evaluate(text))}/`);
      case 'error':
        throw createMacroError(
          `Macro processing stopped at @#error: ${formatMacroValue(this.#evaluate(text))}`,
          'Change its @#define settings.',
        );
      case 'echo':
      case 'echomacrovars':
      case 'line':
        return;
      default:
        throw createMacroError(`The macro directive @#${directive} is unknown.`, 'Check its spelling.');
    }
  }

  #evaluate(text: string): Value {
    let term = this.#terms.get(text);
    if (!term) {
      const parser = new MacroParser(text);
      this.#terms.set(text, (term = parser.expectEnd(parser.parseTerm())));
    }
    const value = this.#environment.evaluate(term);
    this.#environment.budget.addSteps(getValueWeight(value));
    return value;
  }

  #define(parser: MacroParser): void {
    const { variables, functions } = this.#environment;
    const name = parser.parseName();
    if (parser.isFinished) return void variables.set(name, 1);
    const parameters = parser.accept('(') ? parser.parseList(')', () => parser.parseName()) : undefined;
    parser.expect('=');
    const body = parser.expectEnd(parser.parseTerm());
    if (parameters) functions.set(name, { parameters, body });
    else variables.set(name, this.#environment.evaluate(body));
  }

  #isConditionTrue({ directive, text, location }: Line): boolean {
    return withContext({ place: location }, () => {
      if (directive === 'if' || directive === 'elseif') return isTrue(this.#evaluate(text));
      const parser = new MacroParser(text);
      if (directive === 'else') return parser.expectEnd(true);
      return this.#environment.has(parser.expectEnd(parser.parseName())) === (directive === 'ifdef');
    });
  }

  #include(name: string, from: string, depth: number): void {
    for (const directory of [...this.#includeDirectories, from.replace(/[^/\\]*$/, '')]) {
      this.#environment.budget.addSteps(1);
      const path = directory + name;
      const text = this.#outlines.has(path) ? '' : this.#find(path);
      if (text === undefined) continue;
      if (this.#activeIncludes.has(path))
        throw createMacroError(`Circular @#include: "${name}" includes itself.`, 'Remove this @#include.');
      const lines = this.#outlines.get(path) ?? parseMacroOutline(text, path);
      this.#outlines.set(path, lines);
      this.#activeIncludes.add(path);
      this.run(lines, depth);
      return void this.#activeIncludes.delete(path);
    }
    throw new AnalysisError({
      code: 'missing-include',
      message: `The included file "${name}" was not found.`,
      remedy: "Put it in the model's directory, or choose it together with the model when importing.",
    });
  }

  /** Writes a line with each `@{…}` replaced. One that is only mentioned in a comment is left alone. */
  #substitute({ text, location }: Line): void {
    const getLocation = (index: number): SourceLocation => ({ ...location, column: index + 1 });
    const comment = text.includes('@{')
      ? text.replace(/'[^']*'|"[^"]*"|\$[^$]*\$/g, replaceWithSpaces).search(/\/\/|%/)
      : -1;
    let writtenLength = 0;
    for (let start; (start = text.indexOf('@{', writtenLength)) >= 0 && (comment < 0 || start < comment);) {
      const end = text.indexOf('}', start);
      this.#write(text.slice(writtenLength, start), getLocation(writtenLength));
      withContext({ place: getLocation(start) }, () => {
        if (end < 0) throw createMacroError('This @{ is never closed.', 'Close it with } on the same line.');
        this.#write(formatMacroValue(this.#evaluate(text.slice(start + 2, end))), getLocation(start));
      });
      writtenLength = end + 1;
    }
    this.#write(`${text.slice(writtenLength)}\n`, getLocation(writtenLength));
  }

  #write(text: string, location: SourceLocation): void {
    if (text === '') return;
    checkLimit('macroBytes', this.#text.length + text.length, 'Shorten the loops, or use a smaller model.');
    this.#origins.push({ offset: this.#text.length, location });
    this.#text += text;
  }
}

const replaceWithSpaces = (text: string): string => ' '.repeat(text.length);
