#include "cli/command.hpp"

#include <fmt/core.h>

#include <chrono>
#include <cstdio>
#include <new>

#include "cli/arguments.hpp"
#include "cli/report.hpp"
#include "fdipa/io.hpp"

namespace fdipa::cli {
namespace {

using CommandClock = std::chrono::steady_clock;

double seconds_since(CommandClock::time_point start) {
  return std::chrono::duration<double>(CommandClock::now() - start).count();
}

bool print(std::FILE* stream, std::string_view text) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size() && std::fflush(stream) == 0;
}

void print_line(std::string_view line) { print(stderr, std::string(line) + "\n"); }

bool has_basis(const Model& model, const Result& result) {
  return std::ssize(result.columns.basis) == model.columns() && std::ssize(result.rows.basis) == model.rows();
}

/// One run of the command, after its arguments are understood.
class Run {
 public:
  Run(const Command& command, Arguments arguments, const StopSignals& signals)
      : command_(command), arguments_(std::move(arguments)), options_(arguments_.options), signals_(signals) {
    arguments_.reading.on_warning = [this](std::string_view text) { warn(text); };
    writing_.on_warning = arguments_.reading.on_warning;
    options_.should_stop = [&signals] { return signals.received(); };
    if (!arguments_.quiet) options_.on_log = print_line;
  }

  int execute() {
    check_outputs(arguments_);
    const bool results_take_standard_output = writes_to_standard_output(arguments_);
    read_input();
    if (!arguments_.written_model.empty()) write_model(model_, arguments_.written_model, writing_);
    if (!arguments_.solve) return kExitProven;
    refuse_integers();
    signals_.defer();

    Result result = command_.solve(model_, options_);
    for (const std::string& warning : result.warnings) warn(warning);
    std::string report = summary(result, extras_.read_seconds);
    if (result.ranging) report += ranging_table(model_, result);
    write_results(result);
    if (!results_take_standard_output) {
      attempt([&] {
        if (!print(stdout, report)) throw InputError("cannot write the summary to standard output");
      });
    } else if (!arguments_.quiet) {
      print(stderr, report);
    }
    return exit_code_;
  }

 private:
  void warn(std::string_view text) { print_line(fmt::format("{}: warning: {}", command_.name, text)); }

  /// One output that fails must not cost the others.
  template <class Write>
  void attempt(Write write) {
    try {
      write();
    } catch (const InputError& error) {
      print_line(fmt::format("{}: error: {}", command_.name, error.what()));
      exit_code_ = kExitBadInput;
    }
  }

  void read_input() {
    const auto start = CommandClock::now();
    model_ = read_model(arguments_.model, arguments_.reading);
    extras_.read_seconds = seconds_since(start);
    model_.sense = arguments_.sense.value_or(model_.sense);
    if (!arguments_.quiet) print_line(describe_model(model_));
    if (!arguments_.start.empty())
      options_.start = read_solution(model_, arguments_.start, arguments_.reading);
  }

  void refuse_integers() const {
    if (model_.integer_columns.empty() || options_.relax) return;
    throw InputError(
        fmt::format("{}: the model has integer columns ({} of {}), and {} solves continuous models only; "
                    "pass --relax to drop integrality",
                    arguments_.model, model_.integer_columns.size(), model_.columns(), command_.name));
  }

  void write_results(const Result& result) {
    exit_code_ = is_proven(result.status) ? kExitProven : kExitStopped;
    extras_.method = to_string(options_.method);
    if (!arguments_.json.empty()) attempt([&] { write_json(model_, result, arguments_.json, extras_); });
    if (!arguments_.solution.empty())
      attempt([&] { write_solution(model_, result, arguments_.solution, writing_); });
    if (arguments_.basis.empty()) return;
    if (has_basis(model_, result)) {
      attempt([&] { write_basis(model_, result, arguments_.basis, writing_); });
    } else {
      warn(fmt::format("there is no basis, so {} is not written", arguments_.basis));
    }
  }

  const Command& command_;
  Arguments arguments_;
  Options& options_;
  const StopSignals& signals_;
  Model model_;
  WriteOptions writing_;
  JsonExtras extras_;
  int exit_code_ = kExitProven;
};

}  // namespace

int run_command(int argc, const char* const* argv, const Command& command) {
  const auto fail = [&](const char* cause, int exit_code) {
    std::fprintf(stderr, "%s: error: %s\n", command.name.c_str(), cause);
    return exit_code;
  };
  try {
    const StopSignals signals;
    Arguments arguments = parse_arguments(argc, argv, command);
    if (!arguments.answer.empty()) return print(stdout, arguments.answer) ? kExitProven : kExitBadInput;
    return Run(command, std::move(arguments), signals).execute();
  } catch (const InputError& error) {
    return fail(error.what(), kExitBadInput);
  } catch (const std::bad_alloc&) {
    return fail("out of memory", kExitStopped);
  } catch (const std::exception& error) {
    return fail(error.what(), kExitStopped);
  }
}

}  // namespace fdipa::cli
