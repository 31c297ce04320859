/** The example data, model and shock groups that the DSGE presets share. */
export const smetsWoutersExample = { data: ['example:sw-observables'], model: 'example:smets-wouters' };

export const smetsWoutersShockGroups = {
  Productivity: ['eta_a'],
  Demand: ['eta_b', 'eta_g', 'eta_i'],
  'Mark-ups': ['eta_p', 'eta_w'],
  'Monetary policy': ['eta_r'],
};
