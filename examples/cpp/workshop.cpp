// Builds a model row by row, solves it, changes it, and solves it again from the last result.
#include <cstdio>
#include <fdipa/fdipa.hpp>

int main() {
  using fdipa::kInfinity;

  fdipa::ModelBuilder workshop;
  workshop.set_sense(fdipa::Sense::maximize);
  const auto tables = workshop.add_column(50, 0, kInfinity, "tables");
  const auto chairs = workshop.add_column(20, 0, 80, "chairs");
  workshop.add_row(-kInfinity, {{tables, 4}, {chairs, 1}}, 140, "wood");
  const auto hours = workshop.add_row(-kInfinity, {{tables, 2}, {chairs, 1}}, 100, "hours");

  const fdipa::Result first = fdipa::solve(workshop.model());
  if (first.status != fdipa::Status::optimal) return 1;
  std::printf("profit %.0f; one more hour is worth %.0f\n", *first.objective, first.rows.dual[hours]);

  workshop.set_row_bounds(hours, -kInfinity, 104);
  const fdipa::Result second = fdipa::solve(workshop.model(), {.start = first});
  if (second.status != fdipa::Status::optimal) return 1;
  std::printf("with four more hours, %.0f\n", *second.objective);
}
