import { copyCalibration, writeSlot, type Disturbances } from './calibration.ts';
import { getObservedNames, type Model } from './model.ts';

const isSourceLocation = (value: unknown): boolean => typeof value === 'object' && value !== null && 'column' in value;

/**
 * A canonical serialisation of everything that a posterior draw depends on: the equations, the steady-state formulas, the
 * values that are not estimated, the observed variables and the priors. Comments, layout, labels, starting values,
 * the sample and the commands are left out.
 */
export function serializeModelStructure(model: Model): string {
  const { estimated } = model.estimation;
  const { planner } = model.compiled.source.block;
  const calibration = copyCalibration(model.estimation.calibration);
  for (const { slot } of estimated) writeSlot(calibration, slot, 0);
  const { parameters, shocks, errors, approximation } = calibration;
  const systems = [model.compiled, model.compiled.statics, model.estimation.trends];
  const inputs = [...systems.flatMap((system) => system?.tape.inputs ?? []), ...(model.steadyStateBlock?.inputs ?? [])];
  const code = model.listCompanionCode();
  // A value that no equation reads, such as a reported quantity derived from an estimated parameter, is irrelevant.
  const usedIndices = new Set(inputs.filter(({ kind }) => kind === 'parameter').map(({ index }) => index));
  // A MATLAB program may read any of them.
  if (code.length > 0) for (const index of parameters.keys()) usedIndices.add(index);
  const listDisturbances = ({ variances, pairs }: Disturbances): unknown => [
    [...variances].sort(([a], [b]) => a - b),
    pairs,
  ];
  return JSON.stringify(
    [
      [...model.locals, ...(model.steadyStateBlock?.assignments ?? [])],
      [...model.equations.map(({ left, right }) => [left, right]), ...(planner ? [planner] : [])],
      [model.compiled.lagged, model.compiled.led].map((indices) =>
        Array.from(indices, (index) => model.variables.at(index)?.name ?? '').sort(),
      ),
      Array.from(usedIndices, (index) => `${model.parameters[index].name}=${parameters[index]}`).sort(),
      [shocks, errors].map(listDisturbances),
      [approximation?.loglinear, [...(approximation?.shocks ?? [])].filter(([, mean]) => mean !== 0)],
      getObservedNames(model).sort(),
      estimated
        .map(({ name, lower, upper, prior }) => `${name} ${lower} ${upper} ${prior?.shape} ${prior?.mean} ${prior?.sd}`)
        .sort(),
      ...code,
      ...(model.estimation.trends?.entries ?? []),
    ],
    (_, value: unknown) => (isSourceLocation(value) ? undefined : value),
  );
}
