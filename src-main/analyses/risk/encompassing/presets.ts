/** What the presets of `var-encompassing` and `shortfall-encompassing` share. */

export const encompassingExamplePreset = {
  description: 'Simulated returns whose volatility is that of the GJR model, and forecasts of their 5% tail.',
  data: ['example:simulated-risk-forecasts'],
};
export const encompassingExampleOptions = { outcome: 'return', tail: 0.05, instruments: 'current', draws: 99 };
