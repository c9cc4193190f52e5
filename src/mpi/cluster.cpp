#include "mpi/cluster.hpp"

#include <new>

namespace fdipa::mpi {
namespace {

/// Any error but MUMPS's leaves the other ranks waiting in mid-step, where only an abort can reach them.
template <class Step>
auto collectively(const World& world, const Step& step) {
  try {
    return step();
  } catch (const MumpsError&) {
    throw;
  } catch (const std::bad_alloc&) {
    world.abort("out of memory");
  } catch (const std::exception& error) {
    world.abort(error.what());
  }
}

}  // namespace

template <class Step>
auto Cluster::command(Order order, const Step& step) {
  world_.share_patiently(&order, sizeof order);
  return collectively(world_, step);
}

Cluster::~Cluster() {
  Order quit;
  if (world_.is_first()) world_.share_patiently(&quit, sizeof quit);
}

int Cluster::open(const ProductSum& matrix, bool definite, const MumpsSettings& settings) {
  const int number = ++opened_;
  command({Verb::open, number}, [&] { factors_.try_emplace(number, world_, matrix, definite, settings); });
  return number;
}

bool Cluster::factor(int number, const ProductSum& matrix, View least_pivot, double shift) {
  return command({Verb::factor, number}, [&] {
    const bool factored = factors_.at(number).factor(matrix, least_pivot, shift);
    was_signalled_ = world_.largest(0) > 0;
    return factored;
  });
}

void Cluster::solve(int number, MutableView x) {
  command({Verb::solve, number}, [&] { factors_.at(number).solve(x); });
}

MumpsUsage Cluster::usage(int number) {
  return command({Verb::usage, number}, [&] { return factors_.at(number).usage(); });
}

void Cluster::close(int number) {
  command({Verb::close, number}, [&] { factors_.erase(number); });
}

void Cluster::serve(const std::function<bool()>& was_signalled) {
  for (Order order; world_.share_patiently(&order, sizeof order), order.verb != Verb::quit;) {
    try {
      collectively(world_, [&] { obey(order, was_signalled); });
    } catch (const MumpsError&) {
      continue;  // The first rank has it too, and reports it.
    }
  }
}

void Cluster::obey(const Order& order, const std::function<bool()>& was_signalled) {
  switch (order.verb) {
    case Verb::open:
      factors_.try_emplace(order.number, world_, ProductSum{}, false, MumpsSettings{});
      break;
    case Verb::factor:
      static_cast<void>(factors_.at(order.number).factor({}, {}, 0));
      world_.largest(was_signalled() ? 1 : 0);
      break;
    case Verb::solve:
      factors_.at(order.number).solve({});
      break;
    case Verb::usage:
      factors_.at(order.number).usage();
      break;
    case Verb::close:
      factors_.erase(order.number);
      break;
    case Verb::quit:
      break;
  }
}

}  // namespace fdipa::mpi
