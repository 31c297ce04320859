/** A fitted model that answers the scenario screen: one scenario at a time, on fewer paths than a run uses. */
import type { Request } from '../../../contract/operations.ts';
import type { ScenarioLayout, ScenarioProjection, ScenarioView } from '../../../contract/scenario-operations.ts';
import { validate } from '../../../contract/validation.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import { buildFanChart } from './charts.ts';
import { findSeriesIndex } from './data.ts';
import { fitScenarioModel } from './fit.ts';
import { resolveScenario, type ScenarioInputs } from './inputs.ts';
import { createView, isPublished, type View } from './measures.ts';
import { singleScenarioOptions, targetLinesOption } from './options.ts';
import { chooseViewDecimals, summariseView, type ViewPoint } from './outlook.ts';
import { drawBaseline, projectScenario, type Baseline } from './stages.ts';
import { describeDiagnostics, listScenarioWarnings } from './warnings.ts';

/** The sizes that keep the answer for 20 series and 12 steps well within 200 ms. */
const limits = { loadingCount: 100_000, valueCount: 120_000, minPathCount: 480, maxPathCount: 2000 };

export class ScenarioPreview {
  readonly #inputs: ScenarioInputs;
  readonly #baseline: Baseline;
  readonly #baselinePoints = new Map<string, ViewPoint[]>();

  /** @param random That of the run's task, so that the fit is the run's. */
  constructor(inputs: ScenarioInputs, random: Random) {
    this.#inputs = inputs;
    const fit = fitScenarioModel(inputs.data, random.split('fit'), limits.loadingCount);
    const affordableCount = limits.valueCount / fit.models[0].mean.length;
    const pathCount = Math.min(limits.maxPathCount, Math.max(limits.minPathCount, affordableCount));
    this.#baseline = drawBaseline(inputs.data, fit, { pathCount, withVariances: false }, random.split('paths'));
  }

  getLayout(): Omit<ScenarioLayout, 'fitId'> {
    const { data, fit } = this.#baseline;
    return {
      frequency: data.frequency,
      periods: data.periods.slice(data.firstStep),
      series: data.series.map((each) => ({
        name: each.name,
        title: formatSeriesTitle(each),
        transform: each.transform,
        headlineMeasure: each.headlineMeasure,
      })),
      shocks: fit.description.shockNames,
      canAnnounce: fit.getAnnouncedSystem !== undefined,
    };
  }

  project(request: Omit<Request<'scenario.project'>, 'fitId'>): ScenarioProjection {
    const { data, fit, ensemble } = this.#baseline;
    const scenario = resolveScenario(this.#inputs, validate(singleScenarioOptions, request.scenario));
    const targetLines = validate(targetLinesOption, request.targetLines);
    const context = { data, targetLines, extremePeriods: fit.description.extremePeriods };
    const stages = projectScenario(this.#baseline, scenario);
    const views = request.views.map(({ series, measure }): ScenarioView => {
      const view = createView(data, findSeriesIndex(data, series, 'conditions'), measure, 'conditions');
      const baseline = this.#getBaselinePoints(view);
      const final = stages.final === ensemble ? baseline : summariseView(data, stages.final, view);
      const conditioned =
        stages.final === stages.conditioned ? final : summariseView(data, stages.conditioned, view, false);
      const hasObservations = data.series[view.variable].observed.some(Number.isFinite);
      const ahead = conditioned.filter(
        ({ step }) => step >= data.firstStep && !(hasObservations && isPublished(data, { ...view, step })),
      );
      return {
        series,
        measure,
        chart: buildFanChart(context, view, scenario, { baseline, conditioned, final }, 0),
        periods: ahead.map(({ period }) => period),
        means: ahead.map(({ mean }) => mean),
        decimals: chooseViewDecimals(view, baseline),
      };
    });
    const warnings = [...this.#inputs.nowcast.warnings, ...listScenarioWarnings(scenario, stages)];
    return { views, diagnostics: describeDiagnostics(stages), warnings };
  }

  #getBaselinePoints(view: View): ViewPoint[] {
    const key = `${view.variable} ${view.measure}`;
    const points = this.#baselinePoints.get(key) ?? summariseView(this.#baseline.data, this.#baseline.ensemble, view);
    this.#baselinePoints.set(key, points);
    return points;
  }
}
