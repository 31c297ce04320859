/** New series from formulas, across datasets and within each vintage. */
import type { Column, Frame } from '../../contract/data.ts';
import { AnalysisError, withContext } from '../../contract/errors.ts';
import { formatPeriodCount, formatPeriod, getPeriodNoun, isRegular, type Frequency } from '../../contract/periods.ts';
import type { NamedFrame } from '../edits.ts';
import { alignToAxis, assembleVintages } from '../vintage-assembly.ts';
import { formatVintageDate } from '../vintage-calendar.ts';
import { mapVintages } from '../vintages.ts';
import { evaluateFormulaExpression, canBeSeries, type FormulaScope } from './evaluate.ts';
import { formulaFunctions } from './functions.ts';
import { parseFormulas } from './parse.ts';
import { SeriesResolver } from './sources.ts';
import { createFormulaError, listFormulaNames, type Formula } from './syntax.ts';

/** The `source` of a derived column. */
export const formulaSource = 'Formula';
const lookAheadRemark = 'looks ahead';
const withinVintageRemark = `${lookAheadRemark} only within each vintage`;
const pseudoVintageRemark = `${lookAheadRemark} only within each pseudo-vintage`;
/** The size of pseudo-vintages grows with the square of the number of periods. */
const maxPseudoVintageRows = 1500;
const simulatedRemark = 'from simulated data';

/** Diagnostics collected while a formula is evaluated, across all vintages. */
interface EvaluationDiagnostics {
  maxLead: number;
  /** The operations that had no result somewhere, and the periods that this left missing. */
  readonly operations: Set<string>;
  readonly missingPeriods: Set<number>;
}

const isObserved = (value: number): boolean => !Number.isNaN(value);

/** Whether a column's vintages are those of a filter on today's data, cut at each period. */
export const hasPseudoVintages = ({ description }: Column): boolean =>
  description?.includes(pseudoVintageRemark) === true;

function usesTwoSidedFilter({ expression }: Formula): boolean {
  return listFormulaNames(expression).some(
    (name) => !canBeSeries(name) && formulaFunctions.get(name.name.toLowerCase())?.isTwoSided,
  );
}

/** For each period, the result of `compute` on the data up to it, as a vintage that is dated one period later. */
function buildPseudoVintages(name: string, frame: Frame, compute: (vintage: Frame) => Frame): Column['vintages'] {
  const { frequency, periods, columns } = frame;
  const end = 1 + Math.max(...columns.map(({ values }) => values.findLastIndex(isObserved)));
  const versions = Array.from(periods.subarray(0, end)).flatMap((period, row) => {
    const known = columns.map((column) => ({ ...column, values: column.values.slice().fill(NaN, row + 1) }));
    try {
      const [{ values }] = compute({ ...frame, columns: known }).columns;
      return [{ date: period + 1, periods, values: values.fill(NaN, row + 1) }];
    } catch (error) {
      // The whole sample has passed, so this one is too short for a filter.
      if (error instanceof AnalysisError) return [];
      throw error;
    }
  });
  return assembleVintages(name, { data: frequency, vintages: frequency }, versions);
}

function evaluateOnce(
  formula: Formula,
  scope: Omit<FormulaScope, 'onUndefinedResult'>,
  diagnostics: EvaluationDiagnostics,
): Float64Array {
  const operations = new Set<string>();
  const createScope = (placeholder: number): FormulaScope => ({
    ...scope,
    onUndefinedResult: (operation) => (operations.add(operation), placeholder),
  });
  const { values, maxLead } = evaluateFormulaExpression(formula.expression, createScope(NaN));
  diagnostics.maxLead = Math.max(diagnostics.maxLead, maxLead);
  if (operations.size === 0) return values;
  // With a number in place of each undefined result, the rows that differ are those that it reached: not, for instance,
  // those of a branch of `if` that was not taken.
  const patched = evaluateFormulaExpression(formula.expression, createScope(Math.E)).values;
  scope.periods.forEach(
    (period, row) => isObserved(patched[row]) && !isObserved(values[row]) && diagnostics.missingPeriods.add(period),
  );
  for (const operation of operations) diagnostics.operations.add(operation);
  return values;
}

/** Remarks for the description of a derived column: simulated inputs and look-ahead. */
function listRemarks(inputs: readonly Column[], { maxLead }: EvaluationDiagnostics, frequency: Frequency): string[] {
  const formatNames = (list: readonly Column[]): string => list.map(({ name }) => name).join(', ');
  const lookAheadInputs = inputs.filter(({ description }) =>
    new RegExp(`${lookAheadRemark} (?!only)`).test(description ?? ''),
  );
  const unrevised = inputs.some((column) => column.vintages && !hasPseudoVintages(column))
    ? inputs.filter(({ vintages }) => !vintages)
    : [];
  return [
    inputs.some(({ description, source }) => /simulated/i.test(`${description} ${source}`)) && simulatedRemark,
    maxLead > 0 &&
      `${lookAheadRemark} ${maxLead === Infinity ? 'to the whole sample' : formatPeriodCount(maxLead, frequency)}`,
    lookAheadInputs.length > 0 && `${lookAheadRemark} through ${formatNames(lookAheadInputs)}`,
    unrevised.length > 0 &&
      `${lookAheadRemark} to any revisions of ${formatNames(unrevised)}, whose vintages are not known`,
  ].filter((remark) => remark !== false);
}

