#pragma once

#include "support/square.h"

namespace hindcast {

// Solves P = A P A′ + Q by doubling: P ← P + A P A′, A ← A². `covariance` holds Q on entry and P on return.
// False if the powers of A do not vanish, which they do when its roots lie inside the unit circle.
inline bool solve_lyapunov(Block transition, Block covariance, Workspace work) {
  const size_t size = transition.rows, n = round_up_to_tile(size);
  Block transposed = work.align().zeros(n, n), next = work.zeros(n, n);
  const Block sum = work.zeros(n, n), product = work.zeros(n, n);
  transposed.part(0, 0, size, size).assign_transposed(transition);
  sum.part(0, 0, size, size).assign(covariance);
  for (int step = 0; step < 40; ++step) {
    const double norm = transposed.norm();
    if (norm < 1e-9) return covariance.assign(sum), covariance.symmetrise(), true;
    if (!(norm < 1e100)) return false;
    product.assign_product(sum, transposed);
    assign_symmetric_product(next, transposed.transposed(), product);
    sum.add(next);
    next.assign_product(transposed, transposed);
    std::swap(transposed, next);
  }
  return false;
}

}  // namespace hindcast
