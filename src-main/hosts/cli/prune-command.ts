import { createInterface } from 'node:readline/promises';
import type { Command } from 'commander';
import { withWorkspace } from '../../application/batch.ts';
import { defaultKeptResults, type OldRun, type PruningPlan } from '../../contract/round-operations.ts';
import { formatPruningOutcome, formatPruningPlan, isWorthPruning } from '../../presentation/pruning-text.ts';
import { createIntegerParser } from './arguments.ts';
import { printColumns, printJson } from './output.ts';

interface Flags {
  project: string;
  keep: number;
  yes?: boolean;
  json?: boolean;
}

function printPlan(plan: PruningPlan): void {
  const formatRow = (action: string, { id, name, created }: OldRun, reason = ''): string[] => [
    action,
    `run ${id}`,
    name,
    created.slice(0, 10),
    reason,
  ];
  printColumns([
    ...plan.runs.map((run) => formatRow('remove', run)),
    ...plan.neededRuns.map((run) => formatRow('keep', run, run.reason)),
  ]);
  console.log(formatPruningPlan(plan));
}

/** Without a terminal the answer is no. */
async function askForConfirmation(): Promise<boolean> {
  if (!process.stdin.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  // Ctrl+C and Ctrl+D reject the question.
  const answer = await terminal.question('This cannot be undone. Prune? [y/N] ').catch(() => '');
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}

function runPruneCommand({ keep, yes, json, ...flags }: Flags): Promise<void> {
  return withWorkspace(flags, async ({ project: { lifecycle } }) => {
    const plan = lifecycle.planPruning(keep);
    if (!json) printPlan(plan);
    const isConfirmed = isWorthPruning(plan) && (yes || (!json && (await askForConfirmation())));
    const runs = plan.runs.map(({ id }) => id);
    const outcome = isConfirmed ? lifecycle.prune(keep, runs) : null;
    if (json) printJson({ ...plan, outcome });
    else if (outcome) console.log(formatPruningOutcome(outcome));
    else if (isWorthPruning(plan)) console.log('Nothing was removed. To prune without being asked, add --yes.');
  });
}

export function addPruneCommand(program: Command): void {
  program
    .command('prune')
    .description('remove the old results that nothing needs, and shrink the project file')
    .requiredOption('--project <file>', 'the project')
    .option(
      '--keep <count>',
      'how many earlier results of each run to keep besides the newest',
      createIntegerParser(0),
      defaultKeptResults,
    )
    .option('--yes', 'do not ask first')
    .option('--json', 'print JSON; nothing is removed without --yes')
    .action(runPruneCommand);
}
