function [ys, params, check] = trends_steadystate(ys, exo, M_, options_)
params = M_.params;
params(3) = -params(2)*params(1);
ys = params(4)*[1; 0.2/0.7];
check = 0;
