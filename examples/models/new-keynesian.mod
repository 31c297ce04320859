// The three-equation New Keynesian model, in per cent per quarter, with shocks to demand, costs and policy.
// It can be estimated on the bundled data, example:sw-observables.

var
  x       $x$            (long_name='Output gap')
  pi      $\pi$          (long_name='Inflation, less its mean')
  r       $r$            (long_name='Policy rate, less its mean')
  d       $d$            (long_name='Demand disturbance')
  u       $u$            (long_name='Cost disturbance')
  dy      $\Delta y^{o}$ (long_name='Output growth')
  pinfobs $\pi^{o}$      (long_name='Inflation')
  robs    $r^{o}$        (long_name='Policy rate');

varexo
  e_d $\varepsilon^d$ (long_name='Demand shock')
  e_u $\varepsilon^u$ (long_name='Cost-push shock')
  e_r $\varepsilon^r$ (long_name='Monetary policy shock');

parameters
  beta      $\beta$       (long_name='Discount factor')
  sigma     $\sigma$      (long_name='Inverse elasticity of intertemporal substitution')
  kappa     $\kappa$      (long_name='Slope of the Phillips curve')
  phi_pi    $\phi_\pi$    (long_name='Policy response to inflation')
  phi_x     $\phi_x$      (long_name='Policy response to the output gap')
  rho_r     $\rho_r$      (long_name='Interest-rate smoothing')
  rho_d     $\rho_d$      (long_name='Persistence of demand')
  rho_u     $\rho_u$      (long_name='Persistence of costs')
  gamma_bar $\bar\gamma$  (long_name='Mean growth')
  pi_bar    $\bar\pi$     (long_name='Mean inflation')
  r_bar     $\bar r$      (long_name='Mean real rate');

beta = 0.99;
sigma = 2;
kappa = 0.05;
phi_pi = 1.5;
phi_x = 0.125;
rho_r = 0.75;
rho_d = 0.8;
rho_u = 0.7;
gamma_bar = 0.4;
pi_bar = 0.8;
r_bar = 0.5;

model(linear);
  [name='IS curve']
  x = x(+1) - (r - pi(+1))/sigma + d;
  [name='Phillips curve']
  pi = beta*pi(+1) + kappa*x + u;
  [name='Policy rule']
  r = rho_r*r(-1) + (1 - rho_r)*(phi_pi*pi + phi_x*x) + e_r;
  [name='Demand']
  d = rho_d*d(-1) + e_d;
  [name='Costs']
  u = rho_u*u(-1) + e_u;
  [name='Observed growth']
  dy = gamma_bar + x - x(-1);
  [name='Observed inflation']
  pinfobs = pi_bar + pi;
  [name='Observed policy rate']
  robs = r_bar + pi_bar + r;
end;

shocks;
  var e_d; stderr 0.2;
  var e_u; stderr 0.15;
  var e_r; stderr 0.25;
end;

varobs dy pinfobs robs;

estimated_params;
  stderr e_d, inv_gamma_pdf, 0.2,   2;
  stderr e_u, inv_gamma_pdf, 0.15,  2;
  stderr e_r, inv_gamma_pdf, 0.25,  2;
  sigma,      gamma_pdf,     2,     0.5;
  kappa,      gamma_pdf,     0.05,  0.025;
  phi_pi,     normal_pdf,    1.5,   0.25;
  phi_x,      gamma_pdf,     0.125, 0.05;
  rho_r,      beta_pdf,      0.75,  0.1;
  rho_d,      beta_pdf,      0.8,   0.1;
  rho_u,      beta_pdf,      0.7,   0.1;
  gamma_bar,  normal_pdf,    0.4,   0.1;
  pi_bar,     gamma_pdf,     0.8,   0.2;
  r_bar,      gamma_pdf,     0.5,   0.2;
end;

stoch_simul(order=1, irf=20, nograph) x pinfobs robs;
