import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withWorkspace } from '../../../src-main/application/batch.ts';
import { importFile } from '../../../src-main/application/import/import-path.ts';
import { reviewItems } from '../../../src-main/application/reports/review.ts';
import { renderCompositionPdf } from '../../../src-main/application/reports/operations.ts';
import { assignItemIds } from '../../../src-main/project/format-1/derive-item-ids.ts';
import type { Project } from '../../../src-main/project/project.ts';
import { createTempDirectory } from '../../support/cli.ts';
import { readPdf } from '../../support/pdf.ts';

function createWavesCsv(rowCount: number): string {
  const rows = Array.from({ length: rowCount }, (_, t) => {
    const values = [Math.sin(t * t) + (t > 24 ? 3 * t : 0), Math.cos(t * t)];
    return [`${2000 + (t >> 2)}Q${(t % 4) + 1}`, ...values.map((value) => value.toFixed(4))].join();
  });
  return ['date,gdp,prices (core)', ...rows].join('\n');
}

async function listShownItems(project: Project) {
  const { items } = project.reports.getComposition(project.reports.getSummary('Committee').id);
  return (await reviewItems(project, items.slice(1))).map(({ part }) =>
    'index' in part ? [part.source.run, part.source.result[`${part.kind}s`][part.index].id] : part,
  );
}

/**
 * Hindcast 0.1.1 wrote the sample: a competition (run 1) and a forecast (2) on 24 rows, a solved model (3), the report,
 * and updates on 32 rows (4 and 5) that changed the winner. Run 1, from which three items were chosen, was then purged.
 */
test('a report saved in format 1 shows the same items, and follows an update', async () => {
  const directory = createTempDirectory();
  const [projectPath, dataPath] = [join(directory, 'sample.hindcast'), join(directory, 'waves.csv')];
  copyFileSync(join(import.meta.dirname, '../../fixtures/projects/format-1-reports.hindcast'), projectPath);
  writeFileSync(dataPath, createWavesCsv(36));
  const listExpectedItems = (competitionRun: number, forecastRun: number) => [
    [competitionRun, 'rmse/prices (core)'],
    [competitionRun, 'rmse-by-horizon/gdp'],
    [competitionRun, 'forecast-fan/prices (core)/Random walk'],
    [forecastRun, 'forecast-fan/gdp/Mean'],
    [2, 'forecasts/gdp'],
    [3, 'impulse-response/e/y'],
  ];

  await withWorkspace({ project: projectPath, workers: 1 }, async (workspace) => {
    const { project } = workspace;
    expect(await listShownItems(project)).toEqual(listExpectedItems(4, 5));
    const composition = project.reports.getComposition(project.reports.getSummary('Committee').id);
    const { text } = await readPdf((await renderCompositionPdf(project, composition)).bytes);
    expect(text).toMatch(/The mean wins.*RMSE, prices \(core\).*Random walk is the most accurate.*y after e/);

    await importFile(workspace, dataPath);
    await workspace.round.start();
    expect(await listShownItems(project)).toEqual(listExpectedItems(6, 7));
  });
});

function deriveIds(analysis: string, items: string[][], options = {}, values = {}) {
  const charts = items.map(([, title, subtitle, size]) => ({ id: '', title, subtitle, size }));
  const sections = items.map(([title], index) => ({ title, items: [{ kind: 'chart', index } as const] }));
  assignItemIds({ analysis, values, tables: [], charts, sections, provenance: { options } });
  return charts.map(({ id }) => id);
}

test('ids take the name of a series from its title, and that of a labelled variable from its chart', () => {
  const title = 'Real GDP (chained; GDP (real)), 4 quarters ahead';
  expect(
    deriveIds('density-evaluation', [['PITs', 'PITs of AR(4)', title]], {}, { scores: [{ target: 'GDP (real)' }] }),
  ).toEqual(['pit-histogram/GDP (real)/horizon-4/AR(4)']);
  expect(
    deriveIds('dsge-history', [
      ['Smoothed variables', 'Output gap', 'y less y_f', 'full'],
      ['Smoothed variables', 'Output gap', 'x', 'half'],
      ['Shock decomposition', 'Output gap: contributions of the shocks'],
      ['Shock decomposition', 'Output gap: contributions of the shocks'],
    ]),
  ).toEqual([
    'smoothed-variable/output gap',
    'smoothed-variable/x',
    'shock-decomposition/output gap',
    'shock-decomposition/x',
  ]);
});
