#include "testbench/session/worker_pool.h"

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <new>
#include <string>
#include <utility>
#include <vector>

#include "testbench/session/interrupt.h"

namespace is31sim::session {
namespace {

// Beyond this the workers wait for a slow job that comes before theirs.
constexpr std::uint64_t most_held_bytes = 16 << 20;
// With every core at work, we may not be run until a worker has done several short jobs.
constexpr int worker_pipe_bytes = 256 << 10;

std::uint64_t bytes_of(const worker_pool::outcome& ended) {
  std::uint64_t bytes = 0;
  if (ended.reply) {
    for (const os::spool& field : *ended.reply) {
      bytes += sizeof field + field.size();
    }
  }
  return bytes;
}

}  // namespace

int usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0
             ? std::min(CPU_COUNT(&cores), os::most_children)
             : 1;
}

worker_pool::worker_pool(std::size_t job_count, int most_workers, worker_life life)
    : job_count_(job_count),
      most_workers_(std::clamp(most_workers, 1, os::most_children)),
      life_(life) {
  void* const memory = mmap(nullptr, sizeof(shared_counts), PROT_READ | PROT_WRITE,
                            MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) {
    throw std::bad_alloc();
  }
  shared_ = new (memory) shared_counts;
}

// Our own code may have commands to end and files to remove, so it is asked to stop. After Ctrl-C
// it has been asked already, and a second request would cut that short.
worker_pool::~worker_pool() {
  if (!is_worker()) {
    shared_->claimed = job_count_;
    const int request = was_interrupted() ? 0 : SIGTERM;
    for (const worker& each : workers_) {
      each.process.dismiss(life_ == worker_life::one_job ? SIGKILL : request);
    }
  }
  munmap(shared_, sizeof(shared_counts));
}

// Nothing may unwind out of a worker, or it would go on with the parent's work.
worker_pool::outcome worker_pool::next(const std::function<os::reply()>& work) {
  if (std::optional<outcome> ended = next()) {
    return std::move(*ended);
  }
  try {
    while (finish_job(work())) {
    }
  } catch (...) {
    _exit(EXIT_FAILURE);
  }
  _exit(EXIT_SUCCESS);
}

std::optional<worker_pool::outcome> worker_pool::next() {
  shared_->awaited = taken_;
  for (start_workers(); !is_worker(); start_workers()) {
    if (auto found = held_.extract(taken_)) {
      ++taken_;
      held_bytes_ -= bytes_of(found.mapped());
      return std::move(found.mapped());
    }
    wait_for_workers();
  }
  return std::nullopt;
}

bool worker_pool::holds_too_much() const { return held_bytes_ > most_held_bytes; }

void worker_pool::start_workers() {
  const auto has_room = [this] {
    // A single worker must not overtake what the caller does with the last outcome.
    return workers_.size() < most_workers_ && !holds_too_much() &&
           (most_workers_ > 1 || held_.empty());
  };
  while (has_room() && shared_->claimed < job_count_) {
    std::optional<os::child_process> process;
    job_ = shared_->claimed++;
    if (job_ >= job_count_) {
      return;
    }
    try {
      process.emplace();
    } catch (const text::output_error& error) {
      make_do_after(error);
      return;
    }
    if (process->is_child()) {
      link_to_parent_ = process;
      return;
    }
    fcntl(process->pipe(), F_SETPIPE_SZ, worker_pipe_bytes);
    workers_.push_back({*process, job_, std::nullopt});
  }
}

// The workers that there are take the job, unless one has already claimed a later one.
void worker_pool::make_do_after(const text::output_error& failed_fork) {
  if (job_ == 0) {
    throw no_worker(failed_fork.what());
  }
  std::size_t claimed = job_ + 1;
  if (workers_.empty() || !shared_->claimed.compare_exchange_strong(claimed, job_)) {
    throw failed_fork;
  }
  most_workers_ = workers_.size();
}

void worker_pool::wait_for_workers() {
  std::vector<pollfd> pipes;
  pipes.reserve(workers_.size());
  bool is_under_way = false;
  for (const worker& each : workers_) {
    const bool is_wanted = each.job == taken_ || !holds_too_much();
    pipes.push_back({is_wanted ? each.process.pipe() : -1, POLLIN, 0});
    is_under_way |= each.job == taken_;
  }
  if (!is_under_way) {
    hold(taken_, {std::nullopt, SIGKILL});  // a worker was killed just as it claimed this job
    return;
  }
  if (poll(pipes.data(), pipes.size(), -1) > 0) {
    auto each = workers_.begin();
    for (const pollfd& pipe : pipes) {
      each = pipe.revents == 0 || hear(*each) ? std::next(each) : workers_.erase(each);
    }
  }
}

// A worker claims its next job by itself, so that it never waits for us, and names it in its reply.
bool worker_pool::finish_job(os::reply reply) {
  job_ = life_ == worker_life::many_jobs ? shared_->claimed++ : job_count_;
  reply.emplace_back(std::to_string(job_));
  return link_to_parent_ && link_to_parent_->send(reply) && job_ < job_count_;
}

bool worker_pool::hear(worker& speaker) {
  std::optional<os::reply> reply = speaker.process.receive();
  if (!reply || reply->empty()) {
    outcome ended = speaker.process.wait();
    ended.reply = std::move(speaker.reply);
    hold(speaker.job, std::move(ended));
    return false;
  }
  const std::string next_job = reply->back().text();
  reply->pop_back();
  if (life_ == worker_life::one_job) {
    speaker.reply = std::move(reply);
  } else {
    hold(std::exchange(speaker.job, std::stoul(next_job)), {std::move(reply)});
  }
  return true;
}

void worker_pool::hold(std::size_t job, outcome ended) {
  if (job < job_count_) {
    held_bytes_ += bytes_of(ended);
    held_.emplace(job, std::move(ended));
  }
}

}  // namespace is31sim::session
