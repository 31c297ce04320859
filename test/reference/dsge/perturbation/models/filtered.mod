// At order 2, filtered moments are those of the first-order solution.
var y k a q;
varexo e;
model;
y = exp(a)*k(-1)^0.3;
k = 0.9*k(-1) + 0.1*y;
a = 0.95*a(-1) + e;
q = 0.9*q(+1) + 0.1*y^2;
end;
steady_state_model; a = 0; k = 1; y = 1; q = 1; end;
shocks; var e; stderr 0.03; end;
stoch_simul(hp_filter=1600, irf=0);
