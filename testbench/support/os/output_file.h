// An output that is whole or absent.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace is31sim::os {

// Writes to a temporary file beside `path`, which commit() renames and the destructor otherwise
// removes. "-" is standard output; a device, FIFO or symlink is written through, never replaced.
// A forked child's copy leaves the temporary file alone when it is destroyed.
class output_file {
 public:
  // Throws input_error if it cannot be made, or output_error if that is for lack of room.
  explicit output_file(std::string path);
  output_file(output_file&&) noexcept;
  ~output_file();

  // These throw output_error. Small writes are buffered; large ones go straight out.
  void write(std::string_view bytes);
  void close();   // so that a set of files can all be finished before any is renamed
  void commit();  // closes it first if need be

  // For a writer that must not throw: write() then calls this at its first failure, and close()
  // throws.
  void on_failure(std::function<void()> failed);

  const std::string& path() const;

 private:
  struct state;
  std::unique_ptr<state> state_;
};

// Removes the temporary file of every output_file that this process (not its parent) made and has
// not committed. Safe in a signal handler. exit() calls it; call it before _exit() or a fatal
// signal.
void remove_temporary_files() noexcept;

}  // namespace is31sim::os
