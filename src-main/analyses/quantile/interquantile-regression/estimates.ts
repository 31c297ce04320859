/** A fit's bands and quantiles as they are reported, and its forecasts. */
import { buildDesignRows, mapSampleRows, type Design } from '../../../econometrics/quantile/design.ts';
import { predictWithStandardError, type InterquantileFit } from '../../../econometrics/quantile/interquantile.ts';
import type { QuantileBand } from '../../../econometrics/quantile/interquantile-stages.ts';
import type { CoefficientEstimate } from '../../../econometrics/quantile/sandwich.ts';
import { dot } from '../../../numerics/linear-algebra/matrix.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { buildCoefficientRows, formatLevelSuffix, type CoefficientRow } from '../coefficients.ts';
import { formatOriginLabel } from '../design-notes.ts';
import type { InterquantileInputs } from './inputs.ts';

/** The estimate for a band or a quantile, with its label, coefficient rows and fitted values. */
interface ReportedEstimate extends CoefficientEstimate {
  readonly label: string;
  /** The name of its column in the `predictions` output. */
  readonly name: string;
  readonly rows: readonly CoefficientRow[];
  /** On the rows of the sample. */
  readonly fitted: Float64Array;
}

export interface ReportedFit {
  readonly bands: readonly (InterquantileFit['bands'][number] & ReportedEstimate)[];
  readonly quantiles: readonly (InterquantileFit['quantiles'][number] & ReportedEstimate)[];
}

function formatBandLabel({ lower, upper }: QuantileBand): string {
  if (lower === 0) return upper === 1 ? 'Mean' : `Mean of the lowest ${formatLevelPercent(upper)}`;
  return upper === 1
    ? `Mean of the highest ${formatLevelPercent(1 - lower)}`
    : `Mean from ${formatLevelPercent(lower)} to ${formatLevelPercent(upper)}`;
}

export function buildReportedFit({ design, options }: InterquantileInputs, fit: InterquantileFit): ReportedFit {
  const buildReportedEstimate = <Stage extends CoefficientEstimate>(
    stage: Stage,
    label: string,
    name: string,
  ): Stage & ReportedEstimate => ({
    ...stage,
    label,
    name,
    rows: buildCoefficientRows(design.names, stage, options.confidence),
    fitted: mapSampleRows(design, (x) => dot(x, stage.coefficients)),
  });
  return {
    bands: fit.bands.map((band) =>
      buildReportedEstimate(
        band,
        formatBandLabel(band),
        `mean_${formatLevelSuffix(band.lower)}_to_${formatLevelSuffix(band.upper)}`,
      ),
    ),
    quantiles: fit.quantiles.map((stage) =>
      buildReportedEstimate(
        stage,
        `${formatLevelPercent(stage.tau)} quantile`,
        `quantile_${formatLevelSuffix(stage.tau)}`,
      ),
    ),
  };
}

export interface InterquantileForecast {
  readonly of: string;
  readonly origin: string;
  readonly value: number;
  readonly standardError: number;
  readonly degreesOfFreedom?: number;
}

/** Forecasts from the last row that has every predictor, if its outcome is not yet known. */
export function computeInterquantileForecasts(
  design: Design,
  stages: readonly ReportedEstimate[],
): InterquantileForecast[] {
  const row = stages[0].fitted.findLastIndex(Number.isFinite);
  if (row <= design.rows[design.rows.length - 1]) return [];
  const x = buildDesignRows(design, Int32Array.of(row)).data;
  return stages.map((stage) => ({
    of: stage.label,
    origin: formatOriginLabel(design.sample, row),
    ...predictWithStandardError(stage, x),
    degreesOfFreedom: stage.degreesOfFreedom,
  }));
}
