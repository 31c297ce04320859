/** The main scenario's fans, with last round's forecast, the other models and the target drawn on them. */
import type { Chart, Layer } from '../../../../contract/chart.ts';
import type { OutputSection } from '../../../definition.ts';
import { buildFanLayers, buildMeanLine, buildViewChart, chooseSize, describeFans, getChartContext } from '../charts.ts';
import { getHeadlineView } from '../outlook.ts';
import { findPreviousView, getStagePoints, type RoundView } from './view.ts';

function buildRoundFan(run: RoundView, variable: number): Chart {
  const view = getHeadlineView(run.data, variable);
  const stored = run.previous?.views[findPreviousView(run, view)];
  const lastRound: Layer[] = stored
    ? [{ kind: 'line', name: 'Last round', x: stored.periods, y: stored.final, colour: 1, dashed: true }]
    : [];
  const chart = buildViewChart({ ...getChartContext(run), withEarlierData: true }, view, 'round-fan', (last) => [
    ...buildFanLayers(last, getStagePoints(run, 'final', view), { name: 'This round', colour: 0 }),
    ...lastRound,
    ...run.roundForecasts.otherModels.flatMap((byTarget, i) => {
      const name = run.otherModels[i].forecastInputs.setup.models[0].label;
      return variable < byTarget.length
        ? [buildMeanLine(last, byTarget[variable], { name, colour: 2 + i, weight: 'thin' })]
        : [];
    }),
  ]);
  return { ...chart, size: chooseSize(run) };
}

export function buildFanSection(run: RoundView): OutputSection {
  const others = run.otherModels.length > 0 ? ' The other models have no conditions or judgement.' : '';
  return {
    id: 'fans',
    title: 'The forecast',
    text: describeFans(run) + others,
    items: run.featuredVariables.map((variable) => buildRoundFan(run, variable)),
  };
}
