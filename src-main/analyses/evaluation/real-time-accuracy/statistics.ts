import { correlation, isConstant, variance } from '../../../numerics/statistics.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import { getReleaseValues } from '../../../series/vintages.ts';
import type { RealTimeDesign } from './inputs.ts';
import type { RealTimeCase } from './replay.ts';

/** Statistics of one series' revisions: the latest vintage minus the first release. */
export interface RevisionSize {
  readonly series: string;
  /** Its variance over the latest vintage's; null if the data hold too few first releases. */
  readonly varianceShare: number | null;
  /** With the first release: near zero for news, negative for noise. Null if nothing was revised. */
  readonly correlation: number | null;
}

export function computeRevisionSizes({ frame, source }: RealTimeDesign): RevisionSize[] {
  const preparation = {
    transforms: source.transforms,
    from: formatRowPeriod(frame, 0),
    to: formatRowPeriod(frame, frame.periods.length - 1),
  };
  return frame.columns.map(({ name, values }) => {
    const first = getReleaseValues(source.data, name, 1, { preparation });
    const rows = [...values.keys()].filter((t) => !Number.isNaN(values[t] - first[t]));
    const [latest, early] = [values, first].map((series) => rows.map((t) => series[t]));
    if (rows.length < 3 || isConstant(latest)) return { series: name, varianceShare: null, correlation: null };
    const revisions = latest.map((value, t) => value - early[t]);
    const varianceShare = variance(revisions) / variance(latest);
    return {
      series: name,
      varianceShare,
      correlation: varianceShare > 1e-20 && !isConstant(early) ? correlation(revisions, early) : null,
    };
  });
}

export interface TestedCase extends RealTimeCase {
  /** For nested models: p-values from the limits that hold without revisions. */
  readonly noRevision?: { readonly mseF: number; readonly mseT: number };
}

export interface RealTimeAccuracyResult {
  readonly design: RealTimeDesign;
  readonly cases: readonly TestedCase[];
  readonly revisions: readonly RevisionSize[];
  readonly isRevised: boolean;
}

/**
 * For nested models MSE-F is valid if revisions are news or absent, and the corrected test if they are noise. Which
 * holds is not known, so the small-sample verdict needs both to reject; the paper's rests on the corrected test.
 */
export function getDecidingPValue(
  { corrected, noRevision, cosineCount }: Pick<TestedCase, 'corrected' | 'noRevision' | 'cosineCount'>,
  isRevised: boolean,
): number | undefined {
  if (!noRevision) return corrected?.pValue;
  if (!isRevised) return noRevision.mseF;
  return corrected && Math.max(corrected.pValue, cosineCount ? noRevision.mseF : 0);
}
