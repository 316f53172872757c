// The connection to a client, and its process if we started it.
#pragma once

#include <sys/types.h>

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "testbench/platforms/serve/server.h"
#include "testbench/support/os/files.h"

namespace is31sim::serve {

// Ends the run as failed. The text reads on from the client's name.
struct client_failure : std::runtime_error {
  enum class kind { gave_up, died, hung };
  explicit client_failure(const std::string& what, kind its_kind = kind::died)
      : std::runtime_error(what), how(its_kind) {}

  kind how;
};

// All that waits may throw client_failure, and run_stopped after Ctrl-C.
class client_link {
 public:
  // Throws text::input_error. A `silent` command has no input, and its output goes nowhere.
  client_link(const client& wanted, const simulation& board, bool silent);
  client_link(const client_link&) = delete;
  ~client_link();  // kills the command if it is left

  // Empty once the client has closed its end. Valid until the next call.
  std::optional<std::string_view> next_line();
  void reply(std::string_view line);

  void wait_for_exit();  // which fails unless its status is 0
  // Says `end` to whatever it still asks, for a moment, so that it can close its own files.
  void dismiss(bool owes_reply) noexcept;

 private:
  void start(const client& wanted, const simulation& board, bool silent);
  void accept_at(const std::string& path);
  void wait_until_ready(short events, std::string_view doing);
  void count_wait(picoseconds& waited, picoseconds more, std::string_view doing) const;
  bool has_exited();
  void send_replies();

  std::optional<picoseconds> patience_;
  os::descriptor socket_;
  pid_t process_ = 0;
  std::string received_, replies_;
  std::size_t taken_ = 0;
};

}  // namespace is31sim::serve
