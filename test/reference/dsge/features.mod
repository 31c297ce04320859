// A linear model that uses most of the language. It means nothing.
var dy $\Delta y$ (long_name='Output growth'), pinfobs robs, x u Z z;
varexo e_x e_u e_r;
parameters beta kappa phi rho mu level scale pibar;

beta = .99; kappa = 2^-1*3e-1; phi = -2^2 + 5.6;  % -2^2 is -4
rho = 0.5;
mu = exp(log(rho))/2 + 0*max(1, 2);
level = 0.4; scale = normcdf(1, 0, 2); pibar = 0.8;

MODEL(linear);
  # gap = x - 0.1*x(-3);
  [name='Demand']
  x = 0.4*x(+1) + 0.1*x(2) + 0.3*x(-1) - scale*(robs - steady_state(robs) - pinfobs(+1) + pibar) + z + 0.2*e_x(+1);
  pinfobs - pibar = beta*(pinfobs(+1) - pibar) + kappa(-1)*gap + u;
  robs = 0.6*robs(-1) + 0.4*(1.5 + phi*(pinfobs - pibar)) + e_r;
  u = rho*u(-1) + e_u - mu*e_u(-2);
  z - 0.7*z(-1) - e_x;
  Z = z(+3) + sqrt(level);
  dy = level + x - x(-1);
END;

shocks;
  var e_x = 0.3^2;
  var e_u; stderr beta/4;
  var e_r = 1;
end;
shocks;
  var e_r; stderr 0.2;
  corr e_x, e_u = 0.3;
  var e_u, e_r = -0.01;
  var dy; stderr 0.4;
end;

varobs dy pinfobs robs;

estimated_params;
  rho, beta_pdf, 0.5, 0.2;
  kappa, 0.12, GAMMA_PDF, 0.2, 0.05, 0.02;
  phi, 1.7, 1.01, 4, normal_pdf, 1.5, 0.25;
  mu, 0.1, beta_pdf, 0.2, 0.3, -1, 1;
  level, 0.45, uniform_pdf, , , 0, 2;
  pibar, 0.9, uniform_pdf, 1, 0.3;
  scale, 0.6, weibull_pdf, 0.7, 0.2;
  stderr e_x, 0.35, inv_gamma_pdf, 0.3, inf;
  stderr e_u, 0.3, inv_gamma2_pdf, 0.3, 0.2;
  stderr dy, 0.5, inv_gamma1_pdf, 0.4, 0.1;
  corr e_x, e_u, 0.2, normal_pdf, 0, 0.2;
end;
estimated_params_init;
  rho, 0.55;
end;

stoch_simul(order=1, irf=8, nograph, nomoments);
estimation(datafile='sw_observables.csv', first_obs=43, nobs=100, presample=2, lik_init=1, mode_compute=0, mh_replic=0, plot_priors=0, nograph);
