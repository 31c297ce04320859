import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import { withWorkspace, writeUserFile } from '../../application/batch.ts';
import {
  exportChart,
  exportDataset,
  exportResult,
  exportTable,
  getFinishedResult,
} from '../../application/export/operations.ts';
import { requireExportOutput } from '../../application/export/output-paths.ts';
import type { Workspace } from '../../application/workspace.ts';
import type { NamedBytes } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { exportFormats, type ExportFormat, type ExportKind } from '../../contract/export-operations.ts';
import { createIntegerParser } from './arguments.ts';
import { printColumns } from './output.ts';

interface Flags {
  project?: string;
  data?: string;
  run?: number;
  table?: number;
  chart?: number;
  out?: string;
}

const createOptionError = (message: string, remedy: string): AnalysisError =>
  new AnalysisError({ code: 'invalid-option', message, remedy });

function getExportFormat<Kind extends ExportKind>(kind: Kind, path: string): ExportFormat<Kind> {
  const known: readonly ExportFormat<Kind>[] = exportFormats[kind];
  const format = known.find((candidate) => `.${candidate}` === extname(path).toLowerCase());
  if (format) return format;
  throw createOptionError(`A ${kind} cannot be exported as ${path}.`, `End the name with .${known.join(' or .')}.`);
}

function getNumberedItem<T>(kind: string, items: readonly T[], number: number): T {
  if (number <= items.length) return items[number - 1];
  throw createOptionError(
    `The run has no ${kind} ${number}: its ${kind} count is ${items.length}.`,
    'Leave out --out to list what it has.',
  );
}

function exportRun(workspace: Workspace, id: number, { table, chart }: Flags, out: string): Promise<NamedBytes> {
  const { tables, charts } = getFinishedResult(workspace, id);
  if (table) return exportTable(getNumberedItem('table', tables, table), getExportFormat('table', out));
  if (chart) return exportChart(getNumberedItem('chart', charts, chart), getExportFormat('chart', out));
  getExportFormat('result', out);
  return exportResult(workspace, id);
}

function listContents(workspace: Workspace, id: number): void {
  const { tables, charts } = getFinishedResult(workspace, id);
  printColumns([
    ...tables.map(({ title }, i) => [`--table ${i + 1}`, title]),
    ...charts.map(({ title }, i) => [`--chart ${i + 1}`, title]),
    ...workspace.project.runs.getSummary(id).outputs.map((name) => [`--data run:${id}/${name}`, 'A table of data']),
  ]);
}

async function exportFile(workspace: Workspace, flags: Flags): Promise<void> {
  const { data, run, out } = flags;
  if (run && !out) return listContents(workspace, run);
  if (out) requireExportOutput(out, workspace.project, data ? [data] : []);
  const file =
    out &&
    (run
      ? exportRun(workspace, run, flags, out)
      : data && exportDataset(workspace, data, getExportFormat('dataset', out)));
  if (!file)
    throw createOptionError(
      'The export requires a source (--data or --run) and an output file (--out).',
      'Give --data or --run, and --out.',
    );
  writeUserFile(out, (await file).bytes);
  console.error(`Wrote ${out}`);
}

export function addExportCommand(program: Command): void {
  const createItemOption = (kind: string, formats: string): Option =>
    new Option(`--${kind} <n>`, `only this ${kind} of the run, to ${formats}`).argParser(createIntegerParser(1));
  program
    .command('export')
    .description('write a dataset, a result, or one of its tables or charts, as a file')
    .option('--project <file>', 'the project')
    .addOption(
      new Option('--data <dataset>', 'a dataset or run:ID/OUTPUT, to .csv or .xlsx').conflicts([
        'run',
        'table',
        'chart',
      ]),
    )
    .option('--run <id>', "a run's whole result, to .xlsx; without --out, lists its parts", createIntegerParser(1))
    .addOption(createItemOption('table', '.csv, .xlsx or .tex').conflicts('chart'))
    .addOption(createItemOption('chart', '.svg or .png, or its numbers to .csv or .xlsx'))
    .option('--out <file>', 'the file to write; its ending gives the format')
    .action((flags: Flags) => withWorkspace({ project: flags.project }, (workspace) => exportFile(workspace, flags)));
}
