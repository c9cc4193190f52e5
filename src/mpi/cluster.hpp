#pragma once

#include <functional>
#include <map>

#include "mpi/rank_factor.hpp"

namespace fdipa::mpi {

/// The first rank runs the solver, and gives orders whenever it needs a factor. The others serve().
class Cluster {
 public:
  explicit Cluster(const World& world) : world_(world) {}
  /// On the first rank, ends the others' serve().
  ~Cluster();
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;

  int ranks() const { return world_.size(); }

  /// `was_signalled` tells whether this rank was asked to stop, which it passes on to the first.
  void serve(const std::function<bool()>& was_signalled);

  // For the first rank. The calls are RankFactor's, on the factor with the number that open() gave.

  int open(const ProductSum& matrix, bool definite, const MumpsSettings& settings);
  [[nodiscard]] bool factor(int number, const ProductSum& matrix, View least_pivot, double shift);
  void solve(int number, MutableView x);
  MumpsUsage usage(int number);
  void close(int number);
  /// Whether any other rank had been asked to stop by the end of the last factorization.
  bool was_signalled() const { return was_signalled_; }

 private:
  enum class Verb { open, factor, solve, usage, close, quit };
  struct Order {
    Verb verb = Verb::quit;
    int number = 0;
  };

  template <class Step>
  auto command(Order order, const Step& step);
  void obey(const Order& order, const std::function<bool()>& was_signalled);

  const World& world_;
  std::map<int, RankFactor> factors_;
  int opened_ = 0;
  bool was_signalled_ = false;
};

}  // namespace fdipa::mpi
