/** The choice of covariance that the quantile analyses share, with its table note and warnings. */
import type { Warning } from '../../contract/result.ts';
import { chooseNeweyWestLags, type RowDependence } from '../../econometrics/quantile/sandwich.ts';
import { getMinRowCount, getMinTailCount } from '../../econometrics/quantile/small-sample.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { warnIf } from '../../contract/conditional-warnings.ts';
import { advanced, choice, option } from '../../contract/options.ts';
import { formatLevelPercent } from '../percentages.ts';

export const covarianceOption = option(
  choice({ auto: 'Corrected for small samples and dependence', white: "White's", hac: "Newey and West's" }).default(
    'auto',
  ),
  'Covariance',
  "White's and Newey and West's are the published ones. Their intervals are too narrow in short samples and thin tails.",
  advanced,
);

/** @param positions The period index of each row; undefined if the rows are not a time series. */
export function selectDependence(
  covariance: 'auto' | 'white' | 'hac',
  { rowCount, horizon, positions }: { rowCount: number; horizon: number; positions?: Int32Array },
): RowDependence {
  const hasLags = covariance === 'hac' || (covariance === 'auto' && positions !== undefined);
  return {
    lags: hasLags ? chooseNeweyWestLags(rowCount, horizon) : 0,
    positions,
    isSmallSample: covariance === 'auto',
  };
}

/** A sentence for a table's note. */
export function describeCovariance({ lags, isSmallSample }: RowDependence): string {
  if (isSmallSample) {
    const allowance = lags > 0 ? 'heteroskedasticity, serial dependence' : 'heteroskedasticity';
    return `Standard errors allow for ${allowance} and the small sample; p-values and intervals are from Student's t.`;
  }
  return lags > 0
    ? `Standard errors are Newey and West's, with ${formatCount(lags, 'lag')}.`
    : 'Standard errors allow for heteroskedasticity, not autocorrelation.';
}

export interface TailInference {
  /** The share of the rows beyond the quantile, or in the tail. */
  readonly tailShare: number;
  readonly degreesOfFreedom?: number;
}

/** Warns of equations that have no tests or intervals, and gives the sample size that they require. */
export function getNoInferenceWarnings(
  equations: readonly TailInference[],
  rowCount: number,
  coefficientCount: number,
): Warning[] {
  const withheld = equations
    .filter(({ degreesOfFreedom }) => degreesOfFreedom === 0)
    .map(({ tailShare }) => Number(tailShare.toPrecision(10)));
  const isThin = (tailShare: number): boolean => rowCount < getMinRowCount(coefficientCount, tailShare);
  const requirements = [...new Set(withheld.filter(isThin))].map(
    (tailShare) =>
      `${formatCount(getMinRowCount(coefficientCount, tailShare), 'observation')} for a ${formatLevelPercent(tailShare)} tail`,
  );
  return [
    ...warnIf(
      requirements.length > 0,
      'few-tail-observations',
      `No p-values or intervals are given where the tail is too thin. With ${formatCount(coefficientCount, 'coefficient')} they require ${getMinTailCount(coefficientCount)} observations in the tail, and so ${formatList(requirements, 4)}; the sample has ${rowCount}. Use a longer sample, a wider tail or fewer predictors.`,
    ),
    ...warnIf(
      !withheld.every(isThin),
      'persistent-errors',
      `No p-values or intervals are given: in ${formatCount(rowCount, 'observation')} the errors' autocorrelation cannot be distinguished from 1. Use differences or growth rates, add the lagged response as a predictor, or use a longer sample.`,
    ),
  ];
}
