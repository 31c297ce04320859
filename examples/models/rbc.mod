// A real business cycle model in levels, with shocks to technology and government spending. A period is a quarter.
// The steady state is in closed form, and sets the weight on leisure so that a third of the time is worked.

var
  y $y$ (long_name='Output')
  c $c$ (long_name='Consumption')
  i $i$ (long_name='Investment')
  k $k$ (long_name='Capital at the end of the quarter')
  n $n$ (long_name='Hours')
  w $w$ (long_name='Real wage')
  r $r$ (long_name='Rental rate of capital')
  a $a$ (long_name='Technology, log')
  g $g$ (long_name='Government spending');

varexo
  e_a $\varepsilon^a$ (long_name='Technology shock')
  e_g $\varepsilon^g$ (long_name='Spending shock');

parameters
  alpha   $\alpha$  (long_name='Capital share')
  beta    $\beta$   (long_name='Discount factor')
  delta   $\delta$  (long_name='Depreciation rate')
  sigma   $\sigma$  (long_name='Risk aversion')
  rho_a   $\rho_a$  (long_name='Persistence of technology')
  rho_g   $\rho_g$  (long_name='Persistence of spending')
  g_share $s_g$     (long_name='Share of spending in output')
  n_bar   $\bar n$  (long_name='Steady hours')
  psi     $\psi$    (long_name='Weight on leisure')
  g_bar   $\bar g$  (long_name='Steady spending');

alpha = 0.33;
beta = 0.99;
delta = 0.025;
sigma = 1;
rho_a = 0.95;
rho_g = 0.9;
g_share = 0.2;
n_bar = 1/3;

model;
  [name='Euler equation']
  c^(-sigma) = beta*c(+1)^(-sigma)*(1 + r(+1) - delta);
  [name='Labour supply']
  psi*c^sigma/(1 - n) = w;
  [name='Production']
  y = exp(a)*k(-1)^alpha*n^(1 - alpha);
  [name='Wage']
  w = (1 - alpha)*y/n;
  [name='Rental rate']
  r = alpha*y/k(-1);
  [name='Capital']
  k = (1 - delta)*k(-1) + i;
  [name='Resources']
  y = c + i + g;
  [name='Technology']
  a = rho_a*a(-1) + e_a;
  [name='Spending']
  log(g/g_bar) = rho_g*log(g(-1)/g_bar) + e_g;
end;

steady_state_model;
  a = 0;
  n = n_bar;
  r = 1/beta - 1 + delta;
  k = n*(alpha/r)^(1/(1 - alpha));
  y = k^alpha*n^(1 - alpha);
  w = (1 - alpha)*y/n;
  i = delta*k;
  g_bar = g_share*y;
  g = g_bar;
  c = y - i - g;
  psi = w*(1 - n)/c^sigma;
end;

shocks;
  var e_a; stderr 0.007;
  var e_g; stderr 0.01;
end;

steady;
check;
stoch_simul(order=1, irf=40, nograph) y c i n w r;
