// Blocked kernels for large symmetric systems: weighted Gram matrices, Cholesky factors and triangular solves.
#include "support/block_arguments.h"

namespace hindcast {
namespace {

// The rows of a panel. It is three tiles high and, in a Gram matrix, ends at a whole strip.
constexpr size_t panel = 12;

// gram = X′ diag(weights) X. The workspace holds the weighted copy of as many rows of X as are used at once.
const Kernel weighted_gram("computeWeightedGram", [](Call& call) {
  const size_t rows = call.size("rows"), columns = call.size("columns"), chunk = std::max<size_t>(1, call.size("chunk"));
  const Block x = read_block(call, "x", rows, columns);
  const double* weights = call.doubles("weights", rows).data();
  const Block gram = read_block(call, "gram", columns, columns), weighted = read_block(call, "workspace", chunk, columns);
  gram.clear();
  for (size_t first = 0; first < rows; first += chunk) {
    const size_t count = std::min(chunk, rows - first);
    for (size_t t = 0; t < count; ++t) {
      for (size_t j = 0; j < columns; ++j) weighted(t, j) = weights[first + t] * x(first + t, j);
    }
    for (size_t i = 0; i < columns; i += panel) {
      const size_t height = std::min(panel, columns - i);
      gram.part(i, 0, height, i + height).add_product(x.part(first, i, count, height).transposed(), weighted.part(0, 0, count, i + height));
    }
  }
  gram.mirror();
  return 0.0;
});

// Turns [S X], with S = U′U square, into [U U′⁻¹X]. Returns log det S, or NaN if S is not positive definite.
const Kernel factorise("factoriseAugmented", [](Call& call) {
  const size_t rows = call.size("rows"), columns = call.size("columns");
  if (columns < rows) Call::throw_invalid_argument("columns", "must be at least rows");
  const Block a = read_block(call, "a", rows, columns);
  double log_determinant = 0;
  for (size_t i = 0; i < rows; i += panel) {
    const size_t height = std::min(panel, rows - i), width = columns - i;
    const Block part = a.part(i, i, height, width);
    part.add_product(a.part(0, i, i, height).transposed(), a.part(0, i, i, width), -1);
    for (size_t k = 0; k < height; ++k) {
      part.rows_from(k, 1).add_product(part.columns_from(k, 1).transposed(), part.rows_from(0, k), -1);
      if (!(part(k, k) > 0)) return std::nan("");
      log_determinant += std::log(part(k, k));
      const double scale = 1 / std::sqrt(part(k, k));
      std::fill_n(a.row(i + k), i + k, 0.0);
      for (size_t j = k; j < width; ++j) part(k, j) *= scale;
    }
  }
  return log_determinant;
});

// Turns B into U⁻¹B, or U′⁻¹B if `transposed`. U is the first `size` columns of a matrix with `step` columns.
const Kernel solve_upper("solveUpper", [](Call& call) {
  const size_t size = call.size("size"), step = call.size("step"), columns = call.size("columns");
  if (step < size) Call::throw_invalid_argument("step", "must be at least size");
  const bool transposed = call.size("transposed") != 0;
  const Block u = read_block(call, "u", size, step), b = read_block(call, "b", size, columns);
  // Subtracts the terms of `count` solved rows from `height` rows.
  const auto eliminate_rows = [&](size_t first, size_t height, size_t solved, size_t count) {
    if (count == 0) return;
    const Strided factor = transposed ? u.part(solved, first, count, height).transposed() : Strided(u.part(first, solved, height, count));
    b.rows_from(first, height).add_product(factor, b.rows_from(solved, count), -1);
  };
  for (size_t done = 0; done < size; done += panel) {
    const size_t height = std::min(panel, size - done), first = transposed ? done : size - done - height;
    eliminate_rows(first, height, transposed ? 0 : first + height, done);
    for (size_t k = 0; k < height; ++k) {
      const size_t i = transposed ? first + k : first + height - 1 - k;
      eliminate_rows(i, 1, transposed ? first : i + 1, k);
      const double scale = 1 / u(i, i);
      for (size_t j = 0; j < columns; ++j) b(i, j) *= scale;
    }
  }
  return 0.0;
});

}  // namespace
}  // namespace hindcast
