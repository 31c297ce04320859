// Output and the default rate come from external functions. One of them branches on a parameter.
var y c k d a; varexo e;
parameters alpha beta delta rho curvature;
alpha = 0.35; beta = 0.985; delta = 0.03; rho = 0.8; curvature = -0.2;
external_function(name=produce, nargs=4);
external_function(name=normcdf_of_log, nargs=2);
model;
1/c = beta/c(+1)*(alpha*exp(a(+1))^curvature*(y(+1)/k)^(1 - curvature) + 1 - delta);
y = produce(a, k(-1), alpha, curvature);
k = (1 - delta)*k(-1) + y - c;
d = normcdf_of_log(1/y, 0.8);
a = rho*a(-1) + e;
end;
initval; k = 8; y = 1.8; c = 1.5; end;
shocks; var e; stderr 0.01; end;
steady(tolf=1e-12);
stoch_simul(order=1, irf=6, nograph, noprint, nomoments);
