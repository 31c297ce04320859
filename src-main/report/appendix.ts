/** The report's appendix: the provenance of each run. */
import { formatLongDate, type ReportSource } from './content.ts';

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Options keep the names that the command line takes, and lose JSON's punctuation. */
function formatOptionValue(value: unknown, isNested = false): string {
  if (!isObject(value)) return String(value);
  const text = Array.isArray(value)
    ? value.map((item) => formatOptionValue(item, true)).join(', ')
    : Object.entries(value)
        .map(([key, entry]) => `${key}: ${formatOptionValue(entry, true)}`)
        .join('; ');
  if (text === '') return 'none';
  return isNested && Object.keys(value).length > 1 ? `(${text})` : text;
}

export function buildProvenanceRows({ run, created, result }: ReportSource): [label: string, text: string][] {
  const { data, models, options, seed, version, engine, dataVintage } = result.provenance;
  const buildInputRows = (label: string, records: typeof data): [string, string][] =>
    records.map(({ name, hash }) => [label, `${name}, SHA-256 ${hash.slice(0, 16)}`]);
  // An empty list or map changes nothing, and "priors: none" would mislead.
  const nonEmptyOptions = Object.entries(options).filter(
    ([, value]) => !isObject(value) || Object.keys(value).length > 0,
  );
  const { lists = [], plain = [] } = Object.groupBy(nonEmptyOptions, ([, value]) =>
    Array.isArray(value) && value.some(isObject) ? 'lists' : 'plain',
  );
  return [
    ['Analysis', `${result.title} (${result.analysis})`],
    [
      'Run',
      `Number ${run} of ${formatLongDate(new Date(created))}, by Hindcast ${version}${engine ? ` (${engine})` : ''}`,
    ],
    ...buildInputRows('Data', data),
    ...(dataVintage ? [['Vintage', dataVintage] as [string, string]] : []),
    ...buildInputRows('Model', models),
    ['Seed', String(seed)],
    ...(plain.length > 0 ? [['Options', formatOptionValue(Object.fromEntries(plain))] as [string, string]] : []),
    ...lists.flatMap(([name, list]) =>
      (list as unknown[]).map((item, i): [string, string] => [i === 0 ? name : '', formatOptionValue(item)]),
    ),
  ];
}
