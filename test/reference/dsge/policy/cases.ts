import { cases } from '../cases.ts';

/** Hours have a random-walk trend, and the policy rate is stationary. It means nothing. */
export const trend = `var labobs robs level cycle; varexo e_level e_cycle e_r; parameters rho;
rho = 0.8;
model(linear);
  level = level(-1) + e_level + 0.2*cycle(-1);
  cycle = rho*cycle(-1) - 0.1*robs(-1) + e_cycle;
  labobs = level + cycle;
  robs = 0.9*robs(-1) + 0.05*cycle + e_r;
end;
shocks; var e_level; stderr 0.3; var e_cycle; stderr 0.5; var e_r; stderr 0.2; end;
varobs labobs robs;
estimated_params; rho, 0.8, beta_pdf, 0.5, 0.2; end;
estimation(datafile='sw_observables.csv', first_obs=43, nobs=60, diffuse_filter, mode_compute=0, mh_replic=0, plot_priors=0, nograph);`;

const ratePath = { variable: 'robs', values: [0.75, 1, 1.25, 1.25] };
const small = { variables: ['x', 'pinfobs', 'robs'], conditions: [{ ...ratePath, shock: 'e_r' }] };

export const policyCases = {
  'Smets-Wouters': {
    ...cases['Smets-Wouters'],
    variables: ['dy', 'y', 'y_f', 'robs'],
    conditions: [
      { ...ratePath, shock: 'eta_r' },
      { variable: 'pinfobs', values: [0.6, 0.5], shock: 'eta_p' },
    ],
  },
  'correlated shocks, a measurement error and gaps': { ...cases.features, ...small, gaps: true },
  'a wide start, demeaned': { ...cases['features, demeaned, wide start, gaps'], ...small },
  'a diffuse start': { ...small, text: trend, gaps: false, variables: ['level', 'cycle', 'robs'] },
};

export const horizons = [1, 4, 8];

/** How many of the last periods of a shock decomposition are compared. */
export const decomposedPeriods = 6;
