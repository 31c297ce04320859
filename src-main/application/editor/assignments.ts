/**
 * Writes parameter values into a model's text. A slider edits the text and parses it again, so derived parameters
 * follow it, and the responses on screen equal those of the text that "Write into the text" produces.
 */
import type { ModelSource } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { suggestName } from '../../contract/suggestions.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';
import { readModel } from '../../econometrics/dsge/model/read-model.ts';

interface Edit {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

const nonCodePattern = /\/\*[^]*?(?:\*\/|$)|(?:\/\/|%|@#).*|'[^'\n]*'|"[^"\n]*"|\$[^$\n]*\$/g;

/** The text with blanks instead of its comments, strings and macro directives. */
const maskNonCode = (text: string): string => text.replace(nonCodePattern, (found) => found.replace(/[^\n]/g, ' '));

/** The edits that might set a parameter, likeliest first: each assignment from the last, and then a new one. */
function listCandidateEdits(code: string, name: string, value: number): Edit[] {
  const assignments = code.matchAll(
    new RegExp(`(?<![\\w.])${name}\\s*=(?!=)\\s*(?<right>[^;]*[^;\\s])(?=\\s*;)`, 'dg'),
  );
  const edits = [...assignments].flatMap(({ index, indices }) => {
    const [from, to] = indices?.groups?.right ?? [index, index];
    const beginsStatement = /^$|[;\n]$/.test(code.slice(0, index).replace(/[ \t]+$/, ''));
    return beginsStatement ? [{ from, to, insert: String(value) }] : [];
  });
  const command = [/\bstoch_simul\b/i, /\bestimation\b/i].map((word) => code.search(word)).find((at) => at >= 0);
  const at = command ?? code.length;
  const lineBreak = command === undefined && !code.endsWith('\n') ? '\n' : '';
  return [...edits.reverse(), { from: at, to: at, insert: `${lineBreak}${name} = ${value};\n` }];
}

function applyEdits(text: string, edits: readonly Edit[]): string {
  return edits
    .toSorted((a, b) => b.from - a.from)
    .reduce((result, { from, to, insert }) => result.slice(0, from) + insert + result.slice(to), text);
}

function findParameterIndex({ parameters }: Model, name: string): number {
  const names = parameters.map((parameter) => parameter.name);
  if (names.includes(name)) return names.indexOf(name);
  const message = `The model has no parameter "${name}".`;
  throw new AnalysisError({ code: 'no-such-parameter', message, remedy: suggestName(name, names) });
}

function createAssignmentError(name: string): AnalysisError {
  return new AnalysisError({
    code: 'cannot-assign-parameter',
    message: `No single assignment in the model text sets the parameter "${name}".`,
    remedy: 'Change it in the text itself.',
  });
}

/**
 * The text in which the parameters have these values at the first `stoch_simul`, and its model. An edit is kept only
 * if reading the result shows that it took effect, which it does not in a branch that the macro processor leaves out.
 * @param model As read from `source`.
 */
export function assignParameters(
  source: ModelSource,
  model: Model,
  values: Readonly<Record<string, number>>,
): { text: string; model: Model } {
  const code = maskNonCode(source.text);
  const hasValue = (read: Model, index: number, value: number): boolean =>
    read.simulation.calibration.parameters[index] === value;
  const pendingChanges = Object.entries(values)
    .map(([name, value]) => ({ name, value, index: findParameterIndex(model, name) }))
    .filter(({ index, value }) => !hasValue(model, index, value))
    .map((change) => ({ ...change, edits: listCandidateEdits(code, change.name, change.value) }));
  if (pendingChanges.length === 0) return { text: source.text, model };
  for (;;) {
    const text = applyEdits(
      source.text,
      pendingChanges.map(({ edits }) => edits[0]),
    );
    const read = readModel({ ...source, text }, 'solution');
    const missed = pendingChanges.filter(({ index, value }) => !hasValue(read, index, value));
    if (missed.length === 0) return { text, model: read };
    for (const { name, edits } of missed) {
      edits.shift();
      if (edits.length === 0) throw createAssignmentError(name);
    }
  }
}
