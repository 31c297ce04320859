// Order statistics in linear time. No value may be NaN.
#pragma once

#include <algorithm>
#include <span>

namespace hindcast {

// Moves the values for which `is_first` holds to the front, and returns their count. No branch depends on a value.
template <typename Predicate>
size_t partition_values(std::span<double> values, Predicate is_first) {
  size_t count = 0;
  for (double& value : values) {
    const bool moves = is_first(value);
    std::swap(value, values[count]);
    count += moves;
  }
  return count;
}

// Returns the value that sorting would put at `rank`, and reorders the values as std::nth_element does.
inline double select_by_rank(std::span<double> values, size_t rank) {
  // The bound on the rounds leaves an input that gives quickselect its worst case to the standard library.
  for (int round = 0; round < 32 && values.size() > 8; ++round) {
    const double first = values.front(), middle = values[values.size() / 2], last = values.back();
    const double pivot = std::max(std::min(first, middle), std::min(std::max(first, middle), last));
    size_t count = partition_values(values, [pivot](double value) { return value < pivot; });
    if (count == 0) {
      count = partition_values(values, [pivot](double value) { return value <= pivot; });
      if (rank < count) return pivot;
    }
    values = rank < count ? values.first(count) : values.subspan(count);
    if (rank >= count) rank -= count;
  }
  std::nth_element(values.begin(), values.begin() + rank, values.end());
  return values[rank];
}

}  // namespace hindcast
