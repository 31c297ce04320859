import type { Outcome } from '../analyses/definition.ts';
import { toFailure } from '../contract/errors.ts';
import { coordinateJob } from './coordinator.ts';
import { executeTask, prepareJob, type Job, type PackedTask, type PreparedJob } from './job.ts';
import { generateParts, PartAssembler } from './message-parts.ts';
import type { FromWorker, ToWorker } from './messages.ts';
import { packOutputs, unpackJob } from './packed-job.ts';

/** Returns a worker's message handler, which replies through `send`. */
export function createWorker(send: (message: FromWorker) => void): (message: ToWorker) => void {
  const pendingTasks = new Map<string, (outcome: Outcome<Uint8Array>) => void>();
  let job: Job | undefined;
  let preparedJob: PreparedJob | undefined;
  const jobParts = new PartAssembler();

  function takePackedJob(): Job | undefined {
    const bytes = jobParts.take();
    return bytes && unpackJob({ bytes });
  }

  async function runCoordinator(plainJob: Job | undefined, previews: boolean): Promise<void> {
    try {
      const coordinatedJob = plainJob ?? takePackedJob();
      if (!coordinatedJob) throw new Error('The coordinator received no job.');
      const output = await coordinateJob(await prepareJob(coordinatedJob), {
        dispatch: (task) =>
          new Promise((resolve) => {
            pendingTasks.set(task.key, resolve);
            send({ type: 'order', task });
          }),
        storesTasks: true,
        expectCost: (total) => send({ type: 'expect-cost', total }),
        preview: previews ? (result) => send({ type: 'preview', result }) : undefined,
      });
      if (!plainJob) for (const part of generateParts(packOutputs(output.outputs))) send(part);
      send({ type: 'finished', output: plainJob ? output : { ...output, outputs: {} } });
    } catch (error) {
      send({ type: 'failed', failure: toFailure(error) });
    }
  }

  async function runTask(task: PackedTask): Promise<Outcome<Uint8Array>> {
    try {
      if (!job) throw new Error(`The worker received the task "${task.key}" before its job.`);
      if (preparedJob?.job !== job) preparedJob = await prepareJob(job);
      return executeTask(preparedJob, task);
    } catch (error) {
      return { ok: false, failure: toFailure(error) };
    }
  }

  return (message) => {
    switch (message.type) {
      case 'part':
        jobParts.add(message);
        break;
      case 'coordinate':
        void runCoordinator(message.job, message.previews);
        break;
      case 'outcome':
        pendingTasks.get(message.key)?.(message.outcome);
        pendingTasks.delete(message.key);
        break;
      case 'execute':
        job = message.job ?? takePackedJob() ?? job;
        void runTask(message.task).then((outcome) => send({ type: 'executed', outcome }));
    }
  };
}
