/** The terms of a regression: columns, their lags, and expressions in the formula language. */
import { transformTitles, type Column, type Frame } from '../../contract/data.ts';
import { AnalysisError, withContext } from '../../contract/errors.ts';
import { range } from '../../numerics/statistics.ts';
import { formatList } from '../../presentation/text.ts';
import { buildDummyColumns, dropUnusedLevels } from '../../series/categories.ts';
import { deriveSeries } from '../../series/formulas/derive.ts';
import { canBeSeries } from '../../series/formulas/evaluate.ts';
import { parseFormulas } from '../../series/formulas/parse.ts';
import { SeriesResolver } from '../../series/formulas/sources.ts';
import { listFormulaNames, type Expression } from '../../series/formulas/syntax.ts';
import { findNumericColumn, findSampleRows } from '../../series/frame.ts';
import { resolveTransform, transformColumn, type Preparation } from '../../series/transform.ts';
import { createInvalidOptionError, createOptionError } from '../option-errors.ts';

/** A term as the user wrote it, and the option that holds it. */
export interface TermRequest {
  readonly text: string;
  readonly option: string;
}

/** Either one column at an offset in time, or an expression in `inputs`. */
type Term = TermRequest &
  ({ readonly column: Column; readonly offset: number } | { readonly inputs: readonly Column[] });

export interface EvaluatedTerms {
  readonly periods: Int32Array;
  /** The columns of these requests' texts, each once. A range of lags or a text column gives several. */
  readonly listColumns: (texts: readonly string[]) => Column[];
  /** A sentence on the transformations applied; empty if there are none. */
  readonly transformNote: string;
}

const lagRange = /\(\s*(-?\d+)\s+to\s+(-?\d+)\s*\)/i;
const maxLagRangeLength = 500;

/** `x(-1 to -3)` is `x(-1)`, `x(-2)` and `x(-3)`, as in EViews. */
function expandLagRange({ text, option }: TermRequest): string[] {
  const [match, first, last] = lagRange.exec(text) ?? [];
  if (!match) return [text];
  const length = Math.abs(Number(last) - Number(first)) + 1;
  if (length > maxLagRangeLength) {
    const message = `"${text}" has ${length} lags; the limit is ${maxLagRangeLength}.`;
    throw createInvalidOptionError(option, message, 'Use a shorter range.');
  }
  const step = Math.sign(Number(last) - Number(first));
  return range(0, length - 1)
    .map((i) => Number(first) + i * step)
    .map((offset) => text.replace(match, offset === 0 ? '' : `(${offset})`));
}

/** Runs `work` on `text` as the right-hand side of a formula, and attributes its errors to the option. */
export function withFormula<T>({ text, option }: TermRequest, work: (formula: string) => T): T {
  try {
    return work(`term = ${text.replace(/\s+/g, ' ')}`);
  } catch (error) {
    if (!(error instanceof AnalysisError)) throw error;
    throw createOptionError(option, error.code, `In "${text}": ${error.message}`, error.remedy);
  }
}

export function parseExpression(request: TermRequest): Expression {
  return withFormula(request, (formula) => parseFormulas(formula)[0].expression);
}

function parseTerms(request: TermRequest, frame: Frame, resolver: SeriesResolver): Term[] {
  const findStored = (name: string | undefined): Column | undefined =>
    frame.columns.find((column) => column.name === name);
  const named = findStored(request.text);
  if (named) return [{ ...request, column: named, offset: 0 }];
  return expandLagRange(request).map((text) => {
    const term = { ...request, text };
    const expression = parseExpression(term);
    const names = listFormulaNames(expression).filter(canBeSeries);
    const inputs = withFormula(term, () => names.map((name) => findStored(resolver.find(name)?.name)));
    if (expression !== names[0] || !inputs[0])
      return { ...term, inputs: inputs.filter((column) => column !== undefined) };
    const [offset] = names[0].arguments ?? [];
    return { ...term, column: inputs[0], offset: offset?.kind === 'number' ? offset.value : 0 };
  });
}

