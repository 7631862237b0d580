// The channels, and the updates that need none of the model's code.
#pragma once

#include "host.h"

namespace sc_core::dl::fast {

// What a signal's update compares and copies, where that is all that it does.
enum Plain { NOT_PLAIN, PLAIN_BOOL, PLAIN_INT, PLAIN_LONG };

struct Channel {
  sc_object* object;
  bool update_requested, destroyed, has_resets;
  // Whether another process may write in a later delta cycle, and whether even in the same.
  bool takes_turns, is_unchecked;
  int writer_site_id;
  long writer_stamp;
  Process* writer;
  // The writer, once it has written here, where no other may.
  Process* sole_writer;
  Plain plain;
  void *current_value, *next_value;
  Event changed;
  Event *posedge, *negedge;
};

template <class Value> inline void update_plain(Channel* signal) {
  Value* const current = static_cast<Value*>(signal->current_value);
  const Value value = *static_cast<Value*>(signal->next_value);
  if (value == *current) return;
  *current = value;
  announce(signal->changed);
  if constexpr (__dl_is_same<Value, bool>) announce(*(value ? signal->posedge : signal->negedge));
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
    channel->update_requested = false;
  }
  state.serving_count = left;
  return left;
}

}  // namespace sc_core::dl::fast
