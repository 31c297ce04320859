import { InvalidArgumentError, Option, type Command } from 'commander';
import { readUserFile, withWorkspace, writeUserFile } from '../../application/batch.ts';
import { requirePdfOutput } from '../../application/export/output-paths.ts';
import {
  listRunChoices,
  completeItems,
  markTitleFields,
  requireBriefingRun,
  requireRuns,
  reviewComposition,
} from '../../application/reports/review.ts';
import { validateLogo, renderCompositionPdf, composeFullResults } from '../../application/reports/operations.ts';
import type { Workspace } from '../../application/workspace.ts';
import { briefingName, composeBriefing } from '../../contract/briefing.ts';
import {
  compositionSchema,
  paperSizes,
  titleFields,
  type Composition,
  type ReportProblem,
} from '../../contract/report.ts';
import { nameSchema } from '../../contract/request-fields.ts';
import { validate } from '../../contract/validation.ts';
import { formatCount } from '../../presentation/text.ts';
import { readOptions, createRepeatableParser, createIntegerParser } from './arguments.ts';
import { printColumns, printJson } from './output.ts';

interface ReportFlags {
  project: string;
  pdf?: string;
  onePage?: boolean;
  json?: boolean;
  save?: string;
  run?: number[];
  report?: string;
  briefing?: number;
  composition?: string;
  logo?: string | false;
  title?: string;
  subtitle?: string;
  author?: string;
  date?: string;
  paper?: string;
  titlePage?: boolean;
}

interface ListFlags {
  project: string;
  json?: boolean;
  choices?: number;
}

function parseReportName(text: string): string {
  const { data } = nameSchema.safeParse(text);
  if (data) return data;
  throw new InvalidArgumentError('Give a name of 1 to 200 characters.');
}

/** `item` counts from 1. It is 0 for a line of the title block, which `field` names. */
async function listProblems(
  project: Workspace['project'],
  composition: Composition,
  reportName?: string,
): Promise<(ReportProblem & { item: number; field?: string })[]> {
  const { items, titleProblems } = await reviewComposition(project, composition, reportName);
  return [
    ...Object.entries(titleProblems).map(([field, problem]) => ({ item: 0, field, ...problem })),
    ...items.flatMap(({ problem }, index) => (problem ? [{ item: index + 1, ...problem }] : [])),
  ];
}

async function runReportCommand({ project }: Workspace, flags: ReportFlags): Promise<void> {
  const { reports } = project;
  const { pdf, json, save, title, subtitle, author, date, paper, titlePage } = flags;
  const sourceReport = flags.report === undefined ? undefined : reports.getSummary(flags.report);
  const replaced = reports.list().find(({ name }) => name === save);
  if (flags.briefing !== undefined) requireBriefingRun(project, flags.briefing);
  const base = sourceReport
    ? reports.getComposition(sourceReport.id)
    : flags.briefing !== undefined
      ? composeBriefing(flags.briefing)
      : flags.composition === undefined
        ? composeFullResults(project, flags.run, save !== undefined || json)
        : readOptions(flags.composition);
  const overrides = Object.entries({ title, subtitle, author, date, paper, titlePage }).filter(
    ([, value]) => value !== undefined,
  );
  const composition = validate(compositionSchema, { ...base, ...Object.fromEntries(overrides) }, (path) =>
    path.length === 0 ? Object.keys(compositionSchema.shape) : [],
  );
  if (flags.composition !== undefined) requireRuns(project, composition.items);
  if (!sourceReport) composition.items = await completeItems(project, composition.items);
  const newFields = titleFields.filter(
    (field) => flags[field] !== undefined || !(sourceReport ?? composition.writtenFor?.[field]),
  );
  composition.writtenFor = markTitleFields(project, composition, newFields);

  const logoOwner = flags.logo === undefined ? (sourceReport ?? replaced) : undefined;
  const logo = flags.logo ? await validateLogo(readUserFile(flags.logo)) : logoOwner && reports.getLogo(logoOwner.id);
  for (const { item, message } of await listProblems(project, composition, save ?? sourceReport?.name))
    console.error(`Warning: ${item > 0 ? `item ${item}: ` : ''}${message}`);
  if (save !== undefined) {
    project.transaction(() => {
      // Deleted, not overwritten, so that it can be restored.
      if (replaced) project.lifecycle.delete('report', replaced.id);
      reports.create(save, composition, logo);
    });
    console.error(`Saved the report "${save}"${replaced ? ', in place of the earlier one of that name' : ''}`);
  }
  if (json) printJson(composition);
  if (pdf === undefined) return;
  const titled = {
    ...composition,
    isOnePage: flags.onePage,
    title: composition.title || (save ?? sourceReport?.name ?? (flags.briefing ? briefingName : project.name)),
  };
  writeUserFile(pdf, (await renderCompositionPdf(project, titled, logo)).bytes);
  console.error(`Wrote ${pdf}`);
}

