import { expect, test } from 'vitest';
import { renderCompositionPdf } from '../../../src-main/application/reports/operations.ts';
import { reviewComposition, reviewItems } from '../../../src-main/application/reports/review.ts';
import { dropInheritedRound } from '../../../src-main/application/runs/previous-round.ts';
import { composeBriefing } from '../../../src-main/contract/briefing.ts';
import { compositionSchema } from '../../../src-main/contract/report.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { readPdf } from '../../support/pdf.ts';
import { openWorkspace } from '../../support/workspace.ts';

const shocks = new Random(2).normals(70);
const buildCsv = (rowCount: number) =>
  [
    'date,rate',
    ...Array.from(shocks.subarray(0, rowCount), (shock, t) => `${2005 + (t >> 2)}Q${(t % 4) + 1},${5 + shock}`),
  ].join('\n');
const request = {
  analysis: 'scenario',
  data: ['rates'],
  options: { targets: ['rate'], model: { type: 'ar', lags: 1 }, horizon: 6 },
};

async function openFirstRound() {
  const context = openWorkspace();
  await context.importInput('rates.csv', buildCsv(60));
  await context.runToEnd(request);
  return context;
}

test('an update follows the run before it, and a correction keeps the previous round of the run that it replaces', async () => {
  const { workspace, project, importInput, updateAll } = await openFirstRound();
  const getPrevious = (id: number) => project.runs.getSummary(id).call.options.previous;
  const replaceRun = async (id: number, changes: object) =>
    (await workspace.start({ ...request, options: { ...request.options, ...changes } }, id)).end;

  await importInput('rates.csv', buildCsv(61));
  await updateAll();
  await replaceRun(2, { horizon: 8 });
  await importInput('rates.csv', buildCsv(62));
  expect(workspace.round.getStatus().outOfDate).toMatchObject([{ run: 3, pinned: [] }]);
  await updateAll();
  await replaceRun(4, { previous: 'run:1/round' });

  expect([1, 2, 3, 4, 5].map(getPrevious)).toEqual([
    undefined,
    'run:1/round',
    'run:1/round',
    'run:3/round',
    'run:1/round',
  ]);
  expect(workspace.round.getStatus().outOfDate).toEqual([]);
  expect((project.runs.getResult(4)?.values as any).trackRecord[0].forecasts).toMatchObject([
    { origin: '2019Q4', period: '2020Q1' },
    { origin: '2019Q4', period: '2020Q2' },
    { origin: '2020Q1', period: '2020Q2' },
  ]);
  expect(dropInheritedRound(project, { horizon: 4, previous: 'run:3/round' }, 4)).toEqual({ horizon: 4 });
});

test('a briefing fills in after an update, with nothing to check', async () => {
  const { project, importInput, updateAll } = await openFirstRound();
  const composition = composeBriefing(1);
  const readText = async () => (await readPdf((await renderCompositionPdf(project, composition)).bytes)).text;

  expect(await readText()).toMatch(/This is the first round.*No forecast has an outturn yet/);
  await importInput('rates.csv', buildCsv(61));
  expect(await readText()).toMatch(/This round Out of date/i);
  await updateAll();

  expect(await readText()).toMatch(
    /Change on last round.*Last round.*News: rate.*too early to say.*Annex: Forecast errors/,
  );
  const { items, titleProblems } = await reviewComposition(project, composition, 'Forecast briefing');
  expect([items.filter(({ problem }) => problem), titleProblems]).toEqual([[], {}]);
});

test('a chart takes a title, a range and overlays, and a setting that does not fit is reported', async () => {
  const { project } = await openFirstRound();
  const overlay = { kind: 'series', run: 1, chart: 'scenario-fan/Scenario/rate', series: 'Scenario', label: 'Staff' };
  const settings = {
    title: 'Rates stay put',
    range: { xMin: 2015, xMax: '2021Q1', yMin: 0, yMax: 9 },
    overlays: [{ kind: 'line', at: 2, label: 'Aim' }, overlay],
  };
  const { items } = compositionSchema.parse({
    items: [
      { kind: 'section', run: 1, section: 'fans', charts: { 'round-fan/rate': settings } },
      { kind: 'chart', run: 1, number: 1, range: { yMin: 3, yMax: 1 }, overlays: [{ ...overlay, series: 'Other' }] },
    ],
  });

  const [section, chart] = await reviewItems(project, items);

  const adjusted = (section.part as any).adjustedCharts[0];
  expect(adjusted).toMatchObject({
    title: 'Rates stay put',
    x: { min: 4 * 2015, max: 4 * 2021 },
    y: { min: 0, max: 9 },
  });
  expect(adjusted.layers.slice(-2)).toMatchObject([
    { kind: 'rule', at: 2 },
    { kind: 'line', name: 'Staff' },
  ]);
  expect(section.review.problem).toBeUndefined();
  expect(chart.review.problem).toMatchObject({
    code: 'bad-chart-setting',
    message: expect.stringMatching(/no line "Other".*yMin below yMax/),
  });
});
