import { Option, type Command } from 'commander';
import { withWorkspace } from '../../application/batch.ts';
import { deriveDataset, editDataset, type DatasetChange } from '../../application/datasets/operations.ts';
import { listDatasetHistory, restoreDataset } from '../../application/datasets/history.ts';
import { listModelHistory, restoreModel } from '../../application/models/history.ts';
import {
  aggregations,
  dataRequestSchemas,
  datasetEditSchema,
  lowerFrequencies,
  type DatasetEdit,
  type DeriveRequest,
} from '../../contract/data-operations.ts';
import { transformNames } from '../../contract/data.ts';
import { formatPeriod } from '../../contract/periods.ts';
import { validate } from '../../contract/validation.ts';
import { formatCount } from '../../presentation/text.ts';
import { parseRenaming, createRepeatableParser, createIntegerParser } from './arguments.ts';
import { printColumns, printJson, printNotes } from './output.ts';

export function printChange({
  summary: { name, version, columns, frequency, first, last },
  notes,
}: DatasetChange): void {
  printNotes(notes);
  const span = `${formatPeriod(first, frequency)} to ${formatPeriod(last, frequency)}`;
  console.log(`"${name}" is at version ${version}: ${formatCount(columns.length, 'column')}, ${frequency}, ${span}.`);
}

const replaceHelp = 'replace another dataset that has this name';

const createFrequencyOption = (help: string): Option =>
  new Option('--frequency <choice>', help).choices(lowerFrequencies);

function addDeriveCommand(program: Command): void {
  program
    .command('derive <formulas...>')
    .description("make series from formulas, such as 'dy = 100 * dlog(GDP / POP)'")
    .requiredOption('--project <file>', 'the project, which is created if need be')
    .requiredOption(
      '--data <file|dataset>',
      'where the series come from; may be repeated',
      createRepeatableParser(String),
    )
    .requiredOption('--name <name>', 'the dataset to make; if it is one of --data, the series are added to it')
    .option('--replace', replaceHelp)
    .addOption(createFrequencyOption('of the new series (default: the lowest of the data)'))
    .action(async (lines: string[], { project, ...flags }: Omit<DeriveRequest, 'formulas'> & { project: string }) => {
      const derivation = validate(dataRequestSchemas['dataset.derive'], { ...flags, formulas: lines.join('\n') });
      printChange(await withWorkspace({ project, create: true }, (workspace) => deriveDataset(workspace, derivation)));
    });
}

function addEditCommand(program: Command): void {
  const columns = createRepeatableParser(String);
  program
    .command('edit <dataset>')
    .description('change a dataset: its frequency, columns or sample, or a view of its vintages')
    .requiredOption('--project <file>', 'the project, which is created if need be')
    .option('--name <name>', 'save the outcome under this name (default: as a new version)')
    .option('--replace', replaceHelp)
    .optionsGroup('Changes, in the order in which they are made (a flag that names a column may be repeated):')
    .addOption(createFrequencyOption('convert to this lower frequency'))
    .addOption(new Option('--method <choice>', "each period's value (default: mean)").choices(aggregations))
    .option('--partial', 'give a value to periods that are only partly observed')
    .option('--join <dataset>', "add this dataset's columns by date; may be repeated", columns)
    .option('--keep <column>', 'keep only the columns named, in that order', columns)
    .option('--drop <column>', 'leave this column out', columns)
    .addOption(
      new Option('--transform <choice>', 'transform the values, within each vintage').choices([
        'own',
        ...transformNames,
      ]),
    )
    .option('--as-of <date>', 'take the vintage in force on this date')
    .option('--release <n>', 'take this release of each period', createIntegerParser(1))
    .option('--diagonal', "take each period's value when it first appeared")
    .option('--from <period>', 'the first period to keep')
    .option('--to <period>', 'the last period to keep')
    .option('--categorical <column>', 'treat these numbers as categories', columns)
    .option('--numeric <column>', 'treat these categories as numbers', columns)
    .option('--dummies <column>', 'add a column of 0 and 1 for each category', columns)
    .option('--rename <old=new>', 'rename a column', createRepeatableParser(parseRenaming))
    .action(
      async (
        dataset: string,
        { project, name, replace, ...flags }: DatasetEdit & { project: string; name?: string; replace?: boolean },
      ) => {
        const edit = validate(datasetEditSchema, flags);
        const saveAs = name?.trim() || undefined;
        printChange(
          await withWorkspace({ project, create: true }, (workspace) =>
            editDataset(workspace, { name: dataset, edit, saveAs, replace }),
          ),
        );
      },
    );
}

export function addEditCommands(program: Command): void {
  addDeriveCommand(program);
  addEditCommand(program);

  program
    .command('history <dataset>')
    .description("list a dataset's or a model's versions")
    .option('--model', 'the name is that of a model')
    .requiredOption('--project <file>', 'the project')
    .option('--json', 'print JSON')
    .action(async (dataset: string, flags: { project: string; model?: boolean; json?: boolean }) => {
      const history = await withWorkspace(flags, ({ project }) =>
        (flags.model ? listModelHistory : listDatasetHistory)(project, dataset),
      );
      if (flags.json) return printJson(history);
      printColumns(history.map(({ version, created, change }) => [String(version), created, change]));
    });

  program
    .command('undo <dataset>')
    .description("take back a dataset's or a model's latest change, by saving the version before it again")
    .option('--model', 'the name is that of a model')
    .requiredOption('--project <file>', 'the project')
    .option('--to <version>', 'go back to this version', createIntegerParser(1))
    .action(async (dataset: string, flags: { project: string; model?: boolean; to?: number }) => {
      if (flags.model) {
        const { name, version } = await withWorkspace(flags, ({ project }) => restoreModel(project, dataset, flags.to));
        return console.log(`The model "${name}" is at version ${version}.`);
      }
      const summary = await withWorkspace(flags, ({ project }) => restoreDataset(project, dataset, flags.to));
      printChange({ summary, notes: summary.notes.slice(-1) });
    });
}
