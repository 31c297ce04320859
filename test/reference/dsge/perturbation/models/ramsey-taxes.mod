// Commitment over a tax that pays for public goods, with a lag and a lead of two.
var c g n tax a;
varexo e;
parameters beta;
beta = 0.97;
model;
n^2*(c - 0.3*c(-2)) = (1 - tax)*exp(a) + 0.05*(n(+2) - n);
g = tax*exp(a)*n;
c + g = exp(a)*n;
a = 0.8*a(-1) + e;
end;
steady_state_model; a = 0; n = 0.7^(-1/3); g = tax*n; c = n - g; end;
initval; tax = 0.2; end;
shocks; var e; stderr 0.03; end;
planner_objective log(c) + 0.3*log(g) - n^3/3;
ramsey_policy(instruments=(tax), planner_discount=beta, order=2, pruning, irf=0);
