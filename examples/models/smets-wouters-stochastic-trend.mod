/*
 * The model of smets-wouters.mod with a stochastic trend, as in footnote 7 of Galvão (2017), "Data Revisions and
 * DSGE Models", Journal of Econometrics 196(1).
 *
 * Productivity is a random walk with drift, so a shock eta_a moves the balanced growth path for good, by
 * dtrend = eta_a/(1 - alpha). Output, consumption, investment, capital and the real wage are per cent deviations from
 * that moving path, and fixed costs and exogenous spending move with it. Last quarter's value of any of them, measured
 * from this quarter's path, is x(-1) - dtrend. No change in the path is expected, so the leads need no such term.
 *
 * The values are the posterior mode on the bundled observables, 1966Q1 to 2004Q4.
 */

var
  // The economy with sticky prices and wages
  y         $y$               (long_name='Output')
  c         $c$               (long_name='Consumption')
  i         $i$               (long_name='Investment')
  q         $q$               (long_name='Value of capital')
  l         $l$               (long_name='Hours')
  w         $w$               (long_name='Real wage')
  z         $z$               (long_name='Capital utilisation')
  k         $k$               (long_name='Installed capital')
  ks        $k^s$             (long_name='Capital services')
  rk        $r^k$             (long_name='Rental rate of capital')
  mup       $\mu^p$           (long_name='Price mark-up')
  muw       $\mu^w$           (long_name='Wage mark-up')
  pinf      $\pi$             (long_name='Inflation')
  r         $r$               (long_name='Policy rate')
  // The same economy with flexible prices and wages, which defines potential output
  y_f       $y^*$             (long_name='Output, flexible economy')
  c_f       $c^*$             (long_name='Consumption, flexible economy')
  i_f       $i^*$             (long_name='Investment, flexible economy')
  q_f       $q^*$             (long_name='Value of capital, flexible economy')
  l_f       $l^*$             (long_name='Hours, flexible economy')
  w_f       $w^*$             (long_name='Real wage, flexible economy')
  z_f       $z^*$             (long_name='Capital utilisation, flexible economy')
  k_f       $k^*$             (long_name='Installed capital, flexible economy')
  ks_f      $k^{s*}$          (long_name='Capital services, flexible economy')
  rk_f      $r^{k*}$          (long_name='Rental rate of capital, flexible economy')
  r_f       $r^*$             (long_name='Real interest rate, flexible economy')
  // Disturbances
  dtrend    $\Delta a$        (long_name='Trend growth less its mean')
  b         $b$               (long_name='Risk premium, with its sign reversed')
  g         $g$               (long_name='Exogenous spending')
  v         $v$               (long_name='Investment technology')
  m         $m$               (long_name='Monetary policy disturbance')
  up        $u^p$             (long_name='Price mark-up disturbance')
  uw        $u^w$             (long_name='Wage mark-up disturbance')
  // Observed series
  dy        $\Delta y$        (long_name='Output growth')
  dc        $\Delta c$        (long_name='Consumption growth')
  dinve     $\Delta i$        (long_name='Investment growth')
  dw        $\Delta w$        (long_name='Real wage growth')
  labobs    $l^{obs}$         (long_name='Observed hours')
  pinfobs   $\pi^{obs}$       (long_name='Observed inflation')
  robs      $r^{obs}$         (long_name='Observed policy rate');

varexo
  eta_a     $\eta^a$          (long_name='Productivity shock')
  eta_b     $\eta^b$          (long_name='Risk premium shock')
  eta_g     $\eta^g$          (long_name='Spending shock')
  eta_i     $\eta^i$          (long_name='Investment shock')
  eta_r     $\eta^r$          (long_name='Monetary policy shock')
  eta_p     $\eta^p$          (long_name='Price mark-up shock')
  eta_w     $\eta^w$          (long_name='Wage mark-up shock');

