import { dfmModel } from './dfm.ts';
import { mixedFrequencyBvarModel } from './mixed-frequency-bvar.ts';
import { bridgeModel, midasModel } from './regressions.ts';

/** The part of the model registry that the `nowcast` analysis offers. */
export const nowcastModels = [dfmModel, bridgeModel, midasModel, mixedFrequencyBvarModel];
