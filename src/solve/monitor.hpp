#pragma once

#include "model/supervisor.hpp"
#include "solve/bound_history.hpp"
#include "solve/problem.hpp"
#include "solve/run.hpp"

namespace fdipa {

/// Renumbers the duals, the ray and the basis of some rows as those of all `count`. The others are basic.
void spread_rows(std::span<const Index> rows, Index count, Solution& solution);

/// The Supervisor of a method on a problem's working model. It shows the iterates to the user, remembers
/// the best of them, and puts the method's claims to the problem's verifier.
class Monitor final : public Supervisor {
 public:
  Monitor(Run& run, Problem& problem);

  std::optional<Status> observe_start(const Progress& progress) override;
  std::optional<Status> observe(const Progress& progress) override;
  bool accepts(const Outcome& claim) override;
  void report_objective(std::string_view statistic, double objective) override;
  void suggest_basis(const Solution& near_vertex) override { problem_.suggested = near_vertex; }
  Context& context() override { return run_.context; }

  /// The method's outcome on the problem's model. If it proves nothing, the best that the method passed
  /// on its way goes to the run's incumbent, and the iterate nearest to an optimum to the problem.
  Judged conclude(const Outcome& outcome);

 private:
  /// An iterate that looked good by the method's own figures, to be verified if it is ever needed.
  struct Candidate {
    Solution point;
    double merit = kInfinity;
    void offer(const Progress& progress, double new_merit, ThreadPool& pool);
  };

  std::optional<Status> show(const Progress& progress, bool to_user);
  void remember(const Progress& progress);
  Action call_back(const Progress& progress);
  Solution on_users_model(Solution point) const;
  /// The best bound on the user's model. `restored` is the latest iterate there, which tells how much
  /// presolve's rounding may have moved the optimum.
  double bound(const Solution& restored);
  bool passes_cutoff(const Progress& progress);

  Run& run_;
  Problem& problem_;
  const WorkingModel& working_;
  BoundHistory bounds_;
  Candidate best_point_;
  Candidate most_feasible_;
  Candidate nearest_;
  int hopeless_optima_ = 0;
  int refused_optima_ = 0;
  /// The last claim that was accepted, and its restored form.
  std::optional<std::pair<Outcome, Judged>> accepted_;
};

}  // namespace fdipa
