import type { Warning } from '../../../contract/result.ts';
import { computeLeverages } from '../../../econometrics/regression/coefficient-inference.ts';
import { estimateErrorAutocorrelation } from '../../../econometrics/regression/cosine-inference.ts';
import { median } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatList } from '../../../presentation/text.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { formatPeriodRanges } from '../../extreme-periods.ts';
import { chooseEstimateDecimals } from '../tables.ts';
import { fitSpecification, minFirstStageF, removeZeroTerms, type EstimatedSpecification } from './estimation.ts';
import type { RegressionOptions } from './options.ts';

/** In robust standard deviations of the residuals. */
const extremeResidual = 5;
/** A row that determines this share of its own fitted value. */
const extremeLeverage = 0.25;
/** Above this the errors are too near a unit root for any standard error to be reliable. */
const maxErrorAutocorrelation = 0.85;

/** Names the few periods, such as those of 2020, without which a coefficient moves by more than its standard error. */
function listInfluenceWarnings(main: EstimatedSpecification, options: RegressionOptions): Warning[] {
  const { fit, sample, names, estimates } = main;
  if (sample.frequency === 'undated' || sample.frequency === 'daily') return [];
  const leverages = computeLeverages(fit);
  const limit = extremeResidual * 1.4826 * median(fit.residuals.map(Math.abs));
  const maxLeverage = Math.max(extremeLeverage, (5 * names.length) / leverages.length);
  const isExtreme = (i: number): boolean =>
    leverages[i] < 1 - 1e-8 && (leverages[i] > maxLeverage || Math.abs(fit.residuals[i]) > limit);
  const rows = sample.rows.filter((_, i) => !isExtreme(i));
  const reduced =
    rows.length < sample.rows.length &&
    catchAnalysisError(() => fitSpecification(removeZeroTerms(main, rows), options, rows));
  if (!reduced) return [];
  const changes = reduced.names.flatMap((name, j) => {
    const [before, after] = [estimates[names.indexOf(name)], reduced.inference.getEstimate(j)];
    const format = (value: number): string => formatNumber(value, 'fixed', chooseEstimateDecimals(after));
    return Math.abs(after.value - before.value) > after.standardError
      ? [`${name} from ${format(before.value)} to ${format(after.value)}`]
      : [];
  });
  if (changes.length === 0) return [];
  const periods = formatPeriodRanges(Array.from(sample.periods.filter((_, i) => isExtreme(i))), sample.frequency);
  const message = `The estimates depend on a few extreme periods: ${periods}. Leaving them out, with the option exclude, moves ${formatList(changes, 4)}.`;
  return [{ code: 'influential-periods', message }];
}

export function listRegressionWarnings(
  specifications: readonly EstimatedSpecification[],
  options: RegressionOptions,
): Warning[] {
  const ownWarnings = specifications.flatMap((each) => {
    const subject = specifications.length > 1 ? `Specification ${each.name}` : 'The regression';
    if (each.isExact)
      return [
        {
          code: 'exact-fit',
          message: `${subject} fits exactly, as an identity does, so its standard errors and tests mean nothing.`,
        },
      ];
    const autocorrelation = each.sample.frequency === 'undated' ? 0 : estimateErrorAutocorrelation(each.fit);
    return [
      each.hasWeakInstruments && {
        code: 'weak-instruments',
        message: `${subject} has a first-stage F below ${minFirstStageF}, so its estimates are biased and its t tests invalid. The Anderson–Rubin test stays valid.`,
      },
      autocorrelation > maxErrorAutocorrelation && {
        code: 'spurious-regression',
        message: `${subject} has errors with an autocorrelation of about ${autocorrelation.toFixed(2)}, so it may be spurious. Use differences, add lags, or test for cointegration.`,
      },
    ].filter((warning) => warning !== false);
  });
  const samples = new Set(specifications.map(({ sample }) => sample));
  const influence = specifications[0].isExact ? [] : listInfluenceWarnings(specifications[0], options);
  return [...[...samples].flatMap(({ warnings }) => warnings), ...ownWarnings, ...influence];
}
