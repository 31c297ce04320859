// A growth model in large units, with poor guesses, a shock whose mean is not zero, and an equation without "=".
var c k y n;
varexo e tax;
parameters alpha beta delta scale psi;
alpha = .36; beta = 0.985; delta = 2d-2; scale = 25; psi = 1.8;
model;
  1/c = beta/c(1)*(1 - delta + (1 - tax(+1))*alpha*y(+1)/k);
  psi*c/(1 - n) = (1 - tax)*(1 - alpha)*y/n;
  y = scale*exp(e)*k(-1)^alpha*n^(1 - alpha);
  c + k - (1 - delta)*k(-1) - y;
end;
initval;
  tax = 0.2; n = 0.4; k = 1500; y = k/10; c = 0.7*y;
end;
shocks; var e = 0.01^2; var tax; stderr 0.02; end;
steady(tolf=1e-12);
stoch_simul(order=1, irf=12, nograph);
