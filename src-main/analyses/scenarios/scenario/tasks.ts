import type { Random } from '../../../numerics/random/random.ts';
import { fitScenarioModel, type FitDescription } from './fit.ts';
import { listViews, summariseStage, type StageSummary } from './outlook.ts';
import { computeRoundForecasts, type RoundForecasts } from './rounds/forecasts.ts';
import type { RoundInputs } from './rounds/inputs.ts';
import { choosePathCount, drawBaseline, projectScenario, type ScenarioDiagnostics } from './stages.ts';

export interface ScenarioSummary extends ScenarioDiagnostics {
  readonly conditioned: StageSummary;
  readonly final: StageSummary;
}

/** The views of each stage are those of `listViews`. */
export interface ScenarioForecasts {
  readonly fit: FitDescription;
  readonly pathCount: number;
  readonly baseline: StageSummary;
  readonly scenarios: readonly ScenarioSummary[];
  readonly round: RoundForecasts;
}

export const scenarioTaskKey = 'scenario';

/** The fit is not plain data, so one task fits the model and computes every scenario. */
export const scenarioTask = {
  name: 'scenario',
  execute(inputs: RoundInputs, _: null, random: Random): ScenarioForecasts {
    const { data } = inputs;
    const fit = fitScenarioModel(data, random.split('fit'));
    const pathCount = choosePathCount(fit);
    const baseline = drawBaseline(data, fit, { pathCount, withVariances: true }, random.split('paths'));
    const views = listViews(inputs);
    const baselineSummary = summariseStage(data, baseline.ensemble, views);
    const scenarios = inputs.scenarios.map((scenario): ScenarioSummary => {
      const stages = projectScenario(baseline, scenario);
      const conditioned =
        stages.conditioned === baseline.ensemble ? baselineSummary : summariseStage(data, stages.conditioned, views);
      const final = stages.final === stages.conditioned ? conditioned : summariseStage(data, stages.final, views);
      return { ...stages, conditioned, final };
    });
    const round = computeRoundForecasts(inputs, baseline, random);
    return {
      round,
      fit: fit.description,
      pathCount: baseline.ensemble.paths.rows,
      baseline: baselineSummary,
      scenarios,
    };
  },
};
