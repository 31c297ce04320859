// An exact Gaussian filter and smoother that joins spans of periods, where Kalman's takes one period at a time.
//
// A span's data, and the state s′ at its end, have this density given the state s at its start:
//
//     exp(c + η′s − ½ s′J s) · N(s′; A s + b, C).
//
// Two neighbouring spans join into one of the same form (Särkkä and García-Fernández 2021). Only b, η and c depend on
// the data, so among periods with identical matrices all pairs share one join, then all pairs of pairs, and so on. T periods
// with n states cost O(n³ log T + n² T), and nothing is taken to have converged.
#pragma once

#include <vector>

#include "support/square.h"

namespace hindcast {

struct Span {
  Block transition, transposed;  // A and A′
  Block covariance;              // C
  Block information;             // J
  size_t nonzero_count;                // The number of leading elements in which b and C can be non-zero.
};

// Row t of each belongs to the boundary after period t: b of the span that ends there, and η of the one that starts there.
struct SpanVectors {
  Block means, scores;
};

class SpanFilter {
 public:
  // `first_covariance` is that of the state before the first period. All matrices are padded with zeros from `size` to
  // whole tiles. The filter keeps what it takes from `work`.
  SpanFilter(size_t size, Block first_covariance, Workspace& work)
      : size_(size), n_(first_covariance.rows), first_covariance_(first_covariance), work_(work) {
    joins_.reserve(32);
  }

  // Adds `count` periods with identical matrices.
  void append(Span span, size_t count) {
    std::vector<std::pair<Span, size_t>> chunks;  // With their lengths, the latest first.
    chunks.reserve(16);
    size_t length = 1;
    // With a single pair, two steps of the filter cost less than a join and a step.
    for (; count >= 4; count /= 2, length *= 2) {
      if (count % 2 == 1) chunks.emplace_back(span, length);
      span = double_span(span, length, count / 2);
    }
    chunks.insert(chunks.end(), count, {span, length});
    for (size_t i = chunks.size(); i-- > 0;) join_to_past(chunks[i].first, chunks[i].second);
  }

  // Integrates out every state, and returns the log likelihood less the sum of the periods' own c. The first mean is
  // that of the state before the first period, and the last score is zero. Leaves `vectors` ready for `smooth`.
  double filter(SpanVectors vectors, Workspace work) const {
    double total = -0.5 * log_determinant_;
    for (const Join& join : joins_) {
      Workspace scratch = work;
      const size_t k = join.nonzero_count, width = round_up_to_tile(k);
      const Block mean = join.rows(vectors.means, 0).columns_from(0, width), score = join.rows(vectors.scores, 0);
      const Block innovation = scratch.copy(score);
      innovation.add_product(mean, join.later.information.rows_from(0, k), -1);
      // With r = η − J b, the constant gains ½ (η′b + r′(b + P r)).
      total += 0.5 * mean.dot(score);
      if (join.inverse.data) total += update_mean_stably(join, mean, innovation, scratch);
      else mean.add_product(innovation, join.middle.rows_from(0, k));
      total += 0.5 * mean.dot(innovation);
      join.rows(vectors.means, 1).add_product(mean, join.later.transposed.rows_from(0, k));
      if (join.start_response.data) join.rows(vectors.scores, -1).add_product(innovation, trim_padding(join.start_response));
    }
    return total;
  }

  // Undoes the joins, last first, and turns the means into those of the states given all the data.
  void smooth(SpanVectors vectors, Workspace work) const {
    for (auto join = joins_.rbegin(); join != joins_.rend(); ++join) {
      Workspace scratch = work;
      const Block mean = join->rows(vectors.means, 0), score = join->rows(vectors.scores, 0);
      // Within a pair of single periods nothing is left to undo, so the score is not needed.
      const bool is_innermost = join->start_response.data && join->length == 1;
      const size_t k = join->nonzero_count, width = round_up_to_tile(k);
      const Block propagated_score = scratch.allocate(join->count, is_innermost ? width : n_);
      assign_tall_product(propagated_score, join->rows(vectors.scores, 1), trim_padding(join->later.transition));
      mean.columns_from(0, width).add_product(propagated_score, join->middle.rows_from(0, k));
      if (join->start_response.data) {
        const Block transposed_copy = scratch.allocate(n_, n_);
        transposed_copy.assign_transposed(join->start_response);
        mean.add_product(join->rows(vectors.means, -1), trim_padding(transposed_copy));
      }
      if (is_innermost) continue;
      score.add(propagated_score);
      score.add_product(mean, trim_padding(join->later.information), -1);
    }
  }

 private:
  friend class SpanGradient;

