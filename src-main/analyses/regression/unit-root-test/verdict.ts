/** The four tests on one sample, and the conclusion that they support. */
import type { Frame, Transform } from '../../../contract/data.ts';
import { isRegular } from '../../../contract/periods.ts';
import type { Deterministic } from '../../../econometrics/time-series/unit-root-distributions.ts';
import {
  computeDifferences,
  hasDrift,
  removeDeterministicTerms,
  runDickeyFullerTest,
  runGlsTest,
  runKpssTest,
  runPhillipsPerronTest,
  selectDickeyFullerLags,
  type UnitRootTest,
} from '../../../econometrics/time-series/unit-root.ts';
import { estimateFrameVolatility } from '../../../models/volatility.ts';
import { sliceFrame } from '../../../series/frame.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import type { UnitRootOptions } from './options.ts';

export type UnitRootTests = Readonly<Record<'adf' | 'dfGls' | 'phillipsPerron' | 'kpss', UnitRootTest>>;

export interface UnitRootVerdict {
  readonly deterministic: Deterministic;
  readonly tests: UnitRootTests;
  /** The part of the sample on which the verdict rests, with its tests, if that is not the whole. */
  readonly subsample?: { readonly frame: Frame; readonly tests: UnitRootTests };
  /** On the verdict's sample, with a constant. */
  readonly differenceTests?: UnitRootTests;
  readonly conclusion: 'stationary' | 'unit-root' | 'two-unit-roots' | 'conflicting' | 'inconclusive';
  /** Of the stored series; null if no transformation has that meaning. */
  readonly suggestedTransform: Transform | null;
}

const level = 0.05;
/** A temporary fall of this many standard deviations looks like mean reversion, and dominates every test. */
const minEpisodeScale = 8;

export function getMinRowCount({ lags }: UnitRootOptions): number {
  return Math.max(20, typeof lags === 'number' ? 2 * lags + 8 : 0);
}

function runTests(values: Float64Array, deterministic: Deterministic, { lags }: UnitRootOptions): UnitRootTests {
  const bartlettLags = typeof lags === 'number' ? lags : undefined;
  const differenceLags =
    typeof lags === 'number' ? lags : selectDickeyFullerLags(removeDeterministicTerms(values, deterministic), lags);
  return {
    adf: runDickeyFullerTest(values, deterministic, differenceLags),
    dfGls: runGlsTest(values, deterministic, differenceLags, lags === 'maic'),
    phillipsPerron: runPhillipsPerronTest(values, deterministic, bartlettLags),
    kpss: runKpssTest(values, deterministic, bartlettLags),
  };
}

/** The union of rejections (Harvey, Leybourne and Taylor 2009): DF-GLS has more power unless the series starts far from its mean. */
export function rejectsUnitRoot({ adf, dfGls }: UnitRootTests): boolean {
  return Math.min(adf.pValue, dfGls.pValue) < 0.6 * level;
}

function conclude(tests: UnitRootTests): Exclude<UnitRootVerdict['conclusion'], 'two-unit-roots'> {
  const rejectsStationarity = tests.kpss.pValue < level;
  if (rejectsUnitRoot(tests)) return rejectsStationarity ? 'conflicting' : 'stationary';
  return rejectsStationarity ? 'unit-root' : 'inconclusive';
}

/** The longer side of the largest extreme episode; undefined if there is none, or that side is too short. */
function findOrdinarySubsample(frame: Frame, options: UnitRootOptions): Frame | undefined {
  if (!isRegular(frame.frequency)) return undefined;
  const [{ scales }] = estimateFrameVolatility(frame, [options.series], {
    ...options,
    addExtremePeriods: [],
    excludeExtremePeriods: [],
  });
  const peak = scales.reduce((best, scale, t) => (scale > scales[best] ? t : best), 0);
  if (scales[peak] < minEpisodeScale) return undefined;
  // The row before a collapse is often its beginning.
  const before = Math.max(
    0,
    scales.findLastIndex((scale, t) => t < peak && scale < 1.5),
  );
  const after = scales.findIndex((scale, t) => t > peak && scale < 1.5);
  const side = after >= 0 && scales.length - after > before ? sliceFrame(frame, after) : sliceFrame(frame, 0, before);
  return side.periods.length >= getMinRowCount(options) ? side : undefined;
}

const differencedTransforms: Partial<Record<Transform, Transform>> = {
  level: 'diff',
  diff: 'diff2',
  log: 'log-diff',
  dlog: 'dlog2',
};

function suggestTransform(tested: Transform, conclusion: UnitRootVerdict['conclusion']): Transform | null {
  if (conclusion === 'stationary') return tested;
  if (conclusion !== 'two-unit-roots') return differencedTransforms[tested] ?? null;
  return tested === 'level' ? 'diff2' : tested === 'log' ? 'dlog2' : null;
}

export function judgeUnitRoot(frame: Frame, options: UnitRootOptions): UnitRootVerdict {
  const [{ values, transform = 'level' }] = frame.columns;
  const side = findOrdinarySubsample(frame, options);
  const ordinary = side?.columns[0].values ?? values;
  const deterministic = options.deterministic ?? (hasDrift(ordinary) ? 'trend' : 'constant');
  const tests = runTests(values, deterministic, options);
  const sideTests = side && catchAnalysisError(() => runTests(ordinary, deterministic, options));
  const differenceTests = catchAnalysisError(() => runTests(computeDifferences(ordinary), 'constant', options));
  const ofLevel = conclude(sideTests ?? tests);
  const hasSecondRoot =
    !rejectsUnitRoot(sideTests ?? tests) && differenceTests && conclude(differenceTests) === 'unit-root';
  const conclusion = hasSecondRoot ? 'two-unit-roots' : ofLevel;
  const subsample = side && sideTests && { frame: side, tests: sideTests };
  return {
    deterministic,
    tests,
    subsample,
    differenceTests,
    conclusion,
    suggestedTransform: suggestTransform(transform, conclusion),
  };
}
