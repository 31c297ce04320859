import { listActiveWarnings } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { minParetoShape } from '../../../econometrics/risk/generalised-pareto.ts';
import { formatList } from '../../../presentation/text.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatThreeDigits, noShortfallText } from '../formatting.ts';
import { formatIntervalEstimate } from '../interval-estimates.ts';
import { listPowerLawWarnings } from '../warnings.ts';
import type { TailFitEstimates } from './estimates.ts';
import type { TailFitInputs } from './inputs.ts';

export function listTailFitWarnings({ options, sample, fit }: TailFitInputs, estimates: TailFitEstimates): Warning[] {
  const { pareto, power, excesses, share, threshold } = fit;
  const inBody = options.tails.filter((tail) => tail > share);
  const remote = options.tails.filter((tail) => tail * sample.losses.length < 0.1);
  const countEqualLosses = (value: number): number => sample.sorted.filter((loss) => loss === value).length;
  const [tiedCount, cappedCount] = [
    countEqualLosses(threshold),
    countEqualLosses(sample.sorted[sample.sorted.length - 1]),
  ];
  const warnings = listActiveWarnings(
    [
      pareto.shape >= 1,
      'tail-too-heavy',
      `The tail is too heavy for an expected shortfall to exist: its shape is ${formatThreeDigits(pareto.shape)}, and must be below 1. Look for errors among the largest losses.`,
    ],
    [
      pareto.shape < 1 && (power?.index ?? 0) >= 1,
      'tail-too-heavy',
      `By Hill's index, ${formatThreeDigits(power?.index ?? null)}, ${noShortfallText}, so Weissman's method gives none. The generalised Pareto fit disagrees: take fewer losses as the tail before you trust its shortfall.`,
    ],
    [
      pareto.shape < 1 && (pareto.shape >= 0.5 || (estimates.shape.upper ?? 0) >= 1),
      'very-heavy-tail',
      `With a shape of ${formatIntervalEstimate(estimates.shape, options.confidence)}, the losses may have no variance, and the expected shortfall rests on the few largest.`,
    ],
    [
      pareto.shape <= minParetoShape || cappedCount > 2,
      'bounded-tail',
      'The losses seem to stop at a limit, which these laws fit badly. If they were capped, the fit understates the uncapped risk.',
    ],
    [!pareto.converged, 'not-converged', 'The generalised Pareto fit did not converge. Try another threshold.'],
    [
      options.inference === 'published' && excesses.length < 50,
      'few-exceedances',
      `Only ${excesses.length} losses exceed the threshold, so the intervals are likely too narrow.`,
    ],
    [
      tiedCount > 0.05 * excesses.length && tiedCount > 2,
      'rounded-losses',
      `${tiedCount} losses equal the threshold. Such coarse rounding makes the tail look lighter than it is: put the threshold halfway between two quoted values.`,
    ],
    [
      inBody.length > 0,
      'tail-below-threshold',
      `The fitted tail holds ${formatThreeDigits(100 * share)}% of the sample, so at ${formatList(inBody.map(formatLevelPercent))} only the observed figures are given.`,
    ],
    [
      remote.length > 0,
      'far-extrapolation',
      `A loss at ${formatList(remote.map(formatLevelPercent))} comes less than once in ten such samples. Its figures rest on the assumed law, not on the data.`,
    ],
    [
      !power,
      'threshold-not-positive',
      "Hill's and Weissman's estimates need a threshold above zero, and are left out.",
    ],
  );
  return [
    ...warnings,
    ...(power ? listPowerLawWarnings(power, pareto.shape, "Weissman's figures") : []),
    ...sample.warnings,
  ];
}
