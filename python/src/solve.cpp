#include "fdipa/solve.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string_view.h>

#include <array>

#include "convert.hpp"
#include "host.hpp"

namespace fdipa::python {
namespace {

Options parse_options(const nb::dict& settings, nb::handle start) {
  Options options;
  for (const auto [name, value] : settings) {
    set_option(options, nb::cast<std::string_view>(name), nb::cast<std::string_view>(value));
  }
  if (!start.is_none()) {
    options.start.emplace();
    options.start->columns.value = to_vector(nb::cast<ArrayIn<double>>(start[0]));
    options.start->rows.dual = to_vector(nb::cast<ArrayIn<double>>(start[1]));
  }
  return options;
}

nb::list basis_names(const std::vector<BasisStatus>& basis) {
  std::array<nb::object, 4> names;
  nb::list listed;
  for (const BasisStatus status : basis) {
    nb::object& name = names.at(static_cast<std::size_t>(status));
    if (!name.is_valid()) name = to_text(to_string(status));
    listed.append(name);
  }
  return listed;
}

nb::object range_table(const std::vector<Range>& ranges) {
  std::vector<double> ends;
  for (const Range& range : ranges) ends.insert(ends.end(), {range.lower, range.upper});
  return to_array(std::move(ends)).attr("reshape")(ranges.size(), 2);
}

/// The fields of fdipa.Result, with a tuple for each nested record.
nb::dict result_fields(Result result) {
  auto& [columns, rows] = static_cast<Solution&>(result);
  nb::dict statistics;
  for (const auto& [name, value] : result.statistics) statistics[name.c_str()] = value;
  nb::list warnings;
  for (const std::string& warning : result.warnings) warnings.append(to_text(warning));

  nb::dict fields;
  fields["status"] = to_text(to_string(result.status));
  fields["objective"] = result.objective;
  fields["feasible"] = result.feasible;
  fields["bound"] = result.bound;
  fields["local"] = result.local;
  fields["iterations"] = result.iterations;
  fields["seconds"] = result.seconds;
  fields["presolved"] =
      nb::make_tuple(result.presolved.rows, result.presolved.columns, result.presolved.nonzeros);
  fields["columns"] =
      nb::make_tuple(to_array(std::move(columns.value)), to_array(std::move(columns.reduced_cost)),
                     basis_names(columns.basis), to_array(std::move(columns.ray)));
  fields["rows"] = nb::make_tuple(to_array(std::move(rows.activity)), to_array(std::move(rows.dual)),
                                  basis_names(rows.basis), to_array(std::move(rows.ray)));
  fields["ranging"] = nb::none();
  if (result.ranging) {
    fields["ranging"] =
        nb::make_tuple(range_table(result.ranging->cost), range_table(result.ranging->right_hand_side));
  }
  fields["statistics"] = statistics;
  fields["warnings"] = warnings;
  return fields;
}

nb::tuple solve_for_host(const Model& model, const nb::dict& settings, nb::handle start, nb::handle log,
                         nb::handle callback, nb::handle should_stop, nb::handle smooth) {
  Options options = parse_options(settings, start);
  Host host;
  host.attach(options, log, callback, should_stop);
  std::optional<SmoothObjective> objective;
  if (!smooth.is_none()) objective = host.smooth_objective(smooth);

  Result result;
  {
    const nb::gil_scoped_release released;
    result = objective ? minimize(model, *objective, options) : solve(model, options);
  }
  return nb::make_tuple(result_fields(std::move(result)), host.raised());
}

}  // namespace

void bind_solve(nb::module_& core) {
  core.def("solve", solve_for_host, nb::arg("model"), nb::arg("settings"), nb::arg("start").none(),
           nb::arg("log").none(), nb::arg("callback").none(), nb::arg("should_stop").none(),
           nb::arg("smooth").none());
}

}  // namespace fdipa::python
