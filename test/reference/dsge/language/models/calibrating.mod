// The steady state sets parameters, one of which then sizes a shock. It has temporaries, assigns a name twice,
// and leaves a variable out.
var y c k z;
varexo e;
parameters alpha beta delta ky level;
alpha = 0.3; delta = 0.03; ky = 8;
model;
  # gross = 1 - delta + alpha*y(+1)/k;
  # discount = beta*c/c(+1);
  discount*gross = 1;
  y = level*exp(z)*k(-1)^alpha*(y(-1)/steady_state(y))^0.1;
  k = y - c + (1 - delta)*k(-1);
  z = 0.8*z(-1) + e;
end;
steady_state_model;
  rental = alpha/ky;
  beta = 1/(1 - delta + rental);
  y = 1;
  y = 2*y;
  k = ky*y;
  level = y/k^alpha;
  c = y - delta*k;
end;
steady;
shocks; var e; stderr level/100; end;
stoch_simul(order=1, irf=12, nograph);
