#pragma once

// Compiles a function once for each vector width and lets the loader choose, so that one binary is
// both fast and portable. Everything that the function calls is inlined into each copy.
//
// A loop with a reduction must read through plain pointers that were taken before it. Otherwise GCC loads a
// vector's address again for each lane, and the loop runs at a third of its speed.
#if defined(__x86_64__) && defined(__gnu_linux__) && !defined(__clang__) && __GNUC__ >= 12 && \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define FDIPA_VECTORISED \
  __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"), flatten))
#else
#define FDIPA_VECTORISED
#endif

namespace fdipa {

// By value, unlike std::min and std::max, whose references keep a loop from being vectorised.
inline double smaller(double a, double b) { return b < a ? b : a; }
inline double larger(double a, double b) { return b > a ? b : a; }

}  // namespace fdipa
