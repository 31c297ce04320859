import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { duplicateItem, renameItem, restoreItem } from '../../../src-main/application/items/operations.ts';
import { composeFullResults } from '../../../src-main/application/reports/operations.ts';
import { Project } from '../../../src-main/project/project.ts';
import { createTempDirectory } from '../../support/cli.ts';
import { captureCliOutput } from '../../support/in-process.ts';
import { readPdf } from '../../support/pdf.ts';
import { createTestResult, createTestTable } from '../../report/fixtures.ts';

function withRun(path: string) {
  const project = Project.open(path, { create: true });
  const id = project.runs.create({ analysis: 'competition', name: 'Race', call: { options: {} }, seed: 1 }, []);
  project.runs.finish(id, createTestResult([createTestTable('First'), createTestTable('Second')]), {});
  return project;
}

test('a composition is saved, listed and typeset, and a bad logo changes nothing', async () => {
  const [path, pdf, logo] = ['p.hindcast', 'r.pdf', 'crest.png'].map((name) => join(createTempDirectory(), name));
  withRun(path).close();
  const report = (...args: string[]) => captureCliOutput(['report', '--project', path, ...args]);
  const items = [
    { kind: 'commentary', text: 'Read *this*.' },
    { kind: 'table', run: 1, number: 2 },
  ];

  const saved = await report(
    '--composition',
    JSON.stringify({ items }),
    '--author',
    'Research',
    '--paper',
    'letter',
    '--save',
    'June',
    '--json',
  );
  expect(JSON.parse(saved)).toMatchObject({ author: 'Research', paper: 'letter', items });

  writeFileSync(logo, 'words');
  await expect(report('--logo', logo, '--save', 'June')).rejects.toThrow('crest.png cannot be the logo');

  await report('--report', 'June', '--date', 'Draft', '--pdf', pdf);
  const { text } = await readPdf(readFileSync(pdf));
  expect(text).toMatch(/^June Research · Draft .* Read this\. Table 1 Second/);
  expect(text).not.toContain('First');
  const listed = await captureCliOutput(['reports', '--project', path, '--json']);
  expect(JSON.parse(listed)).toMatchObject([{ name: 'June', items: 2, hasLogo: false, problems: [] }]);
});

test('a deleted report comes back whole, under a free name, until it is purged', () => {
  const project = withRun(join(createTempDirectory(), 'p.hindcast'));
  const { reports, lifecycle } = project;
  const toReportItem = (name: string) => ({ kind: 'report' as const, name });
  const composition = composeFullResults(project);
  const { id } = reports.create('June', composition, Buffer.from('logo'));
  lifecycle.delete('report', id);
  expect(reports.create('June', composition).name).toBe('June');
  expect(restoreItem(project, toReportItem('June'))).toEqual(toReportItem('June (2)'));
  expect(() => renameItem(project, toReportItem('June (2)'), 'June')).toThrow(
    'The project has a report "June" already.',
  );
  expect(duplicateItem(project, renameItem(project, toReportItem('June (2)'), 'May'))).toEqual(
    toReportItem('May copy'),
  );
  const copy = reports.getSummary('May copy');
  expect([copy.hasLogo, reports.getComposition(copy.id)]).toEqual([true, composition]);

  lifecycle.delete('report', id);
  expect(lifecycle.listDeleted()).toMatchObject([toReportItem('May')]);
  project.purge();
  expect(() => restoreItem(project, toReportItem('May'))).toThrow(/no such deleted report/);
  project.close();
});

test("a project's PDF has only the newest update of each run", () => {
  const project = withRun(join(createTempDirectory(), 'p.hindcast'));
  const update = project.runs.create({ ...project.runs.getSummary(1), replaces: 1 }, []);
  project.runs.finish(update, createTestResult([]), {});
  expect(composeFullResults(project).items).toMatchObject([{ run: update }]);
  expect(composeFullResults(project, [1]).items).toMatchObject([{ run: 1, pinnedTo: 1 }]);
  project.close();
});
