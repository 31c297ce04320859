// Debt has a unit root, and a static equation picks its steady state.
var c b y;
varexo e;
parameters r;
r = 0.04;
model;
  [dynamic, name='Euler equation'] 1/c = 1/c(+1);
  [static] b = 0.5*y;
  [name='Budget'] c + (1 + r)*b(-1) = y + b;
  log(y) = 0.6*log(y(-1)) + 0.4*log(3) + e;
end;
initval; c = 1; y = 2; end;
shocks; var e = 0.0004; end;
steady(tolf=1e-12);
stoch_simul(order=1, irf=12, nograph);
