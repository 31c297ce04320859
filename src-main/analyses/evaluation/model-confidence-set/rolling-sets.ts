/** The sets as they would have been found at each origin, and the average of their members' forecasts. */
import type { Column } from '../../../contract/data.ts';
import { computeRegulatoryShortfall } from '../../../econometrics/evaluation/confidence-set/stress.ts';
import { requireForecasts } from '../../../econometrics/evaluation/errors.ts';
import { mean, range } from '../../../numerics/statistics.ts';
import type { Runner } from '../../definition.ts';
import { buildCombinedForecastsChart } from './charts.ts';
import type { ConfidenceSetInputs } from './regime-sets.ts';
import { emptySetResult, type PartialSetResult } from './regime-tests.ts';
import { buildInclusionRatesTable, buildCombinedForecastsTable } from './tables.ts';
import { type Memberships, rollingSetsTask } from './tasks.ts';

const datesPerTask = 25;

/** The first row whose origin has a full window of losses behind it. */
export function getFirstRollingRow({ table }: ConfidenceSetInputs, window: number): number {
  const first = window + table.horizon - 1;
  requireForecasts(table.periods.length, first + 1);
  return first;
}

function computeCombinations(
  { options, table, regimes }: ConfidenceSetInputs,
  rows: readonly number[],
  members: Memberships,
): Column[] {
  const { forecasts } = table;
  if (!forecasts) return [];
  const columns = regimes.map(({ name }, l) => ({
    name,
    values: Float64Array.from(rows, (t, k) => mean(members[k][l].map((i) => forecasts[i][t]))),
  }));
  const stressed = regimes.flatMap(({ liquidityHorizon }, l) =>
    liquidityHorizon ? [{ liquidityHorizon, ...columns[l] }] : [],
  );
  if (options.loss === 'shortfall' && stressed.length > 0) {
    const aggregate = (k: number): number =>
      computeRegulatoryShortfall(
        stressed.map((each) => ({ ...each, shortfall: each.values[k] })),
        table.horizon,
      );
    return [...columns, { name: 'Regulatory aggregate', values: Float64Array.from(rows, (_, k) => aggregate(k)) }];
  }
  if (options.regime === undefined || options.stress.length > 0) return columns;
  const findCurrentRegime = (t: number): number =>
    Math.max(
      0,
      regimes.findIndex((regime, l) => l > 0 && regime.listRows(t, t + 1).length > 0),
    );
  return [
    ...columns,
    {
      name: 'Regime at the origin',
      values: Float64Array.from(rows, (t, k) => columns[findCurrentRegime(t)].values[k]),
    },
  ];
}

export async function computeRollingSets(
  inputs: ConfidenceSetInputs,
  runner: Runner<ConfidenceSetInputs>,
): Promise<PartialSetResult> {
  const { options, table, regimes } = inputs;
  const window = options.rollingWindow;
  if (window === undefined) return emptySetResult;
  const rows = range(getFirstRollingRow(inputs, window), table.periods.length - 1);
  const blocks = [...Map.groupBy(rows, (_, k) => Math.floor(k / datesPerTask))].map(([block, blockRows]) => {
    const cost = blockRows.length * regimes.length * options.rollingDraws;
    return runner.perform(rollingSetsTask, {
      key: `rolling ${block}`,
      input: { rows: blockRows, window },
      cost,
      stage: 'Rolling the sets',
    });
  });
  const members = (await Promise.all(blocks)).flat();
  const shares = table.methods.map((_, i) =>
    regimes.map((_, l) => mean(members.map((sets) => Number(sets[l].includes(i))))),
  );
  const columns = computeCombinations(inputs, rows, members);
  const periods = table.periods.slice(rows[0]);
  const inclusion = buildInclusionRatesTable(inputs, shares, rows.length);
  const averages = buildCombinedForecastsTable(inputs, columns);
  const chart = buildCombinedForecastsChart(table, periods, columns);
  const inclusions = table.methods.flatMap(({ name }, i) =>
    regimes.map((regime, l) => ({ method: name, regime: regime.name, share: shares[i][l] })),
  );
  return {
    values: { inclusions },
    sections: [{ title: 'Rolling sets', items: columns.length > 0 ? [inclusion, averages, chart] : [inclusion] }],
    outputs: columns.length > 0 ? { combinations: { frequency: table.frequency, periods, columns } } : undefined,
  };
}
