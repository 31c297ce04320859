import { listGroupMembers } from '../../../numerics/optimization/group-penalty.ts';
import { sum } from '../../../numerics/statistics.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { buildSampleFrame } from '../sample-rows.ts';
import { buildEffectCurveCharts, buildCoxPathCharts, buildSurvivalChart } from './charts.ts';
import {
  getArgumentName,
  computeEffectCurves,
  computeIndexNorm,
  predictSurvival,
  classifyEffects,
  getCoxVariableName,
  type CoxFit,
  type ClassifiedEffect,
} from './fit.ts';
import type { CoxInput } from './inputs.ts';
import { buildHazardEffectTable } from './tables.ts';
import { getCoxWarnings } from './warnings.ts';

function formatSummary(input: CoxInput, effects: readonly ClassifiedEffect[]): string {
  const phrases = {
    constant: 'a constant effect',
    varying: `an effect that varies with ${getArgumentName(input, 0)}`,
    linear: 'a linear effect',
    'non-linear': 'a non-linear effect',
    included: 'an effect of any shape',
  };
  const clauses = Object.entries(phrases).flatMap(([kind, phrase]) => {
    const names = effects.filter(({ verdict }) => verdict === kind).map(({ name }) => name);
    return names.length > 0 ? [`${phrase} for ${formatList(names, 6)}`] : [];
  });
  const droppedCount = effects.filter(({ verdict }) => verdict === 'irrelevant').length;
  const opening = `From ${formatCount(sum(input.design.risk.counts), 'event')}, the model keeps`;
  if (clauses.length === 0) return `${opening} none of the predictors.`;
  const isLassoPenalty = ['lasso', 'whole-variable', 'hierarchical'].includes(input.options.penalty);
  return (
    `${opening} ${clauses.join('; and ')}.` +
    (droppedCount > 0 ? ` It drops ${droppedCount} of ${effects.length} predictors.` : '') +
    (isLassoPenalty && input.options.criterion === 'aic' ? ' The Lasso only screens, and tends to keep too much.' : '')
  );
}

export function buildCoxResult(input: CoxInput, fit: CoxFit): AnalysisOutput {
  const { design, options, table, horizon } = input;
  const { selection } = fit;
  const effects = classifyEffects(input, fit);
  const curves = computeEffectCurves(input, fit);
  const { logHazard, survival } = predictSurvival(input, fit);
  return {
    summary: formatSummary(input, effects),
    values: {
      model: design.specification.model,
      basisSize: design.specification.basisSize,
      observations: table.y.length,
      subjects: design.risk.subjects,
      events: sum(design.risk.counts),
      lambda: selection?.chosen.lambda ?? null,
      degreesOfFreedom: selection?.chosen.degreesOfFreedom ?? listGroupMembers(fit.blocks).length,
      criterion: selection?.chosen.criterion ?? null,
      logLikelihood: fit.refit?.logLikelihood ?? null,
      horizon,
      effects,
      indexNorm: computeIndexNorm(input, fit),
      curves: curves.map(({ variable, ...curve }) => ({ name: getCoxVariableName(input, variable), ...curve })),
      path:
        selection?.path.map(({ lambda, degreesOfFreedom, criterion }) => ({ lambda, degreesOfFreedom, criterion })) ??
        [],
    },
    sections: [
      {
        title: 'Verdicts',
        text: 'This is a screening method, not a test. It assumes that spells are independent, and that censoring says nothing about the risk of the event.',
        items: [buildHazardEffectTable(input, fit, effects)],
      },
      {
        title: 'Effects',
        ...(fit.refit &&
          curves.length > 0 && { text: 'Bands are pointwise, from the refit, and ignore the selection.' }),
        items: buildEffectCurveCharts(input, fit, curves),
      },
      { title: 'Penalty path', items: selection ? buildCoxPathCharts(input, selection, fit) : [] },
      { title: 'Survival', items: [buildSurvivalChart(input, fit, survival)] },
    ],
    warnings: getCoxWarnings(input, fit),
    followUps:
      options.penalty === 'lasso'
        ? [
            {
              title: 'Narrow the selection with SCAD and BIC',
              analysis: 'varying-coefficient-cox',
              options: { ...options, penalty: 'scad', criterion: 'bic' },
            },
          ]
        : [],
    outputs: {
      predictions: buildSampleFrame(table, [
        { name: 'log_hazard', description: 'Log hazard relative to the average row', values: logHazard },
        {
          name: 'survival',
          description: `Probability of no event up to ${options.duration} = ${horizon}`,
          values: survival,
        },
      ]),
    },
  };
}
