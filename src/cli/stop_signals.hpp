#pragma once

#include <csignal>
#include <thread>

namespace fdipa::cli {

/// Turns the first SIGINT or SIGTERM after defer() into a request to stop. A second one, or one before
/// defer(), ends the process as the signal would. There may be one object at a time.
///
/// METIS installs its own SIGTERM handler while it runs. So the signals stay blocked, and a thread waits
/// for them. The handler serves threads that were started earlier and do not block them.
class StopSignals {
 public:
  StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;
  ~StopSignals();

  /// From now on there are results worth writing.
  void defer() const;
  bool received() const;

 private:
  sigset_t old_mask_{};
  struct sigaction old_interrupt_ {};
  struct sigaction old_terminate_ {};
  struct sigaction old_pipe_ {};
  struct sigaction old_file_size_ {};
  std::thread waiter_;
};

/// Blocks SIGINT and SIGTERM in this thread, and so in those that it starts.
void block_stop_signals();

}  // namespace fdipa::cli

/// For the file that holds main(). OpenBLAS starts its threads while it is loaded, and only a program's
/// .preinit_array runs before that. The sanitizers are not yet set up there.
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define FDIPA_BLOCK_STOP_SIGNALS_AT_START                                               \
  [[gnu::used, gnu::section(".preinit_array")]] static void (*const block_at_start)() = \
      fdipa::cli::block_stop_signals;
#else
#define FDIPA_BLOCK_STOP_SIGNALS_AT_START
#endif
