#include "testbench/platforms/serve/conversation.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "testbench/platforms/serve/client_link.h"
#include "testbench/support/text/strings.h"

namespace is31sim::serve {
namespace {

constexpr std::size_t most_remarks = 20;
// So that a client that sends ahead is heard from, and can be stopped.
constexpr picoseconds longest_promise = std::chrono::milliseconds{100};

bool is_blank(char character) { return character == ' ' || character == '\t' || character == '\r'; }

// A pin that nothing drives is where the chip can work: IICRST low, and the others high.
bool resting_level(const board_spec& board, std::string_view pin) {
  return std::none_of(board.chips.begin(), board.chips.end(), [&](const chip_spec& chip) {
    return text::equal_ignoring_case(pin, chip.iicrst_gpio) ||
           text::equal_ignoring_case(pin, chip.name + ".IICRST");
  });
}

}  // namespace

conversation::conversation(simulation& board, client_sites& sites, session::run_notes& notes)
    : board_(board),
      master_(board.outside_master()),
      pins_(board, nullptr),
      sites_(sites),
      notes_(notes),
      bus_(board.bus_index({}).value_or(0)),
      stages_(board.buses().size(), stage::idle) {}

// The board may run on to --for.
conversation::~conversation() {
  board_.on_intb(nullptr);
  board_.on_mcu_reset([] {});
}

std::string_view conversation::answer(std::string_view request) {
  using handler = std::string_view (conversation::*)();
  static constexpr std::pair<std::string_view, handler> verbs[] = {
      {"write", &conversation::write}, {"start", &conversation::start},
      {"stop", &conversation::stop},   {"address", &conversation::address},
      {"from", &conversation::from},   {"pin", &conversation::pin},
      {"read", &conversation::read},   {"ahead", &conversation::ahead},
      {"sync", &conversation::sync},   {"clock", &conversation::clock},
      {"bus", &conversation::bus},     {"note", &conversation::note},
      {"crash", &conversation::crash}, {"hello", &conversation::hello}};
  rest_ = request;
  asked_time_ = time_;
  const std::string_view verb = next_word();
  for (const auto& [name, handle] : verbs) {
    if (name == verb) {
      return (this->*handle)();
    }
  }
  std::vector<std::string_view> names;
  for (const auto& each : verbs) {
    names.push_back(each.first);
  }
  throw bad_request{"there is no such request; " + text::did_you_mean(verb, names)};
}

std::string_view conversation::next_word() {
  const auto* const begin = std::find_if_not(rest_.begin(), rest_.end(), is_blank);
  const auto* const end = std::find_if(begin, rest_.end(), is_blank);
  rest_.remove_prefix(end - rest_.begin());
  return {begin, static_cast<std::size_t>(end - begin)};
}

std::int64_t conversation::next_number(std::string_view what, std::int64_t highest) {
  const std::string_view word = next_word();
  const bool is_hex = word.size() > 2 && word[0] == '0' && (word[1] == 'x' || word[1] == 'X');
  std::int64_t number = -1;
  const char* const end =
      std::from_chars(word.begin() + (is_hex ? 2 : 0), word.end(), number, is_hex ? 16 : 10).ptr;
  if (end != word.end() || number < 0 || number > highest) {
    throw bad_request{word.empty() ? fmt::format("{} is missing", what)
                                   : fmt::format("{} is a whole number from 0 to {}, not {}", what,
                                                 highest, text::quote(word))};
  }
  return number;
}

// An empty choice makes the word optional.
std::string_view conversation::next_choice(std::initializer_list<std::string_view> choices) {
  const std::string_view word = next_word();
  if (std::find(choices.begin(), choices.end(), word) == choices.end()) {
    std::vector<std::string_view> named(choices);
    named.erase(std::remove(named.begin(), named.end(), ""), named.end());
    throw bad_request{
        fmt::format("it ends with {}, not {}", text::list_of(named), text::quote(word))};
  }
  return word;
}

void conversation::read_time() {
  asked_time_ = picoseconds{next_number("the time in picoseconds", model::longest_run.count())};
  if (asked_time_ < time_) {
    throw bad_request{fmt::format("time goes back, from {} ps", time_.count())};
  }
}

void conversation::accept() {
  if (const std::string_view extra = next_word(); !extra.empty()) {
    throw bad_request{text::quote(extra) + " is one word too many"};
  }
  time_ = asked_time_;
}

void conversation::require(stage wanted, std::string_view otherwise) {
  if (stages_[bus_] != wanted && stages_[bus_] != stage::broken) {
    throw bad_request{std::string(otherwise)};
  }
}

std::string_view conversation::word_for(live_master::answer given,
                                        std::string_view if_acknowledged) {
  if (given == live_master::answer::stuck) {
    stages_[bus_] = stage::broken;
    return "stuck";
  }
  return given == live_master::answer::ack ? if_acknowledged : "nack";
}

std::string_view conversation::hello() {
  if (next_word() != "1") {
    throw bad_request{"the only version of the protocol is 1"};
  }
  const bool can_be_reset = !next_choice({"resets", ""}).empty();
  accept();
  if (can_be_reset) {
    board_.on_mcu_reset([this] { reset_is_due_ = true; });
  }
  return "ok 1";
}

std::string_view conversation::bus() {
  const auto number = static_cast<int>(next_number("the bus", highest_bus_number));
  try {
    board_.board().require_bus(number);
  } catch (const text::input_error& error) {
    throw bad_request{error.what()};
  }
  accept();
  bus_ = board_.bus_index(number).value_or(0);
  return "ok";
}

std::string_view conversation::clock() {
  read_time();
  const auto hertz = next_number("the clock in hertz", model::fastest_bus_hz);
  if (hertz == 0) {
    throw bad_request{"a clock of 0 Hz sends nothing"};
  }
  accept();
  master_.run_until(time_);
  board_.apply(stimuli::set_clock{static_cast<double>(hertz), board_.buses()[bus_].number});
  return "ok";
}

std::string_view conversation::start() {
  read_time();
  accept();
  stages_[bus_] = stage::started;
  return word_for(master_.start(bus_, time_), "ok");
}

std::string_view conversation::address() {
  read_time();
  const auto called = static_cast<int>(next_number("a 7-bit address", model::address_count - 1));
  const bool is_read = next_choice({"w", "r"}) == "r";
  require(stage::started, "an address comes straight after a start");
  accept();
  stages_[bus_] = is_read ? stage::reading : stage::writing;
  return word_for(master_.address(bus_, time_, called, is_read), "ack");
}

std::string_view conversation::write() {
  read_time();
  const auto byte = static_cast<std::uint8_t>(next_number("a byte", 0xff));
  require(stage::writing, "a write comes after a start and an address with w");
  accept();
  return word_for(master_.write(bus_, time_, byte), "ack");
}

std::string_view conversation::read() {
  read_time();
  const bool acknowledged = next_choice({"ack", "nack", ""}) == "ack";
  require(stage::reading, "a read comes after a start and an address with r");
  accept();
  const std::optional<std::uint8_t> byte = master_.read(bus_, time_, acknowledged);
  return byte ? reply_ = fmt::format("0x{:02x}", *byte) : word_for(live_master::answer::stuck, "");
}

std::string_view conversation::stop() {
  read_time();
  accept();
  stages_[bus_] = stage::idle;
  return word_for(master_.stop(bus_, time_), "ok");
}

std::string_view conversation::pin() {
  read_time();
  const std::string_view name = next_word();
  if (name.empty()) {
    throw bad_request{"the pin's name is missing"};
  }
  const std::string_view level = next_choice({"0", "1", "z", ""});
  accept();
  master_.run_until(time_);
  has_used_pins_ = true;
  if (level.empty()) {
    return pins_.read(name) ? "1" : "0";
  }
  if (level != "z") {
    pins_.write(name, level == "1");
  } else if (const bool resting = resting_level(board_.board(), name);
             pins_.read(name) != resting) {
    pins_.write(name, resting);  // only then, since a write counts as driving the pin
  }
  return "ok";
}

std::string_view conversation::sync() {
  read_time();
  accept();
  master_.run_until(time_);
  return "ok";
}

std::string_view conversation::ahead() {
  sync();
  const live_master::outlook outlook = master_.look_ahead(bus_);
  if (std::exchange(reset_is_due_, false)) {
    std::fill(stages_.begin(), stages_.end(), stage::idle);
    return "reset";
  }
  reply_ = fmt::format("ok {} {}", board_.now().count(),
                       std::min(outlook.until, board_.now() + longest_promise).count());
  for (const int each : outlook.addresses) {
    reply_ += fmt::format(" 0x{:02x}", each);
  }
  return reply_;
}

std::string_view conversation::from() {
  sites_.move_to(text::trim(rest_));
  return "ok";
}

std::string_view conversation::note() {
  std::vector<std::string>& remarks = notes_.remarks;
  const std::string remark = text::printable(text::trim(rest_));
  if (remarks.size() < most_remarks && std::count(remarks.begin(), remarks.end(), remark) == 0) {
    remarks.push_back(remark);
  }
  return "ok";
}

std::string_view conversation::crash() {
  read_time();
  std::string what = "crashed: " + text::printable(text::trim(std::exchange(rest_, "")));
  accept();
  master_.run_until(time_);
  const char* lead = ", at ";
  for (const text::source_location& line : sites_.resolve(sites_.current())) {
    what += std::exchange(lead, ", called from ") + text::to_string(line);
  }
  throw client_failure(what);
}

}  // namespace is31sim::serve
