/** Independent state-space models as one model. */
import { buildBlockDiagonal } from '../../numerics/linear-algebra/blocks.ts';
import { row, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { concatenate } from '../../numerics/linear-algebra/vectors.ts';
import { range } from '../../numerics/statistics.ts';
import { getPeriodMatrices, type PeriodMatrices, type StateDistribution, type StateSpaceModel } from './model.ts';

function stackPeriods(periods: readonly PeriodMatrices[]): PeriodMatrices {
  /** The states' rows of every block, and then the variables' rows of every block. */
  const stackRows = (blocks: readonly Matrix[]): Matrix => {
    const stacked = buildBlockDiagonal(blocks);
    const isState = periods.flatMap(({ system }) => range(1, system.rows).map((i) => i <= system.columns));
    const order = [true, false].flatMap((flag) => [...isState.keys()].filter((i) => isState[i] === flag));
    return { ...stacked, data: concatenate(order.map((i) => row(stacked, i))) };
  };
  return {
    intercept: concatenate([
      ...periods.map(({ intercept, system }) => intercept.subarray(0, system.columns)),
      ...periods.map(({ intercept, system }) => intercept.subarray(system.columns)),
    ]),
    system: stackRows(periods.map(({ system }) => system)),
    impact: stackRows(periods.map(({ impact }) => impact)),
    shockCovariance: buildBlockDiagonal(periods.map(({ shockCovariance }) => shockCovariance)),
  };
}

/** The states, variables and shocks of the result are those of `systems`, in order. */
export function stackSystems(systems: readonly { model: StateSpaceModel; state: StateDistribution }[]): {
  model: StateSpaceModel;
  state: StateDistribution;
} {
  const [models, states] = [systems.map(({ model }) => model), systems.map(({ state }) => state)];
  const overrides = range(0, Math.max(...models.map((model) => model.overrides?.length ?? 0)) - 1).map((t) => {
    const stacked = stackPeriods(models.map((model) => getPeriodMatrices(model, t)));
    const overriddenEntries = Object.entries(stacked).filter(([name]) =>
      models.some((model) => model.overrides?.[t]?.[name as keyof PeriodMatrices]),
    );
    return Object.fromEntries(overriddenEntries) as Partial<PeriodMatrices>;
  });
  return {
    model: { ...stackPeriods(models), overrides },
    state: {
      mean: concatenate(states.map(({ mean }) => mean)),
      covariance: states.some(({ covariance }) => covariance)
        ? buildBlockDiagonal(states.map(({ mean, covariance }) => covariance ?? zeros(mean.length, mean.length)))
        : undefined,
    },
  };
}
