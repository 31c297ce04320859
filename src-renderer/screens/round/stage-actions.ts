/** Navigation between the stages of the round. */
import type { Call } from '../../../src-main/contract/catalogue.ts';
import type { ProjectSummary } from '../../../src-main/contract/project.ts';
import { resolveFollowUpCall } from '../../../src-main/presentation/calls.ts';
import { buildDatasetForecastCall, buildStageCall } from '../../../src-main/presentation/round-calls.ts';
import {
  findCurrentRun,
  listRoundStages,
  type RoundStage,
  type RoundStageId,
} from '../../../src-main/presentation/round-stages.ts';
import { call } from '../../bridge.ts';
import { app } from '../../state/app.svelte.ts';
import { openAnalysis, openPreset, type Draft } from '../../state/drafts.svelte.ts';
import { navigation } from '../../state/navigation.svelte.ts';
import { notices } from '../../state/notices.svelte.ts';
import { createExampleProject } from '../../state/projects.ts';
import { createAndShowBriefing } from '../report/actions.ts';
import { suggestTargetTransforms } from './target-transforms.ts';

const trackRecordTab = 'Track record';

const stageByAnalysis: Readonly<Record<string, RoundStageId | undefined>> = {
  nowcast: 'nowcast',
  forecast: 'forecast',
  scenario: 'scenario',
  competition: 'track-record',
};

/** The stage to which the current view belongs, if any. */
export function findVisibleStage(): RoundStageId | undefined {
  const { view } = navigation;
  if (view.screen === 'analysis') return stageByAnalysis[view.id];
  if (view.screen === 'report') return app.findReport(view.id)?.sectionRun === undefined ? undefined : 'briefing';
  if (view.screen !== 'run') return undefined;
  const stage = stageByAnalysis[app.findRun(view.id)?.analysis ?? ''];
  return stage === 'scenario' && navigation.resultTab === trackRecordTab ? 'track-record' : stage;
}

function findStage(id: RoundStageId): RoundStage | undefined {
  return app.project && listRoundStages(app.project).find((stage) => stage.id === id);
}

/** Opens an analysis's form with these inputs, unless the user has set an option in it. */
function openPrefilledForm(id: string, inputs: Call): Draft | undefined {
  const analysis = app.findAnalysis(id);
  const draft = analysis && openAnalysis(analysis);
  if (draft && (Object.keys(draft.options).length === 0 || draft.isUntouched))
    draft.fill({ ...inputs, data: inputs.data?.length ? inputs.data : draft.data }, {});
  return draft;
}

/** Opens the forecast's form for these series of a dataset. */
export function openForecastForm(dataset: string, targets: readonly string[]): void {
  const draft = app.project && openPrefilledForm('forecast', buildDatasetForecastCall(app.project, dataset));
  if (!draft) return;
  draft.data = [dataset];
  draft.set('targets', targets);
  suggestTargetTransforms(draft, targets);
}

/** Opens the competition's form, filled in from the follow-up of the current forecast or scenario if that has one. */
async function openReplayForm(project: ProjectSummary): Promise<void> {
  const run = findCurrentRun(project, 'forecast') ?? findCurrentRun(project, 'scenario');
  const result = run && (await notices.attempt(() => call('run.result', { id: run.id })));
  const followUp = result?.followUps.find(({ analysis }) => analysis === 'competition');
  const needs = app.findAnalysis('competition')?.needs;
  openPrefilledForm(
    'competition',
    run && followUp && needs ? resolveFollowUpCall(followUp, run, needs) : { options: {} },
  );
}

/** Shows the stage's result, or its form if it has none. A briefing is created if the scenario run has none. */
export async function openStage(id: RoundStageId): Promise<void> {
  const { project } = app;
  if (!project) return;
  const { run, report } = findStage(id) ?? {};
  if (id === 'briefing') {
    if (report !== undefined) return navigation.show({ screen: 'report', id: report });
    if (run) return createAndShowBriefing(run.id);
    notices.showConfirmation('A briefing is made from a scenario. Run one first.');
    return openStage('scenario');
  }
  if (run) {
    navigation.show({ screen: 'run', id: run.id });
    navigation.resultTab = id === 'track-record' ? trackRecordTab : '';
  } else if (id === 'track-record') await openReplayForm(project);
  else openPrefilledForm(id, buildStageCall(project, id));
}

/** Creates the example project, and shows the stage's result there, or else the first preset of its analysis. */
export async function openExampleStage(id: RoundStageId): Promise<void> {
  if (!(await createExampleProject())) return;
  const analysis = app.findAnalysis(id);
  if (analysis && !findStage(id)?.run) await notices.attempt(() => openPreset(analysis, analysis.presets[0]));
  else await openStage(id);
}
