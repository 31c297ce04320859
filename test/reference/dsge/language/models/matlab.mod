close all
title_text = 'Rates; 100% of them'; annual = 0.04;
var y r;
varexo e;
parameters rho mu phi;
per_period = (1 + annual)^(1/4) ...
  - 1;
mu = per_period;
rho = 0.5;
unused = [1 2
  3 4]'; rho = 0.1; % Only MATLAB sees this assignment.
verbatim;
  half = 1./2;
  disp(half), disp(2)
  spread = half*pi/100
end;
set_param_value('phi', 1 + half + rho)
model(linear);
  y = rho*y(-1) + e;
  r = mu + phi*y;
end;
shocks; var e; stderr spread; end;
options_.nograph = 1; options_.qz_criterium = 1 + 1e-5;
stoch_simul(order=1, irf=12);
for j = 1:2
  set_param_value('rho', j/10);
  stoch_simul(order=1, irf=12);
end
