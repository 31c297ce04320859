// The calibration comes from a MAT-file, a script, a loop and the steady state of an earlier calibration.
var x z w; varexo u v;
parameters r1 r2 r3 level target;
stored = load('estimates');
for i = 1:3
    set_param_value(sprintf('r%d', i), stored.roots(i)*stored.settings.damping);
end
verbatim;
  A = [2 1; 1 3];
  b = A \ [3; 5];
end;
choose_level;
level = b(2) + increment;
target = 0;
model;
log(x) = (1 - r1)*log(level) + r1*log(x(-1)) + u;
z = r2*z(-1) + r3*x^2 + v;
w = 0.5*w(+1) + z - target;
end;
initval; x = 1; end;
steady(tolf=1e-12);
if oo_.steady_state(2) > 1
    target = z/2;
else
    target = -1;
end
M_.Sigma_e = [0.04 0.01; 0.01 0.09];
M_.sigma_e_is_diagonal = false;
steady(tolf=1e-12);
stoch_simul(order=1, irf=6, nograph, noprint, nomoments);
