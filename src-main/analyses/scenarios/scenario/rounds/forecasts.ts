/** The forecasts that a round needs besides its scenarios. */
import { AnalysisError, withContext } from '../../../../contract/errors.ts';
import type { Random } from '../../../../numerics/random/random.ts';
import { range } from '../../../../numerics/statistics.ts';
import { fitScenarioModel } from '../fit.ts';
import type { Scenario } from '../inputs.ts';
import { getHeadlineView, summariseView, type ViewPoint } from '../outlook.ts';
import { choosePathCount, drawBaseline, projectScenario, type Baseline } from '../stages.ts';
import { attributeChange, type Attribution } from './attribution.ts';
import type { RoundInputs } from './inputs.ts';

/** By series, the points of its headline view. */
type HeadlinePoints = readonly (readonly ViewPoint[])[];

export interface RoundForecasts {
  readonly attribution?: Attribution;
  /** Their baselines, for the targets. */
  readonly otherModels: readonly HeadlinePoints[];
  /** The main scenario without each author's judgements. */
  readonly withoutAuthors: readonly { readonly author: string; readonly points: HeadlinePoints }[];
}

export function listAuthors({ judgements }: Scenario): string[] {
  return [...new Set(judgements.map(({ settings }) => settings.author))];
}

/** Empty unless there are several authors: the forecast without a sole author is the conditioned one. */
function projectWithoutAuthors(baseline: Baseline, scenario: Scenario): RoundForecasts['withoutAuthors'] {
  const { data } = baseline;
  const authors = listAuthors(scenario);
  return (authors.length > 1 ? authors : []).flatMap((author) => {
    const judgements = scenario.judgements.filter(({ settings }) => settings.author !== author);
    try {
      const { final } = projectScenario({ ...baseline, withVariances: false }, { ...scenario, judgements });
      return [
        { author, points: data.series.map((_, i) => summariseView(data, final, getHeadlineView(data, i), false)) },
      ];
    } catch (error) {
      // Another author's tilt may be out of reach without this author's add-factor. This author is then not scored.
      if (error instanceof AnalysisError && error.code === 'tilt-too-large') return [];
      throw error;
    }
  });
}

export function computeRoundForecasts(inputs: RoundInputs, baseline: Baseline, random: Random): RoundForecasts {
  const { previous, otherModels, scenarios, targetCount } = inputs;
  return {
    attribution: previous && attributeChange(previous, { ...baseline, withVariances: false }, random),
    otherModels: otherModels.map((data, i) => {
      const own = random.split(`other model ${i}`);
      const fit = withContext({ subject: `otherModels.${i}` }, () => fitScenarioModel(data, own.split('fit')));
      const settings = { pathCount: choosePathCount(fit) / 5, withVariances: false };
      const { ensemble } = drawBaseline(data, fit, settings, own.split('paths'));
      return range(0, targetCount - 1).map((target) =>
        summariseView(data, ensemble, getHeadlineView(data, target), false),
      );
    }),
    withoutAuthors: projectWithoutAuthors(baseline, scenarios[0]),
  };
}
