import type { Table } from '../../../contract/result.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import type { NestedComparison } from './inputs.ts';
import {
  type NestedModelsDesign,
  type JointTest,
  jointTestTitles,
  choosePValueSource,
  buildNestedModelRows,
} from './statistics.ts';

export function formatNestedSample({ periods, frequency, target, horizon }: NestedComparison): string {
  return `${periods.length} forecasts of ${target.name} at horizon ${horizon}, for ${formatFrameSpan({ periods, frequency })}`;
}

export function buildJointTestsTable(
  design: NestedModelsDesign,
  tests: readonly JointTest[],
  headline: readonly JointTest[],
): Table {
  const { labels, chains, options, horizon } = design;
  const sources = (['normal', 'rotation', 'bootstrap', 'limit'] as const).filter(
    (source) =>
      tests.some((test) => test[`${source}PValue`] !== null) &&
      (source !== 'normal' || horizon === 1 || options.inference === 'normal'),
  );
  const drawDescriptions = {
    normal: formatCount(options.normalDraws, 'normal draw'),
    rotation: `${formatCount(options.draws, 'rotation')} of the cosine transform of the gains`,
    bootstrap: `${formatCount(options.draws, 'draw')} of the fixed-regressor wild bootstrap`,
    limit: `${formatCount(options.draws, 'draw')} from the limit`,
  };
  const structure = chains.map((chain) => chain.map((m) => labels[m + 1]).join(' ⊂ ')).join('; ');
  return {
    id: 'joint-tests',
    title: 'Joint tests',
    columns: [
      { label: 'Test' },
      { label: 'Statistic', decimals: 3 },
      ...sources.map((source) => ({ label: `p, ${source}`, format: 'p-value' as const })),
    ],
    rows: tests.map((test) => [
      jointTestTitles[test.name],
      test.statistic,
      ...sources.map((source) => ({
        value: test[`${source}PValue`],
        bold: headline.includes(test) && source === choosePValueSource(design),
      })),
    ]),
    note:
      `Null hypothesis: every coefficient added to ${labels[0]} is zero and stable. One-sided, but for χ². In bold, the p-values to rely on. LRT is a likelihood-ratio test. Nesting among the alternatives: ${structure}. ` +
      `${options.variance === 'bartlett' ? 'Bartlett' : 'Equal'} weights on ${formatCount(horizon - 1, 'lag')}; ${formatList(sources.map((source) => drawDescriptions[source]))}.`,
  };
}

export const formatGainNote = ({ options, labels }: NestedModelsDesign): string =>
  `The gain is the squared error of ${labels[0]} less the model's${options.adjusted ? ", with Clark and West's adjustment" : ''}.`;

export function buildNestedModelsTable(design: NestedModelsDesign): Table {
  const { regressors } = design;
  return {
    id: 'models',
    title: 'Models',
    columns: [
      { label: 'Model' },
      ...(regressors ? [{ label: 'Regressors' }] : []),
      { label: 'MSE' },
      { label: 'Ratio', decimals: 3 },
      { label: 'Mean gain' },
      { label: 't', decimals: 2 },
    ],
    rows: buildNestedModelRows(design).map((modelRow, m) => [
      modelRow.model,
      ...(regressors ? [regressors[m]] : []),
      modelRow.mse,
      modelRow.mseRatio,
      modelRow.meanGain,
      modelRow.statistic,
    ]),
    note: `${formatNestedSample(design)}. ${formatGainNote(design)} Each t is for that model alone.`,
  };
}