parameters
  delta     $\delta$          (long_name='Depreciation rate')
  lambda_w  $\lambda_w$       (long_name='Gross wage mark-up')
  g_y       $g_y$             (long_name='Share of exogenous spending')
  kimball_p $\varepsilon_p$   (long_name='Kimball curvature, goods')
  kimball_w $\varepsilon_w$   (long_name='Kimball curvature, labour')
  rho_b     $\rho_b$          (long_name='Persistence, risk premium')
  rho_g     $\rho_g$          (long_name='Persistence, spending')
  rho_i     $\rho_i$          (long_name='Persistence, investment')
  rho_r     $\rho_r$          (long_name='Persistence, monetary policy')
  rho_p     $\rho_p$          (long_name='Persistence, price mark-up')
  rho_w     $\rho_w$          (long_name='Persistence, wage mark-up')
  mu_p      $\mu_p$           (long_name='Moving average, price mark-up')
  mu_w      $\mu_w$           (long_name='Moving average, wage mark-up')
  varphi    $\varphi$         (long_name='Investment adjustment cost')
  sigma_c   $\sigma_c$        (long_name='Curvature of utility in consumption')
  habit     $h$               (long_name='External habit')
  xi_w      $\xi_w$           (long_name='Calvo probability, wages')
  sigma_l   $\sigma_l$        (long_name='Curvature of utility in labour')
  xi_p      $\xi_p$           (long_name='Calvo probability, prices')
  iota_w    $\iota_w$         (long_name='Wage indexation')
  iota_p    $\iota_p$         (long_name='Price indexation')
  psi       $\psi$            (long_name='Utilisation cost')
  Phi       $\Phi$            (long_name='One plus the share of fixed costs')
  r_pi      $r_\pi$           (long_name='Policy response to inflation')
  rho       $\rho$            (long_name='Interest rate smoothing')
  r_y       $r_y$             (long_name='Policy response to the output gap')
  r_dy      $r_{\Delta y}$    (long_name='Policy response to the change in the gap')
  pi_bar    $\bar\pi$         (long_name='Mean inflation')
  beta_rate $\tilde\beta$     (long_name='Rate of time preference')
  l_bar     $\bar l$          (long_name='Mean hours')
  gamma_bar $\bar\gamma$      (long_name='Trend growth')
  rho_ga    $\rho_{ga}$       (long_name='Response of spending to productivity')
  alpha     $\alpha$          (long_name='Capital share');

// Fixed
delta = 0.025;
lambda_w = 1.5;
g_y = 0.18;
kimball_p = 10;
kimball_w = 10;

// Estimated
rho_b = 0.6416;
rho_g = 0.9828;
rho_i = 0.7728;
rho_r = 0.1002;
rho_p = 0.9209;
rho_w = 0.9739;
mu_p = 0.7729;
mu_w = 0.9168;
varphi = 4.7434;
sigma_c = 1.2799;
habit = 0.6448;
xi_w = 0.7676;
sigma_l = 2.1813;
xi_p = 0.7180;
iota_w = 0.6327;
iota_p = 0.3286;
psi = 0.6517;
Phi = 1.4796;
r_pi = 2.1130;
rho = 0.8184;
r_y = 0.1057;
r_dy = 0.2372;
pi_bar = 0.6799;
beta_rate = 0.1558;
l_bar = 1.1248;
gamma_bar = 0.4011;
rho_ga = 0.1260;
alpha = 0.1836;

