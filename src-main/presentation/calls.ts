import type { AnalysisDescription, Call } from '../contract/catalogue.ts';
import type { RunSummary } from '../contract/project.ts';
import type { FollowUp } from '../contract/result.ts';

/** The call that a run's follow-up stands for. */
export function resolveFollowUpCall(
  followUp: FollowUp,
  run: Pick<RunSummary, 'id' | 'call'>,
  needs: AnalysisDescription['needs'],
): Call {
  const { data = needs.data === 'none' ? undefined : run.call.data, options } = followUp;
  const { model = needs.model === 'none' ? undefined : run.call.model } = followUp;
  return JSON.parse(JSON.stringify({ data, model, options }).replaceAll('"run:this/', `"run:${run.id}/`)) as Call;
}

/** The command line's arguments for a call, from `run` on. */
export function buildCallArguments(analysis: string, call: Call, seed?: number): string[] {
  return [
    'run',
    analysis,
    ...(call.data ?? []).flatMap((data) => ['--data', data]),
    ...(call.model === undefined ? [] : ['--model', call.model]),
    ...(Object.keys(call.options).length === 0 ? [] : ['--options', JSON.stringify(call.options)]),
    ...(seed === undefined ? [] : ['--seed', String(seed)]),
  ];
}
