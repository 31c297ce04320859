/** Splits MATLAB text into statements. Nothing here runs it. */

export interface MatlabStatement {
  /** Without comments, continuation marks or the closing semicolon. */
  readonly code: string;
  readonly offset: number;
}

/** An apostrophe straight after a value is a transpose, and starts no string. */
const tokenPattern =
  /(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"[^"\n]*"|\/\*[^]*?(?:\*\/|$)|(?:%|\/\/)[^\n]*|\.\.\.[^\n]*\n?|[\w \t]+|[^]/y;

/**
 * The statements from `start` to the end of its line, which `...` or an open square bracket or brace extends.
 * @returns Also the offset at which the next line starts.
 */
export function splitMatlabLine(
  text: string,
  start: number,
): { statements: MatlabStatement[]; end: number; isUnclosed: boolean } {
  const statements: MatlabStatement[] = [];
  let [code, offset, end, parenthesisDepth, bracketDepth] = ['', -1, start, 0, 0];
  const endStatement = (): void => {
    if (offset >= 0) statements.push({ code: code.trim(), offset });
    [code, offset] = ['', -1];
  };
  while (end < text.length) {
    tokenPattern.lastIndex = end;
    const token = tokenPattern.exec(text)?.[0] ?? '\n';
    end += token.length;
    if (token === '\n' && bracketDepth <= 0) break;
    if (token === '(' || token === ')') parenthesisDepth += token === '(' ? 1 : -1;
    if (/^[[\]{}]$/.test(token)) bracketDepth += token === '[' || token === '{' ? 1 : -1;
    if (/^(%|\/[/*]|\.\.\.)/.test(token)) code += ' ';
    else if ((token === ';' || token === ',') && parenthesisDepth + bracketDepth <= 0) endStatement();
    else {
      if (offset < 0 && token.trim()) offset = end - token.trimStart().length;
      code += token;
    }
  }
  endStatement();
  return { statements, end, isUnclosed: bracketDepth > 0 };
}

/** The statements of a whole program, without its `%{ … %}` comments or Octave's `#` lines. */
export function splitMatlabProgram(source: string): MatlabStatement[] {
  const text = source.replace(/^[ \t]*%\{[ \t]*\n[^]*?^[ \t]*%\}[ \t]*$|^[ \t]*#.*/gm, (comment) =>
    ' '.repeat(comment.length),
  );
  const statements: MatlabStatement[] = [];
  for (let start = 0; start < text.length;) {
    const line = splitMatlabLine(text, start);
    for (const statement of line.statements) statements.push(statement);
    start = line.end;
  }
  return statements;
}
