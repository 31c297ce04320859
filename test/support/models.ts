import type { Frame } from '../../src-main/contract/data.ts';
import type { ForecastRequest } from '../../src-main/models/definition.ts';
import { findModelDefinition, getModelType, modelRegistry } from '../../src-main/models/registry.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { listNumericNames, selectColumns } from '../../src-main/series/frame.ts';

/** Sets a model up on a frame of transformed series. The function returned fits it with the last row as the origin. */
export function setUpModel(
  options: { type: string } & Record<string, unknown>,
  frame: Frame,
  { targets, horizons }: Pick<ForecastRequest, 'targets' | 'horizons'>,
) {
  const definition = findModelDefinition(options);
  const parsed = definition.options.parse(options);
  const request = {
    targets,
    horizons,
    seriesNames: listNumericNames(frame),
    volatility: { volatility: parsed.volatility ?? 'auto', addExtremePeriods: [], excludeExtremePeriods: [] },
    inspect: (names: readonly string[]) => selectColumns(frame, names),
  } as unknown as ForecastRequest;
  const forecaster = definition.setUp(parsed, request);
  const origin = frame.periods.at(-1)!;
  return () =>
    forecaster.fit({ origin, frames: [frame], targetHistories: [], releases: [], members: [] }, new Random(1));
}

/** What a type needs besides its defaults, and other settings that take another path. A type without an entry runs as it is. */
const settings: Record<string, object[]> = {
  ar: [{}, { method: 'iterated' }],
  var: [{ series: ['robs'] }, { series: ['robs'], method: 'iterated' }],
  bvar: [
    { series: ['robs'], lags: 'bic', tightness: 'optimal', draws: 100 },
    { series: ['robs'], exogenousBlock: ['robs'], exogenous: ['dc'], lags: 1, draws: 100 },
  ],
  dsge: [{ draws: 0 }],
  'data-rich-dsge': [{ draws: 20 }],
  'release-dsge': [{ revised: ['dy'], finalRelease: 2, draws: 20 }],
  'predictor-selection': [{ predictors: ['robs', 'dc'], resamples: 10 }],
  'var-selection': [{ series: ['robs'], resamples: 10 }],
  dfm: [{ tolerance: 1e-4 }],
  'mixed-frequency-bvar': [{ series: ['INDPRO', 'UNRATE'], lags: 1, maxDraws: 500 }],
  imported: [{ dataset: 'file', datedBy: 'origin', scale: 1 }],
};

const mixedFrequencyTypes = ['dfm', 'bridge', 'midas', 'mixed-frequency-bvar'];

/** The types in the registry that require monthly data. */
export const mixedFrequencyModels = mixedFrequencyTypes.flatMap((type) =>
  (settings[type] ?? [{}]).map((own) => ({ type, ...own })),
);

/** Every other type in the registry, set up cheaply for the Smets–Wouters observables. */
export const registeredModels = modelRegistry
  .map(getModelType)
  .filter((type) => !mixedFrequencyTypes.includes(type))
  .flatMap((type) => (settings[type] ?? [{}]).map((own) => ({ type, ...own })));

/** The option `models` for a race of this model: a combination needs two others. */
export const withMembers = (model: { type: string }) =>
  model.type === 'combination' ? [model, { type: 'mean' }, { type: 'ar' }] : [model];

/** A small New Keynesian model of three Smets–Wouters observables, whose mode is found in a few hundred evaluations. */
export const smallDsgeModelText = `
var gap demand cost dy pinfobs robs;
varexo e_demand e_cost e_rate;
parameters growth inflation rate slope persistence;
growth = 0.4; inflation = 0.9; rate = 1.6; slope = 0.1; persistence = 0.8;
model(linear);
gap = gap(+1) - (robs - rate - (pinfobs(+1) - inflation)) + demand;
pinfobs - inflation = 0.99 * (pinfobs(+1) - inflation) + slope * gap + cost;
robs - rate = 0.8 * (robs(-1) - rate) + 0.3 * (pinfobs - inflation) + e_rate;
dy = growth + gap - gap(-1);
demand = persistence * demand(-1) + e_demand;
cost = 0.7 * cost(-1) + e_cost;
end;
shocks;
var e_demand; stderr 0.3;
var e_cost; stderr 0.2;
var e_rate; stderr 0.3;
end;
estimated_params;
growth, normal_pdf, 0.4, 0.2;
persistence, beta_pdf, 0.7, 0.1;
stderr e_demand, inv_gamma_pdf, 0.3, 1;
stderr e_cost, inv_gamma_pdf, 0.2, 1;
end;
varobs dy pinfobs robs;
`;
