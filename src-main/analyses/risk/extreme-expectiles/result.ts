import type { Frame } from '../../../contract/data.ts';
import type { Extrapolation } from '../../../econometrics/risk/level-transition.ts';
import { computeLimitMultiplierError, pelve, findTransitionStart } from '../../../econometrics/risk/lp-quantiles.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatSharePercent, formatLevelPercent } from '../../percentages.ts';
import { buildHillPlot } from '../charts.ts';
import { formatThreeDigits } from '../formatting.ts';
import { applyEstimateSign, formatIntervalEstimate, type IntervalEstimate } from '../interval-estimates.ts';
import { toFiniteOrNull } from '../../finite-or-null.ts';
import { buildExpectileTailSizeChart, buildRollingExpectileCharts, buildLevelTransitionChart } from './charts.ts';
import { extrapolationTitles, getLpQuantileName, type ExpectileInputs } from './inputs.ts';
import { type ExpectileInference, lossNames } from './intervals.ts';
import { classifyLimit, buildExtremeLossTable, buildTransitionTable, buildTailShapeTable } from './tables.ts';
import { listExpectileWarnings, hasInfiniteEstimatorVariance } from './warnings.ts';

function buildSummary(
  inputs: ExpectileInputs,
  { estimates }: ExpectileInference,
  preferred: Extrapolation | 'sample',
): string {
  const { options, figures, share } = inputs;
  const [measureName, base] = [getLpQuantileName(options.order), getLpQuantileName(options.baseOrder)];
  const source = preferred === 'sample' ? 'as observed' : `by ${extrapolationTitles[preferred]}`;
  return `The ${options.filter === 'garch' ? "next period's " : ''}${formatLevelPercent(options.tail)} ${measureName} is ${formatIntervalEstimate(estimates[preferred], options.confidence)}, ${source}. In the sample, the ${formatSharePercent(figures.intermediate * share)} ${measureName} matches the ${formatSharePercent(share)} ${base}: the tail probability is multiplied by ${formatThreeDigits(figures.intermediate)}, and by ${formatThreeDigits(figures.limit)} in the limit.`;
}

export function buildExpectileResult(
  inputs: ExpectileInputs,
  unsignedInference: ExpectileInference,
  rolling: Frame | undefined,
): AnalysisOutput {
  const { options, sample, settings, figures, share } = inputs;
  const estimates = { ...unsignedInference.estimates };
  for (const name of lossNames) estimates[name] = applyEstimateSign(options, estimates[name]);
  const inference = { ...unsignedInference, estimates };
  const { index, limit } = figures;
  const validBelow = Number((1 - findTransitionStart(sample.sorted, settings, limit > 1, share)).toFixed(3));
  const isExtrapolated = options.tail < share;
  const preferred = !isExtrapolated ? 'sample' : hasInfiniteEstimatorVariance(inputs) ? 'byLimit' : 'byIntermediate';
  const equivalent = {
    sample: toFiniteOrNull(pelve(sample.sorted, share)),
    limit: index < 1 ? (1 - index) ** (-1 / index) : null,
  };
  const pickEstimates = (names: readonly (keyof ExpectileInference['estimates'])[]): Record<string, IntervalEstimate> =>
    Object.fromEntries(names.map((name) => [name, estimates[name]]));
  const overTime = rolling && {
    title: 'Through time',
    text: `Each estimate is from the ${sample.losses.length.toLocaleString('en')} periods before its date.`,
    items: buildRollingExpectileCharts(inputs, rolling),
  };
  return {
    summary: buildSummary(inputs, inference, preferred),
    values: {
      observations: sample.losses.length,
      exceedances: settings.count,
      blockLength: sample.blockLength,
      hillIndex: estimates.index,
      case: classifyLimit(limit),
      validBelow,
      multipliers: pickEstimates(['limit', 'intermediate', 'extreme', 'dual']),
      limitStandardError: computeLimitMultiplierError(index, settings, settings.count),
      losses: pickEstimates(lossNames),
      preferred,
      pelve: equivalent,
    },
    sections: [
      { title: 'The extreme loss', items: [buildExtremeLossTable(inputs, inference)] },
      {
        title: 'Level transition',
        items: [buildTransitionTable(inputs, inference, validBelow), buildLevelTransitionChart(inputs)],
      },
      {
        title: 'Choosing the tail',
        items: [
          buildTailShapeTable(inputs, inference, equivalent),
          buildHillPlot(sample, settings.count, options.confidence),
          ...(isExtrapolated ? [buildExpectileTailSizeChart(inputs)] : []),
        ],
      },
      ...(overTime ? [overTime] : []),
    ],
    warnings: listExpectileWarnings(inputs, rolling),
    ...(rolling && { outputs: { rolling } }),
  };
}
