import { z } from 'zod';
import { transformSchema, transformTitles } from '../../../contract/data.ts';
import {
  advanced,
  choice,
  distinct,
  numericColumnName,
  option,
  preparationOptions,
} from '../../../contract/options.ts';
import { inferenceOption } from '../../../models/inference-option.ts';
import { galvaoReference, mankiwShapiroReference } from '../../../models/release/references.ts';
import { formatList } from '../../../presentation/text.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import { defineAnalysis } from '../../definition.ts';
import { maxShownSeries } from './comparisons.ts';
import { isRevised, prepareRevisionInputs } from './inputs.ts';
import { describeSeriesRevisions, buildRevisionValues, buildRevisionSections } from './result.ts';
import { listRevisionWarnings } from './warnings.ts';

export const revisionStatistics = defineAnalysis({
  id: 'revision-statistics',
  title: 'Revision statistics',
  group: 'revisions',
  help:
    'How far can a first release be trusted? For data with vintages, it measures the size, bias and persistence of ' +
    'revisions, how they move together, and whether they bring news or remove noise.',
  references: [galvaoReference, mankiwShapiroReference],
  needs: { data: 'required', model: 'none' },
  options: z.strictObject({
    series: option(distinct(numericColumnName).min(1).optional(), 'Series', 'Default: all that have vintages.'),
    transform: option(
      transformSchema.meta({ labels: transformTitles }).optional(),
      'Transformation',
      'It is applied to every series within each vintage. "log-diff" is 100 × Δlog. Default: the dataset\'s own, or else the level.',
    ),
    releases: option(
      distinct(z.int().min(1).max(1000)).min(1).optional(),
      'Releases',
      'Each is compared with release 1, the first. Default: 2 and 8, if the vintages reach them.',
    ),
    ...preparationOptions,
    lastVintage: option(
      z.union([z.string().min(1), z.int()]).optional(),
      'Last vintage',
      'The date of the vintage to treat as the latest, such as 2008Q4. Default: the newest.',
      advanced,
    ),
    lateValues: option(
      choice({ missing: 'Leave the period out', 'next-release': 'Use the second release' }).default('missing'),
      'Late first releases',
      'What to do if a period is missing from the vintage that should first publish it, as 1995Q4 is from the US vintage 1996Q1.',
      advanced,
    ),
    lags: option(
      z.int().min(0).max(100).optional(),
      'Newey–West lags',
      'Applies to the asymptotic tests. Default: 4 (n / 100)^(2/9), rounded down.',
      advanced,
    ),
    inference: inferenceOption,
  }),
  presets: [
    {
      id: 'simulated',
      title: 'Simulated revisions to US growth and inflation',
      description: 'Simulated vintages, 1984Q1 to 2020Q1: they show the method, and say nothing about real revisions.',
      data: ['example:simulated-vintages'],
      options: { releases: [2, 8] },
    },
  ],
  prepare: (options, resources) => prepareRevisionInputs(resources.data(), options),
  run(inputs) {
    const revised = inputs.series.filter(isRevised);
    const unrevisedSeries = inputs.series.filter(
      (seriesRevisions) => seriesRevisions.comparisons.length > 0 && !isRevised(seriesRevisions),
    );
    const unrevised =
      unrevisedSeries.length > 0
        ? ` Never revised: ${formatList(
            unrevisedSeries.map(({ first }) => first.name),
            maxShownSeries,
          )}.`
        : '';
    const columns = inputs.series.flatMap(({ first, comparisons }) => [
      { ...first, name: `${first.name} release 1` },
      ...comparisons.flatMap(({ release, values }) =>
        release === 1
          ? []
          : [{ ...first, name: `${first.name} ${release === 'latest' ? release : `release ${release}`}`, values }],
      ),
    ]);
    return {
      summary: [
        `Revisions to the data of ${formatFrameSpan(inputs.sample)}.${unrevised}`,
        ...revised.slice(0, maxShownSeries).map(describeSeriesRevisions),
      ].join('\n'),
      values: buildRevisionValues(inputs),
      sections: buildRevisionSections(revised.length > 0 ? { ...inputs, series: revised } : inputs),
      warnings: listRevisionWarnings(inputs),
      outputs: { releases: { ...inputs.sample, columns } },
    };
  },
});
