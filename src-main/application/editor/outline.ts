import type { ModelNames, ModelOutline, ModelSymbol, ParameterSlider } from '../../contract/model-operations.ts';
import type { Declaration } from '../../econometrics/dsge/language/syntax.ts';
import type { Calibration } from '../../econometrics/dsge/model/calibration.ts';
import { getObservedNames, type Model } from '../../econometrics/dsge/model/model.ts';
import { typesetModel } from '../../econometrics/dsge/typesetting/equations.ts';
import { typesetName } from '../../econometrics/dsge/typesetting/names.ts';
import { fileSimulationName, hasFileSimulation } from './responses.ts';
import { computeSliderRange } from './slider-range.ts';

function toModelSymbol(declaration: Declaration): ModelSymbol {
  const { name, longName } = declaration;
  return { name, tex: typesetName(declaration), ...(longName && { longName }) };
}

export function listModelSymbols(model: Model): ModelNames {
  return {
    variables: model.variables.map(toModelSymbol),
    shocks: model.shocks.map(toModelSymbol),
    parameters: model.parameters.map(toModelSymbol),
    observed: getObservedNames(model),
  };
}

function buildSliders(
  { parameters, estimation, steadyStateBlock }: Model,
  calibration: Calibration,
): ParameterSlider[] {
  return parameters.flatMap((parameter, index) => {
    if (steadyStateBlock?.parameters.has(index)) return [];
    const value = calibration.parameters[index];
    const estimated = estimation.estimated.find(({ name }) => name === parameter.name);
    return Number.isFinite(value)
      ? [{ ...toModelSymbol(parameter), value, ...computeSliderRange(value, estimated) }]
      : [];
  });
}

/** @param calibration The one that the model is solved with. */
export function buildModelOutline(model: Model, calibration: Calibration): ModelOutline {
  const { variables, shocks, simulation, observed } = model;
  const listed = [simulation.reported, model.paths.reported, observed].find(({ length }) => length > 0);
  return {
    ...listModelSymbols(model),
    ...typesetModel(model),
    passedOver: model.ignoredStatements,
    sliders: buildSliders(model, calibration),
    impulses: [
      ...(hasFileSimulation(model) ? [{ name: fileSimulationName, longName: "The file's simulation" }] : []),
      ...shocks.filter((_, index) => calibration.shocks.variances.get(index)).map(toModelSymbol),
    ],
    reported: (listed?.map((index) => variables[index]) ?? variables).map(({ name }) => name),
    inLogarithms: Boolean(calibration.approximation?.loglinear),
    ...(simulation.irfPeriods && { periods: simulation.irfPeriods }),
  };
}
