/** Which test is valid for two of a competition's models, given how their forecasts were made. */
import type { Warning } from '../../contract/result.ts';
import { getModelStructure } from '../../models/registry.ts';
import { isNestedIn } from '../../models/structure.ts';
import type { ForecastSet } from './forecast-set.ts';
import {
  findScalingUnmetPrecondition,
  findGapUnmetPrecondition,
  isIterated,
  findRealTimeUnmetPrecondition,
  findVarTestsUnmetPrecondition,
  type ForecastProvenance,
  type RecordedModel as Model,
} from './preconditions.ts';

export const testNames = {
  'diebold-mariano': "Diebold and Mariano's",
  'giacomini-white': "Giacomini and White's",
  'clark-west': "Clark and West's",
  'var-forecast-tests': "Clark and McCracken's for VARs",
  'real-time-accuracy': "Clark and McCracken's for revised data",
};

/** Whether the larger model becomes the smaller when some of its coefficients are fixed. */
export function doesModelNest(larger: Model, smaller: Model): boolean {
  const [outer, inner] = [larger, smaller].map(({ options, series }) => ({
    structure: getModelStructure(options),
    series,
  }));
  return isNestedIn(inner, outer);
}

export interface Recommendation {
  readonly analysis: keyof typeof testNames;
  /** One line. */
  readonly reason: string;
  /** The pair in the order that the test takes it: the smaller model first, if one nests the other. */
  readonly order: readonly [number, number];
  readonly nested: boolean;
}

type Advice = Pick<Recommendation, 'analysis' | 'reason'>;

function recommendRealTimeTest(
  provenance: ForecastProvenance,
  pair: readonly Model[],
  nested: boolean,
  horizon?: number,
): Advice {
  const unmetPrecondition =
    findRealTimeUnmetPrecondition(provenance, pair, horizon) ?? findScalingUnmetPrecondition(pair);
  const context = 'The window grows and the data are revised';
  if (!unmetPrecondition)
    return { analysis: 'real-time-accuracy', reason: `${context}, so estimation error enters the variance.` };
  const noCorrection = `${context}, but the test that corrects for that cannot be used, as ${unmetPrecondition}.`;
  return nested
    ? {
        analysis: 'clark-west',
        reason: `${noCorrection} This one is for nested models, and rejects too often if revisions can be predicted.`,
      }
    : { analysis: 'diebold-mariano', reason: `${noCorrection} This one takes the forecasts as given.` };
}

function recommendExpandingTest(
  provenance: ForecastProvenance,
  pair: readonly Model[],
  nested: boolean,
  horizon?: number,
): Advice {
  const unmetPrecondition =
    findVarTestsUnmetPrecondition(provenance, pair) ??
    findGapUnmetPrecondition(provenance, pair) ??
    findScalingUnmetPrecondition(pair);
  if (nested) {
    const context = 'The window grows and one model nests the other, so under the null their forecasts converge';
    return unmetPrecondition
      ? { analysis: 'clark-west', reason: `${context}. They cannot be bootstrapped, as ${unmetPrecondition}.` }
      : { analysis: 'var-forecast-tests', reason: `${context}, and the p-values need a bootstrap.` };
  }
  const context = 'The window grows and neither model nests the other';
  // Least squares minimises the squared error of a direct forecast, but not of one iterated past the first step.
  return !unmetPrecondition && horizon !== 1 && pair.some(isIterated)
    ? {
        analysis: 'var-forecast-tests',
        reason: `${context}, but the estimation error of an iterated forecast enters the variance.`,
      }
    : { analysis: 'diebold-mariano', reason: `${context}, so estimation error fades.` };
}

function chooseTest(provenance: ForecastProvenance, pair: readonly Model[], nested: boolean, horizon?: number): Advice {
  if (pair.every(({ options }) => getModelStructure(options).isExternal))
    return {
      analysis: 'diebold-mariano',
      reason: 'Nothing is known of how they were made, so the forecasts are taken as given.',
    };
  if (provenance.window.scheme === 'expanding')
    return (provenance.realTime ? recommendRealTimeTest : recommendExpandingTest)(provenance, pair, nested, horizon);
  return {
    analysis: 'giacomini-white',
    reason: `The window rolls, so the two methods can be compared as they are, ${nested ? 'though one nests the other' : 'estimation error included'}.`,
  };
}

/** @param horizon Default: the advice must hold at any. */
export function recommendTest(
  provenance: ForecastProvenance,
  benchmark: number,
  rival: number,
  horizon?: number,
): Recommendation {
  const { models } = provenance;
  const [forward, backward] = [
    doesModelNest(models[rival], models[benchmark]),
    doesModelNest(models[benchmark], models[rival]),
  ];
  const nested = forward || backward;
  const order = backward && !forward ? ([rival, benchmark] as const) : ([benchmark, rival] as const);
  const pair = order.map((index) => models[index]);
  return { ...chooseTest(provenance, pair, nested, horizon), order, nested };
}

/** Warns when the set's first two forecasts are a competition's, and this analysis is not the test for them. */
export function listOtherTestWarnings(
  { record, horizon, forecasts: [benchmark, rival] }: ForecastSet,
  analysis: string,
): Warning[] {
  if (!record || benchmark.model === undefined || rival?.model === undefined) return [];
  const advice = recommendTest(record, benchmark.model, rival.model, horizon);
  if (advice.analysis === analysis) return [];
  const message = `For ${benchmark.label} against ${rival.label} the recommended test is ${testNames[advice.analysis]} (${advice.analysis}). ${advice.reason}`;
  return [{ code: 'other-test-recommended', message }];
}
