// The passes of the disturbance smoother (Koopman 1993) for the model of kalman.h, taking the series one at a time.
//
// With x = [s; y], `gains` has a row for each period and series: the covariance of x(t) with that series' standardised
// prediction error, whose own element is the error's standard deviation. The row of a missing value is zero.
#pragma once

#include "support/block.h"

namespace hindcast {

struct SmootherProblem {
  Block systems;                     // One for each regime, one below another; the noises are stacked likewise.
  std::span<const int32_t> regimes;  // For each period, the index of its system and its noise
  Block gains;
  size_t periods;

  size_t states() const { return systems.columns; }
  size_t size() const { return gains.columns; }
  size_t series() const { return size() - states(); }
  bool starts_regime(size_t t) const { return t == 0 || regimes[t] != regimes[t - 1]; }
  Block in_period(size_t t, Block stacked) const { return stacked.rows_from(static_cast<size_t>(regimes[t]) * size(), size()); }
  Block system_at(size_t t) const { return in_period(t, systems); }
  Block gains_at(size_t t) const { return gains.rows_from(t * series(), series()); }
};

namespace detail {

inline bool has_same_gaps(Block data, size_t t) {
  return std::equal(data.row(t), data.row(t) + data.columns, data.row(t - 1),
                    [](double a, double b) { return std::isnan(a) == std::isnan(b); });
}

// Whether two covariance matrices differ by no more than rounding, each element judged by its own states' scale.
inline bool has_converged(Block now, Block before) {
  for (size_t i = 0; i < now.rows; ++i) {
    for (size_t j = 0; j <= i; ++j) {
      const double change = now(i, j) - before(i, j);
      if (!(change * change <= 1e-28 * std::abs(now(i, i) * now(j, j)))) return false;
    }
  }
  return true;
}

// A Cholesky factorisation of the observed columns of `joint`. False if a series is predicted exactly.
inline bool factorise(Block joint, const double* values, Block gains) {
  const size_t m = gains.columns - gains.rows;
  gains.clear();
  for (size_t j = 0; j < gains.rows; ++j) {
    if (std::isnan(values[j])) continue;
    const size_t k = m + j;
    const Block row = gains.rows_from(j, 1);
    row.assign(joint.rows_from(k, 1));
    row.add_product(gains.columns_from(k, 1).transposed(), gains.rows_from(0, j), -1);
    if (!(row(0, k) > 1e-11 * std::abs(joint(k, k)))) return false;
    const double scale = 1 / std::sqrt(row(0, k));
    for (size_t i = 0; i < row.columns; ++i) row(0, i) *= scale;
  }
  return true;
}

}  // namespace detail

// Fills the gains, which depend on where the data have gaps and not on their values, and calls `on_filtered` with each t
// and Var(s(t) | data to t). False if a prediction error's covariance is singular.
template <typename Callback>
bool compute_smoother_gains(const SmootherProblem& problem, Block noises, Block first, Block data, Workspace work, Callback on_filtered) {
  const size_t m = problem.states(), n = problem.size();
  const Block joint = work.copy(first), transposed = work.zeros(m, n), product = work.zeros(m, n);
  Block covariance = work.zeros(m, m), earlier = work.zeros(m, m);
  for (size_t t = 0; t < problem.periods; ++t) {
    const Block gains = problem.gains_at(t);
    if (problem.starts_regime(t)) transposed.assign_transposed(problem.system_at(t));
    if (t > 1 && !problem.starts_regime(t) && detail::has_same_gaps(data, t) && detail::has_converged(covariance, earlier)) {
      gains.assign(problem.gains_at(t - 1));
    } else {
      if (t > 0) {
        product.assign_product(covariance, transposed);
        joint.assign(problem.in_period(t, noises));
        joint.add_product(problem.system_at(t), product);
      }
      if (!detail::factorise(joint, data.row(t), gains)) return false;
      std::swap(covariance, earlier);
      covariance.assign(joint.part(0, 0, m, m));
      covariance.add_product(gains.transposed(), gains.columns_from(0, m), -1);
      covariance.symmetrise();
    }
    on_filtered(t, covariance);
  }
  return true;
}

// Fills the standardised prediction errors of data with mean zero, and then, going back, the scores q(t) for which
// E[w(t) | data] = Var w(t) · q(t).
inline void compute_smoother_scores(const SmootherProblem& problem, Block data, Block errors, Block scores, Workspace work) {
  const size_t m = problem.states(), n = problem.size(), p = problem.series();
  const Block transposed = work.zeros(m, n);
  Block joint = work.zeros(1, n), earlier = work.zeros(1, n);
  for (size_t t = 0; t < problem.periods; ++t) {
    const Block gains = problem.gains_at(t);
    if (problem.starts_regime(t)) transposed.assign_transposed(problem.system_at(t));
    std::swap(joint, earlier);
    joint.assign_product(earlier, transposed);
    for (size_t j = 0; j < p; ++j) {
      const double sd = gains(j, m + j);
      errors(t, j) = sd == 0 ? 0 : (data(t, j) - joint(0, m + j)) / sd;
      add_scaled(n, errors(t, j), gains.row(j), joint.data);
    }
  }
  scores.clear();
  for (size_t t = problem.periods; t-- > 0;) {
    const Block gains = problem.gains_at(t);
    if (t + 1 < problem.periods) scores.part(t, 0, 1, m).add_product(scores.rows_from(t + 1, 1), problem.system_at(t + 1));
    for (size_t j = p; j-- > 0;) {
      const double sd = gains(j, m + j);
      if (sd != 0) scores(t, m + j) = (errors(t, j) - dot(n, gains.row(j), scores.row(t))) / sd;
    }
  }
}

// Outputs z(t) = C(t) s(t−1) + v(t), where v(t) is correlated only with w(t). Each matrix is stacked by equation.
struct OutputEquations {
  size_t count, loaded_count;        // Of the outputs, and of the leading ones whose rows of C are not zero
  std::span<const int32_t> indices;  // For each period, the index of its equation
  Block loadings, noise_covariances;  // Those rows of C, and Cov(v, w)

