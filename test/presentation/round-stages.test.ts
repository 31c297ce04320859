import { expect, test } from 'vitest';
import type { DatasetSummary, RunSummary } from '../../src-main/contract/project.ts';
import type { ReportSummary } from '../../src-main/contract/report.ts';
import { buildStageCall } from '../../src-main/presentation/round-calls.ts';
import { findNextStage, listRoundStages, type RoundProject } from '../../src-main/presentation/round-stages.ts';

const createDataset = (name: string, frequency: string, column: string) =>
  ({ name, frequency, columns: [{ name: column }] }) as unknown as DatasetSummary;
const [monthly, quarterly] = [createDataset('md', 'monthly', 'ip'), createDataset('qd', 'quarterly', 'gdp')];

const createRun = (id: number, analysis: string, fields: Partial<RunSummary> = {}) =>
  ({ id, analysis, status: 'done', outOfDate: false, call: { data: ['qd'], options: {} }, ...fields }) as RunSummary;
const createProject = (fields: Partial<RoundProject>): RoundProject => ({
  datasets: [quarterly],
  runs: [],
  reports: [],
  ...fields,
});
const briefing = { id: 7, sectionRun: 1 } as ReportSummary;

test.for<[string, Partial<RoundProject>, string | undefined]>([
  ['no data', { datasets: [] }, undefined],
  ['quarterly data', {}, 'forecast'],
  ['monthly data', { datasets: [monthly] }, 'forecast'],
  ['both frequencies', { datasets: [monthly, quarterly] }, 'nowcast'],
  ['only a competition', { runs: [createRun(1, 'competition')] }, 'forecast'],
  ['a failed forecast', { runs: [createRun(1, 'forecast', { status: 'failed' })] }, 'forecast'],
  ['a forecast', { runs: [createRun(1, 'forecast')] }, 'scenario'],
  ['a scenario', { runs: [createRun(1, 'scenario')] }, 'track-record'],
  ['a scenario and a competition', { runs: [createRun(1, 'scenario'), createRun(2, 'competition')] }, 'briefing'],
  ['a briefing', { runs: [createRun(1, 'scenario')], reports: [briefing] }, undefined],
  ['a stale forecast', { runs: [createRun(1, 'forecast', { outOfDate: true }), createRun(2, 'scenario')] }, 'forecast'],
])('the next stage of a project with %s', ([, fields, expected]) => {
  const project = createProject(fields);
  expect(findNextStage(listRoundStages(project), project)?.id).toBe(expected);
});

test('a briefing counts only if it shows the current scenario run', () => {
  const call = { options: { previous: 'run:1/round' } };
  const getStages = (first: Partial<RunSummary>) =>
    listRoundStages(
      createProject({
        runs: [createRun(1, 'scenario', first), createRun(2, 'scenario', { call })],
        reports: [briefing],
      }),
    ).slice(3);

  expect(getStages({ replacedBy: 2 })).toMatchObject([
    { status: 'done', run: { id: 2 } },
    { status: 'done', report: 7 },
  ]);
  expect(getStages({})[1]).toMatchObject({ status: 'not-started', run: { id: 2 } });
});

test('each form takes over the inputs of the earlier stages', () => {
  const datasets = [monthly, quarterly];
  const transforms = { gdp: 'annualised' };
  const nowcast = createRun(1, 'nowcast', {
    call: { data: ['md', 'qd'], options: { target: 'gdp', transforms: { ...transforms, ip: 'diff' } } },
  });
  const bvar = { type: 'bvar', series: ['rate'] };
  const buildScenarioCall = (targets: string[]) => {
    const call = { data: ['qd'], options: { targets, models: [{ type: 'ar' }, bvar], transforms, horizons: [1] } };
    return buildStageCall(createProject({ datasets, runs: [nowcast, createRun(2, 'forecast', { call })] }), 'scenario');
  };

  expect(buildStageCall(createProject({ datasets }), 'nowcast').data).toEqual(['md', 'qd']);
  expect(buildStageCall(createProject({ datasets, runs: [nowcast] }), 'forecast')).toEqual({
    data: ['qd'],
    options: { targets: ['gdp'], models: [{ type: 'bvar' }, { type: 'ar' }], transforms },
  });
  expect(buildScenarioCall(['gdp'])).toEqual({
    data: ['qd'],
    options: { targets: ['gdp'], model: bvar, nowcast: 'run:1/nowcast', transforms },
  });
  expect(buildScenarioCall(['prices']).options).not.toHaveProperty('nowcast');
});

test('monthly data are forecast for two years', () => {
  const project = createProject({ datasets: [monthly] });
  expect(buildStageCall(project, 'forecast').options.horizons).toHaveLength(24);
  expect(buildStageCall(project, 'scenario').options.horizon).toBe(24);
});
