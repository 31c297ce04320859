/** Models whose perfect-foresight or OccBin paths are compared with Dynare's. */
import { readFileSync } from 'node:fs';

const growthModel = (declarations = '') => `var c k; varexo a tax; parameters alpha beta delta gamma;
${declarations}
alpha = 0.3; beta = 0.95; delta = 0.1; gamma = 2;
model;
  c + k = a*k(-1)^alpha + (1 - delta)*k(-1);
  c^(-gamma) = beta*c(+1)^(-gamma)*((1 - tax(+1))*alpha*a(+1)*k^(alpha - 1) + 1 - delta);
end;`;

const solve = (periods: number, options = '') =>
  `perfect_foresight_setup(periods=${periods});\nperfect_foresight_solver${options};`;

/** A nonlinear New Keynesian model with Rotemberg prices, whose policy equation is given. */
export const writeNewKeynesian = (policy: string, commands: string) => `var c p r s b; varexo e m;
parameters beta phi eps; beta = 0.99; phi = 200; eps = 6;
model;
  1/c = beta*exp(b)*r/(c(+1)*p(+1));
  phi*(p - 1)*p = 1 - eps + (eps - 1)*c^2 + beta*phi*(p(+1) - 1)*p(+1);
  s = s(-1)^0.5*(p^2*c^0.2/beta)^0.5*exp(m);
  b = 0.8*b(-1) + e;
  ${policy}
end;
steady_state_model; c = 1; p = 1; r = 1/beta; s = r; b = 0; end;
${commands}`;

const demandShocks = 'var e; periods 1 4; values 0.022 0.008;';
export const surprises = `shocks(surprise); ${demandShocks} var m; periods 6:7; values -0.002; end;`;
const runOccbin = 'steady; occbin_setup; occbin_solver(simul_periods=30);';

export const floorTags = `[name='policy', relax='floor'] r = s; [name='policy', bind='floor'] r = 1;`;
export const floorConstraint = `occbin_constraints; name 'floor'; bind s < 1; end;`;

export const pathCases: Readonly<Record<string, string>> = {
  'permanent-change': `${growthModel()}
initval; a = 1; k = 2; c = 1; end; steady;
endval; a = 1.1; tax = 0.2; end; steady;
shocks; var tax; periods 1:4; values 0; end;
${solve(70)}`,

  'endval-without-steady': `${growthModel()}
initval; a = 1; k = 1; c = 0.7; end;
endval; k = 2.5; c = 1.05; end;
simul(periods=25);`,

  'histval-after-steady': `${growthModel()}
initval; a = 1; k = 2; c = 1; end; steady;
histval; k(0) = 0.4*k; end;
shocks; var tax; periods 9; values 0.5; end;
shocks(overwrite); var a; periods 2:3, 6; values 1.05 (1 - delta); end;
mshocks; var a; periods 3:7; values 1.02; end;
${solve(80)}`,

  'long-leads-and-lags': `var y p w; varexo g u; parameters rho; rho = 0.4;
model;
  y = rho*y(-1) + 0.2*y(-3) + 0.1*log(1 + g(-2)) + 0.3*u(+2) - 0.1*p;
  p = 0.5*p(+1) + 0.2*p(+3)*exp(-y(+2)^2) + 0.1*y + u(-1);
  w = y - steady_state(y) + g(+1);
end;
initval; g = 0.5; end; steady;
histval; y(0) = 0.3; y(-1) = -0.2; y(-2) = 0.5; g(0) = 1; g(-1) = 2; u(0) = 0.1; end;
shocks; var u; periods 5 7:8; values 0.2 -0.1; var g; periods 3; values 0; end;
${solve(50)}`,

  'steady-state-block': `var c k; varexo a; parameters alpha beta delta; alpha = 0.3; beta = 0.9; delta = 0.2;
predetermined_variables k;
model;
  c + k(+1) = a*k^alpha + (1 - delta)*k;
  1/c = beta/c(+1)*(alpha*a(+1)*k(+1)^(alpha - 1) + 1 - delta);
end;
steady_state_model; k = (alpha*a/(1/beta - 1 + delta))^(1/(1 - alpha)); c = a*k^alpha - delta*k; end;
initval; a = 1; end; steady;
endval; a = 2; end;
${solve(50)}`,

  'homotopy-setup': `${growthModel()}
initval; a = 1; k = 2; c = 1; end;
homotopy_setup; a, 3; alpha, 0.3, 0.4; end;
steady(homotopy_mode=1, homotopy_steps=20);
shocks; var tax; periods 3:5; values 0.3; end;
${solve(60)}`,

  backward: `var s i; varexo contact;
model; s = s(-1) - contact*s(-1)*i(-1); i = 0.7*i(-1) + contact*s(-1)*i(-1); end;
initval; s = 0.99; i = 0.01; contact = 0.9; end;
shocks; var contact; periods 6:12; values 0.3; end;
${solve(30)}`,

  'linear-approximation': `${growthModel()}
initval; a = 1; k = 2; c = 1; end; steady;
shocks; var a; periods 3; values 1.3; end;
${solve(60, '(linear_approximation)')}`,

  'max-in-rule': writeNewKeynesian('r = max(1, s);', `steady; shocks; ${demandShocks} end; ${solve(60)}`),

  'lower-complementarity': writeNewKeynesian(
    "[mcp='r > 1'] r = s;",
    `steady; shocks; ${demandShocks} end; ${solve(25, '(lmmcp)')}`,
  ),

  'upper-complementarity': writeNewKeynesian(
    "[mcp='r < 1.015'] r = s;",
    `steady; shocks; var e; periods 2; values -0.015; end; ${solve(25, '(lmmcp)')}`,
  ),

  'occbin-floor': writeNewKeynesian(floorTags, `${floorConstraint} ${surprises} ${runOccbin}`),

  'occbin-corridor': writeNewKeynesian(
    `[name='policy', relax='floor,ceiling'] r = s;
     [name='policy', bind='floor'] r = 1;
     [name='policy', bind='ceiling', relax='floor'] r = 1.02;`,
    `occbin_constraints; name 'floor'; bind s < 1; name 'ceiling'; bind s > 1.02; end;
     shocks(surprise); var e; periods 1 8; values 0.02 -0.025; end; ${runOccbin}`,
  ),

  'occbin-borrowing-limit': `var c d y lambda; varexo e; parameters beta r m; beta = 0.94; r = 1.04; m = 0.8;
model;
  c = y + d - r*d(-1);
  lambda = 1/c - beta*r/c(+1);
  log(y) = 0.85*log(y(-1)) + e;
  [name='limit', relax='unused'] d = m*y;
  [name='limit', bind='unused'] lambda = 0;
end;
occbin_constraints; name 'unused'; bind lambda < 0; relax log(d/y) > log(m); end;
steady_state_model; y = 1; d = m; c = 1 + d - r*d; lambda = (1 - beta*r)/c; end;
shocks(surprise); var e; periods 2 15; values 0.06 -0.04; end; ${runOccbin}`,

  template: readFileSync(new URL('../../../../examples/models/lower-bound.mod', import.meta.url), 'utf8'),
};
