import { AnalysisError } from '../../contract/errors.ts';
import { columnMatrix, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { UpdatingRegression } from '../regression/updating-regression.ts';

export type Scheme = 'expanding' | 'rolling' | 'fixed';

export interface Replay {
  readonly scheme: Scheme;
  /** The rows in the first regression; in every one, unless the window expands. */
  readonly firstRows: number;
  readonly horizon: number;
}

/** The first row that is forecast. An outturn is known h periods after its row, so the h − 1 rows before it cannot be used. */
export const getFirstForecastRow = ({ firstRows, horizon }: Replay): number => firstRows + horizon - 1;

/**
 * Replays a regression through time, updating it and not refitting. Row t of x holds what is known at origin t, the
 * constant included, and row t of y what followed h periods later. `visit` is called at each origin, solved.
 * @throws {AnalysisError} If the regressors are collinear in some window.
 */
export function replayRegression(
  x: Matrix,
  y: Matrix,
  replay: Replay,
  visit: (regression: UpdatingRegression, t: number) => void,
): void {
  const { scheme, firstRows, horizon } = replay;
  const regression = new UpdatingRegression(x.columns, y.columns);
  for (let t = getFirstForecastRow(replay); t < x.rows; t++) {
    const last = scheme === 'fixed' ? firstRows - 1 : t - horizon;
    const first = scheme === 'rolling' ? last + 1 - firstRows : 0;
    // Refit a rolling window every `firstRows` steps, so that rounding errors do not accumulate.
    let needsRefit = t === getFirstForecastRow(replay) || (first > 0 && first % firstRows === 0);
    if (!needsRefit && scheme !== 'fixed') regression.add(x, y, last);
    if (!needsRefit && first > 0) needsRefit = !regression.remove(x, y, first - 1);
    if (needsRefit) regression.clear();
    for (let row = first; needsRefit && row <= last; row++) regression.add(x, y, row);
    if (!regression.solve()) {
      throw new AnalysisError({
        code: 'collinear-regressors',
        message: `The ${x.columns} regressors are collinear in the window of observations ${first + 1} to ${last + 1}.`,
        remedy:
          'Remove a predictor that is constant or collinear with the others in that window, or use a longer window.',
      });
    }
    visit(regression, t);
  }
}

/** The direct forecasts of y for the rows from `getFirstForecastRow` on. */
export function computeOutOfSampleForecasts(x: Matrix, y: Float64Array, replay: Replay): Float64Array {
  const first = getFirstForecastRow(replay);
  const forecasts = new Float64Array(Math.max(0, x.rows - first));
  replayRegression(x, columnMatrix(y), replay, (regression, t) => (forecasts[t - first] = regression.predict(x, t)));
  return forecasts;
}
