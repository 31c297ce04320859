/** Add-factors and tilts: their periods, and their effect on the paths. */
import { isAnnualMeasure } from '../../../contract/scenario-operations.ts';
import { applyAddFactors } from '../../../econometrics/dynamics/scenario/conditions.ts';
import type { Ensemble } from '../../../econometrics/dynamics/scenario/ensemble.ts';
import { computeTiltingWeights, type Tilt } from '../../../econometrics/dynamics/scenario/tilting.ts';
import { mean, range, standardDeviation, sum } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatList } from '../../../presentation/text.ts';
import { parsePeriodRange } from '../../../series/calendar.ts';
import { countRowsPerYear } from '../../../series/measures.ts';
import { createInvalidOptionError, createOptionError } from '../../option-errors.ts';
import { dropPublished, type Resolved, type ScenarioCondition } from './conditions.ts';
import { createConflictReporter } from './conflicts.ts';
import { findSeriesIndex, type ScenarioData } from './data.ts';
import {
  computeViewValues,
  createCellConstraint,
  createView,
  describeCell,
  findStep,
  findYearEndStep,
  type Cell,
} from './measures.ts';
import type { JudgementOptions } from './options.ts';

/** One judgement in one of its periods. */
export interface Judgement extends Cell {
  readonly option: string;
  readonly settings: JudgementOptions;
}

/** The effective sample size, as a share of the paths, below which a tilt is refused. */
const minEffectiveShare = 0.05;

function readJudgement(data: ScenarioData, settings: JudgementOptions, option: string): Judgement[] {
  const variable = findSeriesIndex(data, settings.series, `${option}.series`);
  const view = createView(
    data,
    variable,
    settings.measure ?? data.series[variable].headlineMeasure,
    `${option}.measure`,
  );
  if (settings.type === 'tilt' && (settings.mean ?? settings.sd ?? settings.skewness) === undefined)
    throw createInvalidOptionError(
      option,
      `The tilt of ${settings.series} has no mean, sd or skewness.`,
      'Give at least one.',
    );
  const { first, last } = parsePeriodRange(settings.period, data.frequency, `${option}.period`);
  const steps = isAnnualMeasure(view.measure)
    ? [...new Set(range(first, last).map((period) => findYearEndStep(data, period)))]
    : range(findStep(data, first), Math.max(findStep(data, first), findStep(data, last + 1) - 1));
  return steps.map((step) => ({ ...view, step, option, settings }));
}

/** @param option The path of the list of judgements. */
export function resolveJudgements(
  data: ScenarioData,
  judgements: readonly JudgementOptions[],
  option: string,
): Resolved<Judgement> {
  const items = judgements.flatMap((settings, i) => readJudgement(data, settings, `${option}.${i}`));
  return dropPublished(data, items, { code: 'judgement-published', subject: 'The judgement on' });
}

/** Add-factors on the same cell are summed. The shocks behind one start in the period, or the year, that it names. */
function shiftPaths(
  data: ScenarioData,
  ensemble: Ensemble,
  conditions: readonly ScenarioCondition[],
  judgements: readonly Judgement[],
): Ensemble {
  const entries = judgements.flatMap(({ settings, ...rest }) =>
    settings.type === 'add-factor' ? [{ ...rest, settings }] : [],
  );
  const groups = Map.groupBy(entries, ({ variable, measure, step, settings }) =>
    [variable, measure, step, settings.spillover].join(),
  );
  const lastObservedStep = Math.max(...data.series.map(({ observed }) => observed.findLastIndex(Number.isFinite)));
  const addFactors = Array.from(groups.values(), (group) => {
    const [{ variable, measure, step, option, settings }] = group;
    const firstStep = step + 1 - (isAnnualMeasure(measure) ? countRowsPerYear(data.frequency) : 1);
    return {
      ...createCellConstraint(data, { variable, measure, step }),
      option,
      value: sum(group.map((each) => each.settings.value)),
      // At a ragged edge, the values that are still missing are part of the initial state.
      firstStep: settings.spillover && firstStep <= lastObservedStep ? -1 : firstStep,
      isDirect: !settings.spillover,
    };
  });
  return applyAddFactors(ensemble, conditions, addFactors, createConflictReporter(data));
}

function tiltPaths(
  data: ScenarioData,
  ensemble: Ensemble,
  judgements: readonly Judgement[],
): ReturnType<typeof applyJudgements> {
  const tilts = judgements.flatMap((judgement): (Tilt & { judgement: Judgement })[] => {
    const { settings, step, option } = judgement;
    if (settings.type !== 'tilt') return [];
    const [values] = computeViewValues(data, judgement, [step], ensemble.paths);
    if (!(standardDeviation(values) > 1e-8 * Math.abs(mean(values)) + 1e-9))
      throw createOptionError(
        option,
        'contradictory-conditions',
        `${describeCell(data, judgement)} cannot be tilted, because ${values.some(Number.isNaN) ? 'it is undefined on some paths' : 'the conditions fix it'}.`,
        'Tilt another series, unit or period, or change the condition.',
      );
    return [{ ...settings, values, judgement }];
  });
  if (tilts.length === 0) return { ensemble };
  const tilting = computeTiltingWeights(tilts);
  if (tilting && tilting.effectiveShare >= minEffectiveShare)
    return {
      ensemble: { ...ensemble, variances: undefined, weights: tilting.weights },
      effectiveShare: tilting.effectiveShare,
    };
  const descriptions = tilts.map(
    ({ judgement, values }) =>
      `${describeCell(data, judgement)} (now mean ${formatNumber(mean(values))}, sd ${formatNumber(standardDeviation(values))})`,
  );
  const cause = tilting
    ? `leaves an effective sample of ${formatNumber(tilting.effectiveShare, 'percent')} of the paths; at least ${formatNumber(minEffectiveShare, 'percent', 0)} is required`
    : 'is impossible: no weights on the simulated paths give all of those moments';
  throw createOptionError(
    tilts[tilts.length - 1].judgement.option,
    'tilt-too-large',
    `Tilting ${formatList(descriptions, 4)} ${cause}.`,
    "Choose moments nearer to the model's, tilt each measure once, or move the mean with an add-factor.",
  );
}

/**
 * The add-factors, and then the tilts.
 * @param conditions Those that `ensemble` meets.
 */
export function applyJudgements(
  data: ScenarioData,
  ensemble: Ensemble,
  conditions: readonly ScenarioCondition[],
  judgements: readonly Judgement[],
): { ensemble: Ensemble; effectiveShare?: number } {
  return tiltPaths(data, shiftPaths(data, ensemble, conditions, judgements), judgements);
}
