// What this process and its commands print, held back so that it can be shown in its turn.
#pragma once

#include "testbench/support/os/files.h"
#include "testbench/support/os/spool.h"

namespace is31sim::os {

// Where standard output and error are one file, out() has both in their order.
class held_output {
 public:
  held_output();  // throws text::output_error
  held_output(const held_output&) = delete;
  held_output& operator=(const held_output&) = delete;
  ~held_output() { end(); }

  void end();  // the streams are as before

  spool out() const;
  spool err() const;

 private:
  descriptor real_out_, real_err_;
  descriptor out_, err_;
};

// A failure is passed over, as it was the command's own to notice.
void print_held_output(const spool& out, const spool& err);

}  // namespace is31sim::os
