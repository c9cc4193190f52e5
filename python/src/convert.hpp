// Between NumPy's arrays and Python's text on one side, and the standard library's on the other.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace fdipa::python {

namespace nb = nanobind;

template <class T>
using ArrayIn = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T>
std::vector<T> to_vector(const ArrayIn<T>& array) {
  return {array.data(), array.data() + array.size()};
}

/// The array takes the vector's memory over.
template <class T>
nb::object to_array(std::vector<T> values) {
  auto owned = std::make_unique<std::vector<T>>(std::move(values));
  const nb::capsule owner(owned.get(), [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); });
  std::vector<T>& kept = *owned.release();
  return nb::cast(nb::ndarray<nb::numpy, T, nb::ndim<1>>(kept.data(), {kept.size()}, owner));
}

inline nb::object copy_to_array(std::span<const double> values) {
  return to_array(std::vector<double>(values.begin(), values.end()));
}

/// Messages quote files and their names, which need not be UTF-8.
inline nb::object to_text(std::string_view text) {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal(decoded);
}

void bind_model(nb::module_& core);
void bind_solve(nb::module_& core);

}  // namespace fdipa::python
