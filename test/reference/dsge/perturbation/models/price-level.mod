// The price level has a unit root, and drifts at second order. The other variables are stationary. The shock m has a mean.
var c pi r a p;
varexo e m;
parameters beta phi eps;
beta = 0.99; phi = 50; eps = 6;
model;
1/c = beta*r/(c(+1)*pi(+1));
phi*(pi - 1)*pi = 1 - eps + (eps - 1)*(c/exp(a))^2 + beta*phi*(pi(+1) - 1)*pi(+1);
r = r(-1)^0.6*(pi^1.7/beta)^0.4*exp(m - 0.1)*(1 + (m - 0.1)*(c - 1));
a = 0.9*a(-1) + e;
p = p(-1) + log(pi);
end;
initval; m = 0.1; end;
steady_state_model;
c = 1; pi = 1; r = 1/beta; a = 0; p = 0;
end;
shocks; var e; stderr 0.02; var m; stderr 0.005; end;
stoch_simul(irf=0, pruning, nomoments);
