import type { Chart, Layer } from '../../../contract/chart.ts';
import type { Frame } from '../../../contract/data.ts';
import type { DataRichSpecification } from '../../../econometrics/dsge/data-rich/specification.ts';
import type { Mixture } from '../../../econometrics/dsge/estimation/draws.ts';
import { getDeclarationLabel } from '../../../models/dsge/symbols.ts';
import { sliceRows, transpose } from '../../../numerics/linear-algebra/matrix.ts';
import { mean } from '../../../numerics/statistics.ts';
import { formatList } from '../../../presentation/text.ts';
import { buildPosteriorForecastCharts } from '../charts.ts';
import type { IndicatorEstimate, ConceptPath } from './estimates.ts';
import type { DataRichEstimation } from './tasks.ts';

const maxChartedIndicators = 5;

/** Converts an indicator to its concept's units, matching their means over the periods that the indicator covers. */
function rescaleToConcept(values: Float64Array, loading: number, path: ConceptPath): Float64Array {
  const offset = mean(path.mean.map((value, t) => value - values[t] / loading).filter((gap) => !Number.isNaN(gap)));
  return values.map((value) => value / loading + offset);
}

/** Omits indicators with a common share of 10% or less, whose rescaled errors would dominate the axis. */
export function buildConceptCharts(
  { model, concepts, indicators }: DataRichSpecification,
  frame: Frame,
  estimates: readonly IndicatorEstimate[],
  paths: readonly ConceptPath[],
): Chart[] {
  const x = frame.periods;
  return concepts.map((concept, c) => {
    const others = indicators.flatMap((each, i) => (each.concept === concept && i !== c ? [i] : []));
    const shown = others
      .filter((i) => estimates[i].commonShare > 0.1)
      .sort((a, b) => estimates[b].commonShare - estimates[a].commonShare)
      .slice(0, maxChartedIndicators - 1);
    const hidden = others.filter((i) => !shown.includes(i)).map((i) => indicators[i].name);
    const lines = [c, ...shown].map((i, colour): Layer => {
      const { name, values } = frame.columns[i];
      const y = i === c ? values : rescaleToConcept(values, estimates[i].loading ?? 1, paths[c]);
      return { kind: 'line', name, x, y, colour, weight: 'thin', opacity: 0.8 };
    });
    return {
      id: `concept/${model.variables[concept].name}`,
      title: getDeclarationLabel(model.variables[concept]),
      subtitle: `${model.variables[concept].name}, anchored by the series ${indicators[c].name}`,
      note: hidden.length > 0 ? `Left out, for a lower common share: ${formatList(hidden, 8)}.` : undefined,
      x: { frequency: frame.frequency },
      y: {},
      layers: [
        { kind: 'band', name: '90%', x, lower: paths[c].lower, upper: paths[c].upper, colour: 'muted', opacity: 0.4 },
        ...lines,
        { kind: 'line', name: 'Estimate', x, y: paths[c].mean, colour: 'ink' },
      ],
    };
  });
}

/** Fan charts of the anchors, drawn as if every concept were an observed variable. */
export function buildAnchorForecastCharts(
  { sampler: { design, series }, frame }: DataRichEstimation,
  predictive: Mixture[][],
): Chart[] {
  const count = design.concepts.length;
  const anchors = {
    frame: { ...frame, columns: frame.columns.slice(0, count) },
    data: transpose(sliceRows(series, 0, count)),
    firstObservation: 1,
  };
  return buildPosteriorForecastCharts({ ...design.model, observed: design.concepts }, anchors, predictive);
}
