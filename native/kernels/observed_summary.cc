#include <algorithm>
#include <cmath>

#include "support/call.h"

namespace hindcast {
namespace {

// Writes the mean, standard deviation, minimum and maximum of the values that are not NaN, and returns their count.
const Kernel observed_summary("summariseObservedValues", [](Call& call) {
  const auto values = call.doubles("values", 0);
  double* summary = call.doubles("summary", 4).data();
  double count = 0, total = 0, squares = 0, min = INFINITY, max = -INFINITY;
  for (const double value : values) {
    if (std::isnan(value)) continue;
    count += 1, total += value;
    min = std::min(min, value), max = std::max(max, value);
  }
  const double mean = total / count;
  for (const double value : values) {
    if (!std::isnan(value)) squares += (value - mean) * (value - mean);
  }
  summary[0] = mean, summary[1] = std::sqrt(squares / (count - 1)), summary[2] = min, summary[3] = max;
  return count;
});

}  // namespace
}  // namespace hindcast
