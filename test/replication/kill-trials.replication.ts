import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { prepareTrials, runKillTrial, type KillTarget } from '../support/kill-trials.ts';
import { formatMarkdownRows } from './harness.ts';

const counts: [KillTarget, number][] = [
  ['application during an import', 40],
  ["window's host during an import", 20],
  ['application during a run', 35],
  ['worker during a run', 25],
];

export default async () => {
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-'));
  const setting = await prepareTrials(directory, {
    firstOrigin: '1990Q1',
    models: [{ type: 'ar' }, { type: 'bvar', draws: 1000 }],
  });
  const rows = [];
  for (const [target, count] of counts) {
    const endings = [];
    for (let seed = 1; seed <= count; seed++) endings.push(await runKillTrial(setting, target, seed));
    rows.push([
      `The ${target}`,
      count,
      Array.from(Map.groupBy(endings, String), ([ending, all]) => `${all.length} ${ending}`).join(', '),
    ]);
  }
  rmSync(directory, { recursive: true });
  return `## Killed processes

In each trial, a real process receives SIGKILL at a random moment after its first write. Every trial met all of these
conditions afterwards:

- The file passed SQLite's integrity check.
- Earlier work and finished tasks were kept, and no worker process was left running.
- An import was either complete or absent.
- A run ended with exactly the same numbers as an uninterrupted one.

How many trials end in each way depends on the machine's timing.

${formatMarkdownRows(['Killed', 'Trials', 'Ended'], rows)}
`;
};
