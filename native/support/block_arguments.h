// Reads the arguments that are matrices, optional arrays and workspaces.
#pragma once

#include "support/block.h"
#include "support/call.h"

namespace hindcast {

inline Block read_block(Call& call, const char* name, size_t rows, size_t columns) {
  return {call.doubles(name, rows * columns).data(), rows, columns, columns};
}

// An array of at least `length` elements; null if it is empty.
inline double* read_optional(Call& call, const char* name, size_t length) {
  const auto values = call.doubles(name, 0);
  if (values.empty()) return nullptr;
  if (values.size() < length) Call::throw_too_short(name, values.size(), length);
  return values.data();
}

inline Workspace read_workspace(Call& call) { return Workspace(call.doubles("workspace", 0)); }

}  // namespace hindcast
