import type { Warning } from '../../../contract/result.ts';
import type { Identification } from '../../../econometrics/dsge/estimation/identification.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { buildIgnoredStatementsSection } from '../tables.ts';
import { buildSingularValuesChart } from './charts.ts';
import { weakIdentificationThreshold, buildParametersTable } from './tables.ts';

export function buildIdentificationResult(model: Model, identification: Identification, at: string): AnalysisOutput {
  const { parameters, rank, collinear, singularValues } = identification;
  const unidentified = parameters.filter(({ status }) => status === 'no-effect').map(({ name }) => name);
  const weak = parameters
    .filter(({ status, ownShare }) => status === 'identified' && ownShare < weakIdentificationThreshold)
    .map(({ name }) => name);
  const rankDeficiencies = [
    ...(unidentified.length > 0 ? [`The moments do not depend on ${formatList(unidentified, 10)}.`] : []),
    ...collinear.map((group) => `Changes in ${formatList(group, 10)} can offset one another exactly.`),
  ].join(' ');
  const identified = rank === parameters.length;
  const conclusion = identified
    ? `The model is locally identified at ${at}: the Jacobian of the observed moments has full rank for ${formatCount(rank, 'parameter')}.`
    : `The model is not identified at ${at}: the Jacobian of the observed moments has rank ${rank} for ${formatCount(parameters.length, 'parameter')}. ${rankDeficiencies}`;
  const warning: Warning = {
    code: 'not-identified',
    message: `${rankDeficiencies} Only a prior can settle these. Fix ${formatCount(parameters.length - rank, 'parameter')} among them, or observe more series.`,
  };
  return {
    summary: `${conclusion}${weak.length > 0 ? ` The others can nearly mimic ${formatList(weak, 6)}.` : ''}`,
    values: {
      identified,
      rank,
      unidentified,
      collinear,
      weak,
      singularValues,
      parameters: Object.fromEntries(
        parameters.map(({ name, value, status, ownShare }) => [name, { value, status, ownShare }]),
      ),
    },
    sections: [
      {
        title: 'Identification',
        text: 'The check is local: it holds at these values, and does not rule out a distant point with the same moments. Nor does it say how much a sample of a given length can tell.',
        items: [buildParametersTable(identification, model), buildSingularValuesChart(identification)],
      },
      buildIgnoredStatementsSection(model),
    ],
    warnings: identified ? [] : [warning],
  };
}
