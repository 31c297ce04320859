import { measures, computeSimultaneousRiskBands, type Band } from '../../../econometrics/risk/simultaneous-bands.ts';
import type { Random } from '../../../numerics/random/random.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatThreeDigits, noShortfallText } from '../formatting.ts';
import { buildRiskBandCharts, buildResidualTailCharts } from './charts.ts';
import { computeBandCurve, listBandLevels, tailSides } from './curves.ts';
import { resolveBandFilter, type BandSample } from './inputs.ts';
import {
  buildRiskBandTable,
  buildVolatilityModelTable,
  computeTailIndexError,
  buildResidualTailTable,
} from './tables.ts';
import { listRiskBandWarnings } from './warnings.ts';

/** The side with the larger risk at any tail probability at which the ratio's band excludes 1. */
function findHeavierSide(
  { options }: BandSample,
  ratio: Band,
  levels: readonly number[],
): 'downside' | 'upside' | 'both' | 'neither' {
  const { lower, upper } = computeBandCurve(options, ratio, levels);
  const [down, up] = [upper.some((bound) => bound < 1), lower.some((bound) => bound > 1)];
  if (down) return up ? 'both' : 'downside';
  return up ? 'upside' : 'neither';
}

const heavierSideTexts = {
  downside: 'the downside is larger than the upside',
  upside: 'the upside is larger than the downside',
  both: 'each side is the larger at some probability',
  neither: 'the two sides do not differ clearly',
};

export function buildRiskBandResult(sample: BandSample, random: Random): AnalysisOutput {
  const { options } = sample;
  const { filtered, estimates, volatilityError } = resolveBandFilter(sample);
  const fit = computeSimultaneousRiskBands(filtered, { ...options, volatilityError }, random);
  const levels = listBandLevels(options, 51);
  const heavier = Object.fromEntries(
    fit.bands
      .filter(({ side }) => side === 'ratio')
      .map((band) => [band.measure, findHeavierSide(sample, band, levels)]),
  );
  const losses = fit.bands
    .filter(({ side }) => side === 'downside')
    .map((band) => {
      const { estimate, lower, upper } = computeBandCurve(options, band, [options.highestTail]);
      return `${band.measure === 'shortfall' ? 'its expected shortfall' : 'value at risk is'} ${formatThreeDigits(estimate[0])} (${formatThreeDigits(lower[0])} to ${formatThreeDigits(upper[0])})`;
    });
  const rangeText =
    levels.length > 1
      ? `jointly for tails from ${formatLevelPercent(options.lowestTail)} to ${formatLevelPercent(options.highestTail)}`
      : 'for this tail';
  const present = measures.filter((measure) => fit.bands.some((band) => band.measure === measure));
  return {
    summary: `The next day's ${formatLevelPercent(options.highestTail)} ${losses[0]}, and ${losses.at(1) ?? noShortfallText}. These are ${formatLevelPercent(options.confidence)} bands, ${rangeText}. By value at risk, ${heavierSideTexts[heavier.valueAtRisk]}.`,
    values: {
      days: sample.returns.length,
      nextMean: filtered.mean,
      nextVolatility: filtered.nextVolatility,
      volatilityError,
      sides: Object.fromEntries(
        tailSides.map((side) => {
          const { count, threshold, index } = fit[side];
          return [
            side,
            { count, threshold, tailIndex: index, standardError: computeTailIndexError(fit[side], options.order) },
          ];
        }),
      ),
      tails: levels,
      bands: fit.bands.map((band) => ({
        measure: band.measure,
        side: band.side,
        criticalValue: band.critical,
        relativeLength: Math.exp(2 * band.critical),
        ...computeBandCurve(options, band, levels),
      })),
      heavierSide: { shortfall: null, ...heavier },
    },
    sections: [
      {
        title: 'The bands',
        items: present.flatMap((measure) => [
          buildRiskBandTable(sample, fit, measure),
          ...buildRiskBandCharts(sample, fit, measure),
        ]),
      },
      {
        title: 'What they rest on',
        text: `The next day's return has a mean of ${formatThreeDigits(filtered.mean)} and a standard deviation of ${formatThreeDigits(filtered.nextVolatility)}.`,
        items: [
          buildResidualTailTable(sample, fit),
          ...buildResidualTailCharts(sample, fit),
          ...(estimates.length > 0 ? [buildVolatilityModelTable(sample, estimates)] : []),
        ],
      },
    ],
    warnings: listRiskBandWarnings(sample, filtered, fit),
  };
}
