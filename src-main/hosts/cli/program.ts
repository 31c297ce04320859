import { Command } from 'commander';
import { version } from '../../contract/version.ts';

type CommandLoader = () => Promise<(program: Command) => void>;

/** The modules that declare commands, in the order of the help, each with the names of its commands. */
const commandModules: readonly (readonly [names: readonly string[], load: CommandLoader])[] = [
  [['demo'], async () => (await import('./demo-command.ts')).addDemoCommand],
  [['open'], async () => (await import('./open-command.ts')).addOpenCommand],
  [['list', 'describe'], async () => (await import('./catalogue-commands.ts')).addCatalogueCommands],
  [['convert', 'import'], async () => (await import('./data-commands.ts')).addDataCommands],
  [['derive', 'edit', 'history', 'undo'], async () => (await import('./edit-commands.ts')).addEditCommands],
  [['steps'], async () => (await import('./steps-command.ts')).addStepsCommand],
  [['run', 'runs', 'resume'], async () => (await import('./run-commands.ts')).addRunCommands],
  [
    ['status', 'update', 'compare', 'script', 'check-replay'],
    async () => (await import('./round-commands.ts')).addRoundCommands,
  ],
  [
    ['rename', 'duplicate', 'delete', 'restore', 'deleted'],
    async () => (await import('./item-commands.ts')).addItemCommands,
  ],
  [['prune'], async () => (await import('./prune-command.ts')).addPruneCommand],
  [['report', 'reports'], async () => (await import('./report-commands.ts')).addReportCommands],
  [['export'], async () => (await import('./export-command.ts')).addExportCommand],
];

/**
 * @param firstArgument If it names a command, only that command's module is loaded, and none for `--version`. Anything
 * else loads them all, for the help and for suggestions.
 */
export async function createProgram(firstArgument = ''): Promise<Command> {
  const program = new Command('hindcast')
    .description('Races forecasting models on the data as it stood at the time, and tests who won.')
    .version(version)
    .showHelpAfterError('Add --help to see what the command takes.')
    .exitOverride();
  if (['--version', '-V'].includes(firstArgument)) return program;
  const namedModule = commandModules.find(([names]) => names.includes(firstArgument));
  for (const [, load] of namedModule ? [namedModule] : commandModules) (await load())(program);
  return program;
}
