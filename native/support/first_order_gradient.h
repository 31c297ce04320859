// Reverse-mode differentiation of the solution in first_order.h.
#pragma once

#include "support/first_order.h"

namespace hindcast {

namespace detail {

// Overwrites V₀ by the solution of V = V₀ + N V G, by doubling. Overwrites N and G too. False if their powers do not vanish.
inline bool solve_stein(Block left, Block solution, Block right, Workspace work) {
  Block next_left = work.zeros(left.rows, left.rows), next_right = work.zeros(right.rows, right.rows);
  const Block product = work.zeros(solution.rows, solution.columns);
  for (int step = 0; step < 40; ++step) {
    const double remainder = left.norm() * right.norm();
    if (!(remainder >= 1e-10 && remainder < 1e100)) return remainder < 1e-10;
    product.assign_product(solution, right);
    solution.add_product(left, product);
    next_left.assign_product(left, left);
    next_right.assign_product(right, right);
    std::swap(left, next_left);
    std::swap(right, next_right);
  }
  return false;
}

}  // namespace detail

// Given the gradient Π̄ of a function of the policy Π = [G H], writes its gradient with respect to the Jacobian.
//
// With subscripts for the lagged and the led rows, Π solves K Π + [A₋ B] = 0, where K = A₀ + A₊G_f S_b. The multiplier Λ
// solves K′Λ + S_f′[V 0] = Π̄ with V = A₊′Λ Π_b′, and the gradient is −Λ [Π; I 0; G_f Π_b; 0 I]′.
// False if the solution is not locally unique.
inline bool differentiate_first_order(const ExpectationsSystem& system, Block policy, Block policy_gradient, Block gradient,
                                      Workspace work) {
  const size_t n = system.size(), nb = system.lagged.size(), nf = system.led.size(), width = policy.columns;
  const Block lead = system.jacobian.columns_from(n + nb, nf);
  const Block lagged = work.allocate(nb, width), led = work.allocate(nf, width), a = work.zeros(n, n + width + nf);
  const Block lead_transposed = work.allocate(nf, n), lagged_transposed = work.allocate(width, nb), coupling = work.zeros(nb, n);
  lagged.assign_rows(policy, system.lagged);
  led.assign_rows(policy, system.led);
  lead_transposed.assign_transposed(lead);
  lagged_transposed.assign_transposed(lagged);
  coupling.add_product(led.transposed(), lead_transposed);
  a.columns_from(0, n).assign_transposed(system.jacobian);
  for (size_t j = 0; j < nb; ++j) add_scaled(n, 1, coupling.row(j), a.row(system.lagged[j]));
  a.columns_from(n, width).assign(policy_gradient);
  for (size_t k = 0; k < nf; ++k) a(system.led[k], n + width + k) = 1;
  equilibrate(a, n);
  if (!solve_augmented(a, work)) return false;

  const Block multiplier = a.columns_from(n, width), response = a.columns_from(n + width, nf);
  const Block projected = work.zeros(nf, width), v = work.zeros(nf, nb), left = work.zeros(nf, nf);
  projected.add_product(lead_transposed, multiplier);
  v.add_product(projected, lagged_transposed);
  left.add_product(lead_transposed, response, -1);
  if (!detail::solve_stein(left, v, work.copy(lagged_transposed.rows_from(0, nb)), work)) return false;
  multiplier.columns_from(0, nb).add_product(response, v, -1);

  const Block inputs = work.zeros(width, gradient.columns), expected = work.zeros(nf, width);
  expected.add_product(led, lagged);
  inputs.columns_from(0, n).assign_transposed(policy);
  inputs.columns_from(n + nb, nf).assign_transposed(expected);
  for (size_t j = 0; j < width; ++j) inputs(j, n + j + (j < nb ? 0 : nf)) = 1;
  gradient.assign_product(multiplier, inputs, -1);
  return true;
}

}  // namespace hindcast
