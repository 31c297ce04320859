import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { z } from 'zod';
import { withWorkspace } from '../../application/batch.ts';
import { convertToCsv, type ViewRequest } from '../../application/export/convert.ts';
import { importFile } from '../../application/import/import-path.ts';
import { transformNames } from '../../contract/data.ts';
import { importSettingsSchema, type ImportSettings } from '../../contract/import-settings.ts';
import { formatPeriod } from '../../contract/periods.ts';
import { validate } from '../../contract/validation.ts';
import { formatCount } from '../../presentation/text.ts';
import { parseRenaming, createRepeatableParser, createIntegerParser } from './arguments.ts';
import { printNotes, printText } from './output.ts';

function addColumnType(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, type] = /^(.+)=(\w+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write it like NAME=text.');
  return { ...earlier, [name]: type };
}

/** The flag of an import setting: `dateOrder` is `--date-order`. */
function createImportOption(key: string, fieldSchema: z.ZodOptional): Option {
  const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  const help = (fieldSchema.description ?? '').replace(/^./, (letter) => letter.toLowerCase()).replace(/\.$/, '');
  const schema = fieldSchema.unwrap();
  if (schema instanceof z.ZodEnum) return new Option(`${flag} <choice>`, help).choices(schema.options.map(String));
  if (schema instanceof z.ZodNumber) return new Option(`${flag} <n>`, help).argParser(createIntegerParser(0));
  if (schema instanceof z.ZodArray)
    return new Option(`${flag} <text>`, `${help} (repeatable)`).argParser(createRepeatableParser(String));
  if (schema instanceof z.ZodRecord)
    return new Option(`${flag} <name=type>`, `${help} (repeatable)`).argParser(addColumnType);
  return new Option(`${flag} <text>`, help);
}

function addImportOptions(command: Command): Command {
  for (const [key, fieldSchema] of Object.entries(importSettingsSchema.shape)) {
    command.addOption(
      createImportOption(key, fieldSchema).helpGroup('How to read the file (default: worked out from it):'),
    );
  }
  return command;
}

function addViewOptions(command: Command): Command {
  const views = [
    new Option('--as-of <date>', 'the data as they stood on a day, or in the middle of a month or quarter'),
    new Option('--release <n>', 'release n of each period; 1 is the first').argParser(createIntegerParser(1)),
    new Option('--diagonal', "each period's value when it first appeared"),
    new Option('--latest', 'the latest vintage'),
  ];
  for (const view of views)
    view.conflicts(views.filter((other) => other !== view).map((other) => other.attributeName()));
  const transform = new Option('--transform <name>', 'transform the view, within each vintage').choices(transformNames);
  for (const flag of [...views, transform])
    command.addOption(flag.helpGroup('For data with vintages (default: print them all):'));
  return command;
}

type Flags = ImportSettings & { project?: string };

interface ImportFlags {
  name?: string;
  addVintage?: boolean;
  firstVintageDate?: string;
  match?: { from: string; to: string }[];
  replace?: boolean;
  dryRun?: boolean;
}

/** A write for each line would take longer than reading the file. */
function* joinIntoChunks(lines: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const line of lines) {
    chunk += line;
    if (chunk.length < 65_536) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

export function addDataCommands(program: Command): void {
  addViewOptions(addImportOptions(program.command('convert <file>')))
    .description('print a file as Hindcast reads it, as clean CSV')
    .option('--project <file>', 'a project, to print one of its datasets or an output run:ID/NAME')
    .action(
      async (file: string, { project, asOf, release, diagonal, latest, transform, ...flags }: Flags & ViewRequest) => {
        const view = { asOf, release, diagonal, latest, transform };
        const settings = validate(importSettingsSchema, flags);
        const { lines, notes } = await withWorkspace({ project }, (workspace) =>
          convertToCsv(workspace, file, settings, view),
        );
        printNotes(notes);
        await pipeline(Readable.from(joinIntoChunks(lines)), process.stdout, { end: false });
      },
    );

  addImportOptions(program.command('import <file>'))
    .description(
      'add a data file, a folder of dated snapshots, a .mod file or example:NAME to a project, which is created if need be',
    )
    .requiredOption('--project <file>', 'the project')
    .option('--name <name>', "its name in the project (default: the file's)")
    .option('--add-vintage', 'add the file as a new vintage of the dataset that has its series, or of the one named')
    .addOption(
      new Option(
        '--first-vintage-date <date>',
        'add the file as the second vintage of a dataset without vintages, whose data have this date',
      ).implies({ addVintage: true }),
    )
    .addOption(
      new Option('--match <old=new>', "a newer copy calls the dataset's column OLD by the name NEW; may be repeated")
        .argParser(createRepeatableParser(parseRenaming))
        .conflicts(['addVintage', 'replace']),
    )
    .addOption(
      new Option('--replace', 'replace what has this name, even if it is unrelated or edited').conflicts('addVintage'),
    )
    .option('--dry-run', 'say what a data file would change, and save nothing')
    .action(
      async (
        file: string,
        { project, name, addVintage, firstVintageDate, match, replace, dryRun, ...flags }: Flags & ImportFlags,
      ) => {
        const columnMatches = match?.map(({ from, to }) => ({ datasetColumn: from, fileColumn: to }));
        const settings = validate(importSettingsSchema, flags);
        const { saved, messages } = await withWorkspace({ project, create: !addVintage }, (workspace) =>
          importFile(workspace, file, {
            name,
            settings,
            addVintages: addVintage,
            firstVintageDate,
            columnMatches,
            replace,
            dryRun,
          }),
        );
        if (!saved) return printText([...messages, 'Nothing was saved.'].join('\n'));
        if (!('columns' in saved)) return console.log(`Imported the model "${saved.name}", version ${saved.version}.`);
        const { columns, frequency, first, last } = saved;
        const vintageCount = Math.max(0, ...saved.vintages.map(({ dates }) => dates.length));
        printNotes([...new Set([...saved.notes, ...messages])]);
        console.log(
          `Imported "${saved.name}", version ${saved.version}: ${formatCount(columns.length, 'column')}, ${frequency}, ` +
            `${formatPeriod(first, frequency)} to ${formatPeriod(last, frequency)}${vintageCount > 0 ? `, in ${formatCount(vintageCount, 'vintage')}` : ''}.`,
        );
      },
    );
}
