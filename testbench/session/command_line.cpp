#include "testbench/session/command_line.h"

#include <fmt/format.h>
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>
#include <utility>

#include "testbench/formats/report/safe_text.h"
#include "testbench/session/console.h"
#include "testbench/support/text/errors.h"
#include "testbench/support/text/strings.h"

namespace is31sim::session {
namespace {

constexpr std::size_t help_column = 26;
constexpr std::size_t help_width = 80;

// Leaves out CLI11's marks for repeated and required options, which the help says in words.
class plain_formatter : public CLI::Formatter {
 public:
  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_positional() || option->get_expected_min() == 0
               ? ""
               : " " + option->get_type_name();
  }
};

struct declared_option {
  CLI::Option* parsed;
  std::string name;
  std::string heading;
  std::string value;  // empty for a flag
  bool repeats;
  bool required;
  command_line::taker take;
};

}  // namespace

struct command_line::state {
  CLI::App app;
  std::vector<std::string> words;
  std::string heading = "Options";
  std::vector<declared_option> options;
  bool ignores_unknown = false;

  void declare(const std::string& name, const std::string& value, taker take,
               const std::string& help, bool repeats = false, bool required = false) {
    std::string wrapped = report::wrapped("", help, help_width - help_column);
    wrapped.pop_back();  // CLI11 ends the last line
    CLI::Option* parsed = value.empty() ? app.add_flag(name)->description(wrapped)
                                        : app.add_option(name, CLI::callback_t{}, wrapped);
    parsed->group(heading)->type_name(value)->take_all();
    if (parsed->get_positional()) {
      parsed->group("Arguments");
      if (repeats) {
        parsed->expected(1, -1)->allow_extra_args();
      }
    }
    options.push_back(
        {parsed, parsed->get_name(), heading, value, repeats, required, std::move(take)});
  }

  [[noreturn]] void refuse(const std::string& why) const {
    throw text::input_error(fmt::format("{}\nSee '{} --help'.", why, app.get_name()));
  }

  void refuse_unknown_words() const {
    for (const std::string& word : app.remaining()) {
      if (word == "--") {
        continue;
      }
      if (word.size() < 2 || word[0] != '-') {
        refuse(fmt::format("{} has no use for {}.", app.get_name(), text::quote(word)));
      }
      std::vector<std::string_view> names{"--help"};
      for (const declared_option& option : options) {
        names.push_back(option.name);
      }
      const std::string name = word.substr(0, word.find('='));
      const std::string_view meant = text::closest(name, names);
      refuse(fmt::format("there is no option {}{}", text::quote(name),
                         meant.empty() ? "." : fmt::format("; did you mean {}?", meant)));
    }
  }

  void deliver(const declared_option& option) const {
    const std::vector<std::string>& values = option.parsed->results();
    const bool is_named = !option.parsed->get_positional();
    if (option.required && values.empty()) {
      refuse(fmt::format("{} is missing.", option.name));
    }
    if (values.size() > 1 && !option.repeats && !option.value.empty()) {
      refuse(fmt::format("{} is given {} times; give it once.", option.name, values.size()));
    }
    for (const std::string& value : values) {
      if (is_named && (value.empty() || value.rfind("--", 0) == 0)) {
        refuse(fmt::format("{0} needs a value: {0} {1}.", option.name, option.value));
      }
      if (option.value.empty() && value != "true") {
        refuse(fmt::format("{} takes no value.", option.name));
      }
      text::located({option.name}, [&] { option.take(value); });
    }
  }
};

command_line::command_line(std::string name, std::string summary, std::vector<std::string> words)
    : state_(std::make_unique<state>()) {
  state_->words = std::move(words);
  CLI::App& app = state_->app;
  app.name(std::move(name))->description(std::move(summary))->allow_extras();
  app.set_help_flag("-h,--help", "Show this help");
  app.formatter(std::make_shared<plain_formatter>());
  app.get_formatter()->column_width(help_column);
  app.get_formatter()->label("Positionals", "Arguments");
}

command_line::~command_line() = default;

void command_line::heading(std::string title) { state_->heading = std::move(title); }

void command_line::footer(std::string text) { state_->app.footer(std::move(text)); }

void command_line::flag(const std::string& name, bool& target, const std::string& help) {
  state_->declare(
      name, "", [&target](const std::string&) { target = true; }, help);
}

void command_line::option(const std::string& name, const std::string& value, std::string& target,
                          const std::string& help) {
  option(
      name, value, [&target](const std::string& word) { target = word; }, help);
}

void command_line::option(const std::string& name, const std::string& value, taker take,
                          const std::string& help) {
  state_->declare(name, value, std::move(take), help);
}

void command_line::repeated(const std::string& name, const std::string& value,
                            std::vector<std::string>& targets, const std::string& help) {
  state_->declare(
      name, value, [&targets](const std::string& word) { targets.push_back(word); }, help, true);
}

void command_line::argument(const std::string& name, need wanted, std::string& target,
                            const std::string& help) {
  state_->declare(
      name, name, [&target](const std::string& word) { target = word; }, help, false,
      wanted == need::required);
}

void command_line::arguments(const std::string& name, need wanted,
                             std::vector<std::string>& targets, const std::string& help) {
  state_->declare(
      name, name, [&targets](const std::string& word) { targets.push_back(word); }, help, true,
      wanted == need::required);
}

void command_line::ignore_unknown_words() { state_->ignores_unknown = true; }

void command_line::parse() {
  std::vector<std::string> reversed(state_->words.rbegin(), state_->words.rend());
  try {
    state_->app.parse(reversed);
  } catch (const CLI::CallForHelp&) {
    print(state_->app.help());
    throw help_shown{};
  } catch (const CLI::ParseError& error) {
    // An option at the very end, with no value, is the usual cause.
    for (const declared_option& option : state_->options) {
      if (!option.value.empty() && option.name == state_->words.back()) {
        state_->refuse(fmt::format("{0} needs a value: {0} {1}.", option.name, option.value));
      }
    }
    state_->refuse(error.what());
  }
  if (!state_->ignores_unknown) {
    state_->refuse_unknown_words();
  }
  for (const declared_option& option : state_->options) {
    state_->deliver(option);
  }
}

std::vector<std::string> command_line::words_from(const std::string& title) const {
  const std::vector<declared_option>& options = state_->options;
  std::vector<std::string> words;
  for (auto option = std::find_if(options.begin(), options.end(),
                                  [&](const auto& each) { return each.heading == title; });
       option != options.end(); ++option) {
    for (const std::string& value : option->parsed->results()) {
      words.push_back(option->name);
      if (!option->value.empty()) {
        words.push_back(value);
      }
    }
  }
  return words;
}

}  // namespace is31sim::session
