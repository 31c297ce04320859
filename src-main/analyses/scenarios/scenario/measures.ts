/** A series' level, growth rates and calendar years on simulated paths, and the dates of those. */
import { transformTitles, type Transform } from '../../../contract/data.ts';
import { isRate, listMeasures } from '../../../contract/measures.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import { isAnnualMeasure, scenarioMeasureTitles, type ScenarioMeasure } from '../../../contract/scenario-operations.ts';
import type { LinkedConstraint } from '../../../econometrics/dynamics/scenario/conditions.ts';
import { buildMatrix, column, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { countUpTo } from '../../../numerics/linear-algebra/vectors.ts';
import { computeMeasure, countRowsPerYear } from '../../../series/measures.ts';
import { createInverseTransform } from '../../../series/transform.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import type { ScenarioData } from './data.ts';

/** One series in one unit. */
export interface View {
  readonly variable: number;
  readonly measure: ScenarioMeasure;
}

/** A view in one period. The step of a calendar year is its last. */
export interface Cell extends View {
  readonly step: number;
}

/** The transformations that are linear in the level. */
const linearTransforms: readonly Transform[] = ['level', 'diff', 'diff2'];

export function isSameView(one: View, other: View): boolean {
  return one.variable === other.variable && one.measure === other.measure;
}

/** `transformed` is the level of a series that has no transformation. */
export function createView(
  { series, frequency }: ScenarioData,
  variable: number,
  measure: ScenarioMeasure,
  option: string,
): View {
  if (measure === 'transformed')
    return { variable, measure: series[variable].transform === 'level' ? 'level' : measure };
  if (listMeasures(frequency).includes(measure)) return { variable, measure };
  throw createInvalidOptionError(
    option,
    `The measure "${measure}" needs annual, quarterly or monthly data; these are ${frequency}.`,
    'Use "level".',
  );
}

/** Calls `visit` with each path's untransformed values: the history, and then the first `stepCount` steps. */
export function visitLevels(
  { series, frequency }: ScenarioData,
  { variable, stepCount }: { variable: number; stepCount: number },
  paths: Matrix,
  visit: (levels: Float64Array, path: number) => void,
): void {
  const { transform, levels: history } = series[variable];
  const invert = createInverseTransform(transform, frequency, history);
  const [own, levels] = [new Float64Array(stepCount), new Float64Array(history.length + stepCount)];
  for (let path = 0; path < paths.rows; path++) {
    for (let step = 0, cell = path * paths.columns + variable; step < stepCount; step++, cell += series.length)
      own[step] = paths.data[cell];
    invert(own, levels);
    visit(levels, path);
  }
}

/** For each of the ascending `steps`, the measure on each path; NaN where it is undefined. */
export function computeViewValues(
  data: ScenarioData,
  view: View,
  steps: readonly number[],
  paths: Matrix,
): Float64Array[] {
  const { variable, measure } = view;
  const { transform, levels: history } = data.series[variable];
  if (measure === 'transformed' || (measure === 'level' && transform === 'level'))
    return steps.map((step) => column(paths, step * data.series.length + variable));
  const rowsPerYear = countRowsPerYear(data.frequency);
  const values = steps.map(() => new Float64Array(paths.rows));
  visitLevels(data, { variable, stepCount: 1 + (steps.at(-1) ?? 0) }, paths, (levels, path) => {
    for (let k = 0; k < steps.length; k++)
      values[k][path] = computeMeasure(measure, levels, history.length + steps[k], data.periods[steps[k]], rowsPerYear);
  });
  return values;
}

/** In logarithms, growth rates and the level of a series that is modelled in logarithms are linear in the path. */
function chooseLink(transform: Transform, measure: ScenarioMeasure): Pick<LinkedConstraint, 'link' | 'invertLink'> {
  if (measure !== 'transformed' && isRate(measure))
    return { link: (value) => Math.log1p(Math.max(-1, value / 100)), invertLink: (value) => 100 * Math.expm1(value) };
  if (measure === 'transformed' || linearTransforms.includes(transform))
    return { link: (value) => value, invertLink: (value) => value };
  return { link: (value) => Math.log(Math.max(0, value)), invertLink: Math.exp };
}

export function createCellConstraint(data: ScenarioData, cell: Cell): LinkedConstraint & Cell {
  const { link, invertLink } = chooseLink(data.series[cell.variable].transform, cell.measure);
  return {
    ...cell,
    link,
    invertLink,
    evaluate: (paths) => computeViewValues(data, cell, [cell.step], paths)[0].map(link),
  };
}

/** Whether the data already determine the cell. */
export function isPublished(data: ScenarioData, cell: Cell): boolean {
  if (cell.step < 0) return true;
  const { series, periods } = data;
  const observed = buildMatrix(
    1,
    periods.length * series.length,
    (_, j) => series[j % series.length].observed[Math.floor(j / series.length)],
  );
  return cell.step < periods.length && Number.isFinite(computeViewValues(data, cell, [cell.step], observed)[0][0]);
}

/** The step of a period: negative before the first, and beyond the last for a later one. */
export function findStep({ frequency, periods, informationSet }: ScenarioData, period: number): number {
  if (frequency !== 'daily') return period - periods[0];
  const known = [...informationSet.frames[0].periods.filter((each) => each < periods[0]), ...periods];
  return countUpTo(known, period, true) - (known.length - periods.length);
}

/** The period of any step, or its year for a calendar-year measure. */
export function getCellPeriod({ frequency, periods }: ScenarioData, { measure, step }: Omit<Cell, 'variable'>): number {
  const period =
    periods[step] ?? (step < 0 ? periods[0] + step : periods[periods.length - 1] + step + 1 - periods.length);
  return isAnnualMeasure(measure) ? Math.floor(period / countRowsPerYear(frequency)) : period;
}

export function formatCellPeriod(data: ScenarioData, cell: Omit<Cell, 'variable'>): string {
  return formatPeriod(getCellPeriod(data, cell), isAnnualMeasure(cell.measure) ? 'annual' : data.frequency);
}

/** The step of the last period of the calendar year that holds `period`. */
export function findYearEndStep(data: ScenarioData, period: number): number {
  const rowsPerYear = countRowsPerYear(data.frequency);
  return findStep(data, (Math.floor(period / rowsPerYear) + 1) * rowsPerYear - 1);
}

export function formatViewUnit({ series }: ScenarioData, { variable, measure }: View): string {
  return measure === 'transformed' ? transformTitles[series[variable].transform] : scenarioMeasureTitles[measure];
}

/** For example `GDPC1 (calendar-year-growth) in 2026`. */
export function describeCell(data: ScenarioData, cell: Cell): string {
  const unit = cell.measure === 'transformed' || cell.measure === 'level' ? '' : ` (${cell.measure})`;
  return `${data.series[cell.variable].name}${unit} in ${formatCellPeriod(data, cell)}`;
}

/** @throws {AnalysisError} If the cell lies beyond the horizon. */
export function requireWithinHorizon(data: ScenarioData, cell: Cell, option: string): void {
  const { periods, firstStep, frequency } = data;
  if (cell.step < periods.length) return;
  throw createInvalidOptionError(
    option,
    `${describeCell(data, cell)} needs horizon=${cell.step + 1 - firstStep}, but horizon=${periods.length - firstStep} ends in ${formatPeriod(periods[periods.length - 1], frequency)}.`,
    'Raise the horizon, or shorten the path.',
  );
}
