// The Chandrasekhar recursions (Morf, Sidhu and Kailath 1974), in square-root form.
//
// From a stationary start and without gaps, the filtered state's covariance falls in each period by L′L, of rank p at
// most. Let G be the first p rows of the Cholesky factor of the predicted covariance of [y; s]. Next period's G and L
// satisfy G′G − [0 L]′[0 L] = (old G)′(old G) − (old L S′)′(old L S′): a downdate, with nothing to invert.
//
// Most directions of L soon fall below rounding, and are then dropped. With none left, the filter is in its steady state.
#pragma once

#include "support/square.h"

namespace hindcast {

// A series' variance given the others, as a share of its own, below which it counts as zero.
inline constexpr double singular_share = 1e-11;

// Every row here has the series first and then the states, and is padded to whole packs.
class Chandrasekhar {
 public:
  static constexpr size_t max_series = 64;

  // `system` is S and `joint` the stationary covariance, both with the states first.
  Chandrasekhar(Block system, Block joint, const double* mean, Workspace& work)
      : m_(system.columns), p_(system.rows - m_), width_(round_up_to_tile(m_ + p_)), mean_(mean),
        transposed_(work.align().zeros(m_, width_)), factor_(work.zeros(p_, width_)),
        rows_(work.zeros(round_up_to_tile(p_ + 1), width_)), next_rows_(work.zeros(round_up_to_tile(p_ + 1), width_)),
        variances_(work.zeros(1, width_).data), reciprocals_(work.zeros(1, p_).data) {
    for (size_t j = 0; j < m_ + p_; ++j) {
      const size_t from = j < p_ ? m_ + j : j - p_;
      variances_[j] = joint(from, from);
      for (size_t i = 0; i < m_; ++i) transposed_(i, j) = system(from, i);
      for (size_t i = 0; i < p_; ++i) factor_(i, j) = joint(m_ + i, from);
    }
  }

  // Filters the first period. Like `advance`, false if the prediction errors' covariance is singular.
  bool start(const double* data) {
    log_determinant_ = factor_rows(factor_, singular_share);
    if (std::isnan(log_determinant_)) return false;
    for (size_t k = 0; k < p_; ++k) reciprocals_[k] = 1 / factor_(k, k);
    observe<0>(data);
    rows_.rows_from(1, rank_ = p_).assign(factor_);
    return true;
  }

  bool advance(const double* data) {
    const size_t count = rank_ == 0 ? 1 : round_up_to_tile(rank_ + 1);
    next_rows_.rows_from(0, count).assign_product(rows_.part(0, p_, count, m_), transposed_);
    std::swap(rows_, next_rows_);
    if (++steps_ % 16 == 0 || steps_ == 3 || steps_ == 8) drop_negligible_rows();
    return observe_unrolled<8>(data);
  }

  // log det F and v′F⁻¹v, for the period's prediction errors v.
  double log_determinant() const { return log_determinant_; }
  double squares() const { return squares_; }
  Block state() const { return rows_.part(0, p_, 1, m_); }
  Block covariance_decrement() const { return rows_.part(1, p_, rank_, m_); }  // L

 private:
  static constexpr size_t any_rank = max_series;
  // As a share of each variable's stationary variance.
  static constexpr double negligible = 1e-21;

  // The column in which the rows of `rest` are largest, if they are not negligible everywhere; else `width_`.
  size_t find_largest_column(Block rest) const {
    size_t best = width_;
    double largest = negligible;
    for (size_t j = 0; j < m_ + p_; ++j) {
      double total = 0;
      for (size_t i = 0; i < rest.rows; ++i) total += rest(i, j) * rest(i, j);
      if (variances_[j] > 0 && total > largest * variances_[j]) largest = total / variances_[best = j];
    }
    return best;
  }

