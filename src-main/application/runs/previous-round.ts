/** Gives a run that updates or replaces another the output of its previous round. */
import { listPinnedDates } from '../../analyses/call-references.ts';
import { findAnalysis } from '../../analyses/catalogue.ts';
import type { Call } from '../../contract/catalogue.ts';
import { hashFrame } from '../../project/hashes.ts';
import type { Project } from '../../project/project.ts';
import { loadRunOutput } from '../datasets/sources.ts';
import { loadStoredPlan, type RunPlan } from './plan.ts';

/** The hashes of the call's data, and the dates at which it ends them. */
function identifySample({ analysis, call, datasets }: RunPlan): string {
  const hashes = [...datasets].flatMap(([reference, { frame }]) =>
    call.data?.includes(reference) ? [hashFrame(frame)] : [],
  );
  return JSON.stringify([hashes.sort(), listPinnedDates(analysis, call)]);
}

/** The options without a previous round that they have only taken over from those of the run `replaced`. */
export function dropInheritedRound(project: Project, options: Call['options'], replaced: number): Call['options'] {
  const { analysis, call } = project.runs.getSummary(replaced);
  const option = findAnalysis(analysis).roundLink?.option;
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => key !== option || value !== call.options[key]),
  );
}

/**
 * The previous round is the run that the plan replaces. If that has the same data and a previous round of its own, the
 * plan corrects it within one round, and takes over that previous round.
 * @param overrides Whether a previous round that the plan names is replaced too.
 */
export function linkPreviousRound(project: Project, plan: RunPlan, { overrides = false } = {}): RunPlan {
  const link = findAnalysis(plan.analysis).roundLink;
  if (!link || plan.replaces === undefined) return plan;
  const named = plan.call.options[link.option] as string | undefined;
  const summary = project.runs.getSummary(plan.replaces);
  const run = summary.outputs.includes(link.output) ? summary.id : summary.replaces;
  if ((named !== undefined && !overrides) || run === undefined || !project.runs.getOutput(run, link.output))
    return plan;

  const replaced = loadStoredPlan(project, run);
  const inherited = replaced.call.options[link.option] as string | undefined;
  const isCorrection = inherited !== undefined && identifySample(replaced) === identifySample(plan);
  const reference = isCorrection ? inherited : `run:${run}/${link.output}`;
  const datasets = new Map([...plan.datasets].filter(([key]) => key !== named));
  datasets.set(reference, replaced.datasets.get(reference) ?? loadRunOutput(project, { run, output: link.output }));
  return { ...plan, datasets, call: { ...plan.call, options: { ...plan.call.options, [link.option]: reference } } };
}
