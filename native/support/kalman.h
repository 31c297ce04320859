// The Kalman filter for the linear Gaussian model, with states s and observations y written jointly:
//
//     [s(t); y(t) − mean] = S s(t−1) + w(t),   Var w = N.
//
// Only what carries over between periods need be a state, and the two noises may be correlated.
#pragma once

#include <numbers>

#include "support/block.h"
#include "support/chandrasekhar.h"
#include "support/lyapunov.h"
#include "support/noise_overrides.h"
#include "support/revealed_shocks.h"
#include "support/state_subspaces.h"

namespace hindcast {

struct StateSpace {
  Block system;  // S
  Block noise;   // N
  const double* mean;

  size_t states() const { return system.columns; }
  size_t series() const { return system.rows - system.columns; }
};

struct FilterProblem {
  StateSpace model;
  Block data;        // A row for each period; NaN is missing.
  size_t presample;  // The first periods, which update the state and add nothing to the likelihood.
  // The covariance of [s(1); y(1)] before any data, or null for the stationary one. The mean of s(1) is zero.
  const double* first_covariance;
  // Filled unless null: each period's term; and the last state's covariance, with its mean as one more row.
  double *terms, *last_state;
  // Without a first covariance: whether unit roots are allowed, and get the exact diffuse start.
  bool diffuse = false;
  // Whether N has no more rank than there are series, every override has the column space of N, and neither `terms`
  // nor `last_state` is requested.
  bool reveals_shocks = false;
  NoiseOverrides overrides{};
};

class KalmanFilter {
 public:
  KalmanFilter(const FilterProblem& problem, Workspace work)
      : problem_(problem), m_(problem.model.states()), p_(problem.model.series()), work_(work),
        state_(work_.zeros(1, m_)), covariance_(work_.zeros(m_, m_)), joint_(work_.zeros(m_ + p_, m_ + p_)),
        transposed_(work_.zeros(m_, m_ + p_)), product_(work_.zeros(m_, m_ + p_)) {
    transposed_.assign_transposed(problem.model.system);
  }

  // −∞ if a prediction error's covariance is singular; NaN if a stationary start is requested and the model is not
  // stationary.
  double log_likelihood() {
    size_t filtered_count = 0;
    if (problem_.first_covariance) {
      std::copy_n(problem_.first_covariance, joint_.rows * joint_.columns, joint_.data);
    } else if (problem_.diffuse) {
      const Block infinite = work_.zeros(m_, m_);
      int roots = start_diffuse(infinite, work_);
      if (roots < 0) return NAN;
      for (; filtered_count < problem_.data.rows && (filtered_count == 0 || roots > 0); ++filtered_count) {
        predict_covariance(filtered_count);
        if (!update_diffuse(filtered_count, infinite, roots, work_)) return -INFINITY;
      }
    } else {
      covariance_.assign(problem_.model.noise.part(0, 0, m_, m_));
      if (!solve_lyapunov(problem_.model.system.rows_from(0, m_), covariance_, work_)) return NAN;
      if (const double direct = compute_direct_likelihood(work_); !std::isnan(direct)) return direct;
      predict_covariance(0);
      if (can_use_chandrasekhar()) filtered_count = count_complete_periods();
      if (problem_.overrides.count() > 0) filtered_count = std::min(filtered_count, problem_.overrides.period(0));
      if (!run_chandrasekhar(filtered_count, work_)) return -INFINITY;
    }
    for (size_t t = filtered_count; t < problem_.data.rows; ++t) {
      if (t > 0) predict_covariance(t);
      if (!update(t, work_)) return -INFINITY;
    }
    if (problem_.last_state) {
      std::copy_n(state_.data, m_, std::copy_n(covariance_.data, m_ * m_, problem_.last_state));
    }
    return total_;
  }

 private:
  void record_term(size_t t, size_t observed, double log_determinant, double squares) {
    const double term = -0.5 * (observed * std::log(2 * std::numbers::pi) + log_determinant + squares);
    if (problem_.terms) problem_.terms[t] = term;
    if (t >= problem_.presample) total_ += term;
  }

  // Ω = S P S′ + N(t)
  void predict_covariance(size_t t) {
    product_.assign_product(covariance_, transposed_);
    joint_.assign(problem_.overrides.noise_in_period(t, problem_.model.noise));
    joint_.add_product(problem_.model.system, product_);
  }

  // Conditions on the period's observed series one at a time, which is a Cholesky factorisation of their covariance.
  bool update(size_t t, Workspace work) {
    const Block predicted = work.zeros(1, m_ + p_), factor = work.zeros(p_, m_ + p_);
    predicted.add_product(state_, transposed_);
    size_t observed = 0;
    double log_determinant = 0, squares = 0;
    for (size_t j = 0; j < p_; ++j) {
      if (std::isnan(problem_.data(t, j))) continue;
      const size_t k = m_ + j;
      const Block row = factor.rows_from(observed, 1);
      row.assign(joint_.rows_from(k, 1));
      row.add_product(factor.columns_from(k, 1).transposed(), factor.rows_from(0, observed++), -1);
      const double variance = row(0, k);
      if (!(variance > singular_share * std::abs(joint_(k, k)))) return false;
      const double scale = 1 / std::sqrt(variance);
      for (size_t i = 0; i < row.columns; ++i) row(0, i) *= scale;
      const double error = scale * (problem_.data(t, j) - problem_.model.mean[j] - predicted(0, k));
      predicted.add(row, error);
      log_determinant += std::log(variance), squares += error * error;
    }
    const Block gains = factor.part(0, 0, observed, m_);
    state_.assign(predicted.columns_from(0, m_));
    covariance_.assign(joint_.part(0, 0, m_, m_));
    covariance_.add_product(gains.transposed(), gains, -1);
    covariance_.symmetrise();
    record_term(t, observed, log_determinant, squares);
    return true;
  }

