import { withContext } from '../../../contract/errors.ts';
import { lagValues } from '../../../econometrics/regression/lag-matrix.ts';
import { estimateProjection, type Projection } from '../../../econometrics/var/local-projection.ts';
import { bandLevels } from '../../../econometrics/var/structural/bands.ts';
import { addScaledVector } from '../../../numerics/linear-algebra/vectors.ts';
import { range } from '../../../numerics/statistics.ts';
import { findColumn } from '../../../series/frame.ts';
import type { Task } from '../../definition.ts';
import type { LocalProjectionInputs } from './inputs.ts';

export interface ProjectionSummary extends Omit<Projection, 'computeBandEdge'> {
  /** One for each of `bandLevels`. */
  readonly edges: readonly number[];
}

/** The projections of the target with this index, by horizon. */
export const projectionTask: Task<LocalProjectionInputs, number, ProjectionSummary[]> = {
  name: 'projection',
  execute({ options, frame, design, cumulations }, target) {
    const { name, values } = findColumn(frame, options.targets[target]);
    const cumulation = cumulations.find(({ series }) => series === target);
    let outcome: Float64Array = cumulation ? new Float64Array(values.length) : values;
    return range(0, options.periods - 1).map((horizon) => {
      if (cumulation) outcome = addScaledVector(outcome, lagValues(values, horizon), cumulation.scale);
      const { computeBandEdge, ...projection } = withContext({ subject: `${name} at horizon ${horizon}` }, () =>
        estimateProjection(design, outcome, horizon),
      );
      return { ...projection, edges: Object.values(bandLevels).map(computeBandEdge) };
    });
  },
};
