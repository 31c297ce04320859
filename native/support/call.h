// How a kernel reads its arguments and is registered with JavaScript.
#pragma once

#include <node_api.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace hindcast {

// The arguments of one call, read in order. Each reader checks type and length, and throws if they are wrong.
class Call {
 public:
  Call(napi_env env, const napi_value* values, size_t count) : env_(env), values_(values), count_(count) {}

  double number(const char* name) {
    double value = 0;
    if (napi_get_value_double(env_, next(name), &value) != napi_ok) throw_invalid_argument(name, "must be a number");
    return value;
  }

  size_t size(const char* name) {
    const double value = number(name);
    if (!(value >= 0 && value <= INT32_MAX) || value != static_cast<double>(static_cast<size_t>(value))) {
      throw_invalid_argument(name, "must be a whole number from 0 to 2^31 - 1");
    }
    return static_cast<size_t>(value);
  }

  // A Float64Array of at least `length` elements.
  std::span<double> doubles(const char* name, size_t length) { return array<double>(name, napi_float64_array, length); }

  // An Int32Array of at least `length` elements.
  std::span<int32_t> integers(const char* name, size_t length) {
    return array<int32_t>(name, napi_int32_array, length);
  }

  // An Int32Array of `length` elements, each from 0 to `limit` - 1.
  std::span<int32_t> indices(const char* name, size_t length, size_t limit) {
    const auto values = integers(name, length).first(length);
    for (const int32_t value : values) {
      if (value < 0 || static_cast<size_t>(value) >= limit) throw_invalid_argument(name, "has an index out of range: " + std::to_string(value));
    }
    return values;
  }

  [[noreturn]] static void throw_invalid_argument(const char* name, const std::string& reason) {
    throw std::invalid_argument(std::string(name) + " " + reason);
  }

  [[noreturn]] static void throw_too_short(const char* name, size_t length, size_t min_length) {
    throw_invalid_argument(name, "is too short: length " + std::to_string(length) + " < " + std::to_string(min_length));
  }

 private:
  napi_value next(const char* name) {
    if (read_ == count_) throw_invalid_argument(name, "is missing");
    return values_[read_++];
  }

  template <typename T>
  std::span<T> array(const char* name, napi_typedarray_type expected_type, size_t min_length) {
    napi_typedarray_type type;
    size_t length = 0;
    void* data = nullptr;
    if (napi_get_typedarray_info(env_, next(name), &type, &length, &data, nullptr, nullptr) != napi_ok ||
        type != expected_type) {
      throw_invalid_argument(name, "is the wrong kind of typed array");
    }
    if (length < min_length) throw_too_short(name, length, min_length);
    return {static_cast<T*>(data), length};
  }

  napi_env env_;
  const napi_value* values_;
  size_t count_;
  size_t read_ = 0;
};

// Declaring a Kernel at file scope exports it. Arrays are filled in place; the return value is one number.
struct Kernel {
  using Function = double (*)(Call&);
  const char* name;
  Function function;

  Kernel(const char* name, Function function) : name(name), function(function) { all().push_back(this); }

  static std::vector<const Kernel*>& all() {
    static std::vector<const Kernel*> kernels;
    return kernels;
  }
};

}  // namespace hindcast
