// Linear rational-expectations models: see numerics/state-space/rational-expectations.ts.
#include "support/block_arguments.h"
#include "support/first_order_gradient.h"
#include "support/kalman.h"

namespace hindcast {
namespace {

ExpectationsSystem read_system(Call& call) {
  const size_t n = call.size("variables"), nb = call.size("lags"), nf = call.size("leads"), ne = call.size("shocks");
  return {read_block(call, "jacobian", n, n + nb + nf + ne), call.indices("lagged", nb, n), call.indices("led", nf, n),
          call.number("dividingModulus")};
}

// Overwrites the last column of [A b] with A⁻¹b. Returns 0 if A is singular.
const Kernel static_system("solveStaticSystem", [](Call& call) -> double {
  const size_t n = call.size("size");
  const Block augmented = read_block(call, "augmented", n, n + 1);
  equilibrate(augmented, n);
  return solve_augmented(augmented, read_workspace(call));
});

const Kernel solve("solveFirstOrder", [](Call& call) {
  const ExpectationsSystem system = read_system(call);
  const Block policy = read_block(call, "policy", system.size(), system.lagged.size() + system.shocks());
  double* roots = read_optional(call, "roots", 2 * system.pencil_size());
  return static_cast<double>(solve_first_order(system, policy, roots, read_workspace(call)));
});

// Returns 0 if the policy has no derivative.
const Kernel differentiate("differentiateFirstOrder", [](Call& call) -> double {
  const ExpectationsSystem system = read_system(call);
  const size_t n = system.size(), width = system.lagged.size() + system.shocks();
  const Block policy = read_block(call, "policy", n, width), policy_gradient = read_block(call, "policyGradient", n, width);
  const Block gradient = read_block(call, "jacobianGradient", n, system.jacobian.columns);
  return differentiate_first_order(system, policy, policy_gradient, gradient, read_workspace(call));
});

// The covariances of the shocks and of the measurement errors in one period.
struct Covariances {
  Block shocks, errors;

  size_t size() const { return shocks.rows + errors.rows; }
  bool has_variance(size_t k) const { return (k < shocks.rows ? shocks(k, k) : errors(k - shocks.rows, k - shocks.rows)) != 0; }

  // Adds B Q B′, and H in the series' corner.
  void add_noise(Block impact, Block transposed_impact, Block noise, Workspace work) const {
    const Block weighted = work.zeros(shocks.rows, impact.rows);
    const size_t states = impact.rows - errors.rows;
    weighted.add_product(shocks, transposed_impact);
    noise.add_product(impact, weighted);
    noise.part(states, states, errors.rows, errors.rows).add(errors);
  }
};

// Solves the model, puts it in state-space form and filters. Returns the SolutionStatus; the likelihood goes in `result`.
const Kernel likelihood("firstOrderLikelihood", [](Call& call) {
  const ExpectationsSystem system = read_system(call);
  const size_t m = system.lagged.size(), ne = system.shocks(), p = call.size("series"), periods = call.size("periods");
  const Block policy = read_block(call, "policy", system.size(), m + ne);
  const auto observed = call.indices("observed", p, system.size());
  const Block shocks = read_block(call, "shockCovariance", ne, ne), errors = read_block(call, "errorCovariance", p, p);
  const double* mean = call.doubles("mean", p).data();
  const Block data = read_block(call, "data", periods, p);
  const size_t presample = call.size("presample");
  const double first_variance = call.number("firstVariance");
  const size_t override_count = call.size("overrideCount");
  const auto override_periods = call.indices("overridePeriods", override_count, periods);
  const Block override_covariances = read_block(call, "overrideCovariances", override_count, ne * ne + p * p);
  double* last_state = read_optional(call, "lastState", (m + 1) * m);
  double& result = call.doubles("result", 1)[0];
  Workspace work = read_workspace(call);

  const SolutionStatus status = solve_first_order(system, policy, nullptr, work.align());
  if (status != SolutionStatus::unique) return static_cast<double>(status);

  Block rows = work.zeros(m + p, m + ne);
  rows.assign_rows(policy, system.lagged);
  rows.rows_from(m, p).assign_rows(policy, observed);
  // The other starts, and the last state, are in terms of the model's own variables.
  if (first_variance == 0 && !last_state) rows = MinimalStateSpace(rows, m, work).model;
  const size_t states = rows.rows - p;
  const Block impact = rows.columns_from(states, ne), noise = work.zeros(rows.rows, rows.rows);
  const Block transposed_copy = work.zeros(ne, rows.rows);
  transposed_copy.assign_transposed(impact);
  const Covariances usual{shocks, errors};
  usual.add_noise(impact, transposed_copy, noise, work);
  size_t noises = 0;
  for (size_t i = 0; i < usual.size(); ++i) noises += usual.has_variance(i);
  bool reveals_shocks = noises == p && !last_state;
  const NoiseOverrides overrides{override_periods, work.zeros(override_count * rows.rows, rows.rows)};
  for (size_t k = 0; k < override_count; ++k) {
    double* const packed = override_covariances.row(k);
    const Covariances changed{{packed, ne, ne, ne}, {packed + ne * ne, p, p, p}};
    changed.add_noise(impact, transposed_copy, overrides.noise(k), work);
    for (size_t i = 0; i < usual.size(); ++i) reveals_shocks &= changed.has_variance(i) == usual.has_variance(i);
  }

  const bool diffuse = std::isinf(first_variance);
  double* first = nullptr;
  if (first_variance > 0 && !diffuse) {
    // Distinct variables are uncorrelated; one that is both a state and observed appears twice.
    const Block covariance = work.zeros(m + p, m + p);
    const auto variable = [&](size_t i) { return i < m ? system.lagged[i] : observed[i - m]; };
    for (size_t i = 0; i < m + p; ++i) {
      for (size_t j = 0; j < m + p; ++j) covariance(i, j) = variable(i) == variable(j) ? first_variance : 0;
    }
    covariance.part(m, m, p, p).add(errors);
    first = covariance.data;
  }
  const FilterProblem problem{
      {rows.columns_from(0, states), noise, mean}, data, presample, first, nullptr, last_state, diffuse, reveals_shocks, overrides};
  result = KalmanFilter(problem, work).log_likelihood();
  return static_cast<double>(status);
});

}  // namespace
}  // namespace hindcast
