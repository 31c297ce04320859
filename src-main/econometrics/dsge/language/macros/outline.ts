/** A file's lines, nested by its `@#if` and `@#for` directives. */
import { withContext } from '../../../../contract/errors.ts';
import { checkLimit } from '../../../../contract/limits.ts';
import { createModelSyntaxError, type SourceLocation } from '../syntax.ts';

export interface Line {
  /** In lower case; empty for a line of the model's own text. */
  readonly directive: string;
  /** What follows the directive's word. */
  readonly text: string;
  readonly location: SourceLocation;
  /** What a loop or a branch holds. */
  readonly body: Line[];
  /** The `@#elseif` and `@#else` of a condition. */
  readonly alternatives: Line[];
}

const closers = new Map(Object.entries({ if: 'endif', ifdef: 'endif', ifndef: 'endif', for: 'endfor' }));
const continuation = /\\\\\s*(\/\/.*)?$/;

function* readLines(source: string, file: string): Generator<Line> {
  const lines = source.split(/\r\n?|\n/);
  for (let i = 0; i < lines.length; i++) {
    const match = /^(\s*)@#\s*(\w*)/.exec(lines[i]);
    const location = { file, line: i + 1, column: (match?.[1].length ?? 0) + 1 };
    let text = lines[i].slice(match?.[0].length);
    while (match && continuation.test(lines[i]) && i + 1 < lines.length) {
      text = `${text.replace(continuation, '')} ${lines[++i]}`;
    }
    yield { directive: match ? match[2].toLowerCase() || '…' : '', text, location, body: [], alternatives: [] };
  }
}

/** @throws {AnalysisError} If the directives do not pair up. */
export function parseMacroOutline(source: string, file: string): Line[] {
  const top: Line[] = [];
  const open: Line[] = [];
  for (const line of readLines(source, file)) {
    const { directive, location } = line;
    const parent = open.at(-1);
    const branch = parent?.alternatives.at(-1) ?? parent;
    if (!/^(else|elseif|endif|endfor)$/.test(directive)) {
      (branch?.body ?? top).push(line);
      if (!closers.has(directive)) continue;
      withContext({ place: location }, () => checkLimit('nesting', open.push(line), 'Nest fewer directives.'));
      continue;
    }
    const isCloser = directive.startsWith('end');
    const isMatched = parent && closers.get(parent.directive) === (isCloser ? directive : 'endif');
    if (!isMatched || (!isCloser && branch?.directive === 'else')) {
      const opener = directive === 'endfor' ? 'for' : 'if';
      throw createModelSyntaxError(
        location,
        `This @#${directive} has no matching @#${opener}.`,
        'Check how the directives pair up.',
      );
    }
    if (isCloser) open.pop();
    else parent.alternatives.push(line);
  }
  const unclosed = open.pop();
  if (!unclosed) return top;
  const { directive, location } = unclosed;
  throw createModelSyntaxError(
    location,
    `This @#${directive} is never closed.`,
    `Close it with @#${closers.get(directive)}.`,
  );
}
