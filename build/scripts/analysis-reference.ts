/** Writes docs/analyses.md and docs/reference/ from the declarations. Options that repeat are described once. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { slug } from 'github-slugger';
import { describeAnalysisById, listAnalyses } from '../../src-main/application/batch.ts';
import { groupTitles, type AnalysisDescription, type OptionSchema } from '../../src-main/contract/catalogue.ts';
import { buildCallArguments } from '../../src-main/presentation/calls.ts';
import { formatCommandLine } from '../../src-main/presentation/command-line.ts';
import { listOptionHelp, type OptionHelp } from '../../src-main/presentation/option-help.ts';

/** An option that this many analyses, or model types, declare identically is described once. */
const minCommonCount = 15;
/** A group of at least this many options is listed at its first use only. */
const minSharedGroupSize = 4;

const escapeCell = (text: string): string => text.replace(/[|*<]/g, '\\$&');
const ensureFullStop = (text: string): string => (text.endsWith('?') ? text : `${text}.`);
const formatTable = (header: string[], rows: string[][]): string =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const isDescendant = (path: string, ancestor: string): boolean =>
  path.startsWith(`${ancestor}.`) || path.startsWith(`${ancestor}[`);
const getDeclarationKey = ({ path, schema }: OptionHelp): string => path + JSON.stringify(schema);
const getGroupKey = (schema: OptionSchema): string => JSON.stringify((schema.items ?? schema).properties) ?? '';

function findCommonOptions(schemas: readonly OptionSchema[]): Map<string, OptionHelp> {
  const options = schemas.flatMap((schema) => listOptionHelp(schema)).filter(({ path }) => /^\w+$/.test(path));
  const declarations = [...Map.groupBy(options, getDeclarationKey)];
  return new Map(declarations.filter(([, uses]) => uses.length >= minCommonCount).map(([key, uses]) => [key, uses[0]]));
}

const analyses = await listAnalyses();
const models = (await describeAnalysisById('competition')).options.properties?.models.items?.oneOf ?? [];
const modelKeys = models.map(getGroupKey);
const commonOptions = findCommonOptions(analyses.map(({ options }) => options));
const commonModelOptions = findCommonOptions(models);
/** By `getGroupKey`, a link to the option under which the group was first listed. */
const listedGroups = new Map<string, string>();

function collectValueLabels(schema: OptionSchema): [string, string][] {
  const values = typeof schema.additionalProperties === 'object' ? schema.additionalProperties : undefined;
  const children = [...(schema.anyOf ?? schema.oneOf ?? []), schema.items, schema.propertyNames, values];
  return [
    ...Object.entries(schema.labels ?? {}),
    ...children.flatMap((child) => (child ? collectValueLabels(child) : [])),
  ];
}

/** A fixed value is followed by its label in the form, unless the two differ only in case and punctuation. */
function formatKind({ kind, schema }: OptionHelp): string {
  const labels = new Map(collectValueLabels(schema));
  const normalise = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d]/gu, '');
  return kind.replace(/"([^"]+)"/g, (literal, value: string) => {
    const label = labels.get(value) ?? value;
    return normalise(label) === normalise(value) ? literal : `${literal} (${label})`;
  });
}

function formatFallback(fallback: OptionHelp['fallback']): string {
  if (fallback === '') return '';
  return ['required', 'optional'].includes(fallback) ? `; ${fallback}` : `; default ${fallback}`;
}

const getModelAddress = ({ title = '' }: OptionSchema): string => `models.md#${slug(title)}`;
const formatModelLink = (model: OptionSchema): string => `[${model.title}](${getModelAddress(model)})`;

function formatModelChoices({ schema }: OptionHelp): string {
  const choices = ((schema.items ?? schema).oneOf ?? []).filter((branch) => modelKeys.includes(getGroupKey(branch)));
  if (choices.length === 0) return '';
  if (choices.length === models.length) return ' See [the forecasting models](models.md) for their options.';
  return ` See ${choices.map(formatModelLink).join(', ')}.`;
}

/** @param address The page and heading under which the table stands, for later links to its groups of options. */
function formatOptionTable(options: readonly OptionHelp[], address: string): string {
  const rows: string[][] = [];
  const omittedPaths: string[] = [];
  for (const option of options) {
    const { path, label, fallback, description, schema } = option;
    if (omittedPaths.some((ancestor) => isDescendant(path, ancestor))) continue;
    const groupKey = getGroupKey(schema);
    const firstListing = listedGroups.get(groupKey);
    if (firstListing || modelKeys.includes(groupKey)) omittedPaths.push(path);
    else if (groupKey && options.filter((other) => isDescendant(other.path, path)).length >= minSharedGroupSize)
      listedGroups.set(groupKey, `[\`${path}\`](${address})`);
    if (modelKeys.includes(groupKey)) continue;
    const links = firstListing ? ` It has the same options as ${firstListing}.` : formatModelChoices(option);
    rows.push([
      `**${escapeCell(label)}** \`${path}\`${schema.advanced ? ' (advanced)' : ''}`,
      escapeCell(formatKind(option) + formatFallback(fallback)),
      escapeCell(description) + links,
    ]);
  }
  return rows.length > 0 ? formatTable(['Label and key', 'Takes', 'Meaning'], rows) : '';
}

