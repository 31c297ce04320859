import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { computeOutOfSampleForecasts } from '../../../econometrics/evaluation/out-of-sample.ts';
import { listCandidateRegressions, listRegressorUnitRootWarnings } from '../robust-samples.ts';
import { buildDominantDateWarnings } from '../warnings.ts';
import { isCandidateNestedIn, minObservationsPerCoefficient, type WindowRobustDesign } from './inputs.ts';

export function listWindowRobustWarnings({
  testInputs,
  sweep,
  windows,
  regressions,
  limits,
}: WindowRobustDesign): Warning[] {
  const { test, loss, y } = sweep;
  const { candidates, record } = testInputs;
  const isAsymptotic = !sweep.blockLength;
  const isComparison = test === 'nested' || test === 'non-nested';
  const estimated = candidates.some(({ regression, model }) => model !== undefined || typeof regression !== 'string');
  const coefficients = Math.max(0, ...regressions.map(({ names }) => names.length));
  return [
    ...testInputs.warnings,
    ...warnIf(
      isAsymptotic && y.length < 100,
      'short-sample',
      `With fewer than 100 observations the asymptotic tests reject too often; there are ${y.length}.`,
    ),
    ...warnIf(
      isAsymptotic && windows[0] < 5 * coefficients,
      'short-window',
      `The smallest window has ${windows[0]} observations for ${coefficients} coefficients, too few for the limits to be trusted. Trim more.`,
    ),
    ...warnIf(
      estimated && (!isComparison || loss !== 'squared' || record?.realTime === true),
      'estimation-error-ignored',
      'The null hypothesis concerns the forecasts as estimated, so a correct model can fail it on a short window. To test the model with its true coefficients, use out-of-sample-bootstrap.',
    ),
    ...warnIf(
      test === 'nested' && limits.length === 1,
      'no-enc-new',
      `ENC-NEW is left out: its limit needs two regressions that forecast one step ahead, with ${minObservationsPerCoefficient} observations for each coefficient in the smallest window.`,
    ),
    ...warnIf(
      isComparison && isCandidateNestedIn(testInputs, candidates[0], candidates[1]) === undefined,
      'making-unknown',
      `The test holds only if ${test === 'nested' ? 'the second forecast comes from a model that nests the first' : 'the forecasts do not come from nested models'}.`,
    ),
    ...warnIf(
      regressions.length === 0,
      'forecasts-as-given',
      'The forecasts are taken as they were made, so only the first date of the evaluation moves.',
    ),
    ...listRegressorUnitRootWarnings(testInputs, listCandidateRegressions(candidates)),
  ];
}

/** Warns of dominant dates in the forecasts of the smallest window, which cover every date tested. */
export function listWindowDominantDateWarnings({
  sweep,
  windows,
  testInputs: { frame },
  rows,
}: WindowRobustDesign): Warning[] {
  const { y, models, scheme, horizon } = sweep;
  const outturns = y.subarray(windows[0] + horizon - 1);
  const errors = models.map((model) => {
    const forecasts =
      'columns' in model ? computeOutOfSampleForecasts(model, y, { scheme, horizon, firstRows: windows[0] }) : model;
    return forecasts.slice(-outturns.length).map((forecast, t) => outturns[t] - forecast);
  });
  return buildDominantDateWarnings(
    { ...frame, periods: frame.periods.subarray(rows.end - outturns.length, rows.end) },
    errors,
  );
}
