import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { listGroupMembers } from '../../../numerics/optimization/group-penalty.ts';
import { sum } from '../../../numerics/statistics.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { getDroppedRowWarnings } from '../design-notes.ts';
import { getCorrelatedPredictorWarnings, getOutlyingPredictorWarnings } from '../warnings.ts';
import { listWeaklySupported, type CoxFit } from './fit.ts';
import type { CoxInput } from './inputs.ts';

function getPathWarnings({ options, names }: CoxInput, { selection }: CoxFit): Warning[] {
  if (!selection) return [];
  const { path, chosen, ending } = selection;
  const { penalty, criterion, screen } = options;
  const isMinimumAtEnd = path[path.length - 1].criterion < chosen.criterion + 1e-5;
  const isSecondStage = penalty === 'adaptive' || (penalty === 'scad' && screen);
  return [
    ...warnIf(
      ending === 'not-converged',
      'not-converged',
      `The solver has not converged at the smallest penalties, so the path ends after ${path.length} of them.`,
    ),
    ...warnIf(
      // No warning for a second stage: keeping every screened predictor only confirms the first stage.
      isMinimumAtEnd && (ending !== 'complete' || (path.length > 1 && !isSecondStage)),
      'end-of-path',
      `The criterion is least at the end of the path${ending === 'complete' ? ', where the penalty does little, so the verdicts say little' : ', which was cut short, so a larger model might do better still'}.`,
    ),
    ...warnIf(
      criterion === 'bic' && penalty !== 'scad' && penalty !== 'adaptive',
      'bic-with-lasso',
      'With the Lasso, BIC tends to drop true effects. Use AIC, or SCAD with BIC.',
    ),
    ...warnIf(
      penalty === 'scad' && !screen && names.length > 50,
      'scad-unscreened',
      'SCAD is unstable on more than about 50 predictors. Let the Lasso screen them first.',
    ),
  ];
}

export function getCoxWarnings(input: CoxInput, fit: CoxFit): Warning[] {
  const { design, names, covariates, table } = input;
  const { counts, times, first, end } = design.risk;
  const [events, size] = [sum(counts), listGroupMembers(fit.blocks).length];
  const lastAtRisk = end.filter((after, i) => after === times.length && first[i] < after).length;
  const selected = [...new Set(fit.blocks.map(({ variable }) => variable))].filter((variable) => variable >= 0);
  const weak = listWeaklySupported(input, fit);
  return [
    ...warnIf(!fit.refit, 'no-refit', `${fit.refitFault} Curves and predictions are from the penalised fit.`),
    ...warnIf(
      events < 10 * Math.max(1, size),
      'few-events',
      `With ${formatCount(events, 'event')} for ${formatCount(size, 'coefficient')}, the estimates are unreliable: each needs about ten.`,
    ),
    ...warnIf(
      design.specification.model === 'time' && lastAtRisk < 10,
      'few-at-risk',
      `At the last event (${times.at(-1)}) the number at risk is only ${lastAtRisk}, so late effects are poorly determined. Censor the spells earlier.`,
    ),
    ...warnIf(
      events > 5 * times.length,
      'tied-durations',
      `The ${events} events fall at only ${formatCount(times.length, 'distinct time')}. The method assumes continuous time, and its penalised estimates lean towards zero.`,
    ),
    ...warnIf(
      weak.length > 0,
      'weak-verdicts',
      `The evidence for the verdict on ${formatList(weak, 6)} is weak: the part that decides it is not significant at 5% in the refit, even with the selection ignored.`,
    ),
    ...getPathWarnings(input, fit),
    ...getCorrelatedPredictorWarnings(names, covariates.predictors, selected),
    ...getOutlyingPredictorWarnings(names, covariates.predictors),
    ...getDroppedRowWarnings(table),
  ];
}
