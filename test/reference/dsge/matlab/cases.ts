import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const modelDirectory = join(import.meta.dirname, 'models');
export const solvedModels = ['calibrated', 'two_outputs', 'helper', 'external', 'scripted'];

/** trends.mod under `prefilter`. It is run without its companion programs. */
export const demeanedText = readFileSync(join(modelDirectory, 'trends.mod'), 'utf8')
  .replace('level = 2;', 'level = 0; drift = -0.15;')
  .replace('smoother,', 'smoother, prefilter=1,');

/** MATLAB code that leaves a numeric result in `x`. */
export const snippets = String.raw`
x = [-2^2, 2^3^2, 2^-1*3, 1 - 2 - 3, 1:2 + 1, ~0 + 1]
a = 3; x = [a -1, a - 1, a-1, a' a', (a) (2), 1./a, 1.^a, 2.\a]
A = [1 2 3; 4 5 6]; x = [A(end), A(2, end - 1), A(min(end, 3)), A(:)', A(A > 2)', size(A([1 2; 3 4]))]
x = []; x(3) = 1; x(2, :) = 4:6; x(:, 1) = []; x(end + 1, :) = 7
x = []; x(:, 2) = [1 2 3]
a = zeros(1, 3); a(1) = 1; b = a; a(2) = 2; c = {a}; a(3) = 3; x = [a; b; c{1}]
a = [1 2]; a(1) = 5; f = @() a; a(1) = 6; x = [f(), a]
s.a.b(2) = 3; s.('c') = {1, 'ab', [4 5]}; s.c{3}(end + 1) = 6; x = [s.a.b, s.c{3}, numel(fieldnames(s)), isfield(s, 'd')]
s(2).v = 4; s(1).v = 3; x = [s.v, numel(s), s(2).v]
c = {1, 2, 3}; x = [c{:}, max(c{1:2}), cellfun(@(v) v^2, c), arrayfun(@(v) v + 1, [1 2])]
x = 0; for i = [1 2; 3 4], x = x + i; end
x = 0; while true, x = x + 1; if x < 3, continue; elseif x > 4, break; end; end
try, error('a:b', 'n %d', 1); x = 1; catch e, x = 2; end
x = [0:0.1:0.3, 5:-2:1, numel(3:2), linspace(0, 1, 3)]
A = [4 1; 2 3]; x = [A\[1; 2], ([1 2]/A)', inv(A), A^3, A^-2, [det(A); trace(A)], sort(eig(A)), svd(A)]
x = [[1 0; 1 1; 1 2]\[1; 2; 2], pinv([1 2; 2 4]), chol([4 1; 1 3]), chol([4 1; 1 3], 'lower')]
x = [kron([1 2; 3 4], [1; 2]), repmat([1; 2], 2, 1), reshape(1:8, [], 2), blkdiag([1 2; 3 4], eye(2))]
A = [1 2; 3 4]; x = [tril(A), triu(A, 1), diag([5 6]), diag(A), fliplr(A), flipud(A), cumsum(A), cumprod(A, 2)]
v = [3 -1 4 1.5]; x = [sum(v), prod(v), mean(v), median(v), std(v), var(v), norm(v), norm(v, 1), norm(v, Inf), diff(v), dot(v, v)]
A = [3 9; 4 1; 0 5]; [m, i] = max(A); [n, j] = min(A, [], 2); x = [m, i, n', j', max(A(:), 4)', mean(A, 2)', norm(A), max([1 NaN])]
[v, i] = sort([3 1 2], 'descend'); [r, c] = find([0 1; 1 1]); x = [v, i, r', c', find([0 1 1], 1), any([0 0]), all([1 2]), sum([]), nnz([0 3])]
r = roots([1 -3 4 -2]); x = [real(r(imag(r) == 0)), sort(abs(r))', polyval([1 2 3], 2)]
x = [mod(-7, 3), rem(-7, 3), round([-2.5 2.5]), fix(-1.7), nthroot(-8, 3), factorial(10), nchoosek(10, 3), atan2(1, -1), log1p(0.1), gamma([-1.5 4.5]), beta(2, 3)]
x = [erf(0.3), erfc(2), erfinv(0.4), normcdf(1, 0.5, 2), normpdf(1), norminv(0.9, 1, 2), logncdf(0.7, -0.1, 0.4), lognpdf(0.7, -0.1, 0.4)]
x = [gamcdf(2, 3, 0.5), gampdf(2, 3, 0.5), gaminv(0.3, 3, 0.5), betacdf(0.3, 2, 5), betapdf(0.3, 2, 5), betainv(0.3, 2, 5), chi2inv(0.9, 4), gammainc(1, 2)]
x = double([num2str(pi), num2str(1234.5678), num2str(0.000012345678), num2str(1/3, 8), int2str(2.6), num2str(100)])
x = double(sprintf('%5.2f|%-4d|%g|%s|%e|%03d|%%|%g,', pi, 3, 1e-7, 'it''s', 12.5, 7, 100000))
x = double([strcat('a ', 'b'), strrep('a_b_c', '_', '--'), upper(strtrim(' q ')), strjoin(strsplit('a,b', ','), '+'), sprintf('%d-', [1 2])])
n = char('ab', 'abc', 'b'); x = [strmatch('ab', n)', strmatch('ab', n, 'exact'), strcmp(cellstr(n), 'b')', size(n), ismember('b', {'a', 'b'}), strfind('abab', 'b')]
eval('a = 2;'); eval('c = missing_name + 1;', 'b = 3;'); x = [a, b, eval('a*4'), exist('a', 'var'), exist('zz', 'var'), str2num('[1 2]'), feval('sqrt', 9)]
x = [fzero(@(v) v^3 - 2*v - 5, 1), fzero(@cos, [1 2]), quadgk(@(v) exp(-v.^2), -Inf, Inf), integral(@(v) sqrt(v), 1, 4)]
x = fsolve(@(v) [v(1)^2 + v(2)^2 - 4, exp(v(1)) - v(2)], [1 1], optimset('TolFun', 1e-14, 'TolX', 1e-14))
`
  .trim()
  .split('\n');
