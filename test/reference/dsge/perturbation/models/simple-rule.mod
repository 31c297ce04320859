// An optimal simple rule, with a weight on a covariance.
var pi x r u d;
varexo e_u e_d;
parameters beta kappa lambda phi_pi phi_x;
beta = 0.99; kappa = 0.1; lambda = 0.25; phi_pi = 1.5; phi_x = 0.5;
model(linear);
pi = 0.7*beta*pi(+1) + 0.3*pi(-1) + kappa*x + u;
x = 0.8*x(+1) + 0.2*x(-1) - (r - pi(+1))/2 + d;
u = 0.5*u(-1) + e_u;
d = 0.8*d(-1) + e_d;
r = phi_pi*pi + phi_x*x;
end;
shocks; var e_u; stderr 0.2; var e_d; stderr 0.3; end;
optim_weights; pi 1; x lambda; r 0.3; pi, x 0.1; end;
osr_params phi_pi phi_x;
osr(irf=0, opt_algo=8, optim=('TolFun', 1e-15, 'TolX', 1e-10));
