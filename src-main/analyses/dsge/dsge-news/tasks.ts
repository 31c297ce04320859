import type { Calibration } from '../../../econometrics/dsge/model/calibration.ts';
import { createObservedModel } from '../../../econometrics/dsge/policy/observed-model.ts';
import { estimateQuantities, explainChange } from '../../../econometrics/dynamics/news.ts';
import { add, fromRows, sliceRows, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { defineDrawJob, type DrawOutcome } from '../parameter-draws.ts';
import type { NewsSetup } from './inputs.ts';

/**
 * `kept` holds the total effect of the data, for its bands. The previous forecast uses its own shock scales. The
 * news is weighted at the current scales, so that a new extreme period is downweighted.
 */
function computeNewsDraw(setup: NewsSetup, calibration: Calibration): DrawOutcome<Matrix> {
  const { model, previousScales, sample, scales, comparison } = setup;
  const previousData = sliceRows(comparison.earlier, 0, sample.data.rows);
  const [previousModel, rescaledModel] = [previousScales, scales].map((each) =>
    createObservedModel(model, calibration, previousData, each),
  );
  const before = estimateQuantities(previousModel, comparison.earlier, comparison);
  const { withdrawals, surprises, revisions, news } = explainChange(rescaledModel, comparison);
  return {
    kept: [[...revisions, ...news].reduce((total, part) => add(total, part), withdrawals)],
    averaged: [before, withdrawals, fromRows([surprises]), ...revisions, ...news],
  };
}

export const newsJob = defineDrawJob<NewsSetup, Matrix>(
  'explanation',
  ({ previousDraws }) => previousDraws,
  computeNewsDraw,
);

export const currentForecastJob = defineDrawJob<NewsSetup, never>(
  'current',
  ({ draws }) => draws,
  ({ model, sample, scales, comparison }, calibration) => ({
    kept: [],
    averaged: [
      estimateQuantities(createObservedModel(model, calibration, sample.data, scales), comparison.later, comparison),
    ],
  }),
);
