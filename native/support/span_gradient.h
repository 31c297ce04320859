// Reverse-mode differentiation of the log determinant in a SpanFilter's likelihood, which does not depend on the data.
#pragma once

#include <map>

#include "support/span_filter.h"

namespace hindcast {

// The derivatives of −½ log det with respect to one span's A, C and J.
struct SpanAdjoint {
  Block transition, covariance, information;
};

// Requires spans whose `reached` is the filter's size. It keeps what it takes from `work`.
class SpanGradient {
 public:
  // With respect to the covariance of the state before the first period.
  Block first_covariance;

  SpanGradient(const SpanFilter& filter, Workspace& work)
      : first_covariance(work.align().zeros(filter.n_, filter.n_)), n_(filter.n_), work_(work) {
    for (auto join = filter.joins_.rbegin(); join != filter.joins_.rend(); ++join) reverse_join(*join);
  }

  // Summed over all the periods that share `span`.
  SpanAdjoint get_adjoint(const Span& span) { return get_adjoint(span.transition.data); }

 private:
  SpanAdjoint get_adjoint(const double* key) {
    if (!adjoints_.contains(key)) adjoints_.emplace(key, SpanAdjoint{work_.zeros(n_, n_), work_.zeros(n_, n_), work_.zeros(n_, n_)});
    return adjoints_.at(key);
  }

  // With M = (I + C₁J₂)⁻¹ = I − P J₂, R = M A₁, G = A₂M, H = A₂P and L = J₂R, and bars for the joined span's derivatives:
  //
  //     Ā₁ = G′Ā + 2 L J̄      C̄₁ = G′C̄ G − sym((G′Ā + L J̄) L′) − ½ count J₂M     J̄₁ = J̄
  //     Ā₂ = Ā R′ + 2 C̄ H     J̄₂ = R J̄ R′ − sym(H′(Ā R′ + C̄ H)) − ½ count P      C̄₂ = C̄
  //
  // A step of the filter has A₁ = 0, and its C̄₁ is the C̄ of the step before.
  void reverse_join(const SpanFilter::Join& join) {
    const bool is_step = !join.start_response.data;
    const Span& span = join.later;
    const SpanAdjoint adjoint = get_adjoint(span);
    const SpanAdjoint joined = is_step ? SpanAdjoint{{}, first_covariance, {}} : get_adjoint(join.joined_transition);
    Workspace scratch = work_;
    const auto multiply = [&](Strided a, Block b) {
      const Block product = scratch.allocate(n_, n_);
      product.assign_product(a, b);
      return product;
    };
    const auto transpose = [&](Block a) {
      const Block transposed = scratch.allocate(n_, n_);
      transposed.assign_transposed(a);
      return transposed;
    };
    const Block m = multiply(join.middle, span.information);
    for (size_t i = 0; i < n_ * n_; ++i) m.data[i] = (i % (n_ + 1) == 0) - m.data[i];
    const Block g = multiply(span.transition, m), h = multiply(span.transition, join.middle);
    const Block weighted_h = multiply(joined.covariance, h);
    const Block earlier_covariance = multiply(g.transposed(), multiply(joined.covariance, g));
    const Block later_information = scratch.zeros(n_, n_);
    earlier_covariance.add(multiply(span.information, m), -0.5 * join.count);
    later_information.add(join.middle, -0.5 * join.count);
    adjoint.transition.add(weighted_h, 2);
    adjoint.covariance.add(joined.covariance);
    if (!is_step) {
      const Block response_transposed = transpose(join.start_response), l = multiply(span.information, join.start_response);
      const Block later_transition = multiply(joined.transition, response_transposed);
      const Block weighted_l = multiply(l, joined.information), earlier_transition = multiply(g.transposed(), joined.transition);
      weighted_h.add(later_transition);
      earlier_transition.add(weighted_l);
      for (const Block& term : {later_transition, earlier_transition, weighted_l}) adjoint.transition.add(term);
      earlier_covariance.add_product(earlier_transition, transpose(l), -1);
      later_information.add_product(multiply(join.start_response, joined.information), response_transposed);
      adjoint.information.add(joined.information);
    }
    later_information.add_product(h.transposed(), weighted_h, -1);
    later_information.symmetrise();
    earlier_covariance.symmetrise();
    adjoint.information.add(later_information);
    if (is_step) first_covariance.assign(earlier_covariance);
    else adjoint.covariance.add(earlier_covariance);
  }

  size_t n_;
  Workspace& work_;
  std::map<const double*, SpanAdjoint> adjoints_;  // By the address of the span's transition.
};

}  // namespace hindcast
