import { readBundledRows } from './cases.ts';

/** The bundled data, with the growth of output and of consumption cumulated into levels under the same names. */
export function rowsInLevels(gaps = false) {
  const levels = [0, 0];
  const rows = readBundledRows()
    .slice(100, 180)
    .map((row) => row.map((value, j) => (j < 2 ? (levels[j] += value - 0.5) : value)));
  if (gaps) [rows[0][0], rows[1][1], rows[40][5]] = [NaN, NaN, NaN];
  return rows;
}

const settings = "datafile='sw_observables.csv', mh_replic=0, plot_priors=0, nograph";

/** Two trends, one of them shared, a cycle that feeds it, and a measurement error. */
const trends = (options: string) => `
  var dy dc pinfobs trend own cycle; varexo e u v w; parameters rho load feed;
  rho = 0.8; load = 0.7; feed = 0.2;
  model(linear);
    trend = trend(-1) + feed*cycle(-1) + e;
    own = own(-1) + u;
    cycle = rho*cycle(-1) + v;
    dy = trend + cycle;
    dc = load*trend + own;
    pinfobs = 0.5*pinfobs(-1) + 0.1*cycle(+1) + w;
  end;
  shocks; var e; stderr 0.6; var u; stderr 0.4; var v; stderr 0.5; var w; stderr 0.7; var dc; stderr 0.1; end;
  varobs dy dc pinfobs;
  estimated_params; rho, 0.8, beta_pdf, 0.7, 0.1; end;
  estimation(${settings}, mode_compute=0, ${options});`;

export const diffuseCases = {
  'two trends': { text: trends('diffuse_filter'), gaps: false },
  'two trends, gaps and a presample': { text: trends('diffuse_filter, presample=1'), gaps: true },
};

/** No priors, and every kind of bound: two, one and none. */
export const withoutPriors = `
  var pinfobs robs x; varexo e u; parameters rho phi inertia level spread;
  rho = 0.7; phi = 1; inertia = 0.7; level = 1; spread = 0.5;
  model(linear);
    x = rho*x(-1) + e;
    pinfobs = level + x;
    robs = inertia*robs(-1) + (1 - inertia)*(level + spread + phi*x(+1)) + u;
  end;
  varobs pinfobs robs;
  estimated_params;
    stderr e, 0.3, 0, 10; stderr u, 0.3, 0, inf; stderr pinfobs, 0.1, 0, 5;
    rho, 0.7, 0, 0.999; inertia, 0.7, 0, 0.999; phi, 1; level, 1; spread, 0.5;
  end;
  estimation(${settings}, mode_compute=4);`;
