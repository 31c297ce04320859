/** The task that estimates CoVaR and its diagnostics for one institution. */
import { AnalysisError, toFailure, withContext, type Failure } from '../../../contract/errors.ts';
import {
  estimateCovarByMethod,
  estimateTailDependence,
  fitCovar,
  requireDependence,
  type CovarFit,
  type CovarMethod,
  type CovarSettings,
  type Dependence,
} from '../../../econometrics/risk/systemic/covar.ts';
import { computeCovarInterval } from '../../../econometrics/risk/systemic/covar-interval.ts';
import { filterLosses, type FilteredLosses } from '../../../econometrics/risk/systemic/loss-filter.ts';
import {
  toPolarCoordinates,
  computeRegularVariationTest,
  standardiseWithMoments,
  type RegularVariationTest,
} from '../../../econometrics/risk/systemic/regular-variation.ts';
import {
  drawTailDependence,
  isAsymptoticallyIndependent,
  evaluateEmpiricalSection,
  buildEmpiricalTailCopula,
} from '../../../econometrics/risk/systemic/tail-copula.ts';
import { quantiles, range } from '../../../numerics/statistics.ts';
import type { Task } from '../../definition.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { computeSerialPValues } from '../warnings.ts';
import { methodTitles } from '../covar-options.ts';
import { orderByDirection, buildCovarSettings, type LossSeries } from '../covar-panel.ts';
import type { CovarPanel } from './options.ts';

/** Losses are those of the day after the sample. */
interface CovarEstimate extends Omit<CovarFit, 'fitted'> {
  readonly indexCount: number;
  readonly parameters: Readonly<Record<string, number>>;
  readonly onBound: boolean;
  readonly byMethod: Readonly<Record<string, number | null>>;
  /** CoVaR and the target's own value at risk on each day of the sample. */
  readonly paths: Readonly<Record<'covar' | 'valueAtRisk', Float64Array>>;
  /** R(1, s) at `sectionPoints`. */
  readonly sections: { readonly empirical: number[]; readonly fitted?: number[] };
}

export interface InstitutionResult {
  readonly name: string;
  readonly dependence: Dependence & { readonly interval: number[]; readonly fades: boolean };
  readonly regularVariation: RegularVariationTest | null;
  /** Of the institution, then of the system. */
  readonly filters: readonly { readonly converged: boolean; readonly serial: (number | null)[] }[];
  /** Of the series in distress, then of the target. */
  readonly residuals: readonly Float64Array[];
  readonly estimate?: CovarEstimate;
  /** Why there is no estimate. */
  readonly refusal?: Failure;
}

export type RankedInstitution = InstitutionResult & { readonly estimate: CovarEstimate };

export const sectionPoints = range(1, 50).map((i) => i / 50);

function computeEstimate(
  { options }: CovarPanel,
  x: FilteredLosses,
  y: FilteredLosses,
  settings: CovarSettings,
): CovarEstimate {
  const { fitted, ...fit } = fitCovar(x.margin, y.margin, options.family, settings);
  const toNextDayLoss = (residual: number): number => y.mean + y.nextVolatility * residual;
  const toLossPath = (residual: number): Float64Array => y.volatility.map((scale, t) => y.means[t] + scale * residual);
  const estimateByMethod = (method: CovarMethod): number | null =>
    catchAnalysisError(() =>
      toNextDayLoss(
        estimateCovarByMethod(method, x.margin, y.margin, settings, x.computeModelledQuantile(options.distress)),
      ),
    ) ?? null;
  const copula = buildEmpiricalTailCopula(x.margin, y.margin, fit.jointCount);
  const [lower, upper] =
    options.inference === 'published'
      ? fit.interval
      : computeCovarInterval(y.margin, fit, settings, y.getVolatilityError());
  return {
    ...fit,
    covar: toNextDayLoss(fit.covar),
    valueAtRisk: toNextDayLoss(fit.valueAtRisk),
    interval: [toNextDayLoss(lower), toNextDayLoss(upper)],
    indexCount: settings.indexCount,
    parameters: fitted?.parameters ?? {},
    onBound: fitted?.onBound ?? false,
    byMethod: Object.fromEntries(
      Object.keys(methodTitles).map((method) => [method, estimateByMethod(method as CovarMethod)]),
    ),
    paths: { covar: toLossPath(fit.covar), valueAtRisk: toLossPath(fit.valueAtRisk) },
    sections: {
      empirical: sectionPoints.map((s) => evaluateEmpiricalSection(copula, s)),
      ...(fitted && { fitted: sectionPoints.map((s) => fitted.tail(1, s)) }),
    },
  };
}

export const institutionCovarTask: Task<CovarPanel, { institution: number; indexCount?: number }, InstitutionResult> = {
  name: 'covar',
  execute(panel, { institution, indexCount }, random) {
    const { options } = panel;
    const filterSeries = ({ name, losses }: LossSeries): FilteredLosses =>
      withContext({ subject: name }, () => filterLosses(losses, options.filter));
    const [institutionFilter, system] = [panel.institutions[institution], panel.system].map(filterSeries);
    const [x, y] = orderByDirection(options, institutionFilter, system);
    const dependence = estimateTailDependence(x.margin, y.margin, options.jointCount);
    const settings = buildCovarSettings({ ...options, indexCount }, y.margin, random);
    const result = {
      name: panel.institutions[institution].name,
      dependence: {
        ...dependence,
        interval: quantiles(
          drawTailDependence(x.margin, y.margin, dependence.count, options.draws, random),
          [0.025, 0.975],
        ),
        fades: isAsymptoticallyIndependent(x.margin, y.margin, dependence.count),
      },
      regularVariation:
        catchAnalysisError(() =>
          computeRegularVariationTest(
            toPolarCoordinates(
              standardiseWithMoments(x.margin.values).values,
              standardiseWithMoments(y.margin.values).values,
            ),
          ),
        ) ?? null,
      filters: [institutionFilter, system].map(({ converged, margin }) => ({
        converged,
        serial: computeSerialPValues(margin.values),
      })),
      residuals: [x.margin.values, y.margin.values],
    };
    try {
      requireDependence(dependence);
      return { ...result, estimate: computeEstimate(panel, x, y, settings) };
    } catch (error) {
      if (error instanceof AnalysisError) return { ...result, refusal: toFailure(error) };
      throw error;
    }
  },
};
