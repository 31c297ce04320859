// Leads and lags beyond one, of variables and of shocks, inside nonlinear terms.
var a b p q f m;
varexo e u;
parameters rho;
rho = 0.7;
model;
a = rho*a(-1) - 0.2*a(-2)*exp(b(-1)) + e + 0.3*u(-1);
b = 0.5*b(-1) + u + 0.4*a(-1)^2;
p = 0.9*exp(a(+3) - b(+1))*exp(0.5*a);
q = 0.5*q(+2)*exp(b(+2) - a(+1)) + exp(a)/(2 + b(+2)) + exp(b(+1))*a(+2);
f = exp(e(+1) + a) + exp(2*u(+2))*exp(b(-2));
m = expectation(-1)(exp(a + b(+1)));
end;
steady_state_model;
a = 0; b = 0; p = 0.9; q = 1; f = 2; m = 1;
end;
shocks; var e; stderr 0.1; var u; stderr 0.07; end;
stoch_simul(order=3, pruning, irf=0, nomoments);
