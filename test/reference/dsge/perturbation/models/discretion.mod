// Discretion with inertia and a lagged instrument.
var pi x r u d dr;
varexo e_u e_d;
parameters beta kappa lambda;
beta = 0.99; kappa = 0.1; lambda = 0.25;
model(linear);
pi = 0.7*beta*pi(+1) + 0.3*pi(-1) + kappa*x + u;
x = 0.8*x(+1) + 0.2*x(-1) - (r - pi(+1))/2 + d;
u = 0.5*u(-1) + e_u;
d = 0.8*d(-1) + e_d;
dr = r - r(-1);
end;
shocks; var e_u; stderr 0.2; var e_d; stderr 0.3; end;
planner_objective pi^2 + lambda*x^2 + 0.2*dr^2;
discretionary_policy(instruments=(r), planner_discount=beta, discretionary_tol=1e-13, irf=0);
