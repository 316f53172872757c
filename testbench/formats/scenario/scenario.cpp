#include "testbench/formats/scenario/scenario.h"

#include <fmt/format.h>

#include "models/i2c/time.h"
#include "testbench/formats/board_file/bus_option.h"
#include "testbench/formats/board_file/limits.h"
#include "testbench/formats/scenario/board_lines.h"
#include "testbench/formats/scenario/messages.h"
#include "testbench/formats/scenario/step_syntax.h"
#include "testbench/support/text/strings.h"
#include "testbench/support/text/units.h"

namespace is31sim::scenario {
namespace {

class loader {
 public:
  loader(script& loaded, const load_options& options, step_store& store)
      : board_(loaded.board), options_(options), builder_(loaded, options), store_(store) {}

  void read_line(word_reader words, int line) {
    line_ = line;
    if (words.take("bus")) {
      read_bus(words);
    } else if (looks_like_message(words.rest()) || !builder_.read_line(words)) {
      builder_.close();
      read_step(words);
    }
  }

  void finish() const {
    if (!repeats_.empty()) {
      throw text::input_error({store_.source(), repeats_.back().opening.line},
                              "this `repeat` is never closed: add `end` after its last step");
    }
  }

 private:
  struct open_repeat {
    step opening;
    step_store::position at;
    long double outer_passes;
  };

  void read_step(word_reader& words) {
    if (const std::optional<int> bus = read_bus_choice(words, board_)) {
      if (words.empty()) {
        add({actions::use_bus{*bus}, at_once, line_});
      } else {
        read_bus_step(words, bus);
      }
    } else if (words.take("wait")) {
      const picoseconds span = read_duration(words);
      words.need_end();
      add({actions::wait{span}, at_once, line_}, static_cast<long double>(span.count()));
    } else if (words.take("expect")) {
      read_expectation(words);
    } else if (words.take("repeat")) {
      open(words);
    } else if (words.take("end")) {
      close(words);
    } else if (words.take("after")) {
      read_delayed(words);
    } else {
      read_bus_step(words, std::nullopt);
    }
  }

  // The steps that may follow `on bus 2`.
  void read_bus_step(word_reader& words, std::optional<int> bus) {
    if (const std::optional<stimulus> change = read_stimulus(words, board_, bus)) {
      add({*change, at_once, line_});
      return;
    }
    const traffic read = read_traffic(words, board_, bus);
    if (read.packed.empty() && bus) {
      throw unknown_step(words.peek(), {"start", "fault", "bus"});
    }
    if (read.packed.empty()) {
      throw unknown_step(words.peek(),
                         {"chip",        "board",     "device", "leds",       "budget", "allow",
                          "late-start",  "cut-short", "bus",    "on bus",     "start",  "wait",
                          "pin",         "fault",     "after",  "repeat",     "end",    "expect",
                          "i2ctransfer", "i2cset",    "i2cget", "a # comment"});
    }
    const double hertz = clock_hz_.value_or(
        options_.clock_hz.value_or(board_.bus.clock_hz.value_or(model::default_bus_hz)));
    const model::master_timing timing = model::make_master_timing(hertz, board_.bus.timing);
    for (const std::string& packed : read.packed) {
      const long double span = size_of(packed).duration(timing);
      add({read.how, at_once, line_}, span + board_.bus.overhead.count(), packed);
    }
  }

  void read_bus(word_reader& words) {
    word_reader(words).need("a clock, such as 400kHz");
    const setting_list list = split_settings(words.rest());
    builder_.set_bus_keys(list.settings);
    if (!list.head.empty()) {
      clock_hz_ = parse_clock(list.head);
      add({stimuli::set_clock{*clock_hz_}, at_once, line_});
    }
  }

  void read_expectation(word_reader& words) {
    add_expectation(words, board_, {{}, at_once, line_}, store_);
    if (store_.expectations().back().is_about_last_transaction() && !store_.has_transaction()) {
      throw text::input_error(
          "this is about the transaction before it, and there is none: move it down");
    }
    count(0);
  }

