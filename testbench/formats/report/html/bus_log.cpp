#include "testbench/formats/report/html/bus_log.h"

#include <fmt/format.h>

#include <algorithm>

namespace is31sim::report::html {
namespace {

constexpr std::size_t most_first_bytes = 450'000;
constexpr std::size_t most_last_bytes = 200'000;
constexpr std::size_t least_entry_cost = 300;  // bounds the number of rows in the page
constexpr std::size_t recent_entries = 16;

// Within one transaction.
constexpr std::size_t most_messages = 8;
constexpr std::size_t most_message_bytes = 32;
constexpr std::size_t most_spans = 24;
constexpr std::size_t most_values = 800;  // a picture for each of four chips

std::string_view outcome_text(model::access_outcome outcome) {
  switch (outcome) {
    case model::access_outcome::applied:
      break;
    case model::access_outcome::locked_out:
      return "ignored: locked";
    case model::access_outcome::read_only:
      return "ignored: read-only";
    case model::access_outcome::write_only:
      return "write-only: reads 0";
    case model::access_outcome::needs_shutdown:
      return "can be read only in software shutdown";
    case model::access_outcome::unmapped:
      return "no such register";
    case model::access_outcome::page_unknown:
      return "not applied: the page is unknown";
  }
  return "";
}

std::string chips_json(model::chip_set chips) {
  std::vector<std::string> indices;
  for (; chips != 0; chips &= chips - 1) {
    indices.push_back(std::to_string(model::first_chip(chips)));
  }
  return json_array(indices);
}

std::string messages_json(const std::vector<model::seen_message>& messages) {
  std::vector<std::string> texts;
  for (std::size_t index = 0; index < messages.size() && index < most_messages; ++index) {
    const model::seen_message& message = messages[index];
    const auto shown =
        static_cast<std::ptrdiff_t>(std::min(message.data.size(), most_message_bytes));
    texts.push_back(fmt::format("[{},{},{:d},{:d},{:d},{},{}]", message.address,
                                chips_json(message.chips), message.is_read,
                                message.address_acknowledged, message.data_nacked,
                                std::max(message.length_asked, message.data.size()),
                                json_bytes({message.data.begin(), message.data.begin() + shown})));
  }
  return json_array(texts);
}

// As far as a row shows them.
std::vector<model::seen_message> messages_asked(const transfer_request* request) {
  std::vector<model::seen_message> messages(request != nullptr ? request->count : 0);
  for (std::size_t index = 0; index < messages.size(); ++index) {
    const i2c_message& asked = request->messages[index];
    messages[index].address = asked.address;
    messages[index].is_read = asked.is_read;
    messages[index].length_asked = asked.size;
    if (!asked.is_read) {
      messages[index].data.assign(asked.data, asked.data + std::min(asked.size, most_values));
    }
  }
  return messages;
}

}  // namespace

std::size_t bus_log::row::page_bytes() const { return std::max(json.size(), least_entry_cost); }

std::optional<int> bus_log::last_busy_bus() const {
  const auto last = std::max_element(
      under_way_.begin(), under_way_.end(),
      [](const auto& left, const auto& right) { return left.second.begin < right.second.begin; });
  return last != under_way_.end() ? std::optional{last->first} : std::nullopt;
}

void bus_log::on_access(const model::chip_core& chip, const model::register_access& access) {
  const auto goes_on_from = [&](const span& last) {
    return last.first.page == access.page &&
           last.first.address + last.values.size() == access.address &&
           last.first.target.kind == access.target.kind && last.first.outcome == access.outcome &&
           last.first.is_read == access.is_read;
  };
  open_transaction& open = under_way_[chip.setup().bus_index];
  // Chips that share an address take turns.
  const auto own_last = std::find_if(open.spans.rbegin(), open.spans.rend(), [&](const span& one) {
    return one.chip == chip.setup().index;
  });
  const bool goes_on = own_last != open.spans.rend() && goes_on_from(*own_last);
  open.spans_cut |= open.values_held + access.count > most_values ||
                    (!goes_on && open.spans.size() == most_spans);
  if (open.spans_cut) {
    return;
  }
  span& current =
      goes_on ? *own_last : open.spans.emplace_back(span{chip.setup().index, access, {}});
  current.values.insert(current.values.end(), access.values, access.values + access.count);
  open.values_held += access.count;
}

void bus_log::on_transaction(const model::seen_transaction& transaction) {
  const open_transaction open = std::move(under_way_[transaction.bus_index]);
  under_way_.erase(transaction.bus_index);
  const bool is_cut = open.spans_cut || transaction.messages.size() > most_messages;
  last_end_[transaction.bus_index] = transaction.end;
  ++seen_;
  add(std::make_shared<const row>(row{
      seen_,
      fmt::format("[{},{},{},{},{:d},{:d},{},{}]", seen_, json_seconds(transaction.begin),
                  json_seconds(transaction.end), transaction.bus_index, transaction.fault_injected,
                  is_cut, messages_json(transaction.messages), spans_json(open.spans))}));
}

void bus_log::on_lost_transfer(const lost_transfer& lost) {
  // What got through before the bus stuck has a row of its own, which this one follows.
  const picoseconds begin =
      lost.bus_index ? std::max(lost.begin, last_end_[*lost.bus_index]) : lost.begin;
  std::string contents = lost_contents(lost, begin > lost.begin);
  const bool is_retry =
      last_lost_.listed && last_lost_.listed->number == seen_ && last_lost_.contents == contents;
  if (!is_retry) {
    last_lost_ = {std::make_shared<row>(row{++seen_, {}}), std::move(contents), begin, 0};
  }
  row& listed = *last_lost_.listed;
  const std::size_t bytes_before = listed.page_bytes();
  listed.json = fmt::format("[{},{},{},{},{}]", seen_, json_seconds(last_lost_.begin),
                            json_seconds(lost.end), last_lost_.contents, ++last_lost_.tries);
  if (is_retry) {
    std::size_t& bytes = last_.empty() ? first_bytes_ : last_bytes_;
    bytes = bytes + listed.page_bytes() - bytes_before;
  } else {
    add(last_lost_.listed);
  }
}

// Where one chip can have been meant, a write is decoded on the page that the chip is on.
std::string bus_log::lost_contents(const lost_transfer& lost, bool has_begun) const {
  std::vector<model::seen_message> messages = messages_asked(lost.request);
  std::vector<span> spans;
  for (model::seen_message& message : messages) {
    const auto is_meant = [&](const model::chip_core* chip) {
      return chip->setup().bus_index == lost.bus_index && chip->setup().address == message.address;
    };
    if (std::count_if(chips_.begin(), chips_.end(), is_meant) != 1) {
      continue;
    }
    const model::chip_core& chip = **std::find_if(chips_.begin(), chips_.end(), is_meant);
    message.chips = model::only_chip(chip.setup().index);
    if (!has_begun && spans.empty() && message.data.size() > 1) {
      model::register_access first;
      first.page = chip.status().page;
      first.address = message.data[0];
      spans.push_back({chip.setup().index, first, {message.data.begin() + 1, message.data.end()}});
    }
  }
  const std::string why =
      !lost.bus_index ? fmt::format("lost: the board has no bus {}", lost.request->bus.value_or(0))
      : has_begun     ? "the rest is lost: the bus is stuck"
                      : "lost: the bus is stuck";
  return fmt::format(R"({},0,{:d},{},{},"{}")", lost.bus_index.value_or(-1),
                     messages.size() > most_messages, messages_json(messages), spans_json(spans),
                     why);
}

void bus_log::add(row_ptr next) {
  if (last_.empty() && first_bytes_ < most_first_bytes) {
    first_bytes_ += next->page_bytes();
    first_.push_back(std::move(next));
    return;
  }
  last_bytes_ += next->page_bytes();
  last_.push_back(std::move(next));
  for (; last_bytes_ > most_last_bytes; last_.pop_front()) {
    last_bytes_ -= last_.front()->page_bytes();
  }
}

bus_log::row_list bus_log::recent() const {
  const auto from_last = static_cast<std::ptrdiff_t>(std::min(recent_entries, last_.size()));
  const auto from_first =
      static_cast<std::ptrdiff_t>(std::min(recent_entries - from_last, first_.size()));
  row_list latest(first_.end() - from_first, first_.end());
  latest.insert(latest.end(), last_.end() - from_last, last_.end());
  return latest;
}

bus_log::row_list bus_log::rows() const {
  row_list all = first_;
  all.insert(all.end(), last_.begin(), last_.end());
  return all;
}

std::string bus_log::spans_json(const std::vector<span>& spans) {
  std::vector<std::string> texts;
  texts.reserve(spans.size());
  for (const span& one : spans) {
    texts.push_back(
        fmt::format(R"([{},{},{},{:d},"{}",{}])", one.chip,
                    one.first.outcome == model::access_outcome::page_unknown ? -1 : one.first.page,
                    one.first.address, one.first.is_read, outcome_text(one.first.outcome),
                    json_bytes(one.values)));
  }
  return json_array(texts);
}

}  // namespace is31sim::report::html
