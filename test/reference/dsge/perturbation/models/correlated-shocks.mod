// Two correlated shocks; a predetermined variable; a numerical steady state.
var c k a n gap;
varexo e g;
predetermined_variables k;
parameters alpha beta delta rho sigma power;
alpha = 0.33; beta = 0.98; delta = 0.08; rho = 0.85; sigma = 3; power = 2;
model;
c^(-sigma) = beta*c(+1)^(-sigma)*(alpha*exp(a(+1))*(k(+1)/n(+1))^(alpha - 1) + 1 - delta);
n*c^sigma = (1 - alpha)*exp(a)*(k/n)^alpha;
c + k(+1) + (0.2 + g)*exp(a) = exp(a)*k^alpha*n^(1 - alpha) + (1 - delta)*k;
a = rho*a(-1) + e;
gap = c/steady_state(c) - 1 + a^power;
end;
initval; c = 1; k = 5; n = 1; end;
steady(tolf=1e-13);
shocks; var e; stderr 0.05; var g; stderr 0.08; corr e, g = -0.4; end;
stoch_simul(order=3, pruning, irf=0);
