// Numbered jobs in forked processes, several at a time. Their outcomes come back in order.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <list>
#include <map>
#include <optional>

#include "testbench/support/os/child_process.h"
#include "testbench/support/text/errors.h"

namespace is31sim::session {

int usable_cores();

// Not even one worker could be started.
struct no_worker : text::output_error {
  using output_error::output_error;
};

class worker_pool {
 public:
  enum class worker_life {
    one_job,    // for users' code, which keeps static state. Its outcome waits for its exit
    many_jobs,  // for our own, which spares a fork for each
  };
  using outcome = os::child_process::outcome;

  worker_pool(std::size_t job_count, int most_workers, worker_life life);
  worker_pool(const worker_pool&) = delete;
  worker_pool& operator=(const worker_pool&) = delete;
  ~worker_pool();  // stops the jobs that are under way, and waits for their workers

  // Starts workers, which call `work` for each job, and waits for the next outcome. With a single
  // worker of one job, nothing runs between two calls. Throws no_worker.
  outcome next(const std::function<os::reply()>& work);
  // The same for work that cannot be called: it also returns in each new worker, with nothing.
  std::optional<outcome> next();

  // The rest are for a worker.
  bool is_worker() const { return link_to_parent_.has_value(); }
  std::size_t job() const { return job_; }
  std::size_t jobs_ahead() const { return job_ - taken_; }  // of what had been taken at its fork
  bool has_turn() const { return shared_->awaited == job_; }
  bool finish_job(os::reply reply);  // true if job() is now another one

 private:
  struct worker {
    os::child_process process;
    std::size_t job;  // job_count_ or more once it has none
    std::optional<os::reply> reply;
  };
  struct shared_counts {
    std::atomic<std::size_t> claimed{0};
    std::atomic<std::size_t> awaited{0};
  };

  bool holds_too_much() const;
  void start_workers();
  void make_do_after(const text::output_error& failed_fork);
  void wait_for_workers();
  bool hear(worker& speaker);  // false once it has gone
  void hold(std::size_t job, outcome ended);

  std::size_t job_count_;
  std::size_t most_workers_;
  worker_life life_;
  shared_counts* shared_;  // with the workers
  std::list<worker> workers_;
  std::size_t taken_ = 0;
  std::map<std::size_t, outcome> held_;  // until their turn
  std::uint64_t held_bytes_ = 0;

  std::optional<os::child_process> link_to_parent_;
  std::size_t job_ = 0;
};

}  // namespace is31sim::session
