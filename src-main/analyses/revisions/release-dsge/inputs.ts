import { z } from 'zod';
import type { Frame } from '../../../contract/data.ts';
import { AnalysisError, withContext } from '../../../contract/errors.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import { type ReleasePosterior, countUnscoredPeriods } from '../../../econometrics/revisions/release/posterior.ts';
import type { VariableCombination } from '../../../econometrics/revisions/release/truth.ts';
import { createDsgeSample, type Sample } from '../../../models/dsge/sample.ts';
import { estimateShockScales, type ShockScales } from '../../../models/dsge/shock-scales.ts';
import { requireSymbolIndex } from '../../../models/dsge/symbols.ts';
import { createReleasePosterior, type ReleaseSetup, planReleaseLengths } from '../../../models/release/setup.ts';
import { maxWindowDraws } from '../../../models/release/window-fit.ts';
import { parsePeriod } from '../../../series/calendar.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import { prepareSeries, type Preparation } from '../../../series/transform.ts';
import { getFrameAtOrigin, listKnownReleases } from '../../../series/vintages.ts';
import { defaultOriginCount, gapSchema } from './options.ts';

/** The sample up to an origin and its posterior, from the vintages published by then. The last period uses all vintages. */
export function buildReleaseInputsAtOrigin(
  { design, data, preparation: fullPreparation }: { design: ReleaseSetup; data: Frame; preparation: Preparation },
  period: number,
): { sample: Sample; posterior: ReleasePosterior; volatility: ShockScales } {
  const origin = period < data.periods[data.periods.length - 1] ? period : undefined;
  const preparation = { ...fullPreparation, to: formatPeriod(period, data.frequency) };
  const availableData = prepareSeries(
    origin === undefined ? data : getFrameAtOrigin(data, origin),
    design.columns,
    preparation,
  );
  const sample = createDsgeSample(design.model, availableData, design.columns);
  const listReleaseValues = (name: string, count: number): Float64Array[] =>
    listKnownReleases(data, name, count, { origin, preparation });
  const volatility = estimateShockScales(design.model, sample, design.options);
  return { sample, volatility, posterior: createReleasePosterior(design, sample, listReleaseValues, volatility) };
}

export interface GapRequest {
  readonly label: string;
  readonly combination: VariableCombination;
  /** The periods at which it is estimated in real time. */
  readonly origins: readonly number[];
  readonly settings: ReleaseSetup['settings'];
}

export interface ReleaseEstimation {
  readonly design: ReleaseSetup;
  /** With all its vintages, those after the sample too. */
  readonly data: Frame;
  readonly preparation: Preparation;
  /** The vintage that was available at the end of the sample. */
  readonly sample: Sample;
  readonly volatility: ShockScales;
  readonly posterior: ReleasePosterior;
  readonly initial: Float64Array;
  readonly horizon: number;
  readonly decompositionHorizon: number;
  readonly gap?: GapRequest;
}

/** @throws {AnalysisError} If a variable is unknown, or the first origin has too few data. */
export function prepareGapRequest(estimation: ReleaseEstimation, options: z.infer<typeof gapSchema>): GapRequest {
  const { variable, potential, from, draws } = options;
  const { model, space, settings } = estimation.design;
  const { frame } = estimation.sample;
  const combination = [
    { variable: requireSymbolIndex(model, 'variable', variable, 'gap.variable'), weight: 1 },
    ...(potential === undefined
      ? []
      : [{ variable: requireSymbolIndex(model, 'variable', potential, 'gap.potential'), weight: -1 }]),
  ];
  const periods = Array.from(frame.periods.subarray(countUnscoredPeriods(model)));
  const first = from === undefined ? undefined : parsePeriod(from, frame.frequency, 'gap.from');
  const origins = first === undefined ? periods.slice(-defaultOriginCount) : periods.filter((each) => each >= first);
  const place = { option: 'gap.from' };
  if (origins.length === 0) {
    const message = `The first origin of the real-time gap, gap.from=${from}, is after the sample, ${formatFrameSpan(frame)}.`;
    throw new AnalysisError({ code: 'empty-sample', message, remedy: 'Choose a period inside the sample.', place });
  }
  const subject = `The gap's first origin, ${formatPeriod(origins[0], frame.frequency)}`;
  withContext({ subject, place }, () => buildReleaseInputsAtOrigin(estimation, origins[0]));
  return {
    label: potential === undefined ? variable : `${variable} − ${potential}`,
    combination,
    origins,
    settings: {
      ...settings,
      lengths: planReleaseLengths('forecasts', space, {
        ...estimation.design.options,
        draws,
        burnIn: undefined,
        maxDraws: maxWindowDraws,
      }),
    },
  };
}