model(linear);
  // The balanced growth path. These are # definitions so that they follow the estimated parameters.
  # gamma = 1 + gamma_bar/100;
  # beta = 1/(1 + beta_rate/100);
  # discount = beta*gamma^(1 - sigma_c);
  # rental = gamma^sigma_c/beta - (1 - delta);
  # wage = (alpha^alpha*(1 - alpha)^(1 - alpha)/(Phi*rental^alpha))^(1/(1 - alpha));
  # k_y = Phi*((1 - alpha)*rental/(alpha*wage))^(alpha - 1);
  # i_y = (gamma - 1 + delta)*k_y;
  # c_y = 1 - g_y - i_y;
  # z_y = rental*k_y;
  # wage_bill = (1 - alpha)*rental*k_y/(alpha*lambda_w*c_y);
  # r_bar = 100*((1 + pi_bar/100)*gamma^sigma_c/beta - 1);

  // Coefficients
  # h = habit/gamma;
  # c1 = h/(1 + h);
  # c2 = (sigma_c - 1)*wage_bill/(sigma_c*(1 + h));
  # c3 = (1 - h)/(sigma_c*(1 + h));
  # i1 = 1/(1 + discount);
  # i2 = i1/(gamma^2*varphi);
  # q1 = (1 - delta)/(rental + 1 - delta);
  # z1 = (1 - psi)/psi;
  # k1 = (1 - delta)/gamma;
  # k2 = (1 - k1)*gamma^2*varphi;
  # pi1 = iota_p/(1 + discount*iota_p);
  # pi2 = discount/(1 + discount*iota_p);
  # pi3 = (1 - xi_p)*(1 - discount*xi_p)/(xi_p*(1 + discount*iota_p)*((Phi - 1)*kimball_p + 1));
  # w1 = 1/(1 + discount);
  # w2 = (1 + discount*iota_w)/(1 + discount);
  # w3 = iota_w/(1 + discount);
  # w4 = (1 - xi_w)*(1 - discount*xi_w)/(xi_w*(1 + discount)*((lambda_w - 1)*kimball_w + 1));

  // Sticky prices and wages. Capital k is the stock at the end of the quarter.
  [name='Resources']
  y = c_y*c + i_y*i + z_y*z + g;
  [name='Consumption']
  c = c1*(c(-1) - dtrend) + (1 - c1)*c(+1) + c2*(l - l(+1)) - c3*(r - pinf(+1)) + b;
  [name='Investment']
  i = i1*(i(-1) - dtrend) + (1 - i1)*i(+1) + i2*q + v;
  [name='Value of capital']
  q = q1*q(+1) + (1 - q1)*rk(+1) - (r - pinf(+1)) + b/c3;
  [name='Production']
  y = Phi*(alpha*ks + (1 - alpha)*l);
  [name='Capital services']
  ks = k(-1) - dtrend + z;
  [name='Utilisation']
  z = z1*rk;
  [name='Capital accumulation']
  k = k1*(k(-1) - dtrend) + (1 - k1)*i + k2*v;
  [name='Price mark-up']
  mup = alpha*(ks - l) - w;
  [name='Price Phillips curve']
  pinf = pi1*pinf(-1) + pi2*pinf(+1) - pi3*mup + up;
  [name='Rental rate']
  rk = w + l - ks;
  [name='Wage mark-up']
  muw = w - sigma_l*l - (c - h*(c(-1) - dtrend))/(1 - h);
  [name='Wage Phillips curve']
  w = w1*(w(-1) - dtrend) + (1 - w1)*(w(+1) + pinf(+1)) - w2*pinf + w3*pinf(-1) - w4*muw + uw;
  [name='Policy rule']
  r = rho*r(-1) + (1 - rho)*(r_pi*pinf + r_y*(y - y_f)) + r_dy*(y - y_f - (y(-1) - y_f(-1))) + m;

  // Flexible prices and wages: both mark-ups are constant, and r_f is a real rate.
  y_f = c_y*c_f + i_y*i_f + z_y*z_f + g;
  c_f = c1*(c_f(-1) - dtrend) + (1 - c1)*c_f(+1) + c2*(l_f - l_f(+1)) - c3*r_f + b;
  i_f = i1*(i_f(-1) - dtrend) + (1 - i1)*i_f(+1) + i2*q_f + v;
  q_f = q1*q_f(+1) + (1 - q1)*rk_f(+1) - r_f + b/c3;
  y_f = Phi*(alpha*ks_f + (1 - alpha)*l_f);
  ks_f = k_f(-1) - dtrend + z_f;
  z_f = z1*rk_f;
  k_f = k1*(k_f(-1) - dtrend) + (1 - k1)*i_f + k2*v;
  w_f = alpha*(ks_f - l_f);
  rk_f = w_f + l_f - ks_f;
  w_f = sigma_l*l_f + (c_f - h*(c_f(-1) - dtrend))/(1 - h);

  // Disturbances. The risk premium b is scaled by -c3, so a positive eta_b raises output.
  dtrend = eta_a/(1 - alpha);
  b = rho_b*b(-1) + eta_b;
  g = rho_g*g(-1) + eta_g + rho_ga*eta_a;
  v = rho_i*v(-1) + eta_i;
  m = rho_r*m(-1) + eta_r;
  up = rho_p*up(-1) + eta_p - mu_p*eta_p(-1);
  uw = rho_w*uw(-1) + eta_w - mu_w*eta_w(-1);

  // Observed series. Output, consumption, investment and hours are per head.
  dy = gamma_bar + dtrend + y - y(-1);
  dc = gamma_bar + dtrend + c - c(-1);
  dinve = gamma_bar + dtrend + i - i(-1);
  dw = gamma_bar + dtrend + w - w(-1);
  labobs = l_bar + l;
  pinfobs = pi_bar + pinf;
  robs = r_bar + r;
