// Each macro expression becomes the steady state of one variable.
@#define A = [1, 2, 3, 4]
@#define word = "hindcast"
@#define results = [sum([i^2 for i in A when mod(i, 2) == 0]), length(A*A), sum(A - [2]), sum(A | [4, 9]), \\
  sum(A & [3, 4, 5]), sum(A[2:3]), sum(10:-3:1), length([i in A when i > 1]), -2^2, 7 - 2 - 1, 2*3/4, \\
  floor(-1.5) + ceil(1.2) + round(2.5) + trunc(-2.7), max(1, 2) + exp(1), (real) "2.5", length(word[1:4] + "x"), \\
  (real) (true == 1), (real) ("a" < "b"), (real) (3 in A && !isempty(A) || false), (real) defined(word)]
var
@#for i in 1:length(results)
  x@{i}
@#endfor
  z;
varexo e;
model;
@#for i in 1:length(results)
  x@{i} = @{results[i]} + z;
@#endfor
@#if word == "other"
  @#error "The wrong branch."
@#elseif word[1] == "h" && A != [1]
  @#ifdef A
    z = 0.5*z(-1) + e;
  @#else
    z = 0;
  @#endif
@#else
  z = e;
@#endif
end;
shocks; var e = 1; end;
stoch_simul(order=1, irf=12, nograph);
