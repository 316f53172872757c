// Lets a report come back to a moment of the run that it would otherwise thin away.
#pragma once

#include <functional>
#include <memory>
#include <optional>

namespace is31sim::rules {

// The report keeps the moment for as long as someone holds this. Only its maker knows what it
// points to. Null if no report wants any.
using bookmark = std::shared_ptr<const void>;

// With a bus, the end of the transaction under way on it, or of its next. Otherwise the present.
using bookmark_maker = std::function<bookmark(std::optional<int> bus_index)>;

}  // namespace is31sim::rules
