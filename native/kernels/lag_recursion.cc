// The recursion of a vector autoregression.
#include "support/block_arguments.h"

namespace hindcast {
namespace {

// y += x′B, where B is at most `Packs` packs wide. The last pack overlaps the one before it, so no column is scalar. The
// sum starts from the last element of x, the oldest lag, which does not depend on the previous step.
template <size_t Packs>
void add_packed_product(const double* x, const Block& b, double* y) {
  constexpr size_t w = Pack::width;
  if constexpr (Packs > 1) {
    if (b.columns <= (Packs - 1) * w) return add_packed_product<Packs - 1>(x, b, y);
  }
  const auto get_start = [last = b.columns - w](size_t p) { return p + 1 < Packs ? p * w : last; };
  // With few packs one chain of sums would be latency-bound, so the rows are dealt to several.
  constexpr size_t chains = Packs <= 2 ? 4 : Packs <= 4 ? 2 : 1;
  Pack sums[chains * Packs];
  HINDCAST_EACH(s, chains * Packs) sums[s] = s < Packs ? Pack::load(y + get_start(s)) : Pack::all(0);
  const auto add_row = [&](size_t s, size_t k) { sums[s].add_product(Pack::all(x[k]), Pack::load(b.row(k) + get_start(s % Packs))); };
  size_t k = b.rows;
  for (; k % chains != 0; --k) {
    HINDCAST_EACH(p, Packs) add_row(p, k - 1);
  }
  for (; k > 0; k -= chains) {
    HINDCAST_EACH(s, chains * Packs) add_row(s, k - 1 - s / Packs);
  }
  HINDCAST_EACH(s, chains * Packs) {
    if (s >= Packs) sums[s % Packs].add_product(sums[s], Pack::all(1));
  }
  HINDCAST_EACH(p, Packs) sums[p].store(y + get_start(p));
}

// y += x′B, where B is at least one pack wide.
void add_vector_product(const double* x, const Block& b, double* y) {
  constexpr size_t max_packs = 10, strip = (max_packs - 1) * Pack::width;
  size_t j = 0;
  for (; b.columns - j > max_packs * Pack::width; j += strip) add_packed_product<max_packs>(x, b.columns_from(j, strip), y + j);
  add_packed_product<max_packs>(x, b.columns_from(j, b.columns - j), y + j);
}

// Each column of `paths` lists the newest period first. Each of `steps` periods before row `offset` gains its lags times
// the coefficients, whose first row is the constant and is skipped. Lags beyond the last row are zero.
const Kernel lag_recursion("advanceLagRecursion", [](Call& call) {
  const size_t regressors = call.size("regressors"), series = call.size("series");
  const size_t rows = call.size("rows"), columns = call.size("columns"), steps = call.size("steps");
  size_t offset = call.size("offset");
  if (regressors == 0) Call::throw_invalid_argument("regressors", "must be at least 1");
  if (offset < steps * series || offset > rows) Call::throw_invalid_argument("offset", "must be from steps times series to rows");
  const Block coefficients = read_block(call, "coefficients", regressors, series), paths = read_block(call, "paths", rows, columns);
  for (size_t step = 0; step < steps; ++step, offset -= series) {
    const Block slopes = coefficients.rows_from(1, std::min(regressors - 1, rows - offset));
    const Block lags = paths.rows_from(offset, slopes.rows), current = paths.rows_from(offset - series, series);
    if (columns == 1 && series >= Pack::width) add_vector_product(lags.data, slopes, current.data);
    else current.add_product(slopes.transposed(), lags);
  }
  return 0.0;
});

}  // namespace
}  // namespace hindcast
