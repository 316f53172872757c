// A command's options, declared without including CLI11.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace is31sim::session {

// Thrown by command_line::parse() once it has printed the help: exit status 0.
struct help_shown {};

class command_line {
 public:
  // `name` is as the user types it: "is31sim run". `words` are those that follow it.
  command_line(std::string name, std::string summary, std::vector<std::string> words);
  ~command_line();

  // Options declared from here on stand under this heading in the help.
  void heading(std::string title);
  void footer(std::string text);

  // `name` is "--lib", "-D", or "-D,--define". `value` names what follows it: "DIR".
  void flag(const std::string& name, bool& target, const std::string& help);
  void option(const std::string& name, const std::string& value, std::string& target,
              const std::string& help);
  void repeated(const std::string& name, const std::string& value,
                std::vector<std::string>& targets, const std::string& help);
  // A text::input_error from `take` is given the option as its location.
  using taker = std::function<void(const std::string&)>;
  void option(const std::string& name, const std::string& value, taker take,
              const std::string& help);

  // Positional words. All that follows "--" is positional.
  enum class need { optional, required };
  void argument(const std::string& name, need wanted, std::string& target, const std::string& help);
  void arguments(const std::string& name, need wanted, std::vector<std::string>& targets,
                 const std::string& help);

  void ignore_unknown_words();

  // Throws text::input_error, or help_shown.
  void parse();

  // After parse(): the options given since `title` became the heading, as words that say the same
  // to another program.
  std::vector<std::string> words_from(const std::string& title) const;

 private:
  struct state;
  std::unique_ptr<state> state_;
};

}  // namespace is31sim::session
