// Products with a few chosen rows of a matrix, for solvers that work on a changing set of regressors.
#include <algorithm>

#include "support/call.h"
#include "support/simd.h"

namespace hindcast {
namespace {

// out[j] = scale · (row j) · vector, for each chosen j.
const Kernel products("chosenRowProducts", [](Call& call) {
  const size_t rows = call.size("rows"), columns = call.size("columns"), count = call.size("count");
  const double* matrix = call.doubles("matrix", rows * columns).data();
  const auto chosen = call.indices("chosen", count, rows);
  const double* vector = call.doubles("vector", columns).data();
  const double scale = call.number("scale");
  double* out = call.doubles("out", rows).data();
  for (const size_t j : chosen) out[j] = scale * dot(columns, matrix + j * columns, vector);
  return 0.0;
});

// out = Σ weights[j] · (row j), over the chosen j.
const Kernel combination("combineChosenRows", [](Call& call) {
  const size_t rows = call.size("rows"), columns = call.size("columns"), count = call.size("count");
  const double* matrix = call.doubles("matrix", rows * columns).data();
  const auto chosen = call.indices("chosen", count, rows);
  const double* weights = call.doubles("weights", rows).data();
  double* out = call.doubles("out", columns).data();
  std::fill_n(out, columns, 0.0);
  for (const size_t j : chosen) {
    if (weights[j] != 0) add_scaled(columns, weights[j], matrix + j * columns, out);
  }
  return 0.0;
});

// Row s of out = the sum of the rows chosen[bounds[s]] to chosen[bounds[s + 1] − 1].
const Kernel sums("sumRowSets", [](Call& call) {
  const size_t rows = call.size("rows"), columns = call.size("columns"), count = call.size("count");
  const double* matrix = call.doubles("matrix", rows * columns).data();
  const auto chosen = call.indices("chosen", count, rows);
  const size_t sets = call.size("sets");
  const auto bounds = call.indices("bounds", sets + 1, count + 1);
  double* out = call.doubles("out", sets * columns).data();
  std::fill_n(out, sets * columns, 0.0);
  for (size_t s = 0; s < sets; ++s) {
    for (int32_t k = bounds[s]; k < bounds[s + 1]; ++k) {
      add_scaled(columns, 1, matrix + static_cast<size_t>(chosen[k]) * columns, out + s * columns);
    }
  }
  return 0.0;
});

}  // namespace
}  // namespace hindcast
