import { expandMacros, type ExpandedText } from './macros/expand.ts';
import { splitMatlabLine, splitMatlabProgram, type MatlabStatement } from './matlab-text.ts';
import { createModelSyntaxError, type MatlabCode, type Name, type SourceLocation } from './syntax.ts';

export interface Token {
  readonly kind: 'name' | 'number' | 'string' | 'tex' | 'mark' | 'end';
  /** Without the quotes of a string or the dollar signs of a TeX name. */
  readonly text: string;
  readonly location: SourceLocation;
  /** In the expanded text. */
  readonly offset: number;
}

const patterns = [
  ['name', /[A-Za-z_]\w*/y],
  ['number', /(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?/y],
  ['string', /'[^']*'|"[^"\n]*"/y],
  ['tex', /\$[^$]*\$/y],
  ['mark', /[<>=!]=|[^]/uy],
] as const;

const blankOrLineComment = /[\s\p{Cc}\p{Cf}]+|(?:\/\/|%)[^\n]*/uy;

/** Reads tokens only as the parser asks for them, since what follows a statement need not be in the language. */
export class Lexer {
  readonly #source: ExpandedText;
  readonly #text: string;
  #offset = 0;
  #lookahead: Token | undefined;

  /** @param file The name of a source that is given as plain text. */
  constructor(source: ExpandedText | string, file = '') {
    this.#source = typeof source === 'string' ? expandMacros(source, file) : source;
    this.#text = this.#source.text;
    // A macro error is normally thrown when the lexer reaches it. Throw this one now, to avoid scanning megabytes first.
    if (this.#source.error?.code === 'limit-exceeded' && this.#text.length > 1_000_000) throw this.#source.error;
  }

  peek(): Token {
    return (this.#lookahead ??= this.#scan());
  }

  readToken(): Token {
    const token = this.peek();
    this.#lookahead = undefined;
    return token;
  }

  /** Whether the next token is this mark or keyword. Keywords ignore case. */
  isAt(text: string): boolean {
    const token = this.peek();
    return (token.kind === 'mark' || token.kind === 'name') && token.text.toLowerCase() === text;
  }

  accept(text: string): boolean {
    const found = this.isAt(text);
    if (found) this.readToken();
    return found;
  }

  expect(text: string): void {
    if (this.accept(text)) return;
    const remedies: Record<string, string> = {
      ';': 'Look for a missing semicolon or operator just before this position.',
      ')': 'Look for an unclosed parenthesis or a missing operator before this position.',
    };
    throw this.createUnexpectedTokenError(`"${text}"`, remedies[text]);
  }

  readName(): Name {
    if (this.peek().kind !== 'name') throw this.createUnexpectedTokenError('a name');
    const { text, location } = this.readToken();
    return { name: text, location };
  }

  createUnexpectedTokenError(expected: string, remedy = 'Correct the statement at this position.'): Error {
    const { kind, text, location } = this.peek();
    const found = kind === 'end' ? 'the file ends' : `found "${text.slice(0, 40)}"`;
    return createModelSyntaxError(location, `Expected ${expected}, but ${found}.`, remedy);
  }

  /** Rewinds to this token, and reads the rest of its line as MATLAB. */
  readMatlabLine({ offset, location }: Token): MatlabCode[] {
    const { statements, end, isUnclosed } = splitMatlabLine(this.#text, offset);
    if (isUnclosed)
      throw createModelSyntaxError(
        location,
        'A "[" or "{" in this MATLAB statement is never closed.',
        'Add the matching "]" or "}".',
      );
    [this.#offset, this.#lookahead] = [end, undefined];
    return this.#addLocations(statements, 0);
  }

  /** Reads the text up to the next `end;` as MATLAB. Undefined if there is none. */
  readVerbatimBlock(): MatlabCode[] | undefined {
    const start = this.#offset;
    const terminator = /\bend\s*;/i.exec(this.#text.slice(start));
    if (!terminator) return undefined;
    this.#offset += terminator.index + terminator[0].length;
    return this.#addLocations(splitMatlabProgram(this.#text.slice(start, start + terminator.index)), start);
  }

  #addLocations(statements: readonly MatlabStatement[], start: number): MatlabCode[] {
    return statements.map(({ code, offset }): MatlabCode => ({ code, location: this.#getLocation(start + offset) }));
  }

  /** Maps an offset in the expanded text to its location in the source file. */
  #getLocation(offset: number): SourceLocation {
    const { origins } = this.#source;
    let [low, high] = [0, origins.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (origins[middle].offset <= offset) low = middle;
      else high = middle - 1;
    }
    const { file, line, column } = origins[low].location;
    return { file, line, column: column + offset - origins[low].offset };
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#offset;
    const text = pattern.exec(this.#text)?.[0];
    this.#offset += text?.length ?? 0;
    return text;
  }

  #skipBlockComment(): boolean {
    if (!this.#text.startsWith('/*', this.#offset)) return false;
    const end = this.#text.indexOf('*/', this.#offset + 2);
    if (end < 0) {
      const location = this.#getLocation(this.#offset);
      throw (
        this.#source.error ??
        createModelSyntaxError(location, 'This /* block comment is never closed.', 'End it with */.')
      );
    }
    this.#offset = end + 2;
    return true;
  }

  #scan(): Token {
    while (this.#match(blankOrLineComment) || this.#skipBlockComment());
    const offset = this.#offset;
    const location = this.#getLocation(Math.max(0, Math.min(offset, this.#text.length - 1)));
    for (const [kind, pattern] of patterns) {
      const text = this.#match(pattern);
      if (text) return { kind, text: kind === 'string' || kind === 'tex' ? text.slice(1, -1) : text, location, offset };
    }
    if (this.#source.error) throw this.#source.error;
    return { kind: 'end', text: '', location, offset };
  }
}
