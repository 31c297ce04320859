import {
  computeConfidenceSet,
  getMinObservationCount,
  selectLossRows,
  listConfidenceSetMembers,
  type ConfidenceSet,
} from '../../../econometrics/evaluation/confidence-set/confidence-set.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { mean } from '../../../numerics/statistics.ts';
import type { Runner } from '../../definition.ts';
import { type ConfidenceSetInputs, type RegimeSet, sensitivityDraws, getDependenceSettings } from './regime-sets.ts';

export const confidenceSetTask = {
  name: 'set',
  execute(
    { options, table, regimes }: ConfidenceSetInputs,
    input: { regime: number; blockLength?: number; draws: number },
    random: Random,
  ): ConfidenceSet {
    const rows = regimes[input.regime].listRows(0, table.periods.length);
    return computeConfidenceSet(
      selectLossRows(table.losses, rows),
      { ...input, horizon: table.horizon, statistic: options.statistic },
      random,
    );
  },
};

/** A task's key holds the regime's name, so adding a regime leaves the others' draws as they were. */
export async function computeRegimeSet(
  inputs: ConfidenceSetInputs,
  regime: number,
  runner: Runner<ConfidenceSetInputs>,
): Promise<RegimeSet> {
  const { options, table, regimes } = inputs;
  const { name } = regimes[regime];
  const rows = regimes[regime].listRows(0, table.periods.length);
  const { horizon, blockLength } = getDependenceSettings(inputs, rows.length);
  const common = {
    name,
    rows,
    blockLength,
    meanLosses: selectLossRows(table.losses, rows).map((values) => mean(values)),
  };
  if (rows.length < getMinObservationCount({ horizon, blockLength }))
    return { ...common, members: table.methods.map((_, i) => i), otherBlocks: [] };
  const otherLengths = blockLength
    ? [Math.ceil(blockLength / 2), 2 * blockLength].filter(
        (length) => length !== blockLength && rows.length >= getMinObservationCount({ blockLength: length }),
      )
    : [];
  const [set, ...others] = await Promise.all(
    [blockLength, ...otherLengths].map((length, k) => {
      const input = { regime, blockLength: length, draws: k === 0 ? options.draws : sensitivityDraws };
      const key = `set ${name} ${length ?? 'rotation'}`;
      return runner.perform(confidenceSetTask, { key, input, cost: input.draws, stage: 'Resampling' });
    }),
  );
  const otherBlocks = others.map((other, k) => ({
    blockLength: otherLengths[k],
    members: listConfidenceSetMembers(other, options.alpha),
  }));
  return { ...common, set, members: listConfidenceSetMembers(set, options.alpha), otherBlocks };
}

/** By row of the loss table and by regime: the members. */
export type Memberships = number[][][];

export const rollingSetsTask = {
  name: 'rolling',
  execute(
    inputs: ConfidenceSetInputs,
    { rows, window }: { rows: number[]; window: number },
    random: Random,
  ): Memberships {
    const { options, table, regimes } = inputs;
    return rows.map((t) =>
      regimes.map((regime) => {
        const end = t - table.horizon + 1;
        const knownRows = regime.listRows(end - window, end);
        const dependence = getDependenceSettings(inputs, knownRows.length);
        if (knownRows.length < getMinObservationCount(dependence)) return table.methods.map((_, i) => i);
        const settings = { statistic: options.statistic, draws: options.rollingDraws, ...dependence };
        return listConfidenceSetMembers(
          computeConfidenceSet(selectLossRows(table.losses, knownRows), settings, random.split(`${t} ${regime.name}`)),
          options.alpha,
        );
      }),
    );
  },
};
