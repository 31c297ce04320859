import type { Frame, ModelSource, NamedFrame } from '../contract/data.ts';

/** The data and models of a run. Requesting one that was not given throws an `AnalysisError`. */
export interface RunResources {
  readonly hasData: boolean;
  /** The call's datasets joined by date, untransformed; or the one that an option refers to. */
  data(reference?: string): Frame;
  /** The call's datasets, not joined, so that their frequencies may differ. */
  listDatasets(): readonly NamedFrame[];
  /** The call's model; or the one that an option refers to. */
  model(reference?: string): ModelSource;
}

/** The datasets and models that options name, besides the call's own. */
export interface References {
  readonly datasets?: readonly string[];
  readonly models?: readonly string[];
  /** Those of `datasets` that an update does not replace, because they define the previous round. */
  readonly fixed?: readonly string[];
}
