// The arguments with which each kernel of numerics/state-space/indicator-panel.ts starts.
#pragma once

#include "support/block_arguments.h"
#include "support/indicator_panel.h"

namespace hindcast {

// The data, with a row for each indicator, and their equations.
inline std::pair<Block, IndicatorEquations> read_panel(Call& call) {
  const size_t count = call.size("indicators"), periods = call.size("periods"), states = call.size("states");
  if (periods == 0) Call::throw_invalid_argument("periods", "must be at least 1");
  return {read_block(call, "series", count, periods),
          {read_block(call, "coefficients", count, states + 1), call.doubles("persistence", count).data(),
           call.doubles("variance", count).data(), call.doubles("scales", periods).data()}};
}

}  // namespace hindcast
