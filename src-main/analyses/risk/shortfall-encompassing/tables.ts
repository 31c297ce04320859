import type { Table } from '../../../contract/result.ts';
import { formatLevelPercent } from '../../percentages.ts';
import type { EncompassingComparison } from '../encompassing/comparison.ts';
import type { EncompassingSample } from '../encompassing/inputs.ts';
import { filterPublished, formatEncompassingSampleNote } from '../encompassing/tables.ts';
import { pairResultTitles, pairResultKinds, type TournamentRecord, hasModel } from './standings.ts';

export function buildStandingsTable(sample: EncompassingSample, standings: readonly TournamentRecord[]): Table {
  return {
    id: 'standings',
    title: 'Standings',
    columns: [
      { label: 'Model' },
      ...Object.values(pairResultTitles).map((label) => ({ label, format: 'percent' as const })),
      ...['VaR weight', 'ES weight']
        .flatMap((label) => [label, ...filterPublished(sample, 't')])
        .map((label) => ({ label, decimals: 2 })),
    ],
    rows: standings.map((record) => [
      record.name,
      ...pairResultKinds.map((kind) => (record.pairs > 0 ? record[kind] / record.pairs : null)),
      ...record.meanWeights.flatMap(({ value, t }) => [value, ...filterPublished(sample, t)]),
    ]),
    note: `${formatEncompassingSampleNote(sample)} Shares of each model's pairs, by bootstrap tests at ${formatLevelPercent(sample.options.alpha)}; the level holds for each test alone. A model encompasses a rival if only the rival is rejected; if both are, they should be combined. Weights${filterPublished(sample, ' and asymptotic t values').join('')} are means over its pairs.`,
  };
}

export function buildPairTable(sample: EncompassingSample, comparisons: readonly EncompassingComparison[]): Table {
  const names = sample.models.map(({ name }) => name);
  const findPValue = (name: string, rival: string): number | undefined =>
    comparisons
      .find((comparison) => name !== rival && hasModel(comparison, name) && hasModel(comparison, rival))
      ?.tests.find((test) => test.name === name)?.bootstrapPValue;
  return {
    id: 'pairwise-encompassing',
    title: 'Does the row encompass the column?',
    columns: [{ label: 'Model' }, ...names.map((_, m) => ({ label: `(${m + 1})`, format: 'p-value' as const }))],
    rows: names.map((name, m) => [
      `(${m + 1}) ${name}`,
      ...names
        .map((rival) => findPValue(name, rival) ?? null)
        .map((value) => ({ value, bold: value !== null && value <= sample.options.alpha })),
    ]),
    note: `${formatEncompassingSampleNote(sample)} Bootstrap p-values, from ${sample.options.draws} draws, of the null hypothesis that the row's model has all the weight in both VaR and ES. Bold: rejected at ${formatLevelPercent(sample.options.alpha)}. The theory covers fixed and rolling estimation windows, not expanding ones.`,
  };
}
