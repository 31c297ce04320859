// Trending observations, with a steady-state file that sets one slope, and a restriction on the prior.
var x p; varexo u v;
parameters rho slope drift level;
rho = 0.6; slope = 0.25; level = 2;
model;
x = (1 - rho)*level + rho*x(-1) + u;
p = 0.3*p(-1) + 0.2*x + v;
end;
shocks; var u; stderr 0.5; var v; stderr 0.4; end;
varobs x p;
observation_trends; x (slope); p (drift/2); end;
estimated_params;
rho, 0.6, , , beta_pdf, 0.5, 0.2;
slope, 0.25, , , normal_pdf, 0.2, 0.1;
end;
estimation(datafile=trend_data, first_obs=3, mode_compute=0, mh_replic=0, plot_priors=0, nograph, cova_compute=0,
           smoother, forecast=4, consider_all_endogenous);
