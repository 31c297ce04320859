import { execFileSync } from 'node:child_process';
import { loadAnalysis, parseOptions } from '../../src-main/analyses/catalogue.ts';
import type { Result } from '../../src-main/contract/result.ts';
import { expect, expectDrawn, test, type Hindcast } from './support/fixture.ts';
import { launcher } from './support/host.ts';

const analyses: { id: string; title: string; group: string }[] = JSON.parse(
  execFileSync(process.execPath, [launcher, 'list', '--json'], { encoding: 'utf8' }),
);

async function expectWellFormed(result: Result) {
  expect(result.summary).toMatch(/\.$/);
  const ids = [...result.tables, ...result.charts].map(({ id }) => id);
  expect(ids).toEqual([...new Set(ids)]);
  expect(ids.filter((id) => !/^[a-z\d]+(-[a-z\d]+)*(\/.+)?$/.test(id))).toEqual([]);
  expect(result.warnings.map(({ code }) => code)).not.toContain('not-a-number');
  const raggedTables = result.tables.filter(({ columns, rows }) => rows.some((row) => row.length !== columns.length));
  expect(raggedTables.map(({ id }) => id)).toEqual([]);
  for (const next of result.followUps) {
    const analysis = await loadAnalysis(next.analysis);
    expect(() => parseOptions(analysis, next.options)).not.toThrow();
  }
}

async function runFirstExample(hindcast: Hindcast, title: string) {
  const { main } = hindcast;
  await hindcast.openAnalysis(title);
  await hindcast.fillInExample();
  await hindcast.getButton('Run').click();
  await hindcast.waitForResult();

  const found = { tables: 0, charts: 0 };
  for (const tab of await main.getByRole('tab').all()) {
    await tab.click();
    const panel = main.getByRole('tabpanel', { name: await tab.innerText() });
    await expect(panel).not.toContainText(/\bNaN\b|\[object/);
    found.tables += await panel.getByRole('table').count();
    const charts = await panel.getByRole('img', { name: /^Chart:/ }).all();
    found.charts += charts.length;
    if (charts.length > 0) await expectDrawn(charts[0]);
  }
  expect(found.tables).toBeGreaterThan(0);
  expect(found.charts).toBeGreaterThan(0);

  const { project } = await hindcast.call('app.state', {});
  await expectWellFormed((await hindcast.call('run.result', { id: project!.runs.at(-1)!.id }))!);

  const text = await hindcast.exportPdfText('Export PDF');
  expect(text).toContain('Table 1');
  expect(text).toContain('Figure 1');
  expect(text).not.toMatch(/NaN|\[object|Infinity/);
}

// A group shares one host, since starting it takes longer than most examples.
for (const [group, members] of Map.groupBy(analyses, (analysis) => analysis.group)) {
  test(
    `every analysis of the group "${group}" takes its first example from its form to a PDF`,
    { tag: '@long' },
    async ({ hindcast }) => {
      await hindcast.createProject('Catalogue');
      for (const { id, title } of members) await test.step(id, () => runFirstExample(hindcast, title));
    },
  );
}