  // The likelihood by RevealedShocks; NaN if that does not apply and the filter must be run.
  double compute_direct_likelihood(Workspace work) const {
    const auto& [system, noise, mean] = problem_.model;
    const size_t periods = problem_.data.rows;
    if (!problem_.reveals_shocks || periods <= problem_.presample || count_complete_periods() < periods) return NAN;
    const RevealedShocks shocks(system, noise, problem_.overrides, mean, covariance_, problem_.data, work);
    const double all = shocks.log_likelihood(periods, work);
    return std::isnan(all) ? all : all - shocks.log_likelihood(problem_.presample, work);
  }

  // The recursions are faster unless the series far outnumber the states. Their initial rounding error never decays,
  // so they are not used if a series' unconditional variance is 1e5 or more times that of its own noise.
  bool can_use_chandrasekhar() const {
    for (size_t k = m_; k < m_ + p_; ++k) {
      if (!(joint_(k, k) < 1e5 * problem_.model.noise(k, k))) return false;
    }
    return p_ <= std::min(m_ + 2, Chandrasekhar::max_series);
  }

  size_t count_complete_periods() const {
    const Block data = problem_.data;
    for (size_t t = 0; t < data.rows; ++t) {
      if (std::any_of(data.row(t), data.row(t) + p_, [](double y) { return std::isnan(y); })) return t;
    }
    return data.rows;
  }

  // The first `periods`, which have no gaps and no overrides.
  bool run_chandrasekhar(size_t periods, Workspace work) {
    if (periods == 0) return true;
    const bool needs_covariance = problem_.last_state || periods < problem_.data.rows;
    Chandrasekhar filter(problem_.model.system, joint_, problem_.model.mean, work);
    for (size_t t = 0; t < periods; ++t) {
      const double* data = problem_.data.row(t);
      if (!(t == 0 ? filter.start(data) : filter.advance(data))) return false;
      record_term(t, p_, filter.log_determinant(), filter.squares());
      if (needs_covariance) covariance_.add_product(filter.covariance_decrement().transposed(), filter.covariance_decrement(), -1);
    }
    state_.assign(filter.state());
    return true;
  }

  // With Π the projector on the unit roots' subspace, (I − Π) s is stationary, and s(0) has its covariance plus κ Π.
  // Writes Π and counts the unit roots; −1 if there is no such start.
  int start_diffuse(Block projector, Workspace work) {
    const Block transition = problem_.model.system.rows_from(0, m_);
    const int roots = project_on_unit_roots(transition, projector, work);
    if (roots < 0) return -1;
    const Block stable = work.copy(transition), half = work.copy(problem_.model.noise.part(0, 0, m_, m_));
    stable.add_product(projector, transition, -1);
    half.add_product(projector, problem_.model.noise.part(0, 0, m_, m_), -1);
    covariance_.assign(half);
    covariance_.add_product(half, projector, -1);
    return solve_lyapunov(stable, covariance_, work) ? roots : -1;
  }

  // A period of the exact diffuse filter, one series at a time (Koopman and Durbin 2000): the limit as κ → ∞ when the
  // state's covariance is P + κ `infinite`. A series with F∞ > 0 decrements `roots`, and adds log F∞.
  bool update_diffuse(size_t t, Block infinite, int& roots, Workspace work) {
    const size_t n = m_ + p_;
    const Block predicted = work.zeros(1, n), diffuse_joint = work.zeros(n, n), gain = work.zeros(1, n), finite = work.zeros(1, n);
    const Block before = work.copy(joint_);
    predicted.add_product(state_, transposed_);
    product_.assign_product(infinite, transposed_);
    diffuse_joint.add_product(problem_.model.system, product_);
    size_t observed = 0;
    double log_determinant = 0, squares = 0;
    for (size_t k = m_; k < n; ++k) {
      const double error = problem_.data(t, k - m_) - problem_.model.mean[k - m_] - predicted(0, k);
      if (std::isnan(problem_.data(t, k - m_))) continue;
      const double* loadings = problem_.model.system.row(k);
      const bool is_diffuse = roots > 0 && diffuse_joint(k, k) > 1e-11 * dot(m_, loadings, loadings) + 1e-24;
      if (!is_diffuse && !(joint_(k, k) > singular_share * std::abs(before(k, k)))) return false;
      const double variance = is_diffuse ? diffuse_joint(k, k) : joint_(k, k);
      gain.clear();
      gain.add((is_diffuse ? diffuse_joint : joint_).rows_from(k, 1), 1 / variance);
      finite.assign(joint_.rows_from(k, 1));
      predicted.add(gain, error);
      joint_.add_product(gain.transposed(), gain, finite(0, k));
      joint_.add_product(gain.transposed(), finite, -1);
      joint_.add_product(finite.transposed(), gain, -1);
      if (is_diffuse) diffuse_joint.add_product(gain.transposed(), gain, -variance), --roots;
      else squares += error * error / variance;
      log_determinant += std::log(variance), ++observed;
    }
    state_.assign(predicted.columns_from(0, m_));
    covariance_.assign(joint_.part(0, 0, m_, m_));
    covariance_.symmetrise();
    infinite.assign(diffuse_joint.part(0, 0, m_, m_));
    record_term(t, observed, log_determinant, squares);
    return true;
  }

  const FilterProblem& problem_;
  size_t m_, p_;
  Workspace work_;
  Block state_, covariance_, joint_, transposed_, product_;
  double total_ = 0;
};

}  // namespace hindcast