/** A series has one meaning in a run. Its dataset's transformation applies unless an expression uses it. */
function requireUnambiguousTransforms(terms: readonly Term[], { transforms = {} }: Preparation): void {
  for (const term of terms) {
    if (!('column' in term)) continue;
    const { name, transform = 'level' } = term.column;
    const expression = terms.find((each) => 'inputs' in each && each.inputs.includes(term.column));
    if (!expression || transform === 'level' || Object.hasOwn(transforms, name)) continue;
    throw createOptionError(
      'transforms',
      'ambiguous-transformation',
      `"${name}" has the transformation "${transform}" in its dataset, which "${term.text}" would use and the expression "${expression.text}" would not.`,
      `Set transforms for "${name}" to "level" or "${transform}". Every term then uses that.`,
    );
  }
}

function shiftColumn(frame: Frame, term: Extract<Term, { column: Column }>, preparation: Preparation): Column {
  const { column, offset, text } = term;
  const { start, end } = findSampleRows(frame, preparation);
  const [first, last] = [start + offset, end + offset].map((row) => Math.max(0, Math.min(frame.periods.length, row)));
  const transform = column.levels ? 'level' : resolveTransform(column, preparation);
  const source =
    transform === 'level'
      ? { ...column, values: column.values.subarray(first, last) }
      : transformColumn(frame, column, transform, { start: first, end: last });
  if (offset === 0) return { ...source, name: text };
  const values = new Float64Array(end - start).fill(NaN);
  if (last > first) values.set(source.values, first - start - offset);
  return { ...source, name: text, values };
}

function evaluateExpression(frame: Frame, term: Extract<Term, { inputs: unknown }>, preparation: Preparation): Column {
  const { start, end } = findSampleRows(frame, preparation);
  const columns = frame.columns.map((column) =>
    term.inputs.includes(column) && Object.hasOwn(preparation.transforms ?? {}, column.name)
      ? transformColumn(frame, column, resolveTransform(column, preparation))
      : { ...column, vintages: undefined },
  );
  const derived = withFormula(term, (formula) =>
    deriveSeries([{ name: 'data', frame: { ...frame, columns } }], formula),
  );
  return { name: term.text, values: derived.frame.columns[0].values.subarray(start, end) };
}

/** The terms on the rows from `from` to `to`. Lags and leads reach outside those rows. */
export function evaluateTerms(
  frame: Frame,
  requests: readonly TermRequest[],
  preparation: Preparation,
): EvaluatedTerms {
  const { transforms = {} } = preparation;
  for (const name of Object.keys(transforms)) findNumericColumn(frame, name, 'transforms');
  const resolver = new SeriesResolver([{ name: 'data', frame }]);
  const parsed = new Map(requests.map((request) => [request.text, parseTerms(request, frame, resolver)]));
  const terms = [...parsed.values()].flat();
  requireUnambiguousTransforms(terms, preparation);
  const { start, end } = findSampleRows(frame, preparation);
  const periods = frame.periods.subarray(start, end);
  const evaluate = (term: Term): Column[] =>
    withContext({ place: { option: term.option } }, () => {
      const column =
        'column' in term ? shiftColumn(frame, term, preparation) : evaluateExpression(frame, term, preparation);
      if (!column.levels) return [column];
      return buildDummyColumns(dropUnusedLevels({ ...frame, periods, columns: [column] }).columns[0]).slice(1);
    });
  const columns = new Map([...parsed].map(([text, expanded]) => [text, expanded.flatMap(evaluate)]));
  const transformed = terms
    .flatMap((term) =>
      'column' in term ? [term.column] : term.inputs.filter(({ name }) => Object.hasOwn(transforms, name)),
    )
    .filter((column) => !column.levels && resolveTransform(column, preparation) !== 'level');
  const descriptions = [...Map.groupBy(new Set(transformed), (column) => resolveTransform(column, preparation))].map(
    ([transform, columns]) =>
      `${formatList(
        columns.map(({ name }) => name),
        12,
      )}: ${transformTitles[transform].replace(/^./, (letter) => letter.toLowerCase())}.`,
  );
  return {
    periods,
    listColumns: (texts) => [
      ...new Map(texts.flatMap((text) => columns.get(text) ?? []).map((column) => [column.name, column])).values(),
    ],
    transformNote: descriptions.join(' '),
  };
}