  // Rotations leave L′L as it is, and gather it in the first rows.
  void drop_negligible_rows() {
    for (size_t kept = 0; kept < rank_; ++kept) {
      const Block rest = rows_.rows_from(1 + kept, rank_ - kept);
      const size_t k = find_largest_column(rest);
      if (k == width_) return rest.clear(), void(rank_ = kept);
      for (size_t i = 1; i < rest.rows; ++i) {
        double *first = rest.row(0), *other = rest.row(i);
        const double length = std::sqrt(first[k] * first[k] + other[k] * other[k]);
        if (length < 1e-140) continue;
        const double cosine = first[k] / length, sine = other[k] / length;
        for (size_t j = 0; j < width_; ++j) {
          const double a = first[j], b = other[j];
          first[j] = cosine * a + sine * b, other[j] = cosine * b - sine * a;
        }
      }
    }
  }

  void update_log_determinant() {
    double total = 0, product = 1;
    for (size_t k = 0; k < p_; ++k) {
      product *= factor_(k, k);
      if (product < 1e-100 || product > 1e100) total += std::log(product), product = 1;
    }
    log_determinant_ = 2 * (total + std::log(product));
  }

  template <size_t Rank>
  bool observe_unrolled(const double* data) {
    if (rank_ == Rank) return observe<Rank>(data);
    if constexpr (Rank > 0) return observe_unrolled<Rank - 1>(data);
    else return observe<any_rank>(data);
  }

  // Takes the series one at a time: downdates its row of G, and conditions the mean on it.
  template <size_t Rank>
  bool observe(const double* data) {
    double* const predicted = rows_.data;
    double squares = 0;
    for (size_t k = 0; k < p_; ++k) {
      if constexpr (Rank > 0) {
        if (!reflect<Rank>(k)) return false;
      }
      const double error = (data[k] - mean_[k] - predicted[k]) * reciprocals_[k];
      add_scaled(width_, error, factor_.row(k), predicted);
      squares += error * error;
    }
    squares_ = squares;
    if (Rank > 0) update_log_determinant();
    return true;
  }

  // A hyperbolic reflection clears column k, v, of L against row k, g, of G. With x = g[k]:
  //
  //     r = √(x² − v′v),   new g = (x g − v′L)/r,   L ← L − v (g + new g)/(x + r).
  //
  // With the rank known to the compiler, v stays in registers.
  template <size_t Rank>
  bool reflect(size_t k) {
    const size_t rank = Rank == any_rank ? rank_ : Rank, width = width_;
    double *const l = rows_.row(1), *const g = factor_.row(k);
    const double x = g[k];
    double variance = x * x;
    Pack v[Rank];
    for (size_t i = 0; i < rank; ++i) {
      const double element = l[i * width + k];
      v[i] = Pack::all(element), variance -= element * element;
    }
    if (!(variance > singular_share * variances_[k])) return false;
    const double r = std::sqrt(variance), reciprocal = reciprocals_[k] = r * (1 / variance), share = -1 / (x + r);
    for (size_t j = k - k % Pack::width; j < width; j += Pack::width) {
      Pack both = Pack::load(g + j), sum = Pack::all(0), next = Pack::all(0), step = Pack::all(0);
      sum.add_product(Pack::all(-x), both);
      for (size_t i = 0; i < rank; ++i) sum.add_product(v[i], Pack::load(l + i * width + j));
      next.add_product(Pack::all(-reciprocal), sum);
      next.store(g + j);
      both.add_product(Pack::all(-reciprocal), sum);
      step.add_product(Pack::all(share), both);
      for (size_t i = 0; i < rank; ++i) {
        Pack row = Pack::load(l + i * width + j);
        row.add_product(v[i], step);
        row.store(l + i * width + j);
      }
    }
    return true;
  }

  size_t m_, p_, width_;
  const double* mean_;
  Block transposed_, factor_;         // S′ and G
  Block rows_, next_rows_;                // The mean, then L, then zeros
  double *variances_, *reciprocals_;  // The stationary variances, and the reciprocals of G's diagonal
  double log_determinant_ = 0, squares_ = 0;
  size_t rank_ = 0, steps_ = 0;
};

}  // namespace hindcast
