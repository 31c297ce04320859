// Sticky information, differences and a declared # definition.
var m p y g;
varexo e;
model_local_variable desired $p^*$;
model;
  # desired = p + 0.2*y;
  m = 0.1 + 0.8*m(-1) + e;
  p = 0.4*desired + 0.35*expectation(-1)(p + 0.2*y) + 0.25*EXPECTATION(-2)(p + 0.2*y(+1));
  y = m - p;
  g = diff(y) + diff(exp(m(-1)));
end;
initval; m = 0.5; p = 0.5; end;
shocks; var e = 0.04; end;
steady(tolf=1e-12);
stoch_simul(order=1, irf=12, nograph);
