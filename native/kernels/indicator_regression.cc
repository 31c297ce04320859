// Draws the indicators' equations given the states: see numerics/state-space/indicator-panel.ts.
#include "support/indicator_regression.h"
#include "support/panel_arguments.h"

namespace hindcast {
namespace {

const Kernel regress("drawIndicatorEquations", [](Call& call) -> double {
  const auto [series, equations] = read_panel(call);
  const size_t count = series.rows, states = equations.states();
  const Block path = read_block(call, "path", series.columns, states);
  const IndicatorPriors priors{read_block(call, "means", count, states + 1), read_block(call, "sds", count, states + 1),
                               call.doubles("varianceScales", count).data(), call.number("degreesOfFreedom"),
                               call.number("persistenceSd")};
  if (!(priors.degrees_of_freedom >= 2 && priors.degrees_of_freedom < 1e15)) Call::throw_invalid_argument("degreesOfFreedom", "must be 2 or more");
  RandomStream random(call.number("seed"));
  IndicatorRegressions regressions(path, equations, priors, read_workspace(call));
  for (size_t i = 0; i < count; ++i) regressions.draw(i, series.row(i), random);
  return 0;
});

}  // namespace
}  // namespace hindcast
