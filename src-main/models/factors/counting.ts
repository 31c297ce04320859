/** Resolves the number of factors from the options, which give a number or a criterion. */
import type { Warning } from '../../contract/result.ts';
import { countFactorsByBaiNg } from '../../econometrics/factors/bai-ng.ts';
import { getDefaultMaxFactors, requireCountBelowRank } from '../../econometrics/factors/bounds.ts';
import type { Panel } from '../../econometrics/factors/panel.ts';
import { requireSpectrum } from '../../econometrics/factors/spectral-eigen.ts';
import { getDefaultSpectralBandwidth } from '../../econometrics/factors/spectrum.ts';
import {
  countFactorsByAbc,
  countFactorsByHallinLiska,
  type StabilitySearch,
} from '../../econometrics/factors/stability.ts';
import type { Random } from '../../numerics/random/random.ts';
import { formatCount } from '../../presentation/text.ts';
import { criterionTitles, type SpectrumOptions, type StaticCriterion } from './options.ts';

export interface StaticRequest {
  readonly factors: number | StaticCriterion;
  readonly maxFactors?: number;
}

export interface DynamicRequest extends SpectrumOptions {
  readonly dynamicFactors: number | 'hallin-liska';
}

export interface FactorCount {
  /** At least 1. */
  readonly count: number;
  /** To follow the count in a sentence: `as asked`, `by Bai–Ng IC2`. */
  readonly source: string;
  readonly warnings: readonly Warning[];
  readonly search?: StabilitySearch;
}

export const hallinLiskaTitle = 'Hallin–Liška';

/** The most static factors that the request can lead to. @throws {AnalysisError} If that is not below the panel's rank. */
export function resolveMaxStaticFactors(
  panel: Panel,
  request: { factors?: number | string; maxFactors?: number },
): number {
  const fixed = typeof request.factors === 'number' ? request.factors : undefined;
  const maxCount = fixed ?? request.maxFactors ?? getDefaultMaxFactors(panel, 10);
  requireCountBelowRank(maxCount, panel, fixed ? 'factors' : 'maxFactors');
  return maxCount;
}

/** Bai and Ng's criteria reach 10 on large panels, so without `maxFactors` they may try min(n, T) / 5, at most 20. */
export function applyBaiNgDefaultBound(panel: Panel, request: StaticRequest): StaticRequest {
  if (request.maxFactors !== undefined || request.factors === 'abc') return request;
  const widerBound = Math.min(20, Math.floor(Math.min(panel.x.rows, panel.x.columns) / 5));
  return { ...request, maxFactors: Math.max(resolveMaxStaticFactors(panel, request), widerBound) };
}

/** The most dynamic factors that the request can lead to, and M. @throws {AnalysisError} If that is not below the panel's rank. */
export function resolveDynamicBounds(
  panel: Panel,
  request: Partial<DynamicRequest>,
): { maxCount: number; bandwidth: number } {
  const bandwidth = request.bandwidth ?? getDefaultSpectralBandwidth(panel.x.rows);
  requireSpectrum(panel.x, bandwidth);
  const fixed = typeof request.dynamicFactors === 'number' ? request.dynamicFactors : undefined;
  const maxCount = fixed ?? request.maxDynamicFactors ?? getDefaultMaxFactors(panel, 8);
  requireCountBelowRank(maxCount, panel, fixed ? 'dynamicFactors' : 'maxDynamicFactors');
  return { maxCount, bandwidth };
}

export function listSmallPanelWarnings({ x }: Panel): Warning[] {
  if (Math.min(x.rows, x.columns) >= 20) return [];
  const message =
    `The criteria that count factors are meant for large panels, and are unreliable with ${x.columns} series over ` +
    `${x.rows} periods. Consider giving the number yourself.`;
  return [{ code: 'small-panel', message }];
}

export function createCountAtBoundWarning(titles: string, maxCount: number): Warning {
  return {
    code: 'count-at-bound',
    message: `${titles} chose the most factors allowed (${maxCount}), so the bound set the count, not the data.`,
  };
}

function toFactorCount(search: StabilitySearch, title: string): FactorCount {
  const { count, intervals } = search;
  if (intervals.length > 0) return { count, search, source: `by ${title}`, warnings: [] };
  const message =
    `${title} found no stable interval with a positive count below the bound. ` +
    `The most stable count, ${count}, is used instead.`;
  const code = title === hallinLiskaTitle ? 'no-stable-dynamic-count' : 'no-stable-static-count';
  return { count, search, source: `the steadiest count of ${title}`, warnings: [{ code, message }] };
}

/** Every analysis shuffles by these two keys, so that one seed gives one count in all of them. */
export function searchStaticCount(panel: Panel, maxCount: number, random: Random): StabilitySearch {
  return countFactorsByAbc(panel.x, maxCount, random.split('abc'));
}

export function searchDynamicCount(panel: Panel, request: SpectrumOptions, random: Random): StabilitySearch {
  const { maxCount, bandwidth } = resolveDynamicBounds(panel, request);
  return countFactorsByHallinLiska(panel.x, maxCount, bandwidth, random.split('hallin-liska'));
}

export function countStaticFactors(panel: Panel, request: StaticRequest, random: Random): FactorCount {
  const maxCount = resolveMaxStaticFactors(panel, request);
  if (typeof request.factors === 'number') return { count: maxCount, source: 'as asked', warnings: [] };
  const title = criterionTitles[request.factors];
  if (request.factors === 'abc') return toFactorCount(searchStaticCount(panel, maxCount, random), title);
  const { count } = countFactorsByBaiNg(panel, request.factors, maxCount);
  if (count > 0)
    return {
      count,
      source: `by ${title}`,
      warnings: count === maxCount ? [createCountAtBoundWarning(title, maxCount)] : [],
    };
  const warning = { code: 'no-factors', message: `${title} found no common factor. The model uses one.` };
  return { count: 1, source: `though ${title} finds none`, warnings: [warning] };
}

export function countDynamicFactors(panel: Panel, request: DynamicRequest, random: Random): FactorCount {
  if (request.dynamicFactors === 'hallin-liska')
    return toFactorCount(searchDynamicCount(panel, request, random), hallinLiskaTitle);
  return { count: resolveDynamicBounds(panel, request).maxCount, source: 'as asked', warnings: [] };
}

/** The GDFM needs r ≥ q. A count that a criterion chose is adjusted; if the user gave both, they are kept with a warning. */
export function countGdfmFactors(
  panel: Panel,
  request: StaticRequest & DynamicRequest,
  random: Random,
): { r: FactorCount; q: FactorCount } {
  const [r, q] = [countStaticFactors(panel, request, random), countDynamicFactors(panel, request, random)];
  if (r.count >= q.count) return { r, q };
  if (typeof request.factors !== 'number') {
    return { q, r: { ...r, count: q.count, source: `raised from ${r.count}, ${r.source}, to match the dynamic ones` } };
  }
  if (typeof request.dynamicFactors !== 'number') {
    return { r, q: { ...q, count: r.count, source: `lowered from ${q.count}, ${q.source}, to match the static ones` } };
  }
  const message = `${formatCount(r.count, 'static factor')} cannot span ${q.count} dynamic factors. Set factors to at least ${q.count}.`;
  return { q, r: { ...r, warnings: [{ code: 'fewer-static-than-dynamic', message }] } };
}
