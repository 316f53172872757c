#include "testbench/tests/wave/vcd_reader.h"

#include <sstream>
#include <stdexcept>

namespace is31sim::tests {
namespace {

void require(bool holds, const std::string& problem) {
  if (!holds) {
    throw std::runtime_error("bad VCD: " + problem);
  }
}

std::vector<std::string> words_to_end(std::istream& in) {
  std::vector<std::string> words;
  for (std::string word; in >> word && word != "$end";) {
    words.push_back(word);
  }
  return words;
}

// Returns each name's identifier.
std::map<std::string, std::string> read_header(std::istream& in) {
  std::map<std::string, std::string> codes;
  std::string scope;
  for (std::string keyword; in >> keyword;) {
    const std::vector<std::string> words = words_to_end(in);
    if (keyword == "$enddefinitions") {
      return codes;
    }
    if (keyword == "$scope") {
      require(words.size() == 2 && scope.empty(), "a scope");
      scope = words[1];
    } else if (keyword == "$upscope") {
      scope.clear();
    } else if (keyword == "$var") {
      require(words.size() == 4 || (words.size() == 5 && words[4][0] == '['), "a variable");
      require(codes.emplace(scope + "." + words[3], words[2]).second, "two of " + words[3]);
    } else if (keyword == "$timescale") {
      require(words == std::vector<std::string>{"1ns"}, "the timescale");
    } else {
      require(keyword == "$version" || keyword == "$date", keyword);
    }
  }
  throw std::runtime_error("bad VCD: no end of definitions");
}

// Returns the identifier and the value.
std::pair<std::string, std::string> read_change(const std::string& word, std::istream& in) {
  if (word[0] == '0' || word[0] == '1' || word[0] == 'z') {
    return {word.substr(1), word.substr(0, 1)};
  }
  std::string code;
  in >> code;
  if (word[0] == 'b') {
    return {code, word[1] == 'z' ? "z" : std::to_string(std::stoull(word.substr(1), nullptr, 2))};
  }
  require(word[0] == 'r' || word[0] == 's', "the value " + word);
  return {code, word.substr(1)};
}

}  // namespace

void vcd_signal::add(std::int64_t time, const std::string& value) {
  if (!changes.empty() && changes.back().first == time) {
    changes.pop_back();
  }
  if (changes.empty() || changes.back().second != value) {
    changes.emplace_back(time, value);
  }
}

const std::string& vcd_signal::at(std::int64_t time) const {
  for (auto each = changes.rbegin(); each != changes.rend(); ++each) {
    if (each->first <= time) {
      return each->second;
    }
  }
  throw std::runtime_error("no value at " + std::to_string(time));
}

std::vector<std::string> vcd_signal::values() const {
  std::vector<std::string> all;
  all.reserve(changes.size());
  for (const change& each : changes) {
    all.push_back(each.second);
  }
  return all;
}

std::vector<vcd_pulse> vcd_signal::pulses(const std::string& value) const {
  std::vector<vcd_pulse> found;
  for (std::size_t index = 0; index + 1 < changes.size(); ++index) {
    if (changes[index].second == value) {
      found.push_back({changes[index].first, changes[index + 1].first});
    }
  }
  return found;
}

double vcd_signal::integral(std::int64_t end) const {
  double sum = 0;
  for (std::size_t index = 0; index < changes.size(); ++index) {
    const std::int64_t until = index + 1 < changes.size() ? changes[index + 1].first : end;
    sum += std::stod(changes[index].second) * static_cast<double>(until - changes[index].first);
  }
  return sum;
}

vcd_contents::vcd_contents(const std::string& text) {
  std::istringstream in{text};
  const std::map<std::string, std::string> codes = read_header(in);
  std::map<std::string, vcd_signal> by_code;
  for (const auto& [name, code] : codes) {
    by_code[code];
  }
  for (std::string word; in >> word;) {
    if (word[0] == '#') {
      const std::int64_t time = std::stoll(word.substr(1));
      require(time > end && word == "#" + std::to_string(time), "the time " + word);
      end = time;
      begin = begin < 0 ? time : begin;
    } else if (word != "$dumpvars" && word != "$end") {
      const auto [code, value] = read_change(word, in);
      require(end >= 0 && by_code.count(code) != 0, "the change " + word);
      by_code[code].add(end, value);
    }
  }
  for (const auto& [name, code] : codes) {
    const vcd_signal& signal = signals[name] = by_code[code];
    require(!signal.changes.empty() && signal.changes[0].first == begin, name + " starts unknown");
  }
}

const vcd_signal& vcd_contents::operator[](const std::string& name) const {
  require(has(name), "no signal " + name);
  return signals.at(name);
}

}  // namespace is31sim::tests
