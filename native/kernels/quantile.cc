#include <numbers>
#include <numeric>

#include "support/call.h"
#include "support/frisch_newton.h"
#include "support/row_groups.h"
#include "support/selection.h"

namespace hindcast {
namespace {

Block read_matrix(Call& call) {
  const size_t rows = call.size("rows"), columns = call.size("columns");
  return {call.doubles("x", rows * columns).data(), rows, columns, columns};
}

// In the order of `scoreNames` in numerics/optimization/quantile-kernels.ts.
enum Score : size_t { gaussian, logistic, uniform, epanechnikov, triangular, huber };

double kernel_cdf(size_t kernel, double v) {
  if (kernel == gaussian) return std::abs(v) > 8.5 ? v > 0 : std::erfc(-v / std::numbers::sqrt2) / 2;
  if (kernel == logistic) return 1 / (1 + std::exp(-v));
  v = std::clamp(v, -1.0, 1.0);
  if (kernel == uniform) return (1 + v) / 2;
  return kernel == epanechnikov ? 0.5 + v * (3 - v * v) / 4 : 0.5 + v - v * std::abs(v) / 2;
}

const Kernel gram("weightedGram", [](Call& call) {
  const Block x = read_matrix(call);
  const size_t p = x.columns;
  const double* weights = call.doubles("weights", x.rows).data();
  const Block result{call.doubles("gram", p * p).data(), p, p, p};
  compute_weighted_gram(x, weights, result, Workspace(call.doubles("workspace", 0)));
  return 0.0;
});

// Σ wᵢ ψ(rᵢ) xᵢ and the residuals, in one pass over X. Rows with zero weight are skipped.
const Kernel gradient("quantileGradient", [](Call& call) {
  const Block x = read_matrix(call);
  const size_t p = x.columns;
  const double *y = call.doubles("y", x.rows).data(), *weights = call.doubles("weights", x.rows).data();
  const size_t score = call.size("score");
  if (score > huber) Call::throw_invalid_argument("score", "must be from 0 to 5");
  const double tau = call.number("tau"), width = call.number("width");
  const double* b = call.doubles("coefficients", p).data();
  double *residuals = call.doubles("residuals", x.rows).data(), *sum = call.doubles("gradient", p).data();
  std::fill_n(sum, p, 0.0);
  visit_row_products(x, weights, b, [&](const RowGroup& group, const GroupValues& fitted) {
    GroupValues scores{};
    for (size_t k = 0; k < group.count; ++k) {
      const size_t i = group.indices[k];
      const double r = residuals[i] = y[i] - fitted[k];
      scores[k] = weights[i] * (score == huber ? -std::abs(tau - (r < 0)) * std::min(std::max(r, -width), width)
                                               : kernel_cdf(score, -r / width) - tau);
    }
    group.add_combination(p, scores, sum);
  });
  return 0.0;
});

// y − X b
const Kernel regression_residuals("regressionResiduals", [](Call& call) {
  const Block x = read_matrix(call);
  const double *y = call.doubles("y", x.rows).data(), *b = call.doubles("coefficients", x.columns).data();
  double* residuals = call.doubles("residuals", x.rows).data();
  visit_row_products(x, nullptr, b, [&](const RowGroup& group, const GroupValues& fitted) {
    for (size_t k = 0; k < group.count; ++k) residuals[group.indices[k]] = y[group.indices[k]] - fitted[k];
  });
  return 0.0;
});

// Reads the row that a sequential pass will reach in a few steps into the cache.
void prefetch_ahead(Block x, size_t i) {
  const double* row = x.row(std::min(i + 8, x.rows - 1));
  for (size_t j = 0; j < x.columns; j += 8) prefetch(row + j);
}

// Adds x − origin and its square to `sums` and `squares`, for each chosen row x.
const Kernel column_sums("sumColumnDeviations", [](Call& call) {
  const Block x = read_matrix(call);
  const auto chosen = call.indices("chosen", call.size("count"), x.rows);
  const double* origin = call.doubles("origin", x.columns).data();
  double *sums = call.doubles("sums", x.columns).data(), *squares = call.doubles("squares", x.columns).data();
  for (const int32_t i : chosen) {
    prefetch_ahead(x, i);
    for (size_t j = 0; j < x.columns; ++j) {
      const double deviation = x(i, j) - origin[j];
      sums[j] += deviation;
      squares[j] += deviation * deviation;
    }
  }
  return 0.0;
});

// Writes (x − centres) · factors for each chosen row x.
const Kernel rescale("rescaleRows", [](Call& call) {
  const Block x = read_matrix(call);
  const auto chosen = call.indices("chosen", call.size("count"), x.rows);
  const double *centres = call.doubles("centres", x.columns).data(), *factors = call.doubles("factors", x.columns).data();
  double* target = call.doubles("target", chosen.size() * x.columns).data();
  for (const int32_t i : chosen) {
    prefetch_ahead(x, i);
    for (size_t j = 0; j < x.columns; ++j) target[j] = (x(i, j) - centres[j]) * factors[j];
    target += x.columns;
  }
  return 0.0;
});

const Kernel interior_point("quantileInteriorPoint", [](Call& call) {
  const Block x = read_matrix(call);
  const double *y = call.doubles("y", x.rows).data(), *weights = call.doubles("weights", x.rows).data();
  const double tau = call.number("tau"), tolerance = call.number("tolerance");
  const int max_iterations = static_cast<int>(call.size("maxIterations"));
  double* b = call.doubles("coefficients", x.columns).data();
  FrischNewton solver(x, y, weights, tau, b, Workspace(call.doubles("workspace", 0)));
  return static_cast<double>(solver.solve(tolerance, max_iterations));
});

// Writes |value − centre| for each value, and returns their sum.
const Kernel absolute_deviations("writeAbsoluteDeviations", [](Call& call) {
  const auto values = call.doubles("values", 0);
  const double centre = call.number("centre");
  double* deviations = call.doubles("deviations", values.size()).data();
  for (size_t i = 0; i < values.size(); ++i) deviations[i] = std::abs(values[i] - centre);
  return std::reduce(deviations, deviations + values.size());
});

// The value that sorting would put at `rank`, in linear time. Reorders the values, none of which may be NaN.
const Kernel order_statistic("orderStatistic", [](Call& call) {
  size_t rank = call.size("rank");
  auto values = call.doubles("values", rank + 1);
  // Floyd and Rivest (1975): a sample gives two bounds, between which the answer most likely lies with few other values.
  constexpr size_t sample_size = 512, margin = 32;
  if (values.size() >= 8 * sample_size) {
    std::array<double, sample_size> sample;
    for (size_t i = 0; i < sample_size; ++i) sample[i] = values[i * values.size() / sample_size];
    std::sort(sample.begin(), sample.end());
    const size_t centre = rank * sample_size / values.size();
    const double lower = sample[centre - std::min(centre, margin)], upper = sample[std::min(centre + margin, sample_size - 1)];
    const auto keep_side = [&](auto is_first) {
      const size_t count = partition_values(values, is_first);
      values = rank < count ? values.first(count) : values.subspan(count);
      if (rank >= count) rank -= count;
    };
    keep_side([lower](double value) { return value < lower; });
    keep_side([upper](double value) { return value <= upper; });
  }
  return select_by_rank(values, rank);
});

}  // namespace
}  // namespace hindcast
