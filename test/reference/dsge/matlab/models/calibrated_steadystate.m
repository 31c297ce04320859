function [ys, params, check] = calibrated_steadystate(ys, exo, M_, options_)
% Hours are 0.3, and the government buys a fifth of output.
for i = 1:M_.param_nbr
    eval([M_.param_names{i} ' = M_.params(' int2str(i) ');']);
end
params = M_.params;
n = 0.3; a = 0;
settings = optimset('Display', 'off', 'TolFun', 1e-14, 'TolX', 1e-14);
[x, ~, flag] = fsolve(@(x) gaps(x, n, alpha, beta, delta), [5; 1], settings);
check = flag <= 0;
if check, return; end
k = x(1); y = x(2);
g = y/5;
c = y - delta*k - g;
psi = (1 - alpha)*y/n^(1 + phi)/c;
for i = 1:M_.param_nbr
    params(i) = eval(M_.param_names{i});
end
for i = 1:M_.orig_endo_nbr
    eval(sprintf('ys(%d) = %s;', i, M_.endo_names{i}));
end
end

function r = gaps(x, n, alpha, beta, delta)
r = [beta*(alpha*x(2)/x(1) + 1 - delta) - 1
     x(2) - x(1)^alpha* ...
     n^(1 - alpha)];
end