  Block loading_at(size_t t) const { return loadings.rows_from(static_cast<size_t>(indices[t]) * loaded_count, loaded_count); }
  Block noise_covariance_at(size_t t) const { return noise_covariances.rows_from(static_cast<size_t>(indices[t]) * count, count); }
};

// Adds the diagonal of C P C′ to `predicted`, for P = Var(s(t−1) | data before t), and fills `explained` with that of K M K′,
// for K = Cov(z(t), x(t) | data before t) and M = Var q(t). `projected` holds C P for each period.
inline void compute_output_variances(const SmootherProblem& problem, const OutputEquations& outputs, Block projected,
                                     Block predicted, Block explained, Workspace work) {
  const size_t m = problem.states(), n = problem.size(), loaded_count = outputs.loaded_count;
  const Block variance = work.zeros(n, n), product = work.zeros(n, m), moved = work.zeros(1, n), ahead = work.zeros(m, m);
  const Block transposed = work.zeros(m, n), cross = work.zeros(outputs.count, n), weighted = work.zeros(outputs.count, n);
  for (size_t t = problem.periods; t-- > 0;) {
    const Block gains = problem.gains_at(t), system = problem.system_at(t), projection = projected.rows_from(t * loaded_count, loaded_count);
    if (t + 1 == problem.periods || problem.starts_regime(t + 1)) transposed.assign_transposed(system);
    variance.clear();
    variance.part(0, 0, m, m).assign(ahead);
    for (size_t j = problem.series(); j-- > 0;) {
      const size_t k = m + j;
      const double sd = gains(j, k);
      if (sd == 0) continue;
      moved.assign_product(gains.rows_from(j, 1), variance, -1 / sd);
      for (size_t i = 0; i < n; ++i) variance(i, k) = variance(k, i) = moved(0, i);
      variance(k, k) = (1 / sd - dot(n, moved.data, gains.row(j))) / sd;
    }
    cross.assign(outputs.noise_covariance_at(t));
    cross.rows_from(0, loaded_count).add_product(projection, transposed);
    weighted.assign_product(cross, variance);
    for (size_t i = 0; i < loaded_count; ++i) predicted(t, i) += dot(m, projection.row(i), outputs.loading_at(t).row(i));
    for (size_t i = 0; i < outputs.count; ++i) explained(t, i) = dot(n, weighted.row(i), cross.row(i));
    product.assign_product(variance, system);
    ahead.assign_product(transposed, product);
    ahead.symmetrise();
  }
}

// Turns disturbances into the path that they cause: row t += S · (the states in row t − 1).
inline void propagate(Block system, Block path, Workspace work) {
  const Block transposed = work.zeros(system.columns, system.rows);
  transposed.assign_transposed(system);
  for (size_t t = 1; t < path.rows; ++t) path.rows_from(t, 1).add_product(path.rows_from(t - 1, 1), transposed);
}

}  // namespace hindcast
