/** Converts a table with one row for each unit to the `Portfolio` that the three-step estimator takes. */
import type { Column, Frame } from '../../../contract/data.ts';
import { buildDesign, type Design } from '../../../econometrics/quantile/design.ts';
import type { Equation, Portfolio } from '../../../econometrics/risk/classes/three-steps.ts';
import { column, fromRows, row } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, standardDeviation } from '../../../numerics/statistics.ts';
import { formatList } from '../../../presentation/text.ts';
import { convertToCategorical } from '../../../series/categories.ts';
import { findColumn, findNumericColumn } from '../../../series/frame.ts';
import { createOptionError } from '../../option-errors.ts';
import { formatOriginLabel } from '../../quantile/design-notes.ts';
import type { ClassOptions } from './options.ts';

export interface PortfolioUnits {
  readonly design: Design;
  readonly portfolio: Portfolio;
  /** The portfolio holds (x − centre)/sd for each numeric predictor, so that its units affect no fit. */
  readonly scalings: readonly { readonly column: number; readonly centre: number; readonly sd: number }[];
}

export function getPredictorsByEquation(options: ClassOptions): Record<Equation, readonly string[]> {
  const { predictors } = options;
  return {
    probability: options.probabilityPredictors ?? predictors,
    threshold: options.thresholdPredictors ?? predictors,
    scale: options.scalePredictors ?? predictors,
    shape: options.shapePredictors,
  };
}

/** @throws {AnalysisError} `unknown-category`, unless it is one of the codes `among`. */
export function findCategoryCode(
  { name, levels = [] }: Column,
  value: string | number,
  option: string,
  allowedCodes: readonly number[],
): number {
  const code = levels.indexOf(String(value));
  if (allowedCodes.includes(code)) return code;
  const remedy = `Choose among ${formatList(
    allowedCodes.map((each) => levels[each]),
    12,
  )}.`;
  throw createOptionError(option, 'unknown-category', `"${name}" has no category "${value}".`, remedy);
}

/** The design takes the first category as the base, so the chosen one moves to the front. */
function setBaseCategory(original: Column, base: string | number): Column {
  const categories = convertToCategorical(original);
  const { levels = [], values } = categories;
  const code = findCategoryCode(categories, base, 'base', [...levels.keys()]);
  return {
    ...categories,
    levels: [levels[code], ...levels.toSpliced(code, 1)],
    values: values.map((value) => (value === code ? 0 : value < code ? value + 1 : value)),
  };
}

function buildClassDesign(options: ClassOptions, frame: Frame): Design {
  const { loss, exposure, base, categorical, missing } = options;
  const predictors = [...new Set([options.predictors, ...Object.values(getPredictorsByEquation(options))].flat())];
  findNumericColumn(frame, loss, 'loss');
  for (const name of Object.keys(base)) {
    if (predictors.includes(name) && (categorical.includes(name) || findColumn(frame, name, 'base').levels)) continue;
    const message = `The option base names "${name}", which is not a categorical predictor.`;
    throw createOptionError('base', 'bad-predictors', message, 'Add it to the predictors, and treat it as categories.');
  }
  const columns = frame.columns.map((each) => ({
    ...(Object.hasOwn(base, each.name) ? setBaseCategory(each, base[each.name]) : each),
    transform: undefined,
  }));
  const request = { response: loss, predictors, categorical, missing };
  return buildDesign({ ...frame, columns }, request, exposure === undefined ? {} : { also: { exposure } });
}

function requireAmounts({ y, also, sample, rows }: Design, { loss, exposure }: ClassOptions): void {
  const negativeIndex = y.findIndex((value) => value < 0);
  if (negativeIndex >= 0) {
    const message = `A loss cannot be negative, but ${loss} is ${y[negativeIndex]} in ${formatOriginLabel(sample, rows[negativeIndex])}.`;
    throw createOptionError(
      'loss',
      'negative-loss',
      message,
      'Give losses as positive amounts, and set net recoveries to zero.',
    );
  }
  const invalidIndex = exposure === undefined ? -1 : also.exposure.findIndex((value) => !(value > 0 && value <= 1));
  if (invalidIndex < 0) return;
  const message = `The exposure must be above 0 and at most 1, but ${exposure} is ${also.exposure[invalidIndex]} in ${formatOriginLabel(sample, rows[invalidIndex])}.`;
  throw createOptionError(
    'exposure',
    'bad-exposure',
    message,
    'Divide the time observed by the length of the period. An amount at risk is a predictor.',
  );
}

export function standardisePredictorRow(x: Float64Array, scalings: PortfolioUnits['scalings']): Float64Array {
  const result = x.slice();
  for (const { column: j, centre, sd } of scalings) result[j] = (x[j] - centre) / sd;
  return result;
}

/** An equation's coefficients on the predictors as the user gave them. */
export function unscaleClassCoefficients(
  { portfolio, scalings }: PortfolioUnits,
  equation: Equation,
  coefficients: Float64Array,
): Float64Array {
  const result = coefficients.slice();
  for (const { column: j, centre, sd } of scalings) {
    const position = portfolio.uses[equation].indexOf(j);
    if (position < 0) continue;
    result[position] /= sd;
    result[0] -= centre * result[position];
  }
  return result;
}

export function buildPortfolioUnits(options: ClassOptions, frame: Frame): PortfolioUnits {
  const design = buildClassDesign(options, frame);
  requireAmounts(design, options);
  const { x, y, terms, names, also } = design;
  const scalings = terms
    .filter(({ categories }) => !categories)
    .map(({ columns: [j] }) => ({ column: j, centre: mean(column(x, j)), sd: standardDeviation(column(x, j)) }));
  const [cellIndexByKey, cells] = [new Map<string, number>(), [] as Float64Array[]];
  const cellOf = design.rows.map((_, i) => {
    const key = row(x, i).join();
    const cell = cellIndexByKey.get(key) ?? cells.push(standardisePredictorRow(row(x, i), scalings)) - 1;
    cellIndexByKey.set(key, cell);
    return cell;
  });
  const getColumnIndices = (list: readonly string[]): number[] => [
    0,
    ...terms.filter(({ name }) => list.includes(name)).flatMap(({ columns }) => columns),
  ];
  const { probability, threshold, scale, shape } = getPredictorsByEquation(options);
  const portfolio = {
    cells: fromRows(cells),
    cellOf,
    losses: y,
    exposure: options.exposure === undefined ? y.map(() => 1) : also.exposure,
    names,
    uses: {
      probability: getColumnIndices(probability),
      threshold: getColumnIndices(threshold),
      scale: getColumnIndices(scale),
      shape: getColumnIndices(shape),
    },
    positive: cellOf
      .map((_, i) => i)
      .filter((i) => y[i] > 0)
      .sort((a, b) => y[a] - y[b]),
  };
  return { design, portfolio, scalings };
}
