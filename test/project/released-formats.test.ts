import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { extractText } from 'unpdf';
import { expect, test } from 'vitest';
import { withWorkspace } from '../../src-main/application/batch.ts';
import { restoreDataset } from '../../src-main/application/datasets/history.ts';
import { restoreItem } from '../../src-main/application/items/operations.ts';
import { recomputeDataset } from '../../src-main/application/datasets/derivation.ts';
import { renderProjectPdf } from '../../src-main/application/reports/operations.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import { migrations } from '../../src-main/project/migrations.ts';
import { createTempDirectory } from '../support/cli.ts';
import { expectClose } from '../support/close.ts';

const samples: [format: number, suffix: string][] = [
  ...range(1, migrations.length).map((format): [number, string] => [format, '']),
  [2, '-0.3.0'],
];

/** The samples come from fixtures/projects/make.ts, where y is t², and later 2t². */
test.for(samples)('a project of format %i%s opens whole, reports, and resumes', async ([format, suffix]) => {
  const path = join(createTempDirectory(), 'sample.hindcast');
  copyFileSync(join(import.meta.dirname, `../fixtures/projects/format-${format}${suffix}.hindcast`), path);

  await withWorkspace({ project: path, workers: 1 }, async (workspace) => {
    const { project, resolver } = workspace;
    const squares = project.datasets.listVersions('squares').map(({ id }) => project.datasets.load(id).frame.columns);
    expect(squares.map(([y, parity]) => [y.values[3], parity.levels![parity.values[3]]])).toEqual([
      [9, 'odd'],
      [18, 'odd'],
    ]);
    const original = project.datasets.loadOriginal(project.datasets.getImportRecord(1)!.fileHash!);
    expect(Buffer.from(original).toString()).toMatch(/^date,y,parity\n2000,0,even\n.*\n2015,225,odd$/s);
    expectClose((await resolver.loadDataset('revised')).frame.columns[0].vintages!.values, [1, NaN, 1.5, 2], 0);
    expect((await resolver.loadModel('ar')).source.text).toContain('0.5*y(-1)');
    expect(project.runs.list().map(({ status, outOfDate }) => [status, outOfDate])).toEqual([
      ['done', true],
      ['done', false],
      ['done', true],
      ['interrupted', true],
      ['done', false],
    ]);
    expect([project.runs.findLatest(1), project.runs.getSummary(5).replaces]).toEqual([5, 1]);
    expect(restoreItem(project, {})).toEqual({ kind: 'dataset', name: 'spare' });
    const halves = recomputeDataset(project, 'halves', (await resolver.loadDataset('halves')).derivation!);
    expect(halves.frame.columns[0].values[3]).toBe(9);
    if (format >= 2) {
      expect(project.models.getDraft('ar')).toMatchObject({ baseVersion: 1, text: expect.stringContaining('A draft') });
      const rates = await resolver.loadDataset('rates');
      expect(rates.importRecord).toMatchObject({
        settings: { missing: ['-9'] },
        columnMatches: [{ fileColumn: 'rate' }],
      });
      expectClose(recomputeDataset(project, 'rates', rates.derivation!).frame.columns[1].values, [6, 8], 0);
      restoreDataset(project, 'rates');
      expectClose((await resolver.loadDataset('rates')).frame.columns[1].values, [2, NaN], 0);
    }
    const { id: report } = project.reports.getSummary('Committee');
    expect(project.reports.getComposition(report)).toMatchObject({
      title: 'Outlook',
      items: [{ text: 'Squares grow.' }, { run: 1 }],
    });
    expect(Buffer.from(project.reports.getLogo(report)!).toString()).toContain('<circle');
    expectClose((project.runs.getResult(2)!.values as any).irf.e.y, [1, 0.5, 0.25], 1e-12);
    expect((await extractText(new Uint8Array(await renderProjectPdf(project)), { mergePages: true })).text).toContain(
      'Random walk is the most accurate',
    );

    await (
      await workspace.resume(4)
    ).end;
    const listForecasts = (id: number) =>
      (project.runs.getResult(id)!.values as any).forecasts.map(({ forecast }) => forecast);
    expectClose(listForecasts(4).slice(0, 2), [3.5, 7.5], 1e-12);
    expectClose(listForecasts(4), listForecasts(1), 1e-12);
    const again = await workspace.start({ analysis: 'density-evaluation', data: ['run:1/forecasts'], options: {} });
    expect((await again.end).status).toBe('done');
  });
});