async function printReports({ project }: Workspace, flags: ListFlags): Promise<void> {
  const { reports } = project;
  if (flags.choices !== undefined) {
    const choices = await listRunChoices(project, flags.choices);
    if (flags.json) return printJson(choices);
    return printColumns(
      choices.map(({ item, title, subtitle }) => [
        `${item.kind} ${item.number}`,
        subtitle ? `${title} (${subtitle})` : title,
      ]),
    );
  }
  const listed = [];
  for (const summary of reports.list()) {
    const composition = reports.getComposition(summary.id);
    listed.push({
      ...summary,
      items: composition.items.length,
      problems: await listProblems(project, composition, summary.name),
    });
  }
  if (flags.json) return printJson(listed);
  printColumns(
    listed.map(({ name, items, problems }) => [
      name,
      formatCount(items, 'item'),
      problems.length > 0 ? `${problems.length} to check` : '',
    ]),
  );
}

export function addReportCommands(program: Command): void {
  program
    .command('report')
    .description("write the PDF of a project's newest runs or of a composed report, or save or print its composition")
    .requiredOption('--project <file>', 'the project')
    .option('--pdf <file>', 'write the PDF')
    .option('--one-page', 'with --pdf, write only the dashboard of one nowcast')
    .option('--json', 'print the composition')
    .option('--save <name>', 'keep the report in the project, in place of any of that name', parseReportName)
    .option('--run <id>', 'only this run; may be repeated', createRepeatableParser(createIntegerParser(1)))
    .addOption(new Option('--report <name>', 'start from this saved report').conflicts(['run', 'composition']))
    .addOption(new Option('--composition <json|file>', 'start from this composition').conflicts('run'))
    .addOption(
      new Option('--briefing <run>', 'start from the briefing of this scenario run')
        .argParser(createIntegerParser(1))
        .conflicts(['run', 'report', 'composition']),
    )
    .option('--title <text>', "the report's title")
    .option('--subtitle <text>', 'the line beneath the title')
    .option('--author <text>', 'who it is from')
    .option('--date <text>', 'its date, in any words (default: today)')
    .option('--logo <file>', 'a PNG, JPEG or SVG picture')
    .option('--no-logo', "leave out the saved report's logo")
    .addOption(new Option('--paper <size>', 'the paper (default: a4)').choices(paperSizes))
    .option('--title-page', 'give the title a page to itself')
    .option('--no-title-page', 'set the title at the head of the first page')
    .action(async (flags: ReportFlags, command: Command) => {
      if (flags.pdf === undefined && flags.save === undefined && !flags.json)
        command.error('error: say what to do with the report: --pdf <file>, --save <name> or --json');
      if (flags.onePage && flags.pdf === undefined) command.error('error: --one-page requires --pdf <file>');
      if (flags.pdf !== undefined) requirePdfOutput(flags.pdf, flags.project);
      await withWorkspace(flags, (workspace) => runReportCommand(workspace, flags));
    });

  program
    .command('reports')
    .description("list a project's saved reports, and what needs checking in them")
    .requiredOption('--project <file>', 'the project')
    .option('--choices <run>', "list instead this run's tables and charts, with their numbers", createIntegerParser(1))
    .option('--json', 'print JSON')
    .action((flags: ListFlags) => withWorkspace(flags, (workspace) => printReports(workspace, flags)));
}
