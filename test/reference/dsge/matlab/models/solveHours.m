function [n, c] = solveHours(ratio, alpha, delta, phi, psi, g)
net = ratio^alpha - delta*ratio;
[n, code] = csolve(@(n) psi*n.^phi.*(net*n - g) - (1 - alpha)*ratio^alpha, 0.4, [], 1e-13, 200);
if code ~= 0
    error('Hours were not found: code %d.', code);
end
c = net*n - g;
