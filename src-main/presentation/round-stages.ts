/** The five stages of a forecast round, and the status of each in a project. */
import type { ProjectSummary, RunSummary } from '../contract/project.ts';

export const roundStages = {
  nowcast: { title: 'Nowcast', purpose: 'Estimate this quarter from the monthly indicators.' },
  forecast: { title: 'Forecast', purpose: 'See what the models expect, with fan charts.' },
  scenario: { title: 'Scenario', purpose: 'Add your assumptions and your judgement.' },
  'track-record': { title: 'Track record', purpose: 'See how accurate past forecasts have been.' },
  briefing: { title: 'Briefing', purpose: 'Make the PDF for the policy committee.' },
} as const;

export type RoundStageId = keyof typeof roundStages;
export const roundStageIds = Object.keys(roundStages) as RoundStageId[];

export interface RoundStage {
  readonly id: RoundStageId;
  /** `unavailable`: the project lacks an input of the stage, which `detail` names. */
  readonly status: 'unavailable' | 'not-started' | 'running' | 'out-of-date' | 'done';
  readonly detail: string;
  /** The run that holds its result. For the briefing, the scenario run that it is made from. */
  readonly run?: RunSummary;
  /** The id of the briefing's report. */
  readonly report?: number;
}

export type RoundProject = Pick<ProjectSummary, 'datasets' | 'runs' | 'reports'>;

/** The newest run of an analysis that is finished or running, and has no finished update. */
export function findCurrentRun({ runs }: RoundProject, analysis: string): RunSummary | undefined {
  return runs.findLast(
    (run) => run.analysis === analysis && !run.replacedBy && (run.status === 'done' || run.status === 'running'),
  );
}

function describeRunStage(id: RoundStageId, run: RunSummary | undefined, missingInput?: string): RoundStage {
  if (!run) return { id, status: missingInput ? 'unavailable' : 'not-started', detail: missingInput ?? 'Not started' };
  if (run.status === 'running') return { id, run, status: 'running', detail: 'Running' };
  if (run.outOfDate) return { id, run, status: 'out-of-date', detail: 'Out of date' };
  return { id, run, status: 'done', detail: `Done, run ${run.id}` };
}

function describeBriefingStage({ runs, reports }: RoundProject, scenario: RoundStage): RoundStage {
  const { run, status, detail } = scenario;
  if (run?.status !== 'done') return { id: 'briefing', status: 'unavailable', detail: 'Needs a scenario' };
  // A report shows the newest update of the run that it names.
  const report = reports.findLast(
    ({ sectionRun }) => sectionRun === run.id || runs.find(({ id }) => id === sectionRun)?.replacedBy === run.id,
  )?.id;
  if (report === undefined) return { id: 'briefing', run, status: 'not-started', detail: 'Not started' };
  return { id: 'briefing', run, report, status, detail: status === 'done' ? 'Ready to export' : detail };
}

/** From the second round on, the scenario run holds the track record. Before that, a competition does. */
export function listRoundStages(project: RoundProject): RoundStage[] {
  const missingData = project.datasets.length === 0 ? 'Needs data' : undefined;
  const missingIndicators = project.datasets.some(({ frequency }) => frequency === 'monthly')
    ? undefined
    : 'Needs monthly data';
  const scenario = describeRunStage('scenario', findCurrentRun(project, 'scenario'), missingData);
  const hasEarlierRound = scenario.run?.call.options.previous !== undefined;
  return [
    describeRunStage('nowcast', findCurrentRun(project, 'nowcast'), missingData ?? missingIndicators),
    describeRunStage('forecast', findCurrentRun(project, 'forecast'), missingData),
    scenario,
    describeRunStage(
      'track-record',
      hasEarlierRound ? scenario.run : findCurrentRun(project, 'competition'),
      missingData,
    ),
    describeBriefingStage(project, scenario),
  ];
}

/**
 * The first stage that is out of date, else the first that can start after the last one that has started. A nowcast is
 * suggested only if the project has quarterly data too, since its target is quarterly.
 */
export function findNextStage(stages: readonly RoundStage[], { datasets }: RoundProject): RoundStage | undefined {
  const hasQuarterlyData = datasets.some(({ frequency }) => frequency === 'quarterly');
  const isSkipped = ({ id }: RoundStage): boolean => id === 'nowcast' && !hasQuarterlyData;
  // A competition can precede the round, so the track record does not count as progress through it.
  const lastStarted = stages.findLastIndex(
    ({ id, status }) => id !== 'track-record' && (status === 'done' || status === 'running'),
  );
  return (
    stages.find(({ status }) => status === 'out-of-date') ??
    stages.slice(lastStarted + 1).find((stage) => stage.status === 'not-started' && !isSkipped(stage))
  );
}
