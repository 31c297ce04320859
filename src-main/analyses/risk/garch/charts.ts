import type { Chart } from '../../../contract/chart.ts';
import type { GarchFit } from '../../../econometrics/risk/garch.ts';
import type { GarchSample } from './inputs.ts';

export function buildVolatilityChart({ calendar }: GarchSample, { volatility }: GarchFit): Chart {
  return {
    id: 'volatility',
    title: 'Volatility',
    subtitle: 'Conditional standard deviation of the daily return',
    x: { frequency: calendar.frequency },
    y: { min: 0 },
    layers: [{ kind: 'line', colour: 0, weight: 'thin', x: calendar.periods, y: volatility }],
  };
}