function formatNeeds({ data, model }: AnalysisDescription['needs']): string {
  const dataPhrase = { required: 'requires data', optional: 'can take data', none: 'takes no data' }[data];
  const modelPhrase = { required: ' and requires a model file', optional: ' and can take a model file', none: '' }[
    model
  ];
  return dataPhrase + modelPhrase;
}

function formatAnalysisEntry({ id, group, title, help, needs, options, presets }: AnalysisDescription): string[] {
  const { common = [], own = [] } = Object.groupBy(listOptionHelp(options), (option) =>
    commonOptions.has(getDeclarationKey(option)) ? 'common' : 'own',
  );
  const commonNames = common.map(({ label, path }) => `**${label}** (\`${path}\`)`).join(', ');
  return [
    `## \`${id}\``,
    help,
    `**${title}** ${formatNeeds(needs)}. See its [formulas](../formulas/${group}.md#${id}).`,
    formatOptionTable(own, `${group}.md#${id}`),
    commonNames && `It also takes these [common options](common-options.md): ${commonNames}.`,
    `\`\`\`sh\n${formatCommandLine(buildCallArguments(id, presets[0]))}\n\`\`\``,
    presets
      .map((preset) => `- \`--preset ${preset.id}\`: ${ensureFullStop(preset.title)} ${preset.description}`)
      .join('\n'),
  ];
}

function formatModelEntry(model: OptionSchema): string[] {
  const own = listOptionHelp(model).filter((option) => !commonModelOptions.has(getDeclarationKey(option)));
  return [
    `## ${model.title}`,
    `\`{ "type": "${String(model.properties?.type.const)}" }\`. ${model.description}`,
    formatOptionTable(own, getModelAddress(model)),
  ];
}

function writePage(path: string, blocks: readonly string[]): void {
  writeFileSync(`docs/${path}`, `${blocks.filter(Boolean).join('\n\n')}\n`);
}

const groups = Object.entries(groupTitles).map(([group, title]) => ({
  group,
  title,
  members: analyses.filter((analysis) => analysis.group === group),
}));

rmSync('docs/reference', { recursive: true, force: true });
mkdirSync('docs/reference');

writePage('reference/models.md', [
  '# Options of the forecasting models',
  'The competition, the forecast, the scenario, the nowcast and the structural VAR choose their models from this page. ' +
    'On the command line a model is an object with a `type` and any of its options, such as ' +
    '`{ "type": "bvar", "lags": 2 }`.',
  `The models are: ${models.map(formatModelLink).join(', ')}.`,
  'Every model takes these options:',
  formatOptionTable([...commonModelOptions.values()], 'models.md'),
  ...models.flatMap(formatModelEntry),
]);

writePage('reference/common-options.md', [
  '# Common options',
  'Many analyses take these options, with the same meaning. The entry of each [analysis](../analyses.md) says which of them it takes.',
  formatOptionTable([...commonOptions.values()], 'common-options.md'),
]);

for (const { group, title, members } of groups) {
  writePage(`reference/${group}.md`, [
    `# Options: ${title}`,
    'Each entry lists the options of one analysis, by their labels in the form and their keys in `--options`. ' +
      'The [index](../analyses.md) explains the notation, and lists the other families.',
    ...members.flatMap(formatAnalysisEntry),
  ]);
}

writePage('analyses.md', [
  '# Analyses',
  'This index lists every analysis. Follow a link for its options, an example command and its presets. In the window, ' +
    'F1 opens the entry of the analysis on screen, and `hindcast describe ANALYSIS` prints it in a terminal. ' +
    'The [forecasting models](reference/models.md) and the [common options](reference/common-options.md) have pages of their own.',
  'An entry gives each option under its label in the form and its key in `--options`. An option marked "advanced" is ' +
    'under **Advanced** in the form. In a key, `window.length` is a field of the object `window`, `conditions[].series` ' +
    'is a field of each item of a list, `judgements[tilt].mean` is a field of the items whose `type` is `"tilt"`, and ' +
    '`NAME` stands for a name of your own.',
  '`npm run docs` writes these pages from the declarations of the analyses.',
  ...groups.flatMap(({ group, title, members }) => [
    `## ${title}`,
    formatTable(
      ['Analysis', 'Id', 'Purpose'],
      members.map(({ id, title: name, help }) => [
        `[${name}](reference/${group}.md#${id})`,
        `\`${id}\``,
        escapeCell(help.split(/(?<=[.?]) (?=\p{Lu})/u)[0]),
      ]),
    ),
  ]),
]);
