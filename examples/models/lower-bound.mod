// A New Keynesian model whose policy rate cannot fall below a floor, in per cent per quarter.
// The rule sets a shadow rate, and the policy rate follows it while it is above the floor.
// It can be fitted to the bundled data, example:sw-observables.

var
  x           $x$            (long_name='Output gap')
  pi          $\pi$          (long_name='Inflation, less its mean')
  r           $r$            (long_name='Policy rate, less its mean')
  r_star      $r^{*}$        (long_name='Shadow rate, less its mean')
  d           $d$            (long_name='Demand disturbance')
  u           $u$            (long_name='Cost disturbance')
  dy          $\Delta y^{o}$ (long_name='Output growth')
  pinfobs     $\pi^{o}$      (long_name='Inflation')
  robs        $r^{o}$        (long_name='Policy rate')
  inflation   $\pi^{a}$      (long_name='Inflation, annual rate')
  rate        $r^{a}$        (long_name='Policy rate, annual rate')
  shadow_rate $r^{*a}$       (long_name='Shadow rate, annual rate');

varexo
  e_d $\varepsilon^d$ (long_name='Demand shock')
  e_u $\varepsilon^u$ (long_name='Cost-push shock')
  e_r $\varepsilon^r$ (long_name='Monetary policy shock')
  e_g $\varepsilon^g$ (long_name='Shock to potential growth');

parameters
  beta      $\beta$       (long_name='Discount factor')
  m         $m$           (long_name='Discounting of expected output')
  sigma     $\sigma$      (long_name='Inverse elasticity of intertemporal substitution')
  kappa     $\kappa$      (long_name='Slope of the Phillips curve')
  phi_pi    $\phi_\pi$    (long_name='Policy response to inflation')
  phi_x     $\phi_x$      (long_name='Policy response to the output gap')
  rho_r     $\rho_r$      (long_name='Smoothing of the shadow rate')
  rho_d     $\rho_d$      (long_name='Persistence of demand')
  rho_u     $\rho_u$      (long_name='Persistence of costs')
  gamma_bar $\bar\gamma$  (long_name='Mean growth')
  pi_bar    $\bar\pi$     (long_name='Mean inflation')
  r_bar     $\bar r$      (long_name='Mean real rate')
  r_min     $r_{min}$     (long_name='Floor of the policy rate');

beta = 0.99;
m = 0.85;
sigma = 4;
kappa = 0.01;
phi_pi = 1.5;
phi_x = 0.25;
rho_r = 0.8;
rho_d = 0.9;
rho_u = 0.5;
gamma_bar = 0.4;
pi_bar = 0.55;
r_bar = 0.25;
r_min = 0;

model;
  [name='IS curve']
  x = m*x(+1) - (r - pi(+1))/sigma + d;
  [name='Phillips curve']
  pi = beta*pi(+1) + kappa*x + u;
  [name='Shadow rate']
  r_star = rho_r*r_star(-1) + (1 - rho_r)*(phi_pi*pi + phi_x*x) + e_r;
  [name='Policy rate', relax='floor']
  r = r_star;
  [name='Policy rate', bind='floor']
  r = r_min - r_bar - pi_bar;
  [name='Demand']
  d = rho_d*d(-1) + e_d;
  [name='Costs']
  u = rho_u*u(-1) + e_u;
  [name='Observed growth']
  dy = gamma_bar + x - x(-1) + e_g;
  [name='Observed inflation']
  pinfobs = pi_bar + pi;
  [name='Observed policy rate']
  robs = r_bar + pi_bar + r;
  [name='Annual inflation']
  inflation = 4*pinfobs;
  [name='Annual policy rate']
  rate = 4*robs;
  [name='Annual shadow rate']
  shadow_rate = 4*(r_bar + pi_bar + r_star);
end;

occbin_constraints;
  name 'floor'; bind shadow_rate < 4*r_min;
end;

steady_state_model;
  dy = gamma_bar;
  pinfobs = pi_bar;
  robs = r_bar + pi_bar;
  inflation = 4*pinfobs;
  rate = 4*robs;
  shadow_rate = rate;
end;

shocks;
  var e_d; stderr 0.15;
  var e_u; stderr 0.12;
  var e_r; stderr 0.12;
  var e_g; stderr 0.5;
end;

varobs dy pinfobs robs;

estimated_params;
  stderr e_d, inv_gamma_pdf, 0.15, 2;
  stderr e_u, inv_gamma_pdf, 0.12, 2;
  stderr e_r, inv_gamma_pdf, 0.12, 2;
  stderr e_g, inv_gamma_pdf, 0.5,  2;
  kappa,      gamma_pdf,     0.01, 0.005;
  phi_pi,     normal_pdf,    1.5,  0.25;
  phi_x,      gamma_pdf,     0.25, 0.05;
  rho_r,      beta_pdf,      0.8,  0.1;
  rho_d,      beta_pdf,      0.85, 0.05;
  rho_u,      beta_pdf,      0.5,  0.1;
end;

// A surprise fall in demand, large enough to take the policy rate to its floor.
shocks(surprise);
  var e_d; periods 1; values -1.5;
end;

occbin_setup;
occbin_solver(simul_periods=40);
occbin_graph x inflation rate shadow_rate;
