import { describeRequiredSample } from '../../../models/inference-option.ts';
import { formatPValueClause } from '../../significance.ts';
import type { NestedModelsDesign, JointTest } from './statistics.ts';
import { formatNestedSample } from './tables.ts';

export function buildNestedModelsSummary(design: NestedModelsDesign, headline: readonly JointTest[]): string {
  const { labels } = design;
  const verdicts = headline.flatMap(({ name, pValue }) => (pValue === null ? [] : [{ name, pValue }]));
  if (verdicts.length === 0)
    return `Over ${formatNestedSample(design)}, there is no verdict, since ${describeRequiredSample(design.horizon)}.`;
  const rejections = verdicts.filter(({ pValue }) => pValue < 0.1).length;
  const evidence = rejections === 0 ? 'no evidence' : rejections === verdicts.length ? 'evidence' : 'mixed evidence';
  const rivals = labels.length > 2 ? `at least one of the ${labels.length - 1} larger models` : labels[1];
  const pValues = verdicts
    .map(({ name, pValue }) => `${name === 'maxT' ? 'max-t' : 'likelihood ratio'} ${formatPValueClause(pValue)}`)
    .join('; ');
  const caveat =
    rejections > 0 ? ' That does not say which is best, nor that it would forecast better as estimated.' : '';
  return `Over ${formatNestedSample(design)}, there is ${evidence} at 10% that ${rivals} holds information that ${labels[0]} lacks (${pValues}).${caveat}`;
}
