// The exact likelihood, without a filter, of a model whose series reveal its shocks.
//
// With as many noises as series, last period's state and this period's data give the standardised shocks and the state:
//
//     e(t) = w(t) − Z s(t−1),   s(t) = A s(t−1) + G′w(t),   A = T − G′Z,
//
// where w is the whitened data. All that stays unknown is s(0). Let ê be the shocks that follow from s(0) = 0. Then
// e(t) = ê(t) − Z Aᵗ⁻¹ s(0) is a regression on s(0), whose prior is N(0, R′R), and integrating it out (de Jong 1991) gives
//
//     −2 log L = n log det 2πN + ê′ê + log det M − (R η)′M⁻¹(R η),   M = I + R J R′,
//
// with η = Σ (Z Aᵗ⁻¹)′ê(t), and J = Σ (Z Aᵗ⁻¹)′(Z Aᵗ⁻¹) by doubling. The cost is O(m³ log n + m² n).
//
// A period whose noise is rescaled has the same G, and e(t) has a precision I + E(t) in place of I. So each sum above
// gains one term in E(t), at a cost of O(m² p) for that period.
#pragma once

#include <bit>
#include <numbers>
#include <utility>

#include "support/noise_overrides.h"
#include "support/square.h"

namespace hindcast {

class RevealedShocks {
 public:
  // `system` and `noise` are as in kalman.h, and `data` has no gaps. Every override has the column space of `noise`.
  RevealedShocks(Block system, Block noise, const NoiseOverrides& overrides, const double* mean, Block first_covariance,
                 Block data, Workspace& work)
      : m_(system.columns), p_(system.rows - m_), n_(round_up_to_tile(m_)), loadings_(work.align().zeros(round_up_to_tile(p_), n_)),
        transition_(work.zeros(n_, n_)), root_(work.zeros(n_, n_)), shocks_(work.zeros(data.rows, round_up_to_tile(p_))),
        overrides_(overrides), excess_precisions_(work.zeros(overrides.count() * shocks_.columns, shocks_.columns)),
        excess_log_determinants_(work.zeros(1, overrides.count()).data) {
    Workspace scratch = work;
    const Block gains = scratch.align().zeros(shocks_.columns, n_), whitener = scratch.zeros(p_, shocks_.columns);
    const Block transposed = scratch.zeros(n_, n_), on_shocks = scratch.zeros(n_, shocks_.columns);
    const Block states = scratch.zeros(data.rows + 1, n_), centred = scratch.zeros(data.rows, p_);
    // [N I N(y, s) S(y)] becomes [U U′⁻¹ G Z], for N = U′U.
    const Block all = scratch.zeros(p_, 2 * p_ + 2 * m_);
    all.columns_from(0, p_).assign(noise.part(m_, m_, p_, p_));
    for (size_t k = 0; k < p_; ++k) all(k, p_ + k) = 1;
    all.columns_from(2 * p_, m_).assign(noise.part(m_, 0, p_, m_));
    all.columns_from(2 * p_ + m_, m_).assign(system.rows_from(m_, p_));
    const double log_determinant = factor_rows(all, min_variance_share);
    period_constant_ = p_ * std::log(2 * std::numbers::pi) + log_determinant;
    if (std::isnan(period_constant_)) return;
    for (size_t k = 0; k < overrides.count(); ++k) whiten_override(k, all.columns_from(0, p_), log_determinant, scratch);
    whitener.columns_from(0, p_).assign_transposed(all.columns_from(p_, p_));
    gains.part(0, 0, p_, m_).assign(all.columns_from(2 * p_, m_));
    loadings_.part(0, 0, p_, m_).assign(all.columns_from(2 * p_ + m_, m_));
    transition_.part(0, 0, m_, m_).assign(system);
    transition_.add_product(gains.transposed(), loadings_, -1);
    transposed.assign_transposed(transition_);
    on_shocks.assign_transposed(loadings_);
    compute_semidefinite_root(first_covariance, root_.part(0, 0, m_, m_), scratch);

    for (size_t t = 0; t < data.rows; ++t) {
      for (size_t k = 0; k < p_; ++k) centred(t, k) = data(t, k) - mean[k];
    }
    assign_tall_product(shocks_, centred, whitener);
    assign_tall_product(states.rows_from(1, data.rows), shocks_, gains);
    for (size_t t = 1; t < data.rows; ++t) states.rows_from(t + 1, 1).add_product(states.rows_from(t, 1), transposed);
    shocks_.add_product(states, on_shocks, -1);
  }

