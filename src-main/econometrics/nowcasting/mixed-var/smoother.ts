/** Expected values of the series under a mixed-frequency VAR at given parameters, and the covariance of their errors. */
import { sliceRows } from '../../../numerics/linear-algebra/matrix.ts';
import { computeInverseForms } from '../../../numerics/linear-algebra/skyline.ts';
import type { VarParameters } from '../../var/parameters.ts';
import { createNormalSmoother, type Cell, type Panel, type PanelSmoother, type Standardisation } from '../panel.ts';
import { computeLatentMeans, createLatentPosterior, extractObservedPart } from './latent-posterior.ts';
import { aggregateMonthlyValues, assembleMonthlyValues, createVarLayout } from './layout.ts';

export interface MixedVarModel extends Standardisation {
  /** Earlier months are not modelled: their expected values are the series' means. */
  readonly firstMonth: number;
  readonly lags: number;
}

/** Returns the smoother at any parameters, so that draws share the work that depends on the pattern alone. */
export function prepareVarSmoother(model: MixedVarModel, panel: Panel): (parameters: VarParameters) => PanelSmoother {
  const firstRow = Math.max(0, model.firstMonth - panel.firstMonth);
  const layout = createVarLayout({ ...panel, values: sliceRows(panel.values, firstRow) }, model.lags);
  const buildCellWeights = ({ row, series }: Cell): Float64Array => {
    const weights = new Float64Array(layout.envelope.offsets.length);
    (layout.aggregations[series] ?? [1]).forEach((scale, lag) => {
      const terms = layout.cellTerms[(row - firstRow - lag) * layout.seriesCount + series];
      terms?.indices.forEach((index, a) => (weights[index] += scale * terms.weights[a]));
    });
    return weights;
  };
  return (parameters) => {
    const posterior = createLatentPosterior(layout, parameters);
    return createNormalSmoother(
      {
        estimateSeries(values, series) {
          const modelled = sliceRows(values, firstRow);
          const monthly = assembleMonthlyValues(
            layout,
            modelled,
            computeLatentMeans(posterior, extractObservedPart(layout, modelled)),
          );
          return series.map((j) => {
            const estimates = new Float64Array(values.rows);
            for (let t = 0; t < modelled.rows; t++)
              estimates[firstRow + t] = aggregateMonthlyValues(layout, monthly, t, j);
            return estimates;
          });
        },
        computeCovariance: (cells) => computeInverseForms(posterior.factor, cells.map(buildCellWeights)),
      },
      model,
    );
  };
}
