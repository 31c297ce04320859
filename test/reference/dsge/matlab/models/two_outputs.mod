// Its steady-state file has the signature of Dynare 4.5.
var y c k n a; varexo e;
parameters alpha beta delta phi psi g rho;
alpha = 0.35; beta = 0.985; delta = 0.03; phi = 1.5; rho = 0.8;
psi = 9;
model;
1/c = beta/c(+1)*(alpha*y(+1)/k + 1 - delta);
psi*n^phi = (1 - alpha)*y/n/c;
y = exp(a)*k(-1)^alpha*n^(1 - alpha);
k = (1 - delta)*k(-1) + y - c - g;
a = rho*a(-1) + e;
end;
shocks; var e; stderr 0.01; end;
stoch_simul(order=1, irf=6, nograph, noprint, nomoments);
