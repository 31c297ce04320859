/** The losses of a system and its institutions, for `covar` and `covar-backtest`. */
import type { Frame } from '../../contract/data.ts';
import { withContext } from '../../contract/errors.ts';
import type { Warning } from '../../contract/result.ts';
import { selectTailCountByBootstrap } from '../../econometrics/risk/systemic/bootstrap-count.ts';
import { listCandidateTailCounts, type CovarSettings } from '../../econometrics/risk/systemic/covar.ts';
import type { Margin } from '../../econometrics/risk/systemic/tail-copula.ts';
import type { Random } from '../../numerics/random/random.ts';
import { findNumericColumn, listNumericNames, findSampleRows, selectColumns } from '../../series/frame.ts';
import { joinFrames } from '../../series/join.ts';
import { listActiveWarnings, warnIf } from '../../contract/conditional-warnings.ts';
import type { RunResources } from '../../models/run-resources.ts';
import { createOptionError } from '../option-errors.ts';
import { formatLevelPercent } from '../percentages.ts';
import { describeLossConvention, computeJointReturns } from './position.ts';
import { formatLossSignNote } from './signs.ts';
import type { PanelOptions } from './covar-options.ts';

export interface LossSeries {
  readonly name: string;
  readonly losses: Float64Array;
}

export interface LossPanel<Options extends PanelOptions> {
  readonly options: Options;
  readonly system: LossSeries;
  readonly institutions: readonly LossSeries[];
  readonly calendar: Frame;
  readonly warnings: readonly Warning[];
}

export const minCovarDays = 500;
const minStableTailCount = 25;

/** With `datasets`, `system` is a column that every file has, such as Adj Close, and does not identify the system. */
function getSystemName({ system, datasets }: PanelOptions): string {
  return datasets.length > 0 ? 'the system' : system;
}

/** The system's column, then each institution's, on one calendar. */
function joinPanelSeries(options: PanelOptions, context: RunResources): Frame {
  const { system, institutions, datasets } = options;
  const frame = context.data();
  findNumericColumn(frame, system, 'system');
  const named = institutions.length > 0 || datasets.length > 0 ? institutions : listNumericNames(frame);
  const selected = selectColumns(frame, [system, ...named], 'institutions');
  const primaryFrame = {
    ...selected,
    columns: selected.columns.with(0, { ...selected.columns[0], name: getSystemName(options) }),
  };
  const others = datasets.map((reference) => {
    const other = context.data(reference);
    const name = reference.replace(/^.*[/\\]|\.[a-z]{3,4}$/gi, '');
    const column = withContext({ subject: name }, () => findNumericColumn(other, system, 'datasets'));
    return { name, frame: { ...other, columns: [{ ...column, name }] } };
  });
  const joined = joinFrames([{ name: getSystemName(options), frame: primaryFrame }, ...others]);
  if (joined.columns.length > 1) return joined;
  throw createOptionError(
    'institutions',
    'no-institutions',
    `CoVaR requires at least one institution; the only series is system="${system}".`,
    'Choose at least one institution.',
  );
}

export function prepareCovarPanel<Options extends PanelOptions>(
  options: Options,
  context: RunResources,
): LossPanel<Options> {
  const frame = joinPanelSeries(options, context);
  const names = frame.columns.map(({ name }) => name);
  const { returns, calendar, warnings } = computeJointReturns(
    frame,
    names,
    options,
    findSampleRows(frame, options),
    (i) => (i === 0 ? 'system' : 'institutions'),
  );
  const series = names.map((name, i) => ({ name, losses: returns[i].map((value) => -value) }));
  if (calendar.periods.length < minCovarDays) {
    const message = `CoVaR requires at least ${minCovarDays} common returns; the sample has ${calendar.periods.length}.`;
    throw createOptionError(
      'institutions',
      'too-few-observations',
      message,
      'Widen the sample, or leave out the institutions with the shortest histories.',
    );
  }
  return {
    options,
    system: series[0],
    institutions: series.slice(1),
    calendar,
    warnings: [
      ...warnings,
      ...warnIf(
        Math.max(options.distress, options.tail) > 0.1,
        'not-extreme',
        'A probability above 10% is not in the tail, where the method holds.',
      ),
    ],
  };
}

/** Checks the counts against the days from which a tail is estimated, and warns if those are few. */
export function checkTailCounts(options: PanelOptions, days: number): Warning[] {
  for (const name of ['jointCount', 'indexCount', 'quantileCount'] as const) {
    if ((options[name] ?? 0) <= days / 3) continue;
    throw createOptionError(
      name,
      'too-many-exceedances',
      `${name}=${options[name]} exceeds a third of the ${days} days from which the tail is estimated.`,
      `Choose at most ${Math.floor(days / 3)}.`,
    );
  }
  const minCount = Math.min(options.jointCount ?? days, options.indexCount ?? days, options.quantileCount ?? days);
  return listActiveWarnings(
    [
      days < 1000,
      'short-sample',
      `The tails are estimated from ${days} days, which is few: the method was studied on 3,000.`,
    ],
    [
      minCount < minStableTailCount || (options.indexRule === 'bootstrap' && options.indexCount === undefined),
      'few-tail-losses',
      minCount < minStableTailCount
        ? `A tail of ${minCount} losses is too few for a steady estimate. Take ${minStableTailCount} or more.`
        : 'The double bootstrap often gives the tail index very few losses. Compare the result with that from 5% of the days.',
    ],
  );
}

/** The series in distress, then the one whose loss is measured. */
export function orderByDirection<T>({ direction }: PanelOptions, institution: T, system: T): [T, T] {
  return direction === 'contribution' ? [institution, system] : [system, institution];
}

export function buildCovarSettings(options: PanelOptions, target: Margin, random: Random): CovarSettings {
  const { distress, tail, jointCount, indexRule, quantileRule, quantileCount } = options;
  const days = target.values.length;
  const isByScore = quantileCount === undefined && quantileRule === 'score';
  return {
    distress,
    tail,
    jointCount,
    indexCount:
      options.indexCount ??
      (indexRule === 'share' ? Math.round(days / 20) : selectTailCountByBootstrap(target.ascending, random)),
    quantileCounts: isByScore ? listCandidateTailCounts(days) : [quantileCount ?? Math.round(days / 12)],
  };
}

export function describeCovarDefinition(options: PanelOptions): string {
  const { holds, position, distress, tail } = options;
  const system = getSystemName(options);
  const [cause, target] = orderByDirection(
    options,
    'the institution',
    /^(the )?system$/i.test(system) ? 'the system' : `the system (${system})`,
  );
  const isPlain = holds === 'returns' && position === 'long';
  return `CoVaR is the loss of ${target} that is exceeded with probability ${formatLevelPercent(tail)} when ${cause} has one of its worst ${formatLevelPercent(distress)} of days. ${isPlain ? formatLossSignNote(options) : describeLossConvention({ ...options, series: 'the series' })}`;
}

export const asymmetricLogisticWarning =
  'The asymmetric logistic family is weakly identified, and in simulations its converged fit understates CoVaR.';
