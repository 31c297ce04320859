function y = produce(a, k, alpha, curvature)
weights = [alpha, 1 - alpha];
inputs = [k; 1];
if curvature == 0
    y = exp(a)*prod(inputs'.^weights);
else
    y = exp(a)*(weights*inputs.^curvature)^(1/curvature);
end
