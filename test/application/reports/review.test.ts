import { expect, onTestFinished, test } from 'vitest';
import {
  completeItems,
  markTitleFields,
  reviewComposition,
  reviewItems,
} from '../../../src-main/application/reports/review.ts';
import { compositionSchema } from '../../../src-main/contract/report.ts';
import { Project } from '../../../src-main/project/project.ts';
import { findChoiceById, listChoices } from '../../../src-main/report/choices.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { createTestFrame } from '../../support/frames.ts';
import { renderReportText } from '../../support/pdf.ts';
import { createTestChart, createTestResult, createTestTable } from '../../report/fixtures.ts';

test('an item is found by its id, whatever its title and position, and never by its title alone', () => {
  const createChart = (id: string, title: string) => ({ ...createTestChart(title), id });
  const [{ item }] = listChoices(createTestResult([createChart('rmse/GDP', 'AR wins')]), 1);
  const findNumber = (...charts) => findChoiceById(item, listChoices(createTestResult(charts), 2))?.item.number;

  expect(findNumber(createChart('rmse/CPI', 'AR wins'), createChart('rmse/GDP', 'VAR wins'))).toBe(2);
  expect(findNumber(createChart('rmse/CPI', 'AR wins'))).toBeUndefined();
});

test('every table and chart of a competition is found by its id after a round that changes the winner', async () => {
  const runCompetitionOnWaves = async (length: number) => {
    const createWave = (phase: number) =>
      Array.from({ length }, (_, t) => Math.sin(t * t + phase) + (t > 40 ? 3 * t : 0));
    const options = {
      targets: ['a', 'b'],
      models: [{ type: 'mean' }, { type: 'random-walk' }],
      window: { length: 10 },
      horizons: [1, 2],
    };
    return listChoices(
      await runAnalysis('competition', { data: createTestFrame({ a: createWave(0), b: createWave(1) }), options }),
      1,
    );
  };
  const [before, after] = [await runCompetitionOnWaves(40), await runCompetitionOnWaves(60)];
  expect(after.map(({ title }) => title)).not.toEqual(before.map(({ title }) => title));
  expect(before.filter(({ item }) => !findChoiceById(item, after))).toEqual([]);
});

function setUp() {
  const project = Project.createInMemory();
  onTestFinished(() => project.close());
  const saveData = (rowCount: number) =>
    project.datasets.save({ name: 'gdp', frame: createTestFrame({ a: Array(rowCount).fill(1) }), notes: [] });
  const run = (dataset: number, resultItems, replaces?: number) => {
    const inputs = [{ reference: 'gdp', dataset, model: null, fixed: 0 }];
    const id = project.runs.create(
      { analysis: 'competition', name: 'Race', call: { options: {} }, seed: 1, replaces },
      inputs,
    );
    project.runs.finish(id, createTestResult(resultItems), {});
    return id;
  };
  const save = async (items) => {
    const composition = compositionSchema.parse({ items });
    return project.reports.create('Round', { ...composition, items: await completeItems(project, composition.items) })
      .id;
  };
  const review = (id: number) => reviewItems(project, project.reports.getComposition(id).items);
  const listProblems = async (id: number) => (await review(id)).map(({ review }) => review.problem?.code);
  return { project, saveData, run, save, review, problems: listProblems };
}

test('a report follows the round, except for pinned items, and lists its problems', async () => {
  const { project, saveData, run, save, review, problems: listProblems } = setUp();
  run(saveData(1), [createTestChart('Gone'), createTestChart('Other'), createTestTable('Accuracy', 11)]);
  const id = await save([
    { kind: 'commentary', text: 'The RMSE is 11.' },
    { kind: 'table', run: 1, number: 1 },
    { kind: 'table', run: 1, number: 1, pinnedTo: 1, title: 'Last round' },
    { kind: 'chart', run: 1, number: 1 },
  ]);
  expect(await listProblems(id)).toEqual([undefined, undefined, undefined, undefined]);

  const data = saveData(2);
  expect(await listProblems(id)).toEqual([undefined, 'run-out-of-date', undefined, 'run-out-of-date']);

  run(data, [createTestChart('Other'), createTestTable('Tests'), createTestTable('Accuracy', 22)], 1);
  expect(await listProblems(id)).toEqual(['words-out-of-date', undefined, undefined, 'item-gone']);
  const { text } = await renderReportText({ parts: (await review(id)).map(({ part }) => part) });
  expect(text).toMatch(/Table 1 Accuracy \(data to 1980Q2, run 2\) Model RMSE AR 22.0 /);
  expect(text).toMatch(/Table 2 Last round \(data to 1980Q1, run 1\) Model RMSE AR 11.0 .* from an earlier round/);
  expect(text).not.toMatch(/earlier version|out of date/);
  expect(text).toContain('The chart "Gone" is not in run 2, "Race".');

  project.lifecycle.delete('run', 1);
  project.purge();
  expect(await listProblems(id)).toEqual(['words-out-of-date', undefined, 'run-deleted', 'item-gone']);
  // The pinned item needs it.
  project.lifecycle.restore('run', 1);
  expect((await listProblems(id))[2]).toBeUndefined();
});

