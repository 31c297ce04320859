import type { Chart, Layer } from '../../../contract/chart.ts';
import { computeCoxEffect, indexVariable } from '../../../econometrics/quantile/structured/cox-design.ts';
import type { CoxSelection } from '../../../econometrics/quantile/structured/cox-selection.ts';
import { normalCriticalValue } from '../../../numerics/distributions/distributions.ts';
import { extent } from '../../../numerics/linear-algebra/vectors.ts';
import { groupNorm, listGroupMembers } from '../../../numerics/optimization/group-penalty.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { maxPanelCount, buildBandLayer, buildPenaltyPathChart } from '../charts.ts';
import { computeSurvivalCurves, getCoxVariableName, type CoxFit, getArgumentName, type EffectCurve } from './fit.ts';
import type { CoxInput } from './inputs.ts';

export function buildEffectCurveCharts(input: CoxInput, fit: CoxFit, curves: readonly EffectCurve[]): Chart[] {
  const { design, options } = input;
  return curves.slice(0, maxPanelCount).map(({ variable, x, values, standardErrors }) => {
    const isCoefficient = design.specification.model !== 'additive' && variable !== indexVariable;
    const halfWidths = standardErrors?.map((error) => normalCriticalValue(options.confidence) * error);
    const { constant } = computeCoxEffect(design, variable, fit.coefficients);
    const layers: Layer[] = [
      ...(halfWidths ? [buildBandLayer(x, values, halfWidths, `${formatLevelPercent(options.confidence)} band`)] : []),
      { kind: 'rule', axis: 'y', at: 0 },
      { kind: 'line', name: 'Effect', x, y: values, colour: 0 },
    ];
    if (isCoefficient) {
      layers.push({ kind: 'line', name: 'Constant part', x, y: x.map(() => constant), colour: 'ink', dashed: true });
    }
    return {
      id: `effect-curve/${getCoxVariableName(input, variable)}`,
      title: `Effect of ${getCoxVariableName(input, variable)}`,
      size: 'half',
      x: { label: getArgumentName(input, variable) },
      y: { label: isCoefficient ? 'Log hazard, per unit' : 'Log hazard' },
      layers,
    };
  });
}

export function buildCoxPathCharts(input: CoxInput, { path, chosen }: CoxSelection, fit: CoxFit): Chart[] {
  if (path.length < 2) return [];
  const penaltyPath = { lambdas: path.map(({ lambda }) => lambda), chosen: chosen.lambda };
  const lines = input.names.map((name, variable) => {
    const blocks = input.design.blocks.filter((block) => block.variable === variable);
    const values = path.map(({ coefficients }) => Math.hypot(...blocks.map((block) => groupNorm(coefficients, block))));
    return { name, values, size: Math.hypot(...Array.from(listGroupMembers(blocks), (c) => fit.coefficients[c])) };
  });
  const largest = lines.filter(({ values }) => values.some(Boolean)).sort((a, b) => b.size - a.size);
  const criterion = input.options.criterion.toUpperCase();
  return [
    buildPenaltyPathChart(
      'penalty-path',
      'Predictors enter as the penalty falls',
      'Size of the standardised effect',
      penaltyPath,
      largest.map(({ name, values, size }, rank) => ({ name: rank < 6 && size > 0 ? name : undefined, values })),
    ),
    buildPenaltyPathChart('criterion-path', `${criterion} along the path`, criterion, penaltyPath, [
      { values: path.map((point) => point.criterion) },
    ]),
  ];
}

const maxStepCount = 500;

export function buildSurvivalChart(input: CoxInput, fit: CoxFit, survival: Float64Array): Chart {
  const { options, table, design, spells } = input;
  const byRisk = table.rows.toSorted((a, b) => survival[b] - survival[a]);
  const profiles =
    options.profiles.length > 0
      ? options.profiles.map((row) => ({ row: row - 1, name: `Row ${row}` }))
      : [10, 50, 90].map((rank) => {
          const row = byRisk[Math.floor((rank / 100) * byRisk.length)];
          return { row, name: `${rank}th percentile of risk (row ${row + 1})` };
        });
  const rows = profiles.map(({ row }) => row);
  const stride = Math.ceil(design.risk.times.length / maxStepCount);
  const thinSteps = (values: readonly number[]): number[] =>
    values.filter((_, e) => (values.length - 1 - e) % stride === 0);
  const x = [spells.start ? extent(spells.start)[0] : 0, ...thinSteps([...design.risk.times])];
  return {
    id: 'survival',
    title: 'Survival',
    note: 'From Breslow’s baseline hazard, with predictors held fixed. Where a competing risk such as prepayment is treated as censoring, one less survival overstates the probability of the event.',
    x: { label: options.duration },
    y: { label: 'Share without the event', min: 0, max: 1 },
    layers: computeSurvivalCurves(input, fit, rows).map((curve, k) => {
      return { kind: 'line', name: profiles[k].name, x, y: [1, ...thinSteps(curve)], colour: k, stepped: true };
    }),
  };
}
