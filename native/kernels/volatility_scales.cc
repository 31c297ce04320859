// The iteration of econometrics/time-series/volatility-scales.ts, which runs for every series of a panel in every window.
#include <array>

#include "support/block.h"
#include "support/call.h"
#include "support/selection.h"

namespace hindcast {
namespace {

constexpr size_t min_residual_count = 12;
constexpr int max_iterations = 30;
constexpr double tolerance = 1e-3;  // on the largest relative change in a scale

// The weighted regression of a series on a constant and two lags. A row with a missing value, or past the end, is zero.
struct Autoregression {
  size_t padded_length, count = 0;
  double *constant, *first_lag, *second_lag, *response, *weights, *residuals;

  Autoregression(size_t length, const double* values, double centre, Workspace& work) : padded_length(round_up_to_tile(length)) {
    for (double** array : {&constant, &first_lag, &second_lag, &response, &weights, &residuals}) {
      *array = work.zeros(1, padded_length).data;
    }
    size_t complete_count = 0;
    for (size_t t = 2; t < length; ++t) {
      if (std::isnan(values[t] + values[t - 1] + values[t - 2])) continue;
      constant[t] = weights[t] = 1;
      response[t] = values[t] - centre, first_lag[t] = values[t - 1] - centre, second_lag[t] = values[t - 2] - centre;
      ++complete_count;
    }
    count = complete_count;
  }

  // X′W [X y]. Only the upper triangle is computed.
  std::array<std::array<double, 4>, 3> sum_moments() const {
    Pack sums[12];
    HINDCAST_EACH(s, 12) sums[s] = Pack::all(0);
    for (size_t t = 0; t < padded_length; t += Pack::width) {
      const Pack columns[] = {Pack::all(1), Pack::load(first_lag + t), Pack::load(second_lag + t), Pack::load(response + t)};
      HINDCAST_EACH(i, 3) {
        Pack weighted = Pack::all(0);
        weighted.add_product(Pack::load(weights + t), columns[i]);
        HINDCAST_EACH(j, 4) {
          if (j >= i) sums[4 * i + j].add_product(weighted, columns[j]);
        }
      }
    }
    std::array<std::array<double, 4>, 3> moments;
    HINDCAST_EACH(s, 12) moments[s / 4][s % 4] = sums[s].sum();
    return moments;
  }

  // Writes the residuals. False if the regressors are collinear.
  bool fit() const {
    auto moments = sum_moments();
    const double diagonal[] = {moments[0][0], moments[1][1], moments[2][2]};
    for (size_t k = 0; k < 3; ++k) {
      if (!(moments[k][k] > 1e-13 * diagonal[k])) return false;
      for (size_t i = k + 1; i < 3; ++i) {
        for (size_t j = i; j < 4; ++j) moments[i][j] -= moments[k][i] / moments[k][k] * moments[k][j];
      }
    }
    const double second = moments[2][3] / moments[2][2], first = (moments[1][3] - moments[1][2] * second) / moments[1][1];
    const double intercept = (moments[0][3] - moments[0][1] * first - moments[0][2] * second) / moments[0][0];
    write_sum(padded_length, response, -intercept, constant, residuals);
    add_scaled(padded_length, -first, first_lag, residuals);
    add_scaled(padded_length, -second, second_lag, residuals);
    return true;
  }

  double estimate_weighted_deviation(double* scratch) const {
    for (size_t t = 0; t < padded_length; ++t) scratch[t] = weights[t] * residuals[t];
    return std::sqrt(dot(padded_length, scratch, residuals) / static_cast<double>(count - 3));
  }

  // The larger of two robust estimates: the median alone is near zero for a series that is often held constant.
  double estimate_robust_deviation(double* scratch) const {
    for (size_t t = 0, i = 0; t < padded_length; ++t) {
      if (constant[t] != 0) scratch[i++] = std::abs(residuals[t]);
    }
    // R's type 7. Each call leaves the values above its quantile at the end, where the next call searches.
    size_t start = 0;
    const auto compute_quantile = [&](double level) {
      const double position = level * static_cast<double>(count - 1);
      const size_t rank = static_cast<size_t>(position);
      const double below = select_by_rank({scratch + start, count - start}, rank - start);
      start = rank + 1;
      return below + (position - std::floor(position)) * (*std::min_element(scratch + start, scratch + count) - below);
    };
    const double median = compute_quantile(0.5);
    return std::max(median / 0.6745, compute_quantile(0.9) / 1.645);
  }
};

struct ScaleUpdate {
  size_t extreme_count = 0;
  double change = 0;
};

// Overwrites `scales`, `extreme_rows` and the regression's weights.
ScaleUpdate update_scales(const Autoregression& model, double deviation, const double* thresholds, double decay,
                          std::span<double> scales, int32_t* extreme_rows) {
  ScaleUpdate update;
  double excess = 0;
  for (size_t t = 0; t < scales.size(); ++t) {
    // An excess below the machine epsilon changes no scale, and would decay into slow subnormal numbers.
    excess = excess < 1e-17 ? 0 : excess * decay;
    if (const double size = std::abs(model.residuals[t]); size > thresholds[t] * deviation) {
      extreme_rows[update.extreme_count++] = static_cast<int32_t>(t);
      excess = std::max(excess, size / deviation - 1);
    }
    const double scale = 1 + excess;
    if (scales[t] == scale) continue;
    update.change = std::max(update.change, std::abs(scale / scales[t] - 1));
    scales[t] = scale;
    model.weights[t] = model.constant[t] / (scale * scale);
  }
  return update;
}

// Writes s to `scales` and z to `sizes`, and returns the count of `extremeRows`: −1 if the series cannot be scaled.
// A row is extreme if its z exceeds its element of `thresholds`. Needs 7 (length + 3) of workspace.
const Kernel volatility_scales("estimateVolatilityScales", [](Call& call) {
  const size_t length = call.size("length");
  const double* values = call.doubles("values", length).data();
  const double centre = call.number("centre"), min_deviation = call.number("minDeviation"), decay = call.number("decay");
  const double* thresholds = call.doubles("thresholds", length).data();
  const double added_count = call.number("addedCount"), max_extreme_share = call.number("maxExtremeShare");
  const auto scales = call.doubles("scales", length).first(length);
  double* sizes = call.doubles("sizes", length).data();
  int32_t* extreme_rows = call.integers("extremeRows", length).data();
  Workspace work(call.doubles("workspace", 0));
  const Autoregression model(length, values, centre, work);
  double* scratch = work.allocate(1, model.padded_length).data;
  std::fill(scales.begin(), scales.end(), 1.0);
  for (int iteration = 1; model.count >= min_residual_count && model.fit(); ++iteration) {
    const double deviation = iteration == 1 ? model.estimate_robust_deviation(scratch) : model.estimate_weighted_deviation(scratch);
    if (!(deviation > min_deviation)) break;
    const ScaleUpdate update = update_scales(model, deviation, thresholds, decay, scales, extreme_rows);
    const double extreme_count = static_cast<double>(update.extreme_count);
    if (extreme_count - added_count > max_extreme_share * static_cast<double>(model.count)) break;
    if (update.change >= tolerance && iteration < max_iterations) continue;
    const double inverse = 1 / deviation;
    for (size_t t = 0; t < length; ++t) sizes[t] = model.constant[t] != 0 ? std::abs(model.residuals[t]) * inverse : NAN;
    return extreme_count;
  }
  return -1.0;
});

}  // namespace
}  // namespace hindcast
