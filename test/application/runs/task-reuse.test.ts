/** An update may reuse a window only if a run from scratch would compute the same output. */
import { expect, test } from 'vitest';
import { deleteItem } from '../../../src-main/application/items/operations.ts';
import { saveModelText } from '../../../src-main/application/models/history.ts';
import type { ImportChoices } from '../../../src-main/contract/upload-operations.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { openWorkspace } from '../../support/workspace.ts';

const random = new Random(3);
/** Simulated, by year from 1960. */
const years = new Map(range(1960, 2010).map((year) => [year, range(1, 3).map(() => random.normal())]));

function buildCsv(from: number, to: number, revised: Record<string, number> = {}) {
  const listCells = (year) => ['y', 'x', 'unused'].map((name, j) => revised[`${name} ${year}`] ?? years.get(year)![j]);
  return ['date,y,x,unused', ...range(from, to).map((year) => [year, ...listCells(year)].join())].join('\n');
}

const formatModel = (rho: number) =>
  `var y; varexo e; model(linear); y = ${rho}*y(-1) + e; end; shocks; var e = 1; end; varobs y;`;
const listTaskKeys = (models: string[], from: number, to: number) =>
  models.flatMap((model) => range(from, to).map((year) => `${model} at ${year}`));

function openSession(onTask: (key: string) => void) {
  const session = openWorkspace(undefined, onTask);
  return {
    ...session,
    importText: (text: string, choices?: ImportChoices) => session.importInput('data.csv', text, choices),
    saveModel: (text: string, baseVersion?: number) =>
      saveModelText(session.project, { name: 'ar', text, baseVersion }),
  };
}

type Preparation = (session: ReturnType<typeof openSession>) => Promise<unknown>;

/** `check` updates the run, compares it with one from scratch, and gives the tasks that the update computed. */
async function setUpUpdate(analysis: string, options, prepare: Preparation) {
  let computed: string[] = [];
  const session = openSession((key) => computed.push(key));
  const { workspace, project, runToEnd, updateAll } = session;
  await prepare(session);
  const request = { analysis, data: ['data'], seed: 5, options };
  await runToEnd(request);
  async function check() {
    computed = [];
    const [step, ...others] = await updateAll();
    const updateKeys = computed.toSorted();
    expect([step.state, others]).toEqual(['updated', []]);
    const { tasks, reusedTasks } = project.runs.getSummary(step.update!);
    expect(tasks - reusedTasks).toBe(updateKeys.length);
    await runToEnd(request);
    const fresh = project.runs.list().at(-1)!.id;
    expect(computed).toHaveLength(updateKeys.length + tasks);
    expect(workspace.getResult(step.update!)).toEqual(workspace.getResult(fresh));
    await deleteItem(workspace, { kind: 'run', id: fresh });
    return updateKeys;
  }
  return { ...session, check };
}

const setUpCompetition = (options, prepare: Preparation) =>
  setUpUpdate('competition', { targets: ['y'], horizons: [1], ...options }, prepare);

test('a rolling competition computes only the windows whose inputs changed', async () => {
  const models = [
    { type: 'mean' },
    { type: 'bvar', series: ['x'], lags: 1, draws: 100 },
    { type: 'dsge', model: 'ar' },
    { type: 'combination', rule: 'inverse-mse', of: ['mean', 'dsge'] },
  ];
  const all = models.map(({ type }) => type);
  const { saveModel, importText, check } = await setUpCompetition(
    { models, window: { length: 20 } },
    async (session) => {
      await session.importText(buildCsv(1970, 1996));
      session.saveModel(formatModel(0.5));
    },
  );

  await importText(buildCsv(1970, 1998));
  expect(await check()).toEqual(listTaskKeys(all, 1996, 1997).sort());

  // Only the windows from 1970, 1971 and 1972 hold that year, and only the BVAR sees that series.
  await importText(buildCsv(1970, 1998, { 'x 1972': 2, 'unused 1990': 2 }));
  expect(await check()).toEqual(listTaskKeys(['bvar'], 1989, 1991));

  // Later combinations weigh the forecasts made from the windows that changed.
  const revised = { 'x 1972': 2, 'y 1970': 3 };
  await importText(buildCsv(1970, 1998, revised));
  expect(await check()).toEqual(
    [...listTaskKeys(['bvar', 'dsge', 'mean'], 1989, 1989), ...listTaskKeys(['combination'], 1989, 1997)].sort(),
  );

  saveModel(formatModel(0.6), 1);
  expect(await check()).toEqual(listTaskKeys(['combination', 'dsge'], 1989, 1997));

  // A longer history shifts every row number, and gives the combination earlier errors to learn from.
  await importText(buildCsv(1968, 1998, revised));
  expect(await check()).toEqual(
    [...listTaskKeys(all, 1987, 1988), ...listTaskKeys(['combination'], 1989, 1997)].sort(),
  );
});

