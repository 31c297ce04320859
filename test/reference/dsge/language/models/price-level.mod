// A nonlinear model with a unit root in the price level, which initval fixes; a later stoch_simul does not count.
var P infl R v;
varexo e;
parameters beta phi;
beta = 0.99; phi = 1.5;
model;
  infl = P/P(-1);
  1 = beta*R/infl(+1);
  R = infl^phi*exp(v)/beta;
  v = 0.5*v(-1) + e;
end;
initval; P = 2; infl = 1; R = 1/beta; end;
shocks; var e = 1; end;
shocks(overwrite); var e; stderr 0.0025; end;
stoch_simul(order=1, irf=12, nograph);
phi = 3;
stoch_simul(order=1, irf=12, nograph);
