import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import {
  describeAnalysisById,
  isDirectory,
  readUserFile,
  withWorkspace,
  writeUserFile,
} from '../../application/batch.ts';
import { getFinishedResult } from '../../application/export/operations.ts';
import { checkReplay, formatReplayAgreement } from '../../application/runs/replay-check.ts';
import { buildReplayScriptFiles } from '../../application/runs/replay-script.ts';
import { AnalysisError, fromFailure } from '../../contract/errors.ts';
import type { RoundEntry } from '../../contract/round-operations.ts';
import { compareRuns, type ComparedRun, type TablePair } from '../../presentation/comparison.ts';
import { formatTableAsText, wrapText } from '../../presentation/plain-text.ts';
import { formatRoundStep } from '../../presentation/round-text.ts';
import { formatCount } from '../../presentation/text.ts';
import { createRepeatableParser, createIntegerParser } from './arguments.ts';
import { printJson, printText } from './output.ts';
import { createWorkersOption } from './run-commands.ts';
import { withRuns } from './run-session.ts';

interface Flags {
  project: string;
  json?: boolean;
}

function printEntries<Entry extends RoundEntry>(
  entries: readonly Entry[],
  listExtraLines: (entry: Entry) => string[] = () => [],
): void {
  const blocks = entries.map((entry) => {
    const { run, name, reasons, pinned } = entry;
    const lines = [...reasons, ...pinned, ...listExtraLines(entry)].map((line) => wrapText(line, '  '));
    return [run ? `Run ${run}: ${name}` : `Dataset: ${name}`, ...lines].join('\n');
  });
  printText(blocks.join('\n') || 'Everything is up to date.');
}

async function runUpdateCommand(flags: Flags & { run?: number[]; workers?: number }): Promise<void> {
  await withRuns(flags, async ({ round, project }, _, requireNoStop) => {
    await round.start(flags.run);
    const { steps } = round.getStatus();
    const runs = project.runs.list();
    const findUpdateRun = (step: { update?: number }): (typeof runs)[number] | undefined =>
      runs.find(({ id }) => id === step.update);
    if (flags.json)
      printJson(
        steps.map((step) => ({
          ...step,
          tasks: findUpdateRun(step)?.tasks,
          reusedTasks: findUpdateRun(step)?.reusedTasks,
        })),
      );
    else
      printEntries(steps, (step) => [
        formatRoundStep(step, findUpdateRun(step)),
        ...(step.failure ? [step.failure.message] : []),
      ]);
    requireNoStop('update');
    const failure = steps.find((step) => step.failure)?.failure;
    if (failure) throw fromFailure(failure);
  });
}

function formatTablePair(
  { left, right, same, difference, unitWarning }: TablePair,
  sides: readonly ComparedRun[],
): string[] {
  if (same) return [`${left?.title}: the same in both.`];
  const sideTables = [left, right].flatMap((table, i) =>
    table ? [{ ...table, title: `Run ${sides[i].id}: ${table.title}` }] : [],
  );
  return [
    ...[...sideTables, ...(difference ? [difference] : [])].map(formatTableAsText),
    ...(unitWarning ? [unitWarning] : []),
  ];
}

async function runCompareCommand(left: number, right: number, flags: Flags): Promise<void> {
  const sides = await withWorkspace(flags, (workspace) =>
    Promise.all(
      [left, right].map(async (id): Promise<ComparedRun> => {
        const result = getFinishedResult(workspace, id);
        return { id, result, schema: (await describeAnalysisById(result.analysis)).options };
      }),
    ),
  );
  const { settings, sections } = compareRuns(sides[0], sides[1]);
  const summaries = sides.map(({ id, result: { summary, warnings } }) => ({ run: id, summary, warnings }));
  const tables = sections.flatMap((section) => section.tables);
  if (flags.json) return printJson({ left: summaries[0], right: summaries[1], settings, tables });
  const parts = [
    settings.rows.length > 0 ? formatTableAsText(settings) : 'The inputs, options and seed are the same.',
    ...summaries.map(({ run, summary, warnings }) =>
      [`Run ${run}`, summary, ...warnings.map(({ message }) => `Warning: ${message}`)]
        .map((text) => wrapText(text))
        .join('\n'),
    ),
    ...tables.flatMap((pair) => formatTablePair(pair, sides)),
  ];
  printText(parts.join('\n\n'));
}

async function runScriptCommand({ project: path, out }: Flags & { out: string }): Promise<void> {
  if (isDirectory(out) && readdirSync(out).length > 0) {
    throw new AnalysisError({
      code: 'cannot-write',
      message: `The folder ${out} is not empty.`,
      remedy: 'Name a new or empty one.',
    });
  }
  const files = await withWorkspace({ project: path }, ({ project }) => buildReplayScriptFiles(project));
  for (const { name, bytes } of files) writeUserFile(join(out, name), bytes);
  console.error(
    `Wrote ${formatCount(files.length, 'file')} to ${out}. To replay: sh replay.sh, or on Windows replay.cmd.`,
  );
}

export function addRoundCommands(program: Command): void {
  const addCommand = (usage: string, description: string): Command =>
    program.command(usage).description(description).requiredOption('--project <file>', 'the project');

  addCommand('status', 'say which runs and derived datasets are out of date, and why')
    .option('--json', 'print JSON')
    .action(async (flags: Flags) => {
      const { outOfDate, deletedSources } = await withWorkspace(flags, ({ round, project }) => ({
        ...round.getStatus(),
        deletedSources: project.computeFreshness().listDeletedSources(),
      }));
      for (const { dataset, source } of deletedSources)
        console.error(`Note: "${dataset}" is computed from "${source}", which has been deleted.`);
      if (flags.json) printJson(outOfDate);
      else printEntries(outOfDate);
    });

  addCommand('update', 'make all that is out of date again, keeping the earlier runs')
    .option(
      '--run <id>',
      'only this run and what it depends on; may be repeated',
      createRepeatableParser(createIntegerParser(1)),
    )
    .addOption(createWorkersOption())
    .option('--json', 'print JSON')
    .action(runUpdateCommand);

  addCommand('compare', 'show two runs side by side')
    .argument('<left>', "a run's id", createIntegerParser(1))
    .argument('<right>', 'another; differences are this one less the first', createIntegerParser(1))
    .option('--json', 'print JSON')
    .action(runCompareCommand);

  addCommand('script', 'write the project as a script, with its data and models, that replays every run')
    .requiredOption('--out <folder>', 'a new or empty folder')
    .action(runScriptCommand);

  addCommand('check-replay <file>', "check a replayed project against its script's expected.json").action(
    async (file: string, flags: Flags) => {
      const agreement = await withWorkspace(flags, ({ project }) => checkReplay(project, readUserFile(file)));
      console.log(formatReplayAgreement(agreement));
    },
  );
}
