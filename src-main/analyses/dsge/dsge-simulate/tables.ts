import type { Table } from '../../../contract/result.ts';
import type { Simulation } from '../../../econometrics/dsge/simulation/simulate.ts';
import { at } from '../../../numerics/linear-algebra/matrix.ts';
import { formatRanges } from '../../../presentation/text.ts';
import type { SimulationInputs } from './inputs.ts';

const listedPeriods = [1, 2, 4, 8, 20];
const maxListedBindingPeriods = 200;

export function buildPathTable(
  { model }: SimulationInputs,
  { path, initial, terminal, convergence }: Simulation,
): Table {
  const periods = [...listedPeriods.filter((period) => period < path.rows), path.rows];
  const labels = [
    convergence ? 'Initial' : 'Steady state',
    ...periods.map(String),
    ...(convergence ? ['Terminal'] : []),
  ];
  return {
    id: 'simulated-values',
    title: 'Every variable in selected periods',
    columns: [{ label: 'Variable' }, ...labels.map((label) => ({ label, decimals: 4 }))],
    rows: model.variables.map(({ name }, i) => [
      name,
      initial[i],
      ...periods.map((period) => at(path, period - 1, i)),
      ...(convergence ? [terminal[i]] : []),
    ]),
    note: 'The output "paths" has every period.',
  };
}

export function buildConstraintTables({ binding }: Simulation): Table[] {
  if (binding.length === 0) return [];
  const rows = binding.map(({ name, periods }) => [
    name,
    periods.length,
    formatRanges(periods.slice(0, maxListedBindingPeriods)) +
      (periods.length > maxListedBindingPeriods ? ', and later' : ''),
  ]);
  const columns: Table['columns'] = [
    { label: 'Constraint' },
    { label: 'Periods binding', format: 'integer' },
    { label: 'Which' },
  ];
  return [{ id: 'binding-periods', title: 'When the constraints bind', columns, rows }];
}
