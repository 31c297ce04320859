/** Restrictions that identify the first `shockCount` shocks of a VAR up to a set. */

interface Restriction {
  readonly shock: number;
  /** The index of the user's restriction, which may cover several horizons or periods. */
  readonly source: number;
}

export interface ResponseRestriction extends Restriction {
  readonly series: number;
  /** 0 is the impact, and Infinity the sum over all horizons. */
  readonly horizon: number;
  readonly sign: -1 | 0 | 1;
}

export interface ShockSignRestriction extends Restriction {
  /** A row of the residuals. */
  readonly row: number;
  readonly sign: -1 | 1;
}

/**
 * The shock's contribution to the error in forecasting `series` at `lastRow` from before `firstRow` is larger in
 * absolute value than that of any other shock (`largest`), or than the sum of theirs (`overwhelming`).
 */
export interface ContributionRestriction extends Restriction {
  readonly kind: 'largest' | 'overwhelming';
  readonly series: number;
  readonly firstRow: number;
  readonly lastRow: number;
}

export interface RestrictionSet {
  readonly shockCount: number;
  readonly sourceCount: number;
  readonly responses: readonly ResponseRestriction[];
  readonly shockSigns: readonly ShockSignRestriction[];
  readonly contributions: readonly ContributionRestriction[];
}

/** Each shock with its zero restrictions, in the order of drawing. The one at index j can have m − 1 − j of them. */
export function orderShocksByZeros(set: RestrictionSet): { shock: number; zeros: ResponseRestriction[] }[] {
  return Array.from({ length: set.shockCount }, (_, shock) => ({
    shock,
    zeros: set.responses.filter((each) => each.shock === shock && each.sign === 0),
  })).sort((a, b) => b.zeros.length - a.zeros.length);
}
