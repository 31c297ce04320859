import type { Table } from '../../../contract/result.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { isUnitRoot } from '../../../econometrics/dsge/solution/blanchard-kahn.ts';
import type { Root } from '../../../numerics/state-space/rational-expectations.ts';
import type { OutputSection } from '../../definition.ts';
import { convertNanToNull } from '../../dynamics/bands.ts';

const maxListedRoots = 40;

export function buildDerivedParameterTables({ parameters, steadyStateBlock }: Model, values: Float64Array): Table[] {
  const rows = Array.from(steadyStateBlock?.parameters ?? [], (i) => [
    parameters[i].name,
    parameters[i].longName ?? '',
    values[i],
  ]);
  const columns = [{ label: 'Parameter' }, { label: 'Meaning' }, { label: 'Value', decimals: 4 }];
  return rows.length > 0
    ? [{ id: 'derived-parameters', title: 'Parameters set by the steady state', columns, rows }]
    : [];
}

export function buildRootsSection(model: Model, roots: readonly Root[]): OutputSection {
  const computeUnitCircleDistance = ({ modulus }: Root): number => Math.abs(Math.log(modulus));
  const finite = roots.filter(({ modulus }) => modulus > 1e-6 && modulus < 1e6);
  const nearest = new Set(
    finite.toSorted((a, b) => computeUnitCircleDistance(a) - computeUnitCircleDistance(b)).slice(0, maxListedRoots),
  );
  const table: Table = {
    id: 'eigenvalues',
    title: 'Roots of the system',
    columns: [
      { label: 'Kind' },
      ...['Modulus', 'Real part', 'Imaginary part'].map((label) => ({ label, decimals: 4 })),
    ],
    rows: finite
      .filter((root) => nearest.has(root))
      .map((root) => [
        isUnitRoot(root) ? 'Unit' : root.modulus < model.simulation.dividingModulus ? 'Stable' : 'Unstable',
        root.modulus,
        root.real,
        root.imaginary,
      ]),
    note: `The ${nearest.size} of ${roots.length} that are nearest to the unit circle, leaving out those that are zero or infinite.`,
  };
  return { title: 'Stability', items: nearest.size > 0 ? [table] : [] };
}

export function buildSteadyStateTable(
  { variables, simulation }: Model,
  steadyState: Float64Array,
  stochastic?: Float64Array,
): Table {
  const labels = stochastic ? ['Deterministic', 'Stochastic'] : ['Value'];
  return {
    id: 'steady-state',
    title: simulation.calibration.approximation?.loglinear ? 'Steady state, in logarithms (loglinear)' : 'Steady state',
    columns: [{ label: 'Variable' }, { label: 'Meaning' }, ...labels.map((label) => ({ label, decimals: 4 }))],
    rows: variables.map(({ name, longName }, i) => [
      name,
      longName ?? '',
      steadyState[i],
      ...(stochastic ? [convertNanToNull(stochastic[i])] : []),
    ]),
    note:
      stochastic &&
      'The stochastic steady state is where the model settles if shocks are expected and none occurs. A dash marks a variable that drifts.',
  };
}
