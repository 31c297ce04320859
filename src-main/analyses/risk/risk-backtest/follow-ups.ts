import type { Column } from '../../../contract/data.ts';
import type { FollowUp } from '../../../contract/result.ts';
import { correlation, isConstant } from '../../../numerics/statistics.ts';
import { findNumericColumn, findRowAtOrAfter } from '../../../series/frame.ts';
import { minEncompassingExceedances } from '../encompassing/inputs.ts';
import type { RiskBacktestInputs } from './inputs.ts';
import type { ScoredModel, RiskScores } from './scores.ts';

const maxCandidateCount = 4;
/** A year, as in the Basel rules; the minimum stress window is a quarter. */
const [stressDays, minStressDays] = [252, 63];

/** The stress indicators on each scored day. A missing value of a factor is filled with its last observed value. */
export function buildStressColumns(
  { options, frame }: RiskBacktestInputs,
  { calendar, outcomes }: RiskScores,
): Column[] {
  if (options.stressFactors.length === 0)
    return [{ name: 'Stress: size of the return', values: outcomes.map(Math.abs) }];
  return options.stressFactors.map((name) => {
    let last = NaN;
    const filled = findNumericColumn(frame, name, 'stressFactors').values.map(
      (value) => (last = Number.isNaN(value) ? last : value),
    );
    return {
      name: `Stress: ${name}`,
      values: Float64Array.from(calendar.periods, (period) => filled[findRowAtOrAfter(frame, period)]),
    };
  });
}

/** Over all days and, if the backtest is long enough, over its most stressed year or half. */
export function buildRiskConfidenceSetFollowUp(losses: readonly Column[], stress: readonly Column[]): FollowUp {
  const observedCount = Math.min(...stress.map(({ values }) => values.filter(Number.isFinite).length));
  const length = Math.min(stressDays, Math.floor(observedCount / 2));
  const windows = length < minStressDays ? [] : [{ name: 'Stress', factors: stress.map(({ name }) => name), length }];
  return {
    title: `Which models cannot be told from the best${windows.length > 0 ? ', overall and under stress' : ''}?`,
    analysis: 'model-confidence-set',
    data: ['run:this/losses'],
    options: { losses: losses.map(({ name }) => name), stress: windows },
  };
}

/**
 * The models, best first, without those that are constant or only rescale a better one: their combination weights are
 * not identified.
 */
function selectDistinctModels(ranked: readonly ScoredModel[]): ScoredModel[] {
  const nonConstant = ranked.filter(({ valueAtRisk }) => !isConstant(valueAtRisk));
  return nonConstant.filter(({ valueAtRisk }, m) =>
    nonConstant.slice(0, m).every((better) => correlation(valueAtRisk, better.valueAtRisk) < 1 - 1e-6),
  );
}

/** The encompassing tests of the best models, if there are enough days for them. */
export function buildRiskEncompassingFollowUps(
  { tail, showLosses }: RiskBacktestInputs['options'],
  ranked: readonly ScoredModel[],
): FollowUp[] {
  if ((ranked[0].valueAtRisk.length - 1) * tail < minEncompassingExceedances) return [];
  const models = selectDistinctModels(ranked);
  const pair = models.slice(0, 2).map(({ verdict }) => verdict.name);
  const candidates = models
    .filter(({ shortfall }) => shortfall)
    .slice(0, maxCandidateCount)
    .map(({ verdict: { name } }) => ({ name, valueAtRisk: `${name} VaR`, shortfall: `${name} ES` }));
  const data = ['run:this/forecasts'];
  const sign = showLosses === 'positive' ? 'loss' : 'return';
  // A backtest's forecasts are known a day ahead, and are stronger instruments than the papers' lagged ones.
  const common = { outcome: 'return', tail, sign, showLosses, instruments: 'current' };
  return [
    pair.length > 1 && {
      title: `Value at risk: ${pair.join(', ')} or a combination?`,
      analysis: 'var-encompassing',
      data,
      options: { ...common, forecasts: pair.map((name) => `${name} VaR`) },
    },
    candidates.length > 1 && {
      title: `Shortfall: does one of the best ${candidates.length} models encompass the others?`,
      analysis: 'shortfall-encompassing',
      data,
      options: { ...common, models: candidates },
    },
  ].filter((followUp) => followUp !== false);
}