  void read_delayed(word_reader& words) {
    const picoseconds delay = read_duration(words);
    const std::optional<int> bus = read_bus_choice(words, board_);
    const std::optional<stimulus> change = read_stimulus(words, board_, bus);
    if (!change) {
      throw text::input_error("`after` takes a time and then a pin, fault or bus step");
    }
    delayed_ += passes_;
    if (delayed_ > limits::delayed_steps) {
      throw text::input_error(fmt::format(
          "`after` is played more often than the limit of {}: use `wait`", limits::delayed_steps));
    }
    add({*change, delay, line_});
  }

  void open(word_reader& words) {
    const std::int64_t times =
        text::parse_integer(words.need("how many times"), 0, INT64_MAX, "a count");
    words.need_end();
    if (repeats_.size() == limits::repeat_depth) {
      throw text::input_error(
          fmt::format("`repeat` is nested deeper than the limit of {}", limits::repeat_depth));
    }
    const step opening{actions::repeat{times, 0}, at_once, line_};
    repeats_.push_back({opening, add(opening), passes_});
    passes_ *= times;
    count(0);  // its `end`, counted here to refuse an absurd count at its own line
  }

  void close(const word_reader& words) {
    words.need_end();
    if (repeats_.empty()) {
      throw text::input_error("this `end` has no `repeat`: remove it, or add one above");
    }
    open_repeat& innermost = repeats_.back();
    store_.add({actions::end{}, at_once, line_});
    std::get<actions::repeat>(innermost.opening.action).after_end = store_.size();
    store_.replace(innermost.at, innermost.opening);
    passes_ = innermost.outer_passes;
    repeats_.pop_back();
  }

  step_store::position add(const step& added, long double span = 0, std::string_view payload = {}) {
    count(span);
    return store_.add(added, payload);
  }

  // Time spent in `within` is not known yet; the simulation has its own guard.
  void count(long double span) {
    steps_ += passes_;
    picoseconds_ += passes_ * span;
    const char* advice = repeats_.empty() ? "shorten it" : "repeat it less often";
    if (picoseconds_ > model::longest_run.count()) {
      throw text::input_error(
          fmt::format("with this the scenario is longer than the limit of {} of simulated time: {}",
                      text::format_duration(model::longest_run), advice));
    }
    if (steps_ > limits::steps_played) {
      throw text::input_error(
          fmt::format("with this the scenario plays more steps than the limit of {}: {}",
                      limits::steps_played, advice));
    }
  }

  const board_spec& board_;
  const load_options& options_;
  board_builder builder_;
  step_store& store_;
  int line_ = 0;
  std::optional<double> clock_hz_;
  std::vector<open_repeat> repeats_;

  // In floating point, so that no product of counts can overflow.
  long double passes_ = 1;  // how often the present line is played
  long double steps_ = 0;
  long double delayed_ = 0;
  long double picoseconds_ = 0;
};

}  // namespace

script load(text::line_reader lines, const load_options& options) {
  script loaded;
  loaded.name = lines.where().file;
  const auto store = std::make_shared<step_store>(loaded.name);
  loader reader(loaded, options, *store);
  try {
    for (std::string_view line; lines.next(line);) {
      if (const word_reader words(without_comment(line)); !words.empty()) {
        reader.read_line(words, lines.line_number());
      }
    }
  } catch (const text::input_error& error) {
    throw error.at(lines.where());
  }
  reader.finish();
  if (options.clock_hz) {
    loaded.board.change_every_bus([&](bus_spec& bus) { bus.clock_hz = options.clock_hz; });
  }
  loaded.steps = store;
  return loaded;
}

script load(const std::string& path, const load_options& options) {
  script loaded = load(text::line_reader(path), options);
  // Standard input may be a redirected file, which an output must not replace either.
  loaded.files_read.insert(loaded.files_read.begin(), path == "-" ? "/dev/stdin" : path);
  return loaded;
}

}  // namespace is31sim::scenario
