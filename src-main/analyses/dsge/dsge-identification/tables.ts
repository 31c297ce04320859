import type { Table } from '../../../contract/result.ts';
import type { Identification } from '../../../econometrics/dsge/estimation/identification.ts';
import { getObservedNames, type Model } from '../../../econometrics/dsge/model/model.ts';
import { formatList } from '../../../presentation/text.ts';

/** A parameter is called weakly identified if less than this share of its effect is orthogonal to the others' effects. */
export const weakIdentificationThreshold = 0.01;

export function buildParametersTable({ parameters, lags, differenced }: Identification, model: Model): Table {
  const statuses = { identified: 'Identified', 'no-effect': 'No effect', collinear: 'Collinear' };
  const moments = `${model.estimation.prefilter ? '' : 'means and '}autocovariances to lag ${lags}`;
  return {
    id: 'parameter-identification',
    title: 'Identification of each parameter',
    columns: [
      { label: 'Parameter' },
      { label: 'Value' },
      { label: 'Verdict' },
      { label: 'Own share', decimals: 4 },
      { label: 'Most alike' },
      { label: 'Likeness', decimals: 4 },
    ],
    rows: parameters.map(({ name, value, status, ownShare, closest }) => [
      name,
      value,
      status === 'identified' && ownShare < weakIdentificationThreshold ? 'Weak' : statuses[status],
      ownShare,
      closest?.name ?? null,
      closest?.cosine ?? null,
    ]),
    note:
      `The moments are the ${moments} of ${formatList(getObservedNames(model), 10)}, in units of their standard deviations${differenced ? '; there is a unit root, so the autocovariances are of first differences, and a series with a trend has no mean' : ''}. ` +
      `The own share is the part of a parameter's effect on them that the others together cannot mimic; below ${weakIdentificationThreshold} it is called weak. Likeness is the cosine between two effects.`,
  };
}
