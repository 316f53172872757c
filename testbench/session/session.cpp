#include "testbench/session/session.h"

#include <fmt/format.h>

#include <exception>
#include <new>
#include <utility>

#include "testbench/session/batch_runner.h"
#include "testbench/session/interrupt.h"

namespace is31sim::session {

int run_sources(const common_options& options, std::vector<traffic_source> sources) {
  catch_signals();
  batch runs(options, std::move(sources));
  make_runs(runs);
  return runs.close();
}

int exit_status_of(const std::function<int()>& work) {
  try {
    return work();
  } catch (const help_shown&) {
    return exit_status::passed;
  } catch (const text::input_error& error) {
    // Ctrl-C breaks off a read or an open that is waiting, which is not the input's fault.
    warn(was_interrupted() ? "interrupted; no file was written." : error.what());
    return was_interrupted() ? exit_status::unfinished : exit_status::bad_input;
  } catch (const text::output_error& error) {
    warn(error.what());
  } catch (const std::bad_alloc&) {
    warn("out of memory");
  } catch (const std::exception& error) {
    warn(fmt::format("the run could not finish: {}", error.what()));
  }
  return exit_status::unfinished;
}

}  // namespace is31sim::session