  // `count` pairs of spans that meet at the boundaries `first`, `first` + 2 `length`, … With M = (I + C₁J₂)⁻¹:
  struct Join {
    size_t first, length, count;
    size_t nonzero_count;  // Of the earlier span
    Span later;
    Block middle;  // P = M C₁, the covariance of the state where they meet; only its non-zero block is written
    Block start_response;   // M A₁, its response to the state at the start; null if the earlier span is all the past
    Block inverse = {}, earlier_covariance = {};  // M and C₁, kept only where rounding would show in r′P r
    const double* joined_transition = nullptr;    // Identifies the span that a doubling makes.

    // The rows where the pairs start (−1), meet (0) or end (1).
    Block rows(Block all, int side) const {
      return {all.row(first + length * (side + 1) - length), count, all.columns, 2 * length * all.step};
    }
  };

  Block allocate_square() { return work_.allocate(n_, n_); }

  // As the right factor of a product, which then skips the padding.
  Block trim_padding(Block a) const { return a.rows_from(0, size_); }

  // Records a join, and leaves the first rows of its M in `inverse_`. Rows in which C₁ is zero are those of the identity.
  void record_join(Block earlier_covariance, Join join) {
    const size_t k = join.nonzero_count, height = round_up_to_tile(k);
    inverse_.rows_from(0, height).assign_product(earlier_covariance, join.later.information.rows_from(0, k));
    const bool is_ill_conditioned = inverse_.rows_from(0, k).norm() > 1e3;
    log_determinant_ += join.count * invert_one_plus(inverse_.rows_from(0, k), work_);
    for (size_t i = k; i < height; ++i) inverse_(i, i) = 1;
    assign_symmetric_product(join.middle.part(0, 0, height, height), inverse_, earlier_covariance.rows_from(0, k));
    if (is_ill_conditioned) {
      join.inverse = work_.copy(inverse_.part(0, 0, k, height));
      join.earlier_covariance = work_.copy(earlier_covariance.part(0, 0, k, height));
    }
    joins_.push_back(join);
  }

  // Rounding in P costs r′P r about ε ‖C₁J₂‖², which shows under a wide start, or when a precise indicator measures what
  // no shock of its own period moves. But ½ r′P r is the maximum of r′d − ½ d′J₂d − ½ u′d over d = C₁u, which an error in
  // u = M′r hardly changes. Adds d to `mean`, and returns that maximum less ½ r′d.
  static double update_mean_stably(const Join& join, Block mean, Block innovation, Workspace work) {
    const Block rest = work.zeros(mean.rows, mean.columns), move = work.zeros(mean.rows, mean.columns);
    rest.add_product(innovation, join.inverse);
    move.add_product(rest, join.earlier_covariance);
    mean.add(move);
    rest.add_product(move, join.later.information.rows_from(0, join.nonzero_count));
    rest.add(innovation, -1);
    return -0.5 * move.dot(rest);
  }

  // The joined span's C = A₂ P A₂′ + C₂.
  Block compute_joined_covariance(const Join& join, Block covariance) {
    const size_t k = join.nonzero_count;
    product_.rows_from(0, round_up_to_tile(k)).assign_product(join.middle, join.later.transposed.rows_from(0, k));
    assign_symmetric_product(covariance, join.later.transition, product_.rows_from(0, k));
    covariance.add(join.later.covariance);
    return covariance;
  }

  // A = A₂ M A₁ and J = A₁′J₂ M A₁ + J₁.
  Span double_span(const Span& span, size_t length, size_t pairs) {
    const Join join{periods_ + length, length, pairs, span.nonzero_count, span, allocate_square(), allocate_square()};
    const size_t height = round_up_to_tile(span.nonzero_count);
    record_join(span.covariance, join);
    const Span both{allocate_square(), allocate_square(), compute_joined_covariance(join, allocate_square()), allocate_square(), size_};
    joins_.back().joined_transition = both.transition.data;
    join.start_response.rows_from(0, height).assign_product(inverse_, trim_padding(span.transition));
    join.start_response.rows_from(height, n_ - height).assign(span.transition.rows_from(height, n_ - height));
    both.transition.assign_product(span.transition, trim_padding(join.start_response));
    both.transposed.assign_transposed(both.transition);
    product_.assign_product(span.information, trim_padding(join.start_response));
    assign_symmetric_product(both.information, span.transposed, trim_padding(product_));
    both.information.add(span.information);
    return both;
  }

  // Joins a span to all the past, which is one step of Kalman's filter.
  void join_to_past(const Span& span, size_t length) {
    const Block past = periods_ == 0 ? first_covariance_ : compute_joined_covariance(joins_[last_step_], covariance_);
    last_step_ = joins_.size();
    record_join(past, {periods_, length, 1, size_, span, allocate_square(), {}});
    periods_ += length;
  }

  size_t size_, n_, periods_ = 0, last_step_ = 0;
  Block first_covariance_;
  Workspace& work_;
  Block inverse_ = allocate_square(), covariance_ = allocate_square(), product_ = allocate_square();
  std::vector<Join> joins_;
  double log_determinant_ = 0;
};

}  // namespace hindcast
