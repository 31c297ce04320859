import type { Column } from '../../../contract/data.ts';
import type { Table } from '../../../contract/result.ts';
import type { MeanTest, VarianceEstimator } from '../../../econometrics/evaluation/inference.ts';
import { describeEstimator } from '../../../models/inference-option.ts';
import { mean } from '../../../numerics/statistics.ts';
import { formatList } from '../../../presentation/text.ts';
import { formatLevelPercent } from '../../percentages.ts';
import type { LossTable } from './inputs.ts';
import { sensitivityDraws, type ConfidenceSetInputs, type RegimeSet } from './regime-sets.ts';

export function formatSetCoverage(alpha: number): string {
  return formatLevelPercent(1 - alpha);
}

export function formatSetMembers({ methods }: LossTable, members: readonly number[]): string {
  if (members.length === methods.length) return methods.length === 2 ? 'both methods' : `all ${methods.length} methods`;
  return formatList(
    members.map((i) => methods[i].label),
    8,
  );
}

export function rankMeanLosses(meanLosses: readonly number[]): number[] {
  return meanLosses.map((loss) => 1 + meanLosses.filter((other) => other < loss).length);
}

export function buildRegimeSetTable(
  { options, table }: ConfidenceSetInputs,
  { name, rows, blockLength, meanLosses, set, members }: RegimeSet,
): Table {
  const ranks = rankMeanLosses(meanLosses);
  return {
    id: `confidence-set/${name}`,
    title: `Confidence set: ${name}`,
    columns: [
      { label: 'Method' },
      { label: 'Mean loss' },
      { label: 'Rank', format: 'integer' },
      { label: 'Order of removal', format: 'integer' },
      { label: 'p-value', format: 'p-value' },
      { label: 'In the set' },
    ],
    rows: table.methods.map(({ label }, i) => [
      label,
      { value: meanLosses[i], bold: ranks[i] === 1 },
      ranks[i],
      set?.removalOrder[i] ?? null,
      set?.pValues[i] ?? null,
      members.includes(i) ? 'yes' : 'no',
    ]),
    note:
      `${rows.length < table.periods.length ? `${rows.length} of ` : ''}${table.description}. The ${formatSetCoverage(options.alpha)} set is the methods with a p-value of ${options.alpha} or more. ` +
      `Null hypothesis at each step: equal expected loss among those left; ${options.statistic} statistic, ${options.draws} ${blockLength ? `circular bootstrap draws, blocks of ${blockLength}` : 'random rotations of the cosine transform of the losses'}.`,
  };
}

export function buildBlockSensitivityTable({ table }: ConfidenceSetInputs, sets: readonly RegimeSet[]): Table {
  return {
    id: 'block-length-sensitivity',
    title: 'The sets with other block lengths',
    columns: [
      { label: 'Regime' },
      { label: 'Block length', format: 'integer' },
      { label: 'Size', format: 'integer' },
      { label: 'Members' },
    ],
    rows: sets.flatMap((each) =>
      (each.set && each.blockLength ? [{ ...each, blockLength: each.blockLength }, ...each.otherBlocks] : [])
        .toSorted((a, b) => a.blockLength - b.blockLength)
        .map(({ blockLength, members }) => [each.name, blockLength, members.length, formatSetMembers(table, members)]),
    ),
    note: `Half and twice the block length, where the regime is long enough, with ${sensitivityDraws} draws.`,
  };
}

export function buildRegimeTTestsTable(
  table: LossTable,
  sets: readonly RegimeSet[],
  tests: readonly (MeanTest | undefined)[],
  estimators: readonly VarianceEstimator[],
): Table {
  return {
    id: 'regime-t-tests',
    title: 't tests by regime',
    columns: [
      { label: 'Regime' },
      { label: 'Mean difference' },
      { label: 'Statistic', decimals: 2 },
      { label: 'p-value', format: 'p-value' },
    ],
    rows: tests.map((test, l) => [sets[l].name, test?.mean ?? null, test?.statistic ?? null, test?.pValue ?? null]),
    note: `Positive favours ${table.methods[1].label}. Two-sided; over all periods, ${describeEstimator(estimators[0])}.`,
  };
}

export function buildTwoStepRuleTable(
  table: LossTable,
  regimes: readonly RegimeSet[],
  kept: readonly number[][],
): Table {
  return {
    id: 'regime-wald-tests',
    title: 'The two-step rule, for comparison',
    columns: [{ label: 'Regime' }, { label: 'Confidence set' }, { label: 'Two-step rule' }],
    rows: regimes.map(({ name, members }, l) => [
      name,
      formatSetMembers(table, members),
      formatSetMembers(table, kept[l]),
    ]),
    note: 'While the Wald test rejects, the rule drops the method with the largest mean loss in the regime. It has no error control within a regime: evidence from one regime can remove the better method in another.',
  };
}

export function buildInclusionRatesTable(
  { options, table, regimes }: ConfidenceSetInputs,
  shares: readonly number[][],
  originCount: number,
): Table {
  return {
    id: 'inclusion-rates',
    title: 'How often each method was in the set',
    columns: [{ label: 'Method' }, ...regimes.map(({ name }) => ({ label: name, format: 'percent' as const }))],
    rows: table.methods.map(({ label }, i) => [label, ...shares[i]]),
    note: `${originCount} origins, each with the last ${options.rollingWindow} losses known then and ${options.rollingDraws} draws. A regime that is too short in a window keeps every method.`,
  };
}

export function buildCombinedForecastsTable({ options }: ConfidenceSetInputs, columns: readonly Column[]): Table {
  return {
    id: 'combined-forecast-accuracy',
    title: 'The combined forecasts',
    columns: [{ label: 'Set' }, { label: 'Mean' }, { label: 'Latest' }],
    rows: columns.map(({ name, values }) => [name, mean(values), values[values.length - 1]]),
    note: `Equal weights on the ${options.loss === 'shortfall' ? 'expected shortfalls' : 'forecasts'} of the members of each set.`,
  };
}
