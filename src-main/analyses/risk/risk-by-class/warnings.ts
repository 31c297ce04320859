import type { Warning } from '../../../contract/result.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { listActiveWarnings } from '../../../contract/conditional-warnings.ts';
import { getDroppedRowWarnings } from '../../quantile/design-notes.ts';
import { formatThreeDigits } from '../formatting.ts';
import { minUsableDrawShare } from '../interval-estimates.ts';
import type { ClassResult, ClassEstimates } from './estimates.ts';
import type { RiskByClassInputs } from './inputs.ts';

function listTailWarnings(
  { fit, portfolio, options }: RiskByClassInputs,
  { classes, infiniteDraws }: ClassEstimates,
): Warning[] {
  const shapes = classes.map(({ shape }) => shape);
  const [lightest, heaviest] = [Math.min(...shapes), Math.max(...shapes)];
  const coefficientCount = fit.tail.scale.length + fit.tail.shape.length;
  const largest = portfolio.losses[portfolio.positive[portfolio.positive.length - 1]];
  const cappedCount = portfolio.losses.filter((loss) => loss === largest).length;
  return listActiveWarnings(
    [
      heaviest >= 1,
      'tail-too-heavy',
      `The tail is too heavy for an expected shortfall to exist: the shape reaches ${formatThreeDigits(heaviest)}, and must be below 1. Look for errors among the largest losses.`,
    ],
    [
      shapes.some((shape) => shape >= 0.5 && shape < 1),
      'very-heavy-tail',
      'With a shape of 0.5 or more the losses have no variance, and the expected shortfall rests on the few largest.',
    ],
    [
      heaviest < 1 && infiniteDraws > 0,
      'infinite-draws',
      `In ${infiniteDraws} of ${options.draws} draws the shape reached 1, and the expected shortfall was infinite. It has no standard error, and a missing limit is unbounded.`,
    ],
    [
      lightest < 0.001,
      'tail-not-heavy',
      'The tail is not heavy: the shape has run to 0, so the exponential law is used. If the losses are bounded, that overstates the far tail.',
    ],
    [
      fit.exceeding.length < Math.max(50, 10 * coefficientCount),
      'few-exceedances',
      `Only ${fit.exceeding.length} losses exceed the threshold, for ${coefficientCount} coefficients of the tail. Take a larger share as the tail, or give the scale fewer predictors.`,
    ],
    [
      cappedCount > 2,
      'bounded-tail',
      `${cappedCount} losses equal the largest, ${formatThreeDigits(largest)}. If that is a limit, the fit neither respects it nor shows the uncapped risk.`,
    ],
    [!fit.tail.converged, 'not-converged', 'The fit of the tail did not converge. Give it fewer predictors.'],
  );
}

export function listClassWarnings(inputs: RiskByClassInputs, estimates: ClassEstimates): Warning[] {
  const { options, design, fit, profiles } = inputs;
  const { classes, failedDraws } = estimates;
  const formatLabels = (chosen: readonly { label: string }[]): string =>
    formatList(
      chosen.map(({ label }) => label),
      5,
    );
  const isBelow = ({ valueAtRisk, shortfall }: ClassResult): boolean =>
    valueAtRisk.belowThreshold || shortfall.belowThreshold;
  const below = classes.filter(isBelow);
  const sparseClasses = below.filter(({ losses }) => losses < 20);
  const outside = profiles.filter((profile) => profile.outside);
  const requiredShare = Math.max(
    ...classes.map(({ lossProbability }) => Math.max(options.tail, options.shortfallTail) / lossProbability),
  );
  const warnings = listActiveWarnings(
    [
      !fit.occurrence,
      'no-zero-losses',
      'Every unit has a loss, so the first step is skipped and the figures are those given a loss.',
    ],
    [
      fit.occurrence?.converged === false,
      'separation',
      'The logit has no finite estimate: in some classes every unit has a loss, or none has. Their probabilities are taken as 1 or 0, without uncertainty, and its coefficients are not shown.',
    ],
    [
      below.length > 0,
      'tail-below-threshold',
      `In ${formatCount(below.length, 'class', 'classes')} of ${classes.length} a value at risk falls short of the threshold, so the figures marked † use the class's own losses.${requiredShare <= 0.5 ? ` A share of ${Math.ceil(100 * requiredShare) / 100} in the tail would avoid that, if the tail still fits there.` : ''}`,
    ],
    [
      sparseClasses.length > 0,
      'few-class-losses',
      `The figures marked † rest on fewer than 20 losses in ${formatLabels(sparseClasses)}, and are left out where there are none.`,
    ],
    [
      outside.length > 0,
      'outside-the-data',
      `The data hold no losses like those of ${formatLabels(outside)}, whose figures are extrapolated.`,
    ],
    [
      design.sample.frequency !== 'undated',
      'dependent-units',
      'The rows are dated, but are taken as independent units. With common shocks or repeated units the intervals are too narrow.',
    ],
    [
      failedDraws > 0,
      'failed-draws',
      `${failedDraws} of ${options.draws} bootstrap draws could not be fitted, ${options.draws - failedDraws < minUsableDrawShare * options.draws ? 'too many to give intervals' : 'and are left out'}. Merge rare categories, or take a larger share as the tail.`,
    ],
  );
  return [...listTailWarnings(inputs, estimates), ...warnings, ...getDroppedRowWarnings(design, false)];
}
