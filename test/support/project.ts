import { onTestFinished } from 'vitest';
import { Application } from '../../src-main/application/application.ts';
import { fromFailure } from '../../src-main/contract/errors.ts';
import type { Operation, Request, Responses } from '../../src-main/contract/operations.ts';
import type { ImportChoices } from '../../src-main/contract/upload-operations.ts';
import type { Launcher } from '../../src-main/jobs/messages.ts';
import { createWorker } from '../../src-main/jobs/worker.ts';
import { createTempDirectory } from './cli.ts';

/** Workers in this process, which start at no cost. Their messages are cloned, as between processes. */
export function createLocalLauncher(onTask: (key: string) => void = () => undefined): Launcher {
  return (listeners) => {
    let alive = true;
    const deferDelivery = (deliver) => (message) => void setImmediate(() => alive && deliver(structuredClone(message)));
    const receive = createWorker(deferDelivery(listeners.onMessage));
    return {
      send: deferDelivery((message) => (message.type === 'execute' && onTask(message.task.key), receive(message))),
      kill() {
        if (alive) setImmediate(() => listeners.onExit('killed'));
        alive = false;
      },
    };
  };
}

/** A new project, driven as the page drives it. */
export async function openProject(onTask?: (key: string) => void) {
  const application = new Application({
    launcher: createLocalLauncher(onTask),
    home: createTempDirectory(),
    workers: 2,
  });
  onTestFinished(() => application.close());
  async function call<O extends Operation>(operation: O, request: Request<O>) {
    const reply = await application.call(operation, request);
    if (!reply.ok) throw fromFailure(reply.failure);
    return reply.value as Responses[O];
  }
  await call('project.create', { name: 'Test', example: false });
  async function uploadText(text: string, name = 'data.csv') {
    const { upload } = await call('upload.begin', { name });
    await call('upload.append', { upload, bytes: Buffer.from(text) });
    return upload;
  }
  const importText = async (text: string, choices: ImportChoices = {}) =>
    call('upload.import', { upload: await uploadText(text), ...choices });
  const getProject = async () => (await call('app.state', {})).project!;

  async function waitUntil(condition: () => Promise<boolean>) {
    for (;;) {
      const { promise, resolve } = Promise.withResolvers();
      const unsubscribe = application.subscribe(({ type }) => type === 'state-changed' && resolve(null));
      if (await condition()) return void unsubscribe();
      await promise;
      unsubscribe();
    }
  }

  const waitUntilIdle = () =>
    waitUntil(async () => (await getProject()).runs.every(({ status }) => status !== 'running'));

  /** Runs an analysis to its end. */
  async function run(request: Request<'run.start'>) {
    const { id } = await call('run.start', request);
    await waitUntilIdle();
    return id;
  }

  /** Updates to the end, and gives the steps. */
  async function update(runs?: number[]) {
    await call('round.update', { runs });
    await waitUntil(async () => !(await call('round.status', {})).underWay);
    return (await call('round.status', {})).steps;
  }

  const getResult = async (id: number) => (await call('run.result', { id })) as any;
  return { call, uploadText, importText, project: getProject, run, settled: waitUntilIdle, update, result: getResult };
}
