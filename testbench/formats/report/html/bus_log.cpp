#include "testbench/formats/report/html/bus_log.h"

#include <fmt/format.h>

#include <algorithm>

namespace is31sim::report::html {
namespace {

constexpr std::size_t most_first_bytes = 450'000;
constexpr std::size_t most_last_bytes = 200'000;
constexpr std::size_t least_entry_cost = 300;  // bounds the number of rows in the page
constexpr std::size_t recent_entries = 5;

// Within one transaction.
constexpr std::size_t most_messages = 8;
constexpr std::size_t most_message_bytes = 32;
constexpr std::size_t most_spans = 24;
constexpr std::size_t most_values = 256;

std::size_t cost_of(const std::string& json) { return std::max(json.size(), least_entry_cost); }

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
    texts.push_back(fmt::format(
        "[{},{},{:d},{:d},{:d},{},{}]", message.address, chips_json(message.chips), message.is_read,
        message.address_acknowledged, message.data_nacked, message.data.size(),
        json_bytes({message.data.begin(), message.data.begin() + shown})));
  }
  return json_array(texts);
}

}  // namespace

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
  std::string json = fmt::format("[{},{},{},{},{:d},{:d},{},{}]", ++seen_, transaction.bus_index,
                                 json_seconds(transaction.begin), json_seconds(transaction.end),
                                 transaction.fault_injected, is_cut,
                                 messages_json(transaction.messages), spans_json(open.spans));

  if (first_bytes_ < most_first_bytes) {
    first_bytes_ += cost_of(json);
    first_.push_back(std::move(json));
    return;
  }
  last_bytes_ += cost_of(json);
  last_.push_back({std::move(json), open.kept});
  for (; last_bytes_ > most_last_bytes; last_.pop_front()) {
    last_bytes_ -= cost_of(last_.front().json);
    if (last_.front().kept) {
      first_.push_back(std::move(last_.front().json));
    }
  }
}

void bus_log::keep_recent() {
  for (auto& each : under_way_) {
    each.second.kept = true;
  }
  for (std::size_t back = 1; back <= recent_entries && back <= last_.size(); ++back) {
    last_[last_.size() - back].kept = true;
  }
}

std::string bus_log::json() const {
  std::vector<std::string> all = first_;
  for (const entry& one : last_) {
    all.push_back(one.json);
  }
  return json_array(all);
}

std::string bus_log::spans_json(const std::vector<span>& spans) {
  std::vector<std::string> texts;
  texts.reserve(spans.size());
  for (const span& one : spans) {
    texts.push_back(fmt::format("[{},{},{},{:d},{},{}]", one.chip, one.first.page,
                                one.first.address, one.first.is_read,
                                static_cast<int>(one.first.outcome), json_bytes(one.values)));
  }
  return json_array(texts);
}

}  // namespace is31sim::report::html
