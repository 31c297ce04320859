import { Option, type Command } from 'commander';
import { describeAnalysisById, withWorkspace, writeUserFile } from '../../application/batch.ts';
import { requirePdfOutput } from '../../application/export/output-paths.ts';
import { renderProjectPdf } from '../../application/reports/operations.ts';
import type { Preset } from '../../contract/catalogue.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { RunSummary } from '../../contract/project.ts';
import type { Result } from '../../contract/result.ts';
import { suggestName } from '../../contract/suggestions.ts';
import { buildCallArguments, resolveFollowUpCall } from '../../presentation/calls.ts';
import { formatCommandHint } from '../../presentation/command-line.ts';
import { formatResultAsText } from '../../presentation/plain-text.ts';
import { formatTaskReuse } from '../../presentation/round-text.ts';
import { readOptions, createRepeatableParser, createIntegerParser } from './arguments.ts';
import { printColumns, printJson } from './output.ts';
import { withRuns } from './run-session.ts';

interface RunFlags {
  data?: string[];
  model?: string;
  options?: string;
  preset?: string;
  name?: string;
  project?: string;
  pdf?: string;
  onePage?: boolean;
  workers?: number;
  seed?: number;
  replaces?: number;
  json?: boolean;
}

export function createWorkersOption(): Option {
  return new Option('--workers <n>', 'worker processes (default: by the number of cores)').argParser(
    createIntegerParser(1, 256),
  );
}

export async function findPreset(analysis: string, id: string): Promise<Preset> {
  const { presets } = await describeAnalysisById(analysis);
  const preset = presets.find((candidate) => candidate.id === id);
  if (preset) return preset;
  const known = presets.map((candidate) => candidate.id);
  throw new AnalysisError({
    code: 'no-such-preset',
    message: `${analysis} has no preset "${id}".`,
    remedy: suggestName(id, known),
  });
}

async function printFollowUps({ followUps }: Result, summary: RunSummary, project: string): Promise<void> {
  for (const followUp of followUps) {
    const call = resolveFollowUpCall(followUp, summary, (await describeAnalysisById(followUp.analysis)).needs);
    console.error(
      `\n${followUp.title}:\n  ${formatCommandHint([...buildCallArguments(followUp.analysis, call), '--project', project], process.platform)}`,
    );
  }
}

async function runAnalysisCommand(analysis: string, flags: RunFlags, command: Command): Promise<void> {
  if (flags.onePage && !flags.pdf) command.error('error: --one-page requires --pdf <file>');
  if (flags.pdf) requirePdfOutput(flags.pdf, flags.project);
  const preset = flags.preset === undefined ? undefined : await findPreset(analysis, flags.preset);
  const request = {
    analysis,
    name: flags.name ?? preset?.title,
    data: flags.data ?? preset?.data?.slice(),
    model: flags.model ?? preset?.model,
    options: { ...preset?.options, ...readOptions(flags.options) },
    seed: flags.seed,
  };
  await withRuns({ project: flags.project, workers: flags.workers, create: true }, async (workspace, finish) => {
    const { id, result } = await finish(workspace.start(request, flags.replaces));
    const reuse = formatTaskReuse(workspace.project.runs.getSummary(id));
    if (reuse) console.error(reuse);
    if (flags.json) printJson(result);
    else console.log(formatResultAsText(result));
    if (flags.project && !flags.json)
      await printFollowUps(result, workspace.project.runs.getSummary(id), flags.project);
    if (flags.pdf)
      writeUserFile(flags.pdf, await renderProjectPdf(workspace.project, [id], { isOnePage: flags.onePage }));
  });
}

async function runResumeCommand(flags: {
  project: string;
  run?: number[];
  workers?: number;
  json?: boolean;
}): Promise<void> {
  const results: Result[] = [];
  await withRuns(flags, async (workspace, finish) => {
    const runs = workspace.project.runs.list();
    const interrupted = runs.filter(({ status }) => status === 'interrupted');
    for (const { id, status } of flags.run ? [] : runs) {
      if (status === 'running') console.error(`Run ${id} is under way in another process.`);
      if (status === 'cancelled' || status === 'failed')
        console.error(`Run ${id} is marked ${status}. To go on with it, give --run ${id}.`);
    }
    for (const id of flags.run ?? interrupted.map((each) => each.id)) {
      results.push((await finish(workspace.resume(id))).result);
    }
  });
  if (flags.json) printJson(results);
  else if (results.length > 0) console.log(results.map(formatResultAsText).join('\n\n'));
  else console.error('No run was interrupted.');
}

export function addRunCommands(program: Command): void {
  program
    .command('run <analysis>')
    .description('run an analysis')
    .option('--data <file|dataset>', 'the data; give it again to join another by date', createRepeatableParser(String))
    .option('--model <file|model>', 'a Dynare .mod file')
    .option('--options <json|file>', 'the options, as a JSON object')
    .option('--preset <id>', 'start from a preset; other flags and options replace its own')
    .option('--name <name>', "the run's name, and the title of its PDF")
    .option('--project <file>', 'keep the run in this project, which is created if need be')
    .option('--pdf <file>', 'write the report')
    .option('--one-page', "with --pdf, write only a nowcast's dashboard")
    .addOption(createWorkersOption())
    .option('--seed <n>', 'the seed of all random numbers (default: 1)', createIntegerParser(0))
    .option(
      '--replaces <id>',
      'count as the update of this run, and reuse its tasks where they are the same',
      createIntegerParser(1),
    )
    .option('--json', 'print the whole result as JSON')
    .action(runAnalysisCommand);

  program
    .command('runs')
    .description("list a project's runs")
    .requiredOption('--project <file>', 'the project')
    .option('--json', 'print JSON')
    .action(async (flags: { project: string; json?: boolean }) => {
      const runs = await withWorkspace(flags, ({ project }) => project.runs.list());
      if (flags.json) return printJson(runs);
      printColumns(
        runs.map((each) => [
          String(each.id),
          each.analysis,
          each.status,
          each.name,
          each.replacedBy ? `replaced by run ${each.replacedBy}` : each.outOfDate ? 'out of date' : '',
        ]),
      );
    });

  program
    .command('resume')
    .description('finish interrupted runs')
    .requiredOption('--project <file>', 'the project')
    .option(
      '--run <id>',
      'this run, even if it was cancelled or failed; may be repeated',
      createRepeatableParser(createIntegerParser(1)),
    )
    .addOption(createWorkersOption())
    .option('--json', 'print the results as a JSON list')
    .action(runResumeCommand);
}
