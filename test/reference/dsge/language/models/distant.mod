// Long leads and lags inside nonlinear terms, on variables, shocks and a parameter; correlated shocks.
var p d q;
varexo e news u;
parameters beta;
beta = 0.9;
model;
  p = beta(+1)*(d/d(+3))^2*(p(+3) + d(+2))*exp(news(+2));
  log(d/2) = 0.5*log(d(-1)/2) + 0.2*log(d(-4)/2) + e + news(-3);
  q = sqrt(p(-2)*p(+1))*exp(u + u(-1)/2);
end;
initval; d = 2; p = 15; q = 15; end;
shocks; var e = 0.02^2; var news = 0.01^2; var u; stderr 0.03; corr e, u = 0.4; var e, news = -0.00005; end;
steady(tolf=1e-12);
stoch_simul(order=1, irf=12, nograph);
