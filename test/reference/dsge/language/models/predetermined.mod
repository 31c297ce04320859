// Capital dated by its use, and responses in logarithms.
var c k a;
varexo e;
parameters alpha beta delta;
predetermined_variables k;
alpha = 0.35; beta = 0.98; delta = 0.05;
model;
  c(+1)/c = beta*(alpha*a(+1)*k(+1)^(alpha - 1) + 1 - delta);
  k(+1) = a*k^alpha + (1 - delta)*k - c;
  ln(a) = 1.2*log(a(-1)) - 0.3*log(a(-2)) + e + 0.4*e(-1);
end;
steady_state_model;
  a = 1;
  k = (alpha/(1/beta - 1 + delta))^(1/(1 - alpha));
  c = k^alpha - delta*k;
end;
shocks; var e = 1e-4; end;
stoch_simul(order=1, irf=12, loglinear, nograph);
