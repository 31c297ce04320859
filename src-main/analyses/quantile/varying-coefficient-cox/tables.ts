import type { Table } from '../../../contract/result.ts';
import { sum } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount } from '../../../presentation/text.ts';
import { formatSharePercent } from '../../percentages.ts';
import { describeDesign } from '../design-notes.ts';
import { computeIndexNorm, type CoxFit, type ClassifiedEffect, getArgumentName } from './fit.ts';
import type { CoxInput } from './inputs.ts';

/** Up to this many predictors, the table lists the irrelevant ones too. */
const maxListedCount = 30;

export function buildHazardEffectTable(input: CoxInput, fit: CoxFit, effects: readonly ClassifiedEffect[]): Table {
  const { design, options, table } = input;
  const { model, basisSize } = design.specification;
  const [simple, flexible] = model === 'additive' ? ['Slope', 'Non-linear'] : ['Constant', 'Varying'];
  const listed = effects.filter(({ verdict }) => effects.length <= maxListedCount || verdict !== 'irrelevant');
  const chosen = fit.selection?.chosen;
  const indexNorm = computeIndexNorm(input, fit);
  const meaning =
    model === 'additive'
      ? 'Slope: of the linear part, across the whole mapped range of the predictor.'
      : `Constant: the effect of one unit on the log hazard, averaged over the mapped ${getArgumentName(input, 0)}.`;
  return {
    id: 'hazard-effects',
    title: 'Effects on the hazard',
    columns: [
      'Predictor',
      'Verdict',
      simple,
      'Hazard ratio',
      flexible,
      `${simple}, penalised`,
      `${flexible}, penalised`,
    ].map((label) => ({ label })),
    rows: listed.map(({ name, verdict, penalised, refitted }) => {
      const shrunk = verdict === 'irrelevant' ? null : penalised;
      return [
        name,
        verdict,
        refitted && { value: refitted.constant, standardError: refitted.standardError },
        refitted?.hazardRatio ?? null,
        refitted?.varyingNorm ?? null,
        shrunk?.constant ?? null,
        shrunk?.varyingNorm ?? null,
      ];
    }),
    note: [
      describeDesign(table),
      `${formatCount(sum(design.risk.counts), 'event')}; ${formatSharePercent(1 - sum(design.risk.counts) / table.y.length)} of rows are censored. ${basisSize} quadratic splines.`,
      chosen &&
        `${options.criterion.toUpperCase()} (${formatNumber(chosen.criterion, 'fixed', 4)}) chose λ = ${formatNumber(chosen.lambda)}, with ${chosen.degreesOfFreedom} degrees of freedom.`,
      `${meaning} ${flexible}: the root mean square of the rest. The first three columns of numbers are from the unpenalised refit, with ${options.ties === 'efron' ? 'Efron' : 'Breslow'}'s rule for ties; its standard errors, in brackets, ignore the selection.`,
      indexNorm !== null &&
        `The effect of ${options.index} itself, g₀, has a root mean square of ${formatNumber(indexNorm)}.`,
      listed.length < effects.length &&
        `Not listed: ${formatCount(effects.length - listed.length, 'irrelevant predictor')}.`,
    ]
      .filter(Boolean)
      .join(' '),
  };
}
