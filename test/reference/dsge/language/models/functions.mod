// Every function of Dynare 5, away from its kinks.
var x f1 f2 f3 f4 f5 f6;
varexo e;
model;
  x = 0.3 + 0.5*(x(-1) - 0.3) + e;
  f1 = exp(x) + log(x) + LN(2*x) + log10(x) + sqrt(x) + cbrt(x);
  f2 = sin(x) + cos(2*x) + tan(x) + asin(x) + acos(x/2) + atan(3*x);
  f3 = abs(x - 1) + sign(x)*x + max(x, 0.1) + min(2*x, 1) + max(x, 4);
  f4 = normcdf(x) + normpdf(x) + normcdf(x, 1, 2) + normpdf(x, 0.1, x) + erf(x);
  f5 = (x > 0)*x + (x <= 0)*7*x + (x != 1) + (x == 1) + (x >= 1) + (x < 1)*x^2;
  f6 = -x^2 + 2^-x*3 + x^x;
end;
initval; x = 0.3; end;
shocks; var e = 0.01; end;
steady(tolf=1e-12);
stoch_simul(order=1, irf=12, nograph);
