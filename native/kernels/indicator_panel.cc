// Filters many indicators of one state vector: see numerics/state-space/indicator-panel.ts.
#include "support/panel_arguments.h"
#include "support/panel_gradient.h"

namespace hindcast {
namespace {

PanelLayout read_layout(Call& call, Block series) {
  const size_t runs = call.size("runs"), memories = call.size("memoryCount"), cells = runs * series.rows;
  const PanelLayout layout{call.indices("lengths", runs, series.columns + 1), call.integers("distances", cells),
                           call.indices("memories", cells, std::max<size_t>(memories, 1)), memories};
  int64_t start = 0;
  for (size_t r = 0; r < runs; start += layout.lengths[r++]) {
    for (const int32_t distance : layout.distances.subspan(r * series.rows, series.rows)) {
      if (distance > start || (memories == 0 && std::abs(distance) > 1)) Call::throw_invalid_argument("distances", "must not exceed the run's start, or 1 in absolute value if memoryCount is 0");
    }
  }
  if (static_cast<size_t>(start) != series.columns) Call::throw_invalid_argument("lengths", "must sum to periods");
  if (layout.lengths[0] != 1) Call::throw_invalid_argument("lengths", "must start with a single period");
  return layout;
}

Dynamics read_dynamics(Call& call, size_t states) {
  const size_t carried = call.size("carried"), shocks = call.size("shocks");
  if (carried > states) Call::throw_invalid_argument("carried", "must not exceed states");
  return {read_block(call, "system", states, carried + shocks), read_block(call, "firstCovariance", carried, carried),
          call.doubles("level", states).data()};
}

// Draws the path and returns 0; or, if the path's array is empty, returns the log likelihood.
const Kernel filter("filterIndicatorPanel", [](Call& call) -> double {
  const auto [series, equations] = read_panel(call);
  const PanelLayout layout = read_layout(call, series);
  const size_t states = equations.states();
  const Dynamics dynamics = read_dynamics(call, states);
  RandomStream random(call.number("seed"));
  const Block path{read_optional(call, "path", series.columns * states), series.columns, states, states};
  Workspace work = read_workspace(call);

  const WhitenedPanel panel(series, layout, equations, dynamics.shock_count(), work);
  const PanelFilter panel_filter(panel, dynamics, StateBasis::reduced, work);
  if (!path.data) return panel_filter.log_likelihood(work);
  panel_filter.draw(path, random, work);
  return 0;
});

const Kernel differentiate("differentiateIndicatorPanel", [](Call& call) -> double {
  const auto [series, equations] = read_panel(call);
  const PanelLayout layout = read_layout(call, series);
  const size_t states = equations.states();
  const Dynamics dynamics = read_dynamics(call, states);
  const size_t carried = dynamics.first_covariance.rows;
  const DynamicsGradient gradient{read_block(call, "systemGradient", states, dynamics.system.columns),
                                  read_block(call, "firstCovarianceGradient", carried, carried),
                                  read_block(call, "levelGradient", 1, states)};
  Workspace work = read_workspace(call);
  const WhitenedPanel panel(series, layout, equations, dynamics.shock_count(), work);
  PanelGradient(panel, dynamics, work).write(gradient);
  return 0;
});

}  // namespace
}  // namespace hindcast
