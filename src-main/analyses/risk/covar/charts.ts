import type { Chart } from '../../../contract/chart.ts';
import { quantiles, range } from '../../../numerics/statistics.ts';
import { buildHillPlot } from '../charts.ts';
import { getLossAxisLabel, toDisplayedChart, toDisplayedLosses, formatLossSignNote } from '../signs.ts';
import { buildDistressChart } from '../charts.ts';
import { familyTitles } from '../covar-options.ts';
import { describeCovarDefinition, orderByDirection } from '../covar-panel.ts';
import type { CovarPanel } from './options.ts';
import { sectionPoints, type RankedInstitution } from './tasks.ts';

export function buildCovarRankingChart({ options }: CovarPanel, ranked: readonly RankedInstitution[]): Chart {
  const x = range(0, ranked.length - 1);
  return toDisplayedChart(options, 'y', {
    id: 'covar-against-value-at-risk',
    title: 'CoVaR against the ordinary value at risk',
    note: describeCovarDefinition(options),
    x: { categories: ranked.map(({ name }) => name) },
    y: { label: getLossAxisLabel(options), min: 0 },
    layers: [
      { kind: 'bars', name: 'CoVaR', colour: 0, x, y: ranked.map(({ estimate }) => estimate.covar) },
      {
        kind: 'bars',
        name: 'Value at risk',
        colour: 'muted',
        x,
        y: ranked.map(({ estimate }) => estimate.valueAtRisk),
      },
    ],
  });
}

export function buildCovarPathChart(
  { options, calendar, system, institutions }: CovarPanel,
  { name, estimate, residuals: [cause] }: RankedInstitution,
): Chart {
  const [, target] = orderByDirection(options, institutions.find((each) => each.name === name) ?? system, system);
  const [limit] = quantiles(cause, [1 - options.distress]);
  return buildDistressChart(options, calendar, {
    id: `covar-path/${name}`,
    title: `${name}: CoVaR through the sample`,
    note: 'Fitted to the whole sample, so these are not forecasts.',
    losses: target.losses,
    inDistress: Array.from(cause, (residual) => residual > limit),
    lines: { CoVaR: estimate.paths.covar, 'Value at risk': estimate.paths.valueAtRisk },
  });
}

export function buildCovarDiagnosticCharts({ options, system }: CovarPanel, result: RankedInstitution): Chart[] {
  const { estimate, residuals } = result;
  const [cause, target] = orderByDirection(options, result.name, system.name);
  const { empirical, fitted } = estimate.sections;
  const [x, y] = residuals.map((losses) => toDisplayedLosses(options, losses));
  return [
    {
      ...buildHillPlot(
        { losses: residuals[1], sorted: residuals[1].toSorted(), blockLength: 1 },
        estimate.indexCount,
        0.95,
      ),
      id: `hill-plot/${result.name}`,
      title: `Hill plot of ${target}`,
    },
    {
      id: `tail-dependence/${result.name}`,
      title: `Tail dependence of ${result.name}`,
      note: `CoVaR rests on the s at which the curve reaches ${options.tail}.`,
      size: 'half',
      x: { label: 's', min: 0, max: 1 },
      y: { label: 'R(1, s)', min: 0 },
      layers: [
        { kind: 'line', name: 'Empirical', colour: 'ink', weight: 'thin', x: sectionPoints, y: empirical },
        ...(fitted
          ? [{ kind: 'line', name: familyTitles[options.family], colour: 0, x: sectionPoints, y: fitted } as const]
          : []),
      ],
    },
    {
      id: `residual-scatter/${result.name}`,
      title: `Residuals of ${cause} and ${target}`,
      note: `${formatLossSignNote(options)} Tail dependence shows as points towards the ${options.showLosses === 'positive' ? 'upper right' : 'lower left'} corner.`,
      x: { label: cause },
      y: { label: target },
      layers: [{ kind: 'points', colour: 0, opacity: 0.3, x, y }],
    },
  ];
}
