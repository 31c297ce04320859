import { Argument, type Command } from 'commander';
import { withWorkspace } from '../../application/batch.ts';
import { deleteItem, duplicateItem, renameItem, restoreItem } from '../../application/items/operations.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { itemKinds, roundRequestSchemas, type Item, type ItemKind } from '../../contract/round-operations.ts';
import { validate } from '../../contract/validation.ts';
import { formatCommandHint } from '../../presentation/command-line.ts';
import { printColumns, printJson, printText } from './output.ts';

interface Flags {
  project: string;
}

function parseItem(kind: ItemKind, identifier: string): Item {
  if (kind !== 'run') return { kind, name: identifier };
  if (/^[1-9]\d{0,14}$/.test(identifier)) return { kind, id: Number(identifier) };
  throw new AnalysisError({
    code: 'no-such-run',
    message: `A run is named by its number, and "${identifier}" is not one.`,
    remedy: 'hindcast runs lists them.',
  });
}

const formatItem = (item: Item): string => (item.kind === 'run' ? `run ${item.id}` : `the ${item.kind} "${item.name}"`);

export function addItemCommands(program: Command): void {
  const addCommand = (name: string, description: string, [open, close] = '<>' as Iterable<string>): Command =>
    program
      .command(name)
      .description(description)
      .addArgument(new Argument(`${open}kind${close}`, 'what it is').choices(itemKinds))
      .argument(`${open}which${close}`, "its name, or a run's id")
      .requiredOption('--project <file>', 'the project');

  addCommand('rename', 'rename a dataset, a model, a run or a report')
    .argument('<name>', 'its new name')
    .action(async (kind: ItemKind, identifier: string, requested: string, flags: Flags) => {
      const { item, name } = validate(roundRequestSchemas['item.rename'], {
        item: parseItem(kind, identifier),
        name: requested,
      });
      await withWorkspace(flags, ({ project }) => renameItem(project, item, name));
      console.log(`Renamed ${formatItem(item)} to "${name}".`);
    });

  addCommand('duplicate', 'copy a dataset, a model, a report, or a run with its result')
    .option('--name <name>', "the copy's name")
    .action(async (kind: ItemKind, identifier: string, flags: Flags & { name?: string }) => {
      const { item, name } = validate(roundRequestSchemas['item.duplicate'], {
        item: parseItem(kind, identifier),
        name: flags.name,
      });
      const copy = await withWorkspace(flags, ({ project }) => duplicateItem(project, item, name));
      console.log(`Copied ${formatItem(item)} as ${formatItem(copy)}.`);
    });

  addCommand('delete', 'delete a dataset, a model, a run or a report; restore takes that back').action(
    async (kind: ItemKind, identifier: string, flags: Flags) => {
      const item = parseItem(kind, identifier);
      const { dependantsNote } = await withWorkspace(flags, (workspace) => deleteItem(workspace, item));
      const undo = `To undo: ${formatCommandHint(['restore', kind, identifier, '--project', flags.project], process.platform)}`;
      printText([`Deleted ${formatItem(item)}.`, dependantsNote, undo].filter(Boolean).join(' '));
    },
  );

  addCommand('restore', 'bring back something deleted (default: the latest)', '[]').action(
    async (kind: ItemKind | undefined, identifier: string | undefined, flags: Flags) => {
      const requested = kind && identifier ? parseItem(kind, identifier) : { kind };
      console.log(
        `Restored ${formatItem(await withWorkspace(flags, ({ project }) => restoreItem(project, requested)))}.`,
      );
    },
  );

  program
    .command('deleted')
    .description('list what has been deleted')
    .requiredOption('--project <file>', 'the project')
    .option('--purge', 'first remove it for good, but for what a run, a dataset or a report still needs')
    .option('--json', 'print JSON')
    .action(async (flags: Flags & { purge?: boolean; json?: boolean }) => {
      const items = await withWorkspace(flags, ({ project }) => {
        if (flags.purge) project.purge();
        return project.lifecycle.listDeleted();
      });
      if (flags.json) printJson(items);
      else
        printColumns(items.map(({ kind, id, name, deleted }) => [kind === 'run' ? `run ${id}` : kind, name, deleted]));
    });
}
