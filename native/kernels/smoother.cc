// Smoothing in linear Gaussian state-space models: see numerics/state-space/smoother.ts.
#include "support/smoother.h"

#include "support/block_arguments.h"

namespace hindcast {
namespace {

SmootherProblem read_problem(Call& call) {
  const size_t m = call.size("states"), p = call.size("series"), periods = call.size("periods");
  const size_t regimes = call.size("regimeCount");
  return {read_block(call, "systems", regimes * (m + p), m), call.indices("regimes", periods, regimes),
          read_block(call, "gains", periods * p, m + p), periods};
}

const Kernel gains("smootherGains", [](Call& call) -> double {
  const SmootherProblem problem = read_problem(call);
  const size_t m = problem.states(), n = problem.size();
  const Block noises = read_block(call, "noises", problem.systems.rows, n), first = read_block(call, "firstCovariance", n, n);
  const Block data = read_block(call, "data", problem.periods, problem.series());
  const Block last = read_block(call, "lastCovariance", m, m);
  return compute_smoother_gains(problem, noises, first, data, read_workspace(call), [&](size_t t, Block filtered) {
    if (t + 1 == problem.periods) last.assign(filtered);
  });
});

const Kernel scores("smootherScores", [](Call& call) -> double {
  const SmootherProblem problem = read_problem(call);
  const Block data = read_block(call, "data", problem.periods, problem.series());
  const Block errors = read_block(call, "errors", problem.periods, problem.series());
  const Block scores = read_block(call, "scores", problem.periods, problem.size());
  return compute_smoother_scores(problem, data, errors, scores, read_workspace(call)), 0;
});

const Kernel variances("smootherVariances", [](Call& call) -> double {
  const SmootherProblem problem = read_problem(call);
  const size_t m = problem.states(), n = problem.size();
  const Block noises = read_block(call, "noises", problem.systems.rows, n), first = read_block(call, "firstCovariance", n, n);
  const Block data = read_block(call, "data", problem.periods, problem.series());
  const Block initial = read_block(call, "initialCovariance", m, m);
  const size_t count = call.size("outputCount"), loaded_count = call.size("loadedCount"), equation_count = call.size("equationCount");
  if (loaded_count > count) Call::throw_invalid_argument("loadedCount", "exceeds outputCount");
  const OutputEquations outputs{count, loaded_count, call.indices("equations", problem.periods, equation_count),
                                read_block(call, "loadings", equation_count * loaded_count, m),
                                read_block(call, "noiseCovariances", equation_count * count, n)};
  const Block predicted = read_block(call, "predicted", problem.periods, count);
  const Block explained = read_block(call, "explained", problem.periods, count);
  Workspace work = read_workspace(call);
  const Block projected = work.allocate(problem.periods * loaded_count, m);
  const auto project = [&](size_t t, Block covariance) {
    if (t < problem.periods) projected.rows_from(t * loaded_count, loaded_count).assign_product(outputs.loading_at(t), covariance);
  };
  project(0, initial);
  compute_smoother_gains(problem, noises, first, data, work, [&](size_t t, Block filtered) { project(t + 1, filtered); });
  return compute_output_variances(problem, outputs, projected, predicted, explained, work), 0;
});

const Kernel propagation("propagate", [](Call& call) -> double {
  const size_t m = call.size("states"), p = call.size("series"), periods = call.size("periods");
  const Block system = read_block(call, "system", m + p, m), path = read_block(call, "path", periods, m + p);
  return propagate(system, path, read_workspace(call)), 0;
});

}  // namespace
}  // namespace hindcast
