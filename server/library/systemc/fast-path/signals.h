// What a change of a signal sets off, as in kernel/signals.ts, and the updates that need none of the model's code.
#pragma once

#include "events.h"

namespace sc_core {
namespace dl {
namespace fast {

inline void announce(Event* event) {
  event->stamp = state.stamp;
  if (event->staticMethods.size | event->staticThreads.size | event->dynamicMethods.size | event->dynamicThreads.size)
    schedule_delta(event);
}

template <class Value> inline void update_plain(Channel* signal) {
  Value* const current = static_cast<Value*>(signal->current_value);
  const Value value = *static_cast<Value*>(signal->next_value);
  if (value == *current) return;
  *current = value;
  announce(&signal->changed);
  if constexpr (__dl_is_same<Value, bool>) announce(value ? signal->posedge : signal->negedge);
}

// Serves the requests up to the first that is not of a plain signal. Returns how many are left.
[[deltalens::out_of_line]] inline int serve_plain_signals() {
  Channel** const serving = state.serving;
  int left = state.serving_count;
  for (; left > 0; --left) {
    Channel* channel = serving[left - 1];
    const Plain plain = channel->plain;
    if (plain == PLAIN_LONG) update_plain<long>(channel);
    else if (plain == PLAIN_BOOL) update_plain<bool>(channel);
    else if (plain == PLAIN_INT) update_plain<int>(channel);
    else break;
    channel->updateRequested = false;
  }
  state.serving_count = left;
  return left;
}

}  // namespace fast
}  // namespace dl
}  // namespace sc_core