end;

shocks;
  var eta_a; stderr 0.7714;
  var eta_b; stderr 0.1527;
  var eta_g; stderr 0.5103;
  var eta_i; stderr 0.3683;
  var eta_r; stderr 0.2317;
  var eta_p; stderr 0.1206;
  var eta_w; stderr 0.2620;
end;

varobs dy dc dinve dw labobs pinfobs robs;

// Name, initial value (left empty), lower and upper bound, and the prior's shape, mean and standard deviation.
estimated_params;
  stderr eta_a, , 0.01,  3,      inv_gamma_pdf, 0.1,   2;
  stderr eta_b, , 0.025, 5,      inv_gamma_pdf, 0.1,   2;
  stderr eta_g, , 0.01,  3,      inv_gamma_pdf, 0.1,   2;
  stderr eta_i, , 0.01,  3,      inv_gamma_pdf, 0.1,   2;
  stderr eta_r, , 0.01,  3,      inv_gamma_pdf, 0.1,   2;
  stderr eta_p, , 0.01,  3,      inv_gamma_pdf, 0.1,   2;
  stderr eta_w, , 0.01,  3,      inv_gamma_pdf, 0.1,   2;
  rho_b,        , 0.01,  0.9999, beta_pdf,      0.5,   0.2;
  rho_g,        , 0.01,  0.9999, beta_pdf,      0.5,   0.2;
  rho_i,        , 0.01,  0.9999, beta_pdf,      0.5,   0.2;
  rho_r,        , 0.01,  0.9999, beta_pdf,      0.5,   0.2;
  rho_p,        , 0.01,  0.9999, beta_pdf,      0.5,   0.2;
  rho_w,        , 0.001, 0.9999, beta_pdf,      0.5,   0.2;
  mu_p,         , 0.01,  0.9999, beta_pdf,      0.5,   0.2;
  mu_w,         , 0.01,  0.9999, beta_pdf,      0.5,   0.2;
  varphi,       , 2,     15,     normal_pdf,    4,     1.5;
  sigma_c,      , 0.25,  3,      normal_pdf,    1.5,   0.375;
  habit,        , 0.001, 0.99,   beta_pdf,      0.7,   0.1;
  xi_w,         , 0.3,   0.95,   beta_pdf,      0.5,   0.1;
  sigma_l,      , 0.25,  10,     normal_pdf,    2,     0.75;
  xi_p,         , 0.5,   0.95,   beta_pdf,      0.5,   0.1;
  iota_w,       , 0.01,  0.99,   beta_pdf,      0.5,   0.15;
  iota_p,       , 0.01,  0.99,   beta_pdf,      0.5,   0.15;
  psi,          , 0.01,  1,      beta_pdf,      0.5,   0.15;
  Phi,          , 1,     3,      normal_pdf,    1.25,  0.125;
  r_pi,         , 1,     3,      normal_pdf,    1.5,   0.25;
  rho,          , 0.5,   0.975,  beta_pdf,      0.75,  0.1;
  r_y,          , 0.001, 0.5,    normal_pdf,    0.125, 0.05;
  r_dy,         , 0.001, 0.5,    normal_pdf,    0.125, 0.05;
  pi_bar,       , 0.1,   2,      gamma_pdf,     0.625, 0.1;
  beta_rate,    , 0.01,  2,      gamma_pdf,     0.25,  0.1;
  l_bar,        , -10,   10,     normal_pdf,    0,     2;
  gamma_bar,    , 0.1,   0.8,    normal_pdf,    0.4,   0.1;
  rho_ga,       , 0.01,  2,      normal_pdf,    0.5,   0.25;
  alpha,        , 0.01,  1,      normal_pdf,    0.3,   0.05;
end;

// The initial values are those assigned above.
estimated_params_init(use_calibration);
end;

stoch_simul(order=1, irf=20, nograph) dy pinfobs robs labobs;

// The first four quarters start the filter and are not scored. Hindcast takes the data, the sample and the
// sampler's settings from the analysis; Dynare reads sw_observables.csv and evaluates the posterior once.
estimation(datafile='sw_observables.csv', presample=4, lik_init=1, mode_compute=0, mh_replic=0, plot_priors=0, nograph);
