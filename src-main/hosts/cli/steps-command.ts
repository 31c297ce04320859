import { InvalidArgumentError, type Command } from 'commander';
import { withWorkspace } from '../../application/batch.ts';
import { listSteps, setSteps } from '../../application/datasets/steps.ts';
import { stepActionSchema, type DatasetSteps, type StepAction } from '../../contract/data-operations.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { validate } from '../../contract/validation.ts';
import { formatCount } from '../../presentation/text.ts';
import { readOptions, createRepeatableParser, createIntegerParser } from './arguments.ts';
import { printChange } from './edit-commands.ts';
import { printColumns, printJson } from './output.ts';

interface StepFlags {
  project: string;
  remove?: number[];
  set?: { from: string; to: string }[];
  json?: boolean;
}

function parseStepChange(text: string): { from: string; to: string } {
  const [, from, to] = /^(\d+)=([^]+)$/.exec(text) ?? [];
  if (!from) throw new InvalidArgumentError("Write it like '1=growth = dlog(gdp)'.");
  return { from, to };
}

/** One action for each step: as it was, as `--set` gives it, or null if `--remove` names it. */
function applyStepFlags({ steps }: DatasetSteps, { remove = [], set = [] }: StepFlags): (StepAction | null)[] {
  const texts = Map.groupBy(set, ({ from }) => Number(from));
  const unknown = [...remove, ...texts.keys()].find((number) => !steps[number - 1]);
  if (unknown !== undefined) {
    throw new AnalysisError({
      code: 'invalid-option',
      message: `There is no step ${unknown}: the dataset has ${formatCount(steps.length, 'step')}.`,
      remedy: 'Leave out --set and --remove to list them.',
    });
  }
  return steps.map(({ action }, index) => {
    const text = texts
      .get(index + 1)
      ?.map(({ to }) => to)
      .join('\n');
    if (remove.includes(index + 1)) return null;
    if (text === undefined) return action;
    if (action.kind === 'formulas') return { ...action, formulas: text };
    const fields = readOptions(text);
    return validate(stepActionSchema, action.kind === 'edit' ? { ...action, edit: fields } : { ...action, ...fields });
  });
}

function formatAction(action: StepAction): string {
  if (action.kind === 'formulas') return action.formulas.trim().replace(/\s*\n\s*/g, '; ');
  return JSON.stringify(action.kind === 'edit' ? action.edit : { ...action, kind: undefined });
}

export function addStepsCommand(program: Command): void {
  program
    .command('steps <dataset>')
    .description('list, edit or remove the formulas and edits that make a dataset')
    .requiredOption('--project <file>', 'the project')
    .option(
      '--set <n=text>',
      'give step n this formula, or this JSON as listed; may be repeated',
      createRepeatableParser(parseStepChange),
    )
    .option('--remove <n>', 'remove step n; may be repeated', createRepeatableParser(createIntegerParser(1)))
    .option('--json', 'print JSON')
    .action((name: string, flags: StepFlags) =>
      withWorkspace(flags, ({ project }) => {
        if (flags.set || flags.remove) {
          const before = listSteps(project, name);
          const summary = setSteps(project, { name, version: before.version, actions: applyStepFlags(before, flags) });
          if (!flags.json) printChange({ summary, notes: [] });
        }
        const { steps } = listSteps(project, name);
        if (flags.json) return printJson(steps);
        printColumns(
          steps.map(({ action, sources }, index) => [
            String(index + 1),
            action.kind,
            sources.join(', '),
            formatAction(action),
          ]),
        );
      }),
    );
}
