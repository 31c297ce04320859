import { at, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { replayRegression } from '../out-of-sample.ts';
import { replayPosterior } from './posterior.ts';
import {
  advanceState,
  applyCoefficients,
  countVarForecasts,
  buildLaggedVarRegression,
  loadState,
  createVarReplay,
  type VarComparison,
  type VarModel,
} from './system.ts';

/** Calls `visit` at each origin in turn, with the estimate and the regressors there, which it may overwrite. */
function replayModel(
  model: VarModel,
  comparison: VarComparison,
  { responses, horizon }: { responses: Matrix; horizon: number },
  visit: (coefficients: Matrix, state: Float64Array, origin: number) => void,
): void {
  const state = new Float64Array(1 + model.series.length * model.lags);
  let origin = 0;
  const visitOrigin = (coefficients: Matrix, x: Matrix, t: number): void => {
    loadState(state, x, t);
    visit(coefficients, state, origin++);
  };
  if (model.prior) return replayPosterior(model, comparison, responses, ({ mean }, x, t) => visitOrigin(mean, x, t));
  const regression = buildLaggedVarRegression(comparison.data, model, horizon, responses);
  replayRegression(
    regression.x,
    regression.y,
    createVarReplay(comparison, regression, horizon),
    ({ coefficients }, t) => visitOrigin(coefficients, regression.x, t),
  );
}

/**
 * Outturn less forecast, by target, horizon and origin. A BVAR is iterated on its posterior mean.
 * @param responses By horizon, the dependent variables, if they differ from the data. The regressors are always the data.
 * An iterated model is estimated on the first.
 */
export function computeSystemErrors(
  models: readonly VarModel[],
  comparison: VarComparison,
  responses: readonly Matrix[] = comparison.horizons.map(() => comparison.data),
): Float64Array[][] {
  const { targets, horizons, firstWindow } = comparison;
  const errors = targets.map(() => horizons.map((horizon) => new Float64Array(countVarForecasts(comparison, horizon))));
  for (const model of models) {
    const targetIndices = targets.map((target) => model.series.indexOf(target));
    const next = new Float64Array(model.series.length);
    const storeErrors = (h: number, origin: number): void => {
      if (origin >= errors[0][h].length) return;
      for (let i = 0; i < targetIndices.length; i++) {
        if (targetIndices[i] < 0) continue;
        errors[i][h][origin] =
          at(responses[h], firstWindow - 1 + origin + horizons[h], targets[i]) - next[targetIndices[i]];
      }
    };
    if (model.method === 'direct') {
      for (const [h, horizon] of horizons.entries()) {
        replayModel(model, comparison, { responses: responses[h], horizon }, (coefficients, state, origin) => {
          applyCoefficients(coefficients, state, next);
          storeErrors(h, origin);
        });
      }
      continue;
    }
    replayModel(model, comparison, { responses: responses[0], horizon: 1 }, (coefficients, state, origin) => {
      for (let step = 1, h = 0; h < horizons.length; step++) {
        applyCoefficients(coefficients, state, next);
        if (step === horizons[h]) storeErrors(h++, origin);
        advanceState(state, next);
      }
    });
  }
  return errors;
}