test('a heading is flagged by the items in its section, and a title by its own run, also when an update is deleted', async () => {
  const { project, saveData, run, save, problems: listProblems } = setUp();
  const data = saveData(1);
  const [moving, still] = [run(data, [createTestTable('A')]), run(data, [createTestTable('B')])];
  const items = [
    { kind: 'heading', text: 'Growth is 2%' },
    { kind: 'heading', text: 'Prices', level: 2 },
    { kind: 'table', run: still, number: 1, title: 'Prices rose' },
    { kind: 'heading', text: 'Output', level: 2 },
    { kind: 'table', run: moving, number: 1, title: 'AR wins' },
    { kind: 'heading', text: 'Annex' },
    { kind: 'result', run: still },
  ];
  const listFlagged = async (id: number) => (await listProblems(id)).flatMap((code, index) => (code ? [index] : []));
  const first = await save(items);
  expect(await listFlagged(first)).toEqual([]);
  const update = run(data, [createTestTable('A', 2)], moving);
  const second = await save(items);
  expect([await listFlagged(first), await listFlagged(second)]).toEqual([[0, 3, 4], []]);
  project.lifecycle.delete('run', update);
  project.purge();
  expect([await listFlagged(first), await listFlagged(second)]).toEqual([[], [0, 3, 4]]);
});

test('the title, subtitle and date are each flagged after an update, until each is checked', async () => {
  const { project, saveData, run } = setUp();
  run(saveData(1), [createTestTable('Accuracy')]);
  const composition = compositionSchema.parse({
    title: 'Round 2024Q4',
    date: 'December',
    items: [{ kind: 'result', run: 1 }],
  });
  const listFlaggedFields = async () => Object.keys((await reviewComposition(project, composition)).titleProblems);
  expect(await listFlaggedFields()).toEqual([]);

  run(saveData(2), [createTestTable('Accuracy')], 1);
  expect(await listFlaggedFields()).toEqual(['title', 'date']);
  const reviewUntitled = async (name: string) =>
    (await reviewComposition(project, { ...composition, title: '' }, name)).titleProblems.title?.code;
  expect([await reviewUntitled('June round'), await reviewUntitled('Outlook')]).toEqual([
    'words-out-of-date',
    undefined,
  ]);
  composition.writtenFor = markTitleFields(project, composition, ['title']);
  expect(await listFlaggedFields()).toEqual(['date']);
});

test('commentary stays flagged when the only item is removed or replaced', async () => {
  const { project, saveData, run } = setUp();
  run(saveData(1), [createTestTable('Accuracy')]);
  const data = saveData(2);
  const [update, unrelated] = [run(data, [createTestTable('Accuracy')], 1), run(data, [createTestTable('Other')])];
  async function reviewCommentary(writtenFor: number[], runs: number[]) {
    const items = [
      { kind: 'commentary', text: 'AR wins.', writtenFor },
      ...runs.map((id) => ({ kind: 'result', run: id })),
    ];
    return (await reviewItems(project, compositionSchema.parse({ items }).items))[0].review.problem?.code;
  }

  for (const runs of [[], [update], [unrelated]]) expect(await reviewCommentary([1], runs)).toBe('words-out-of-date');
  expect(await reviewCommentary([update], [])).toBeUndefined();
});

test('a table is not mistaken for its successor in a resumed run', async () => {
  const { project, saveData, run, save, review } = setUp();
  run(saveData(1), [createTestTable('Failures'), createTestTable('Accuracy'), createTestTable('Tests')]);
  const id = await save([{ kind: 'table', run: 1, number: 2 }]);
  project.runs.finish(1, createTestResult([createTestTable('Accuracy'), createTestTable('Tests')]), {});
  expect((await review(id))[0].review.title).toBe('Accuracy');
});

test('a nonexistent table is rejected, and a changed number is followed from then on', async () => {
  const { project, saveData, run, save } = setUp();
  run(saveData(1), [createTestTable('First'), createTestTable('Second')]);
  expect(await captureFailure(save([{ kind: 'table', run: 1, number: 3 }]))).toMatchObject({
    message: 'Run 1 has 2 tables, so there is no table 3.',
    place: { option: 'items.0.number' },
  });
  const [item] = project.reports.getComposition(await save([{ kind: 'table', run: 1, number: 1 }])).items;
  expect(project.reports.getComposition(await save([{ ...item, number: 2 }])).items).toMatchObject([
    { chosen: { title: 'Second' } },
  ]);
});
