/** The example project's briefing, with two rounds, so that each of its parts is filled. */
import { loadAnalysis } from '../../analyses/catalogue.ts';
import { briefingAnalysis, briefingName, composeBriefing } from '../../contract/briefing.ts';
import { runInProcess } from '../../jobs/coordinator.ts';
import type { Project } from '../../project/project.ts';
import { InputResolver } from '../input-resolver.ts';
import { createJob, planRun, savePlan } from './plan.ts';
import { linkPreviousRound } from './previous-round.ts';

/** How the round of half a year earlier differs from the first preset. Its path and its judgement are illustrative. */
const earlierOptions = {
  to: '2021Q4',
  horizon: 12,
  conditions: [
    { series: 'FEDFUNDS', measure: 'level', start: '2022Q1', values: [0.1, 0.4, 0.7, 1, 1.2, 1.4, 1.6, 1.8] },
  ],
  judgements: [
    {
      type: 'add-factor',
      series: 'GDPC1',
      measure: 'growth',
      period: '2022Q1',
      value: -1.5,
      author: 'Example',
      reason: 'A wave of infections, which the model has not seen.',
    },
  ],
  scenarios: [],
};

export async function addExampleBriefing(project: Project): Promise<void> {
  const [{ data, options }] = (await loadAnalysis(briefingAnalysis)).presets;
  const resolver = new InputResolver(project, { readsPaths: false });
  const runRound = async (changes: object, replaces?: number): Promise<number> => {
    const request = {
      analysis: briefingAnalysis,
      name: 'US projection',
      data: data?.slice(),
      options: { ...options, otherModels: [{ type: 'ar', name: 'Autoregression' }], ...changes },
    };
    const plan = linkPreviousRound(project, { ...(await planRun(request, resolver)), replaces });
    const { result, outputs } = await runInProcess(createJob(plan));
    const { id } = savePlan(project, plan);
    project.runs.finish(id, result, outputs);
    return id;
  };
  project.reports.create(briefingName, composeBriefing(await runRound({}, await runRound(earlierOptions))));
}
