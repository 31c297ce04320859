// The periods in which a state-space model's noise covariance is not its usual one.
#pragma once

#include "support/block.h"

namespace hindcast {

struct NoiseOverrides {
  std::span<const int32_t> periods;  // Ascending, from 1: the start alone describes period 0.
  Block stacked{};                   // One square covariance for each of `periods`, one below another

  size_t count() const { return periods.size(); }
  size_t period(size_t k) const { return static_cast<size_t>(periods[k]); }
  Block noise(size_t k) const { return stacked.rows_from(k * stacked.columns, stacked.columns); }

  Block noise_in_period(size_t t, Block usual) const {
    const size_t k = static_cast<size_t>(std::ranges::lower_bound(periods, static_cast<int32_t>(t)) - periods.begin());
    return k < count() && period(k) == t ? noise(k) : usual;
  }
};

}  // namespace hindcast