/** The bracketed remarks that end a derived column's description, with their leading space. Empty if it has none. */
export function extractRemarks(description: string): string {
  return new RegExp(` \\((?:${simulatedRemark}|${lookAheadRemark}).*\\)$`).exec(description)?.[0] ?? '';
}

/** The vintages start only when every input has one, which may be much later than the user expects. */
function formatVintageSpan({ vintages }: Column): string {
  if (!vintages) return '';
  return `, within each vintage from ${formatVintageDate(vintages, 0)} to ${formatVintageDate(vintages, vintages.dates.length - 1)}`;
}

function deriveColumn(formula: Formula, sources: SeriesResolver, notes: string[], isStored: boolean): Column {
  const { name, text, at } = formula;
  const { frequency, periods } = sources;
  const named = new Map(
    listFormulaNames(formula.expression)
      .filter(canBeSeries)
      .map((each) => [each, sources.find(each)]),
  );
  const inputs = [...new Set(named.values())].filter((column) => column !== undefined);
  const diagnostics: EvaluationDiagnostics = { maxLead: -Infinity, operations: new Set(), missingPeriods: new Set() };
  const compute = (vintage: Frame): Frame => {
    const find: FormulaScope['find'] = (requested) => {
      const column = named.has(requested) ? named.get(requested) : sources.find(requested);
      return column && { ...(vintage.columns[inputs.indexOf(column)] ?? column), maxLead: 0 };
    };
    const values = evaluateOnce(
      formula,
      { frequency, periods, find, throwUnknownName: (each) => sources.throwUnknownName(each) },
      diagnostics,
    );
    // A lag or a constant must not carry a vintage past the last period that had been published.
    const ends = vintage.columns.flatMap((column, j) =>
      inputs[j].vintages ? column.values.findLastIndex(isObserved) : [],
    );
    if (ends.length > 0) values.fill(NaN, Math.max(...ends) + 1);
    return { ...vintage, columns: [{ name, values }] };
  };
  const result = withContext({ place: at }, () => mapVintages({ frequency, periods, columns: inputs }, compute));
  let [column] = result.columns;
  const cause = `${[...diagnostics.operations].join(' or ')} has no result`;
  if (!column.values.some(isObserved)) {
    const message = `"${name}" would have no value in any period${diagnostics.missingPeriods.size > 0 ? `: ${cause}` : ''}.`;
    throw createFormulaError(at, message, 'Check the formula, and that its series overlap in time.', 'no-observations');
  }
  const isFiltered = usesTwoSidedFilter(formula);
  const isPseudo = inputs.every((input) => !input.vintages || hasPseudoVintages(input));
  if (isFiltered && isStored && !column.vintages && isRegular(frequency) && periods.length <= maxPseudoVintageRows)
    column = { ...column, vintages: buildPseudoVintages(name, { frequency, periods, columns: inputs }, compute) };
  if (isFiltered && !column.vintages) diagnostics.maxLead = Infinity;
  const remarks = listRemarks(inputs, diagnostics, frequency);
  if (column.vintages && (isFiltered || isPseudo)) remarks.push(isPseudo ? pseudoVintageRemark : withinVintageRemark);
  const description = remarks.length > 0 ? `${text} (${remarks.join('; ')})` : text;
  notes.push(`${name} = ${description}${formatVintageSpan(column)}.`);
  if (diagnostics.missingPeriods.size > 0) {
    const first = formatPeriod(
      [...diagnostics.missingPeriods].reduce((a, b) => Math.min(a, b)),
      frequency,
    );
    notes.push(
      `${name} is missing in ${formatPeriodCount(diagnostics.missingPeriods.size, frequency)} where ${cause}, first in ${first}.`,
    );
  }
  return { ...column, description, source: formulaSource, values: alignToAxis(column.values, result.periods, periods) };
}

/**
 * The series that the formulas make, on an axis that spans the datasets. Later formulas can use earlier ones' series.
 * @param frequency Default: the lowest of the datasets'. Series of a higher one are averaged first.
 * @param isStored Whether the series are kept, so that a competition may use them. One with a two-sided filter then gets pseudo-vintages.
 * @throws {AnalysisError} With the line and column of the error.
 */
export function deriveSeries(
  datasets: readonly NamedFrame[],
  text: string,
  frequency?: Frequency,
  { isStored = false } = {},
): { frame: Frame; notes: string[] } {
  const formulas = parseFormulas(text);
  const sources = new SeriesResolver(datasets, frequency);
  const notes: string[] = [];
  for (const formula of formulas) sources.derived.set(formula.name, deriveColumn(formula, sources, notes, isStored));
  if (sources.averaged.length > 0) {
    const noun = getPeriodNoun(sources.frequency, 1);
    notes.push(`Averaged over each complete ${noun} before use: ${sources.averaged.join(', ')}.`);
  }
  return {
    frame: { frequency: sources.frequency, periods: sources.periods, columns: [...sources.derived.values()] },
    notes,
  };
}