  // Of the first `periods`. NaN where rounding would show: if the series are nearly dependent, or if A is explosive,
  // as it is when the model is not invertible.
  double log_likelihood(size_t periods, Workspace work) const {
    if (periods == 0 || std::isnan(period_constant_)) return periods * period_constant_;
    const double squares = dot(periods * shocks_.columns, shocks_.data, shocks_.data);
    if (!(squares < largest_term)) return NAN;
    const Block scores = work.align().zeros(periods, n_), transposed_copy = work.zeros(n_, n_), product = work.zeros(n_, n_);
    const Block information = compute_information(periods, work), all = work.zeros(n_, n_ + 4);
    assign_tall_product(scores, shocks_, loadings_);
    const double excess = add_overrides(periods, scores, information, work);
    for (size_t t = periods - 1; t > 0; --t) scores.rows_from(t - 1, 1).add_product(scores.rows_from(t, 1), transition_);
    transposed_copy.assign_transposed(root_);
    product.assign_product(information, transposed_copy);
    all.columns_from(0, n_).assign_product(root_, product);
    for (size_t k = 0; k < m_; ++k) {
      if (!((all(k, k) += 1) < largest_term)) return NAN;
      all(k, n_) = dot(n_, root_.row(k), scores.data);
    }
    double total = periods * period_constant_ + squares + excess + factor_rows(all.rows_from(0, m_), 0);
    for (size_t k = 0; k < m_; ++k) total -= all(k, n_) * all(k, n_);
    return -0.5 * total;
  }

 private:
  // Both are free of units, and keep the rounding error near 10⁻⁹.
  static constexpr double min_variance_share = 1e-5, largest_term = 1e6;

  Block excess_precision(size_t k) const { return excess_precisions_.rows_from(k * shocks_.columns, shocks_.columns); }

  // With U′U the series' usual noise and V′V that of override k, I + E = R′R for R = V′⁻¹U′.
  void whiten_override(size_t k, Block usual_factor, double usual_log_determinant, Workspace work) {
    const Block both = work.zeros(p_, 2 * p_), ratio = both.columns_from(p_, p_), excess = excess_precision(k);
    both.columns_from(0, p_).assign(overrides_.noise(k).part(m_, m_, p_, p_));
    for (size_t i = 0; i < p_; ++i) {
      for (size_t j = 0; j <= i; ++j) ratio(i, j) = usual_factor(j, i);
      excess(i, i) = -1;
    }
    excess_log_determinants_[k] = factor_rows(both, min_variance_share) - usual_log_determinant;
    excess.part(0, 0, p_, p_).add_product(ratio.transposed(), ratio);
  }

  // Adds the terms in E(t) to each period's score Z′ê(t) and to J, and returns those of the determinant and of ê′ê.
  double add_overrides(size_t periods, Block scores, Block information, Workspace work) const {
    if (overrides_.count() == 0) return 0;
    Block effect = work.align().copy(loadings_), scratch_block = work.zeros(loadings_.rows, n_);  // Z Aᵗ
    const Block weighted = work.zeros(1, shocks_.columns);
    double total = 0;
    for (size_t k = 0, reached = 0; k < overrides_.count() && overrides_.period(k) < periods; ++k) {
      const size_t t = overrides_.period(k);
      weighted.assign_product(shocks_.rows_from(t, 1), excess_precision(k));
      total += excess_log_determinants_[k] + dot(p_, weighted.data, shocks_.row(t));
      scores.rows_from(t, 1).add_product(weighted, loadings_);
      multiply_by_power(effect, scratch_block, t - std::exchange(reached, t), work);
      scratch_block.assign_product(excess_precision(k), effect);
      information.add_product(effect.transposed(), scratch_block);
    }
    return total;
  }

  // X ← X Aᵏ, by the bits of the exponent k. `scratch_block` has the shape of X, and the two may be swapped.
  void multiply_by_power(Block& x, Block& scratch_block, size_t exponent, Workspace work) const {
    const Block squares[] = {work.align().allocate(n_, n_), work.allocate(n_, n_)};
    Block power = transition_;
    for (size_t step = 0; exponent > 0; exponent /= 2, ++step) {
      if (exponent % 2) scratch_block.assign_product(x, power), std::swap(x, scratch_block);
      if (exponent > 1) squares[step % 2].assign_product(power, power), power = squares[step % 2];
    }
  }

  // J, by the bits of `periods`: J(2k) = J(k) + A′ᵏ J(k) Aᵏ and J(k + 1) = J(k) + A′ᵏ J(1) Aᵏ.
  Block compute_information(size_t periods, Workspace& work) const {
    const Block first = work.zeros(n_, n_), product = work.zeros(n_, n_);
    first.assign_product(loadings_.transposed(), loadings_);
    const Block sum = work.copy(first);
    Block power = work.copy(transition_), next = work.zeros(n_, n_);
    const auto append = [&](Block information, Block transition) {
      product.assign_product(information, power);
      assign_symmetric_product(next, power.transposed(), product);
      sum.add(next);
      next.assign_product(power, transition);
      std::swap(power, next);
    };
    for (size_t bit = std::bit_floor(periods) / 2; bit > 0; bit /= 2) {
      append(sum, power);
      if (periods & bit) append(first, transition_);
    }
    return sum;
  }

  size_t m_, p_, n_;
  Block loadings_, transition_, root_, shocks_;  // Z, A, R and ê, padded with zeros to whole tiles
  NoiseOverrides overrides_;
  Block excess_precisions_;  // E(t) for each override, one below another
  double* excess_log_determinants_;
  double period_constant_ = 0;
};

}  // namespace hindcast
