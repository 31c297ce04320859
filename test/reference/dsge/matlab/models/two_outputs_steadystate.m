function [ys, check] = two_outputs_steadystate(ys, exo)
global M_
for i = 1:size(M_.param_names, 1)
    p.(deblank(M_.param_names(i, :))) = M_.params(i);
end
check = 0;
g = 0.1;
M_.params(strmatch('g', M_.param_names, 'exact')) = g;
ratio = (p.alpha/(1/p.beta - 1 + p.delta))^(1/(1 - p.alpha));
spending = @(n) (ratio^p.alpha - p.delta*ratio)*n - g;
n = fzero(@(n) p.psi*n^p.phi*spending(n) - (1 - p.alpha)*ratio^p.alpha, 0.5, optimset('TolX', 1e-15));
k = ratio*n; y = ratio^p.alpha*n; c = spending(n); a = 0;
for i = 1:M_.orig_endo_nbr
    ys(i) = eval(deblank(M_.endo_names(i, :)));
end
