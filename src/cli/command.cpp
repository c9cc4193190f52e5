#include "cli/command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <new>
#include <system_error>

#include "cli/arguments.hpp"
#include "cli/report.hpp"
#include "fdipa/iis.hpp"
#include "fdipa/io.hpp"
#include "fdipa/presolve.hpp"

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

JsonExtras::Subsystem facts_of(const InfeasibleSubsystem& subsystem) {
  JsonExtras::Subsystem facts{subsystem.minimal};
  for (const auto& member : subsystem.members) {
    std::vector<Index>& list =
        member.kind == InfeasibleSubsystem::Member::Kind::row ? facts.rows : facts.columns;
    if (list.empty() || list.back() != member.index) list.push_back(member.index);
  }
  return facts;
}

/// Turns what `work` throws into a message and an exit code. It allocates nothing, as memory may be out.
template <class Work>
int exit_code_of(const Command& command, Work work) {
  const auto fail = [&](const char* cause, int exit_code) {
    std::fprintf(stderr, "%s: error: %s\n", command.name.c_str(), cause);
    return exit_code;
  };
  try {
    return work();
  } catch (const InputError& error) {
    return fail(error.what(), kExitBadInput);
  } catch (const std::bad_alloc& error) {  // The solver's own says what was needed.
    return fail(std::string_view(error.what()).starts_with("out of memory") ? error.what() : "out of memory",
                kExitStopped);
  } catch (const std::exception& error) {
    return fail(error.what(), kExitStopped);
  }
}

/// A larger file may take a second to read, if it is packed.
constexpr std::uintmax_t kSlowFileBytes = 5'000'000;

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
    read_input();
    write_models();
    if (!arguments_.solve) {
      report(describe_model(model_));
      return kExitProven;
    }
    signals_.defer();
    const Result result = command_.solve(model_, options_);
    exit_code_ = is_proven(result.status) || result.status == Status::cutoff ? kExitProven : kExitStopped;
    for (const std::string& warning : result.warnings) warn(warning);
    std::string text = summary(result, extras_.read_seconds);
    if (!arguments_.iis.empty()) attempt([&] { write_subsystem(result, text); });
    write_results(result);
    if (result.ranging) text += ranging_table(model_, result);
    report(text);
    return exit_code_;
  }

 private:
  void warn(std::string_view text) const { print_line(fmt::format("{}: warning: {}", command_.name, text)); }

  void report(std::string_view text) const {
    if (writes_to_standard_output(arguments_)) {
      if (!arguments_.quiet) print(stderr, text);
    } else if (!print(stdout, text) && errno != EPIPE) {  // A reader such as `head` may leave early.
      throw InputError("standard output: cannot write the summary: " +
                       std::generic_category().message(errno));
    }
  }

  /// One output that fails must not cost the others.
  template <class Write>
  void attempt(Write write) {
    exit_code_ = std::max(exit_code_, exit_code_of(command_, [&] {
                            write();
                            return kExitProven;
                          }));
  }

  void read_input() {
    std::error_code unknown_size;
    const std::uintmax_t bytes = std::filesystem::file_size(arguments_.model, unknown_size);
    if (!unknown_size && bytes > kSlowFileBytes && !arguments_.quiet) print_line("Reading the model");
    const auto start = CommandClock::now();
    model_ = read_model(arguments_.model, arguments_.reading);
    extras_.read_seconds = seconds_since(start);
    model_.sense = arguments_.sense.value_or(model_.sense);
    if (!arguments_.start.empty())
      options_.start = read_solution(model_, arguments_.start, arguments_.reading);
  }

  void write_models() const {
    if (!arguments_.written_model.empty()) write_model(model_, arguments_.written_model, writing_);
    if (arguments_.written_presolved.empty()) return;
    const Presolved presolved = presolve(model_, options_);
    write_model(presolved.model(), arguments_.written_presolved, writing_);
    if (!presolved.verdict()) return;
    warn(fmt::format("presolve stopped on finding that the model has no optimum; {} holds what was left then",
                     arguments_.written_presolved));
  }

  void write_subsystem(const Result& result, std::string& text) {
    if (result.status != Status::infeasible) {
      return warn(fmt::format("the status is {}, not infeasible, so {} is not written",
                              to_string(result.status), arguments_.iis));
    }
    options_.time_limit = std::max(options_.time_limit - result.seconds, 0.0);
    const InfeasibleSubsystem subsystem = find_iis(model_, result, options_);
    extras_.iis = facts_of(subsystem);
    text += subsystem_summary(model_, subsystem);
    write_model(subsystem.model, arguments_.iis, writing_);
  }

  void write_results(const Result& result) {
    extras_.method = to_string(options_.method);
    if (!arguments_.json.empty()) attempt([&] { write_json(model_, result, arguments_.json, extras_); });
    if (!arguments_.solution.empty())
      attempt([&] { write_solution(model_, result, arguments_.solution, writing_); });
    if (arguments_.basis.empty()) return;
    if (model_.is_quadratic()) {
      return warn(
          fmt::format("an MPS basis cannot hold the active set of a quadratic program, so {} is not "
                      "written; --json and --solution hold it",
                      arguments_.basis));
    }
    if (!has_basis(model_, result))
      return warn(fmt::format("there is no basis, so {} is not written", arguments_.basis));
    attempt([&] { write_basis(model_, result, arguments_.basis, writing_); });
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
  return exit_code_of(command, [&] {
    const StopSignals signals;
    Arguments arguments = parse_arguments(argc, argv, command);
    if (!arguments.answer.empty()) return print(stdout, arguments.answer) ? kExitProven : kExitBadInput;
    return Run(command, std::move(arguments), signals).execute();
  });
}

}  // namespace fdipa::cli
