// Weighted cross products of a tall matrix.
#pragma once

#include "support/block.h"
#include "support/prefetch.h"

namespace hindcast {

constexpr size_t gram_rows = 32;  // rows in a batch, so that they stay in the L1 cache

// gram = X′ diag(weights) X. Only the lower triangle is computed. Needs gram_rows × columns of workspace.
inline void compute_weighted_gram(Block x, const double* weights, Block gram, Workspace work) {
  const size_t p = x.columns;
  const Block scaled = work.zeros(gram_rows, p);
  gram.clear();
  for (size_t first = 0; first < x.rows; first += gram_rows) {
    const Block part = x.rows_from(first, std::min(gram_rows, x.rows - first));
    const bool is_unweighted = std::all_of(weights + first, weights + first + part.rows, [](double weight) { return weight == 1; });
    for (size_t i = 0; !is_unweighted && i < part.rows; ++i) {
      const double weight = weights[first + i];
      for (size_t j = 0; j < p; ++j) scaled(i, j) = weight * part(i, j);
    }
    const Strided left = (is_unweighted ? part : scaled).transposed();
    for (size_t j = 0; j < p; j += 4) {
      const size_t width = std::min(p, j + 4);
      // The next batch is read into the cache while this one is multiplied.
      const size_t next = first + gram_rows;
      for (size_t i = next; j % 8 == 0 && i < std::min(x.rows, next + gram_rows); ++i) prefetch(x.row(i) + j);
      gram.part(j, 0, width - j, width).add_product(left.from(j, 0), part.columns_from(0, width));
    }
  }
  for (size_t i = 0; i < p; ++i) {
    for (size_t j = 0; j < i; ++j) gram(j, i) = gram(i, j);
  }
}

}  // namespace hindcast
