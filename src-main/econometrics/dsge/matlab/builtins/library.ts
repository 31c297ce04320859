/** Functions that are defined in MATLAB itself, in terms of the other built-in ones, and so can be traced too. */

const withDefaults = 'if nargin < 2, m = 0; end; if nargin < 3, s = 1; end';
const withDimension = 'if nargin < 2, d = 1 + (size(x, 1) == 1); end';

export const librarySource = String.raw`
function y = normcdf(x, m, s), ${withDefaults}; y = stdnormal_cdf((x - m)./s);
function y = normpdf(x, m, s), ${withDefaults}; y = stdnormal_pdf((x - m)./s)./s;
function y = norminv(x, m, s), ${withDefaults}; y = m + s.*stdnormal_inv(x);
function y = logncdf(x, m, s), ${withDefaults}; y = stdnormal_cdf((log(x) - m)./s);
function y = lognpdf(x, m, s), ${withDefaults}; y = stdnormal_pdf((log(x) - m)./s)./(s.*x);
function y = logninv(x, m, s), ${withDefaults}; y = exp(m + s.*stdnormal_inv(x));
function y = erfinv(x), y = stdnormal_inv((1 + x)/2)/sqrt(2);
function y = erfcinv(x), y = -stdnormal_inv(x/2)/sqrt(2);
function y = gamcdf(x, a, b), y = gammainc(max(x, 0)./b, a);
function y = gampdf(x, a, b), y = (x >= 0).*abs(x./b).^(a - 1).*exp(-abs(x)./b - gammaln(a))./b;
function y = gaminv(p, a, b), y = b.*gammaincinv(p, a);
function y = chi2cdf(x, k), y = gamcdf(x, k/2, 2);
function y = chi2pdf(x, k), y = gampdf(x, k/2, 2);
function y = chi2inv(p, k), y = gaminv(p, k/2, 2);
function y = betaln(a, b), y = gammaln(a) + gammaln(b) - gammaln(a + b);
function y = beta(a, b), y = exp(betaln(a, b));
function y = betacdf(x, a, b), y = betainc(x, a, b);
function y = betapdf(x, a, b), y = (x >= 0 & x <= 1).*abs(x).^(a - 1).*abs(1 - x).^(b - 1)./beta(a, b);
function y = betainv(p, a, b), y = betaincinv(p, a, b);
function y = tpdf(x, k), y = (1 + x.^2./k).^(-(k + 1)/2)./(sqrt(k).*beta(k/2, 0.5));
function y = expcdf(x, m), y = 1 - exp(-max(x, 0)./m);
function y = exppdf(x, m), y = (x >= 0).*exp(-abs(x)./m)./m;
function y = unifcdf(x, a, b), y = min(max((x - a)./(b - a), 0), 1);
function y = unifpdf(x, a, b), y = (x >= a & x <= b)./(b - a);
function y = factorial(n), y = gamma(n + 1);
function y = nchoosek(n, k), y = round(exp(gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)));
function y = nthroot(x, n), y = sign(x).*abs(x).^(1./n);
function y = hypot(a, b), y = sqrt(a.^2 + b.^2);
function y = power(a, b), y = a.^b;
function y = times(a, b), y = a.*b;
function y = rdivide(a, b), y = a./b;
function y = plus(a, b), y = a + b;
function y = minus(a, b), y = a - b;
function y = not(a), y = ~a;
function y = and(a, b), y = a & b;
function y = or(a, b), y = a | b;
function y = xor(a, b), y = ~a ~= ~b;
function y = bsxfun(f, a, b), y = f(a, b);

function y = mean(x, d), ${withDimension}; y = sum(x, d)/size(x, d);
function y = var(x), y = sum((x - mean(x)).^2)/max(numel(x)/numel(mean(x)) - 1, 1);
function y = std(x), y = sqrt(var(x));
function y = median(x)
  if size(x, 1) == 1, x = x.'; end
  x = sort(x); n = size(x, 1);
  y = (x(ceil(n/2), :) + x(floor(n/2) + 1, :))/2;
  y(isnan(x(n, :))) = NaN;
function y = diff(x)
  if size(x, 1) == 1, y = x(2:end) - x(1:end - 1); else y = x(2:end, :) - x(1:end - 1, :); end
function y = linspace(a, b, n), if nargin < 3, n = 100; end; y = [a + (0:n - 2)*(b - a)/(n - 1), b];
function y = isscalar(x), y = numel(x) == 1;
function y = isvector(x), y = any(size(x) == 1);
function y = isrow(x), y = size(x, 1) == 1;
function y = iscolumn(x), y = size(x, 2) == 1;
function y = ndims(x), y = 2;
function y = rows(x), y = size(x, 1);
function y = columns(x), y = size(x, 2);
function y = nnz(x), y = sum(x(:) ~= 0);
function y = full(x), y = x;
function y = squeeze(x), y = x;
function y = vec(x), y = x(:);
function y = transpose(x), y = x.';
function y = fliplr(x), y = x(:, end:-1:1);
function y = flipud(x), y = x(end:-1:1, :);
function y = tril(x, k), if nargin < 2, k = 0; end; y = x; y((1:size(x, 2)) - (1:size(x, 1))' > k) = 0;
function y = triu(x, k), if nargin < 2, k = 0; end; y = tril(x.', -k).';
function y = dot(a, b), y = sum(a(:).*b(:));
function y = trace(x), y = sum(diag(x));
function y = inv(x), y = x^-1;
function y = rank(x), s = svd(x); y = sum(s > max(size(x))*eps*s(1));
function y = rcond(x), y = 0; if det(x) ~= 0, y = 1/(norm(x, 1)*norm(inv(x), 1)); end
function y = cond(x), s = svd(x); y = s(1)/s(end);
function y = kron(a, b)
  [m, n] = size(b); i = 0:size(a, 1)*m - 1; j = 0:size(a, 2)*n - 1;
  y = a(floor(i/m) + 1, floor(j/n) + 1).*b(mod(i, m) + 1, mod(j, n) + 1);
function y = blkdiag(varargin)
  y = [];
  for k = 1:nargin, b = varargin{k}; y(size(y, 1) + (1:size(b, 1)), size(y, 2) + (1:size(b, 2))) = b; end
function y = norm(x, p)
  if nargin < 2, p = 2; end
  if isvector(x), x = x(:); end
  if strcmpi(p, 'fro') || (isequal(p, 2) && isvector(x)), y = sqrt(sum(abs(x(:)).^2));
  elseif ischar(p) || p == Inf, y = max(sum(abs(x), 2));
  elseif p == 2, y = max(svd(x));
  else y = max(sum(abs(x).^p, 1))^(1/p);
  end
function y = polyval(p, x), y = 0*x; for k = 1:numel(p), y = y.*x + p(k); end
function y = roots(p)
  p = p(find(p, 1):end); n = numel(p) - 1;
  if n < 1, y = zeros(0, 1); return; end
  y = eig([-reshape(p(2:end), 1, n)/p(1); eye(n - 1, n)]);
  [~, order] = sort(abs(y), 'descend');
  y = y(order);
function y = getfield(s, name), y = s.(name);
function s = setfield(s, name, value), s.(name) = value;
function y = num2cell(x), y = arrayfun(@(v) v, x, 'UniformOutput', false);
function y = cell2mat(c), y = []; for i = 1:size(c, 1), y = [y; [c{i, :}]]; end
function s = cell2struct(c, names, ~), s = struct(); names = cellstr(names); for i = 1:numel(names), s.(names{i}) = c{i}; end
function y = fullfile(varargin), y = strjoin(varargin, '/');

function i = find_declared_name(name, names)
  i = strmatch(name, names, 'exact');
  if isempty(i), error('"%s" is not declared.', char(name)); end
function set_param_value(name, value), global M_; M_.params(find_declared_name(name, M_.param_names)) = value;
function y = get_param_by_name(name), global M_; y = M_.params(find_declared_name(name, M_.param_names));
function set_shock_stderr_value(name, value), global M_; i = find_declared_name(name, M_.exo_names); M_.Sigma_e(i, i) = value^2;
function y = get_shock_stderr_by_name(name), global M_; i = find_declared_name(name, M_.exo_names); y = sqrt(M_.Sigma_e(i, i));
function M = set_all_parameters(x, e, M)
  x = x(:); sds = sqrt(diag(M.Sigma_e)); n = numel(sds);
  correlations = M.Sigma_e./(sds*sds.');
  correlations(isnan(correlations)) = 0;
  correlations(1:n + 1:end) = 1;
  for k = 1:e.nvx, sds(e.var_exo(k, 1)) = x(k); end
  for k = 1:e.ncx
    i = e.corrx(k, 1); j = e.corrx(k, 2);
    correlations(i, j) = x(e.nvx + e.nvn + k); correlations(j, i) = correlations(i, j);
  end
  if e.nvx + e.ncx > 0, M.Sigma_e = correlations.*(sds*sds.'); end
  if e.nvn + e.ncn > 0, M.H = []; end
  for k = 1:e.np, M.params(e.param_vals(k, 1)) = x(e.nvx + e.nvn + e.ncx + e.ncn + k); end
function ys = add_auxiliary_variables_to_steadystate(ys, varargin)
`;
