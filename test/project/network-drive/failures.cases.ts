/** Runs under shim.c, in the directory that is its argument. Exits with a failed assertion, or prints `passed`. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { RunFinalizer } from '../../../src-main/application/runs/run-finalizer.ts';
import { RunRecorder } from '../../../src-main/application/runs/run-recorder.ts';
import { Project } from '../../../src-main/project/project.ts';

const project = Project.open(join(process.argv[2], 'p.hindcast'), { create: true });
const createRun = () => project.runs.create({ analysis: 'x', name: 'x', call: { options: {} }, seed: 1 }, []);
const countRuns = () => project.runs.list().length;
let connectionCount = 0;
const reconnectDrive = () => (process.env.DRIVE_CONNECTION = String(++connectionCount));

// A read, a transaction and a single statement each replace a stale descriptor.
createRun();
reconnectDrive();
assert.equal(countRuns(), 1);
reconnectDrive();
assert.equal(createRun(), 2);
reconnectDrive();
project.runs.discard(2);
assert.equal(countRuns(), 1);

// A transaction that loses its descriptor is rolled back, and is not repeated.
assert.throws(() => project.transaction(() => (createRun(), reconnectDrive(), createRun())), { code: 'disk-error' });
assert.equal(countRuns(), 1);

// A commit whose confirmation is lost is not repeated either.
process.env.DRIVE_FAIL_ONCE = 'unlink';
assert.throws(createRun, { code: 'save-unconfirmed' });
assert.equal(countRuns(), 2);

// The last commit of a run survives both failures.
const runWhenFree = async <T>(work: () => T) => work();
const finalizer = new RunFinalizer(project, { runWhenFree, onFailure: ({ code }) => assert.fail(code) });
for (const failingCall of ['write', 'unlink']) {
  const id = createRun();
  const recorder = new RunRecorder(project, { runWhenFree, onError: assert.ifError });
  recorder.saveTask(id, { key: 'task' }, { ok: true, output: Buffer.from([1]) });
  process.env.DRIVE_FAIL_ONCE = failingCall;
  const output = { result: {} as never, outputs: {} };
  const end = await finalizer.saveOutcome({ id, recorder, ensureSaved: () => id }, { status: 'done', ...output });
  assert.equal(process.env.DRIVE_FAIL_ONCE, undefined);
  const { status, tasks } = project.runs.getSummary(id);
  assert.deepEqual([end.status, status, tasks], ['done', 'done', 1]);
}
project.close();
console.log('passed');
