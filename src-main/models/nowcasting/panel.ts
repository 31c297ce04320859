/** From an information set to a panel, and from a fitted model to its predictive distributions. */
import { createNormalPredictive, type Prediction } from '../../econometrics/forecasting/predictive.ts';
import { selectPanelSeries, type Panel, type PanelSmoother } from '../../econometrics/nowcasting/panel.ts';
import { at, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { mean } from '../../numerics/statistics.ts';
import type { MixedSeries } from '../../series/mixed-frequency/mixed-data.ts';
import type { InformationSet } from '../information-set.ts';
import type { Nowcaster, NowcastEstimates } from './nowcaster.ts';

/** The named series of an information set on one monthly axis, which extends at least to the end of `lastQuarter`. */
export function buildPanel(
  { frames }: InformationSet,
  series: readonly Pick<MixedSeries, 'name' | 'frequency' | 'transform'>[],
  lastQuarter: number,
): Panel {
  const sources = series.map(({ name, frequency }) => {
    const frame = frames.find((each) => each.frequency === frequency);
    const values = frame?.columns.find((each) => each.name === name)?.values ?? new Float64Array();
    const step = frequency === 'quarterly' ? 3 : 1;
    const firstMonth = step * ((frame?.periods[0] ?? 0) + 1) - 1;
    const [first, last] = [values.findIndex(Number.isFinite), values.findLastIndex(Number.isFinite)];
    return { values, step, firstMonth, first, last };
  });
  const months = sources.flatMap(({ step, firstMonth, first, last }) =>
    first < 0 ? [] : [firstMonth + step * first, firstMonth + step * last],
  );
  const firstMonth = Math.min(...months);
  const values = zeros(Math.max(3 * lastQuarter + 2, ...months) - firstMonth + 1, series.length);
  values.data.fill(NaN);
  sources.forEach((source, j) => {
    for (let i = Math.max(0, source.first); i <= source.last; i++)
      values.data[(source.firstMonth + source.step * i - firstMonth) * series.length + j] = source.values[i];
  });
  return {
    firstMonth,
    series: series.map(({ name, frequency, transform }) => ({
      name,
      isQuarterly: frequency === 'quarterly',
      isLevel: transform === 'level' || transform === 'log',
    })),
    values,
  };
}

/** A model at its estimates. */
export interface EstimatedNowcaster {
  readonly nowcaster: Nowcaster;
  readonly estimates: NowcastEstimates;
}

/** The model's own columns of a panel whose series 0 is the target, and the target's index among them. */
export function selectModelPanel({ series }: NowcastEstimates, panel: Panel): { panel: Panel; target: number } {
  return { panel: selectPanelSeries(panel, series), target: series.indexOf(panel.series[0].name) };
}

/** A mixture of normals, with one component for each parameter draw. */
export interface JointPrediction {
  readonly marginals: readonly Prediction[];
  readonly components: readonly { readonly means: Float64Array; readonly covariance: Matrix }[];
}

/** The target in these rows of the panel. The draws of a Bayesian model are centred on its point estimate's values. */
export function predictTarget(
  { nowcaster, estimates }: EstimatedNowcaster,
  allSeries: Panel,
  rows: readonly number[],
): JointPrediction {
  const { panel, target } = selectModelPanel(estimates, allSeries);
  const estimateRows = (smoother: PanelSmoother): Float64Array => {
    const [path] = smoother.estimateSeries(panel.values, [target]);
    return Float64Array.from(rows, (row) => path[row]);
  };
  const central = nowcaster.createSmoother(estimates.model, panel);
  const points = estimateRows(central);
  const components = Array.from(nowcaster.createDrawSmoothers?.(estimates.model, panel) ?? [central], (smoother) => ({
    means: smoother === central ? points : estimateRows(smoother),
    covariance: smoother.computeCovariance(rows.map((row) => ({ row, series: target }))),
  }));
  const marginals = rows.map((_, k): Prediction => {
    const sds = Float64Array.from(components, ({ covariance }) => Math.sqrt(at(covariance, k, k)));
    if (components.length === 1) return { point: points[k], distribution: createNormalPredictive(points[k], sds[0]) };
    const means = Float64Array.from(components, (component) => component.means[k]);
    const shift = points[k] - mean(means);
    return {
      point: points[k],
      distribution: { kind: 'normal-mixture', means: means.map((value) => value + shift), sds },
    };
  });
  return { marginals, components };
}
