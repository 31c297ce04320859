// Log utility and full depreciation, so k = alpha*beta*exp(a)*k(-1)^alpha exactly.
var c k a;
varexo e;
parameters alpha beta rho;
alpha = 0.35; beta = 0.96; rho = 0.8;
model;
1/c = beta*alpha*exp(a(+1))*k^(alpha - 1)/c(+1);
c + k = exp(a)*k(-1)^alpha;
a = rho*a(-1) + e;
end;
steady_state_model;
a = 0;
k = (alpha*beta)^(1/(1 - alpha));
c = k^alpha - k;
end;
shocks; var e; stderr 0.1; end;
stoch_simul(order=3, pruning, irf=0);
