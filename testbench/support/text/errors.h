#pragma once

#include <stdexcept>
#include <string>

namespace is31sim::text {

struct source_location {
  std::string file;  // or the option, such as "--at"
  int line = 0;      // from 1; 0 where there is none
};

// "file:line", or the file alone; safe to print.
std::string to_string(const source_location& where);

// Bad input or usage: exit status 2. The cause says what is wrong and what would be right.
class input_error : public std::runtime_error {
 public:
  // For code that does not know where its text came from; a caller adds that with at().
  explicit input_error(const std::string& cause);
  // what() is "file:line: cause".
  input_error(const source_location& where, const std::string& cause);

  // This error if it has a location already, else the same at `where`.
  input_error at(const source_location& where) const;

 private:
  bool located_ = false;
};

// An output could not be written: exit status 3.
class output_error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Calls `parse`, and gives `where` to an input_error that has no location.
template <typename Parse>
auto located(const source_location& where, Parse parse) {
  try {
    return parse();
  } catch (const input_error& error) {
    throw error.at(where);
  }
}

}  // namespace is31sim::text
