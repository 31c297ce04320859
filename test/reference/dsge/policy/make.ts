/** Writes dynare.json with Dynare 5.3 on Octave 7.3: `node test/reference/dsge/policy/make.ts`. */
import { writeFileSync } from 'node:fs';
import { readBundledRows } from '../cases.ts';
import { runDynare } from '../dynare.ts';
import { decomposedPeriods, horizons, policyCases } from './cases.ts';

const formatCell = (names: string[]) => `{${names.map((name) => `'${name}'`).join(';')}}`;

/**
 * Dynare averages simulated forecasts: with its normals all zero, the average is the exact mean. It takes their
 * parameters from the prior means, which are set to the file's values, and makes none from demeaned data.
 */
function buildScript({ variables, conditions }: (typeof policyCases)[keyof typeof policyCases]) {
  const paths = conditions.map(({ values }) => [0, 1, 2, 3].map((h) => values[h] ?? NaN).join(' ')).join(';');
  return `function x = randn(varargin), x = zeros(varargin{:}); end
    names = ${formatCell(variables)}; [~, rows] = ismember(names, M_.endo_names);
    M_ = set_all_parameters(start, estim_params_, M_); options_.riccati_tol = 0; options_.nograph = 1;
    options_.qz_criterium = []; options_.parameter_set = 'calibration'; options_.no_graph.shock_decomposition = 1;
    oo_ = shock_decomposition(M_, oo_, options_, names, bayestopt_, estim_params_);
    out.shocks = oo_.SmoothedShocks;
    for i = 1:numel(names)
      out.smoothed.(names{i}) = oo_.SmoothedVariables.(names{i});
      out.decomposition.(names{i}) = squeeze(oo_.shock_decomposition(rows(i), :, end-${decomposedPeriods - 1}:end));
    end
    bayestopt_.p1 = start;
    if !options_.prefilter
    [~, held] = ismember(${formatCell(conditions.map(({ variable }) => variable))}, M_.endo_names);
    imcforecast([${paths}], held, struct('parameter_set', 'prior_mean', 'periods', 8, 'replic', 20, ...
      'controlled_varexo', {${formatCell(conditions.map(({ shock }) => shock))}}));
    for i = 1:numel(names)
      out.scenario.(names{i}) = oo_.conditional_forecast.cond.Mean.(names{i})(2:end);
      out.forecast.(names{i}) = oo_.conditional_forecast.uncond.Mean.(names{i})(2:end);
    end
    out.implied = oo_.conditional_forecast.controlled_exo_variables.Mean;
    end
    options_.conditional_variance_decomposition = [${horizons.join(' ')}]; options_.nomoments = 0; options_.irf = 0;
    options_.qz_criterium = 1 + 1e-6; options_.order = 1; M_.H = 0; options_.ar = 5;
    [~, oo_] = stoch_simul(M_, options_, oo_, names);
    out.covariance = oo_.var; out.autocorrelation = cell2mat(cellfun(@diag, oo_.autocorr, 'UniformOutput', false));
    out.shares = oo_.variance_decomposition / 100; out.sharesByHorizon = oo_.conditional_variance_decomposition;`;
}

const results = Object.entries(policyCases).map(([name, each]) => [
  name,
  runDynare(each.text, buildScript(each), readBundledRows(each.gaps)),
]);
const roundNumber = (_: string, value: unknown) => (typeof value === 'number' ? Number(value.toPrecision(10)) : value);
writeFileSync(new URL('./dynare.json', import.meta.url), JSON.stringify(Object.fromEntries(results), roundNumber));