test('an expanding window changes with its start, a transformation with the year before, and a file with its forecasts', async () => {
  const buildStaffCsv = (last: number) =>
    ['date,h1', ...range(1988, 1996).map((year) => `${year},${year === 1994 ? last : 0.1}`)].join('\n');
  const models = [{ type: 'mean' }, { type: 'imported', dataset: 'staff', datedBy: 'origin', scale: 1 }];
  const options = { models, window: { scheme: 'expanding', length: 20 }, from: 1971, transforms: { y: 'diff' } };
  const { importText, check } = await setUpCompetition(options, async (session) => {
    await session.importText(buildCsv(1970, 1996));
    await session.importText(buildStaffCsv(0.2), { name: 'staff' });
  });
  await importText(buildStaffCsv(0.3), { name: 'staff' });
  expect(await check()).toEqual(listTaskKeys(['imported'], 1994, 1995));
  await importText(buildCsv(1970, 1996, { 'y 1970': 3 }));
  expect(await check()).toEqual(listTaskKeys(['imported', 'mean'], 1990, 1995));
  await importText(buildCsv(1965, 1996, { 'y 1970': 3 }));
  expect(await check()).toEqual([]);
});

test('in real time a new vintage revises the past, but not what earlier origins saw', async () => {
  const buildVintageRows = (year: number, shift = 0) =>
    range(1970, year - 1).map((date) => `${date},${year},y,${years.get(date)![0] + (year - date) / 50 + shift}`);
  const buildVintageCsv = (lines: string[]) => ['date,vintage,series,value', ...lines].join('\n');
  const options = { models: [{ type: 'mean' }, { type: 'ar', lags: 1 }], window: { length: 15 } };
  const { importText, check } = await setUpCompetition(options, (session) =>
    session.importText(buildVintageCsv(range(1990, 1996).flatMap((year) => buildVintageRows(year)))),
  );
  await importText(buildVintageCsv(buildVintageRows(1997)), { addVintages: true });
  expect(await check()).toEqual(listTaskKeys(['ar', 'mean'], 1995, 1995));
  await importText(buildVintageCsv(range(1990, 1997).flatMap((year) => buildVintageRows(year, year === 1992 ? 1 : 0))));
  expect(await check()).toEqual(listTaskKeys(['ar', 'mean'], 1991, 1991));
});

const days = range(1, 800)
  .map(() => random.normal())
  .map((common) => [common, common + random.normal() / 2]);
const buildDailyCsv = (count: number, revised: Record<number, number> = {}) =>
  ['y,x', ...days.slice(0, count).map(([y, x], t) => [revised[t + 1] ?? y, x].join())].join('\n');

test.for([
  [{}, ['from 351', 'from 601']],
  [{ refitEvery: 130 }, ['from 361', 'from 621']],
] as const)('a risk backtest under %j computes only the blocks of days that saw a change', async ([scheme, later]) => {
  const models = [{ type: 'filtered-historical', filter: 'riskmetrics', window: 100, name: 'm' }];
  const { importText, check } = await setUpUpdate('risk-backtest', { series: 'y', models, ...scheme }, (session) =>
    session.importText(buildDailyCsv(500)),
  );
  const listBlockKeys = (...starts: string[]) => starts.map((start) => `m ${start}`);
  await importText(buildDailyCsv(700));
  expect(await check()).toEqual(listBlockKeys(...later));
  // The first and the last return that the second block's windows hold, and the last day, which no forecast sees.
  const second = Number(later[0].slice(5));
  await importText(buildDailyCsv(700, { [second - 100]: -9 }));
  expect(await check()).toEqual(listBlockKeys('from 101', later[0]));
  await importText(buildDailyCsv(700, { [second - 100]: -9, [second - 2]: -9, 700: -9 }));
  expect(await check()).toEqual(listBlockKeys('from 101', later[0]));
  await importText(buildDailyCsv(700, { [second - 100]: -9, [second - 2]: -9, [second - 101]: -9 }));
  expect(await check()).toEqual(listBlockKeys('from 101'));
});

test('a backtest of CoVaR keeps the fits of the tails that new days leave alone', async () => {
  const options = { system: 'y', window: 500, every: 100, filter: 'none', methods: ['logistic'] };
  const { importText, check } = await setUpUpdate('covar-backtest', options, (session) =>
    session.importText(buildDailyCsv(760)),
  );
  await importText(buildDailyCsv(800));
  expect(await check()).toEqual(['from 701']);
  await importText(buildDailyCsv(800, { 101: -9 }));
  expect(await check()).toEqual(['from 501', 'from 601']);
});
