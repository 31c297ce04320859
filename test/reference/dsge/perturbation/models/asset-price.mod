// Burnside's (1998) price-dividend ratio y, for dividend growth x.
var y x;
varexo e;
parameters beta theta rho mu;
beta = 0.95; theta = -1.5; rho = 0.6; mu = 0.018;
model;
y = beta*exp(theta*x(+1))*(1 + y(+1));
x = (1 - rho)*mu + rho*x(-1) + e;
end;
steady_state_model;
x = mu;
y = beta*exp(theta*mu)/(1 - beta*exp(theta*mu));
end;
shocks; var e; stderr 0.03; end;
stoch_simul(order=3, pruning, irf=0);
