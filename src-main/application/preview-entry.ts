/** The entry of the thread that computes a form's preview, or holds the scenario screen's fitted model. It handles requests one at a time, in order. */
import type { ScenarioInputs } from '../analyses/scenarios/scenario/inputs.ts';
import type { ScenarioPreview } from '../analyses/scenarios/scenario/preview.ts';
import type { Request } from '../contract/operations.ts';
import { runInProcess } from '../jobs/coordinator.ts';
import { createTaskRandom, prepareJob } from '../jobs/job.ts';
import { unpackJob, type JobPayload } from '../jobs/packed-job.ts';
import { serveRequests } from './request-thread.ts';

export type PreviewMessage =
  { readonly wholeJob: JobPayload } | { readonly job: JobPayload } | Request<'scenario.project'>;

let preview: ScenarioPreview | undefined;

async function handleMessage(message: PreviewMessage): Promise<unknown> {
  if ('wholeJob' in message) return (await runInProcess(unpackJob(message.wholeJob))).result;
  if ('job' in message) {
    preview = undefined;
    const { ScenarioPreview } = await import('../analyses/scenarios/scenario/preview.ts');
    const { scenarioTaskKey } = await import('../analyses/scenarios/scenario/tasks.ts');
    const job = unpackJob(message.job);
    const inputs = (await prepareJob(job)).prepared as ScenarioInputs;
    preview = new ScenarioPreview(inputs, createTaskRandom(job, scenarioTaskKey));
    return preview.getLayout();
  }
  if (!preview) throw new Error('The preview thread received a scenario before its model.');
  return preview.project(message);
}

serveRequests(handleMessage);
