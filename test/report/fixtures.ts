import type { Chart } from '../../src-main/contract/chart.ts';
import type { Result, Table } from '../../src-main/contract/result.ts';

export function createTestChart(title: string, subtitle = ''): Chart {
  return { id: title, title, subtitle, x: {}, y: {}, layers: [{ kind: 'line', x: [0, 1], y: [0, 1], colour: 0 }] };
}

export function createTestTable(title: string, value = 1): Table {
  return { id: title, title, columns: [{ label: 'Model' }, { label: 'RMSE', decimals: 1 }], rows: [['AR', value]] };
}

/** A made-up result with these tables and charts in one section. */
export function createTestResult(resultItems: (Table | Chart)[], others: Partial<Result> = {}): Result {
  const charts = resultItems.filter((resultItem) => 'layers' in resultItem);
  const tables = resultItems.filter((resultItem) => 'rows' in resultItem);
  const items = resultItems.map((resultItem) =>
    'layers' in resultItem
      ? ({ kind: 'chart', index: charts.indexOf(resultItem) } as const)
      : ({ kind: 'table', index: tables.indexOf(resultItem) } as const),
  );
  return {
    ...{ analysis: 'competition', title: 'Race', summary: 'AR won.', values: {}, tables, charts },
    ...{ sections: [{ title: 'Who won', items }], warnings: [], references: [], followUps: [] },
    provenance: { options: {}, seed: 1, data: [], models: [], version: '0.1.0' },
    ...others,
  };
}
