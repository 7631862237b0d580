// How containers and iterators tell the iterator checker what they do.
//
// The checker keeps its books outside the model's memory. An iterator holds only a ticket that says where and when it
// was made; one whose ticket is 0 is not checked. An engine that checks nothing returns 0 from all of these.
#pragma once

// What an iterator is needed for.
#define __DL_USE_POSITION 0     // any valid position, the end too
#define __DL_USE_DEREFERENCE 1  // an element
#define __DL_USE_INCREMENT 2    // an element, to step off
#define __DL_USE_DECREMENT 3    // the node that `--` arrived at, which must be an element
#define __DL_USE_ERASE 4        // an element, to erase

// The ticket of a default-constructed iterator.
#define __DL_SINGULAR 1

// A ticket for an iterator into the slots [begin, end) of a vector, string or deque.
unsigned __dl_track_slots(const void* container, const void* begin, const void* end);
// The slots are now [begin, end), and only iterators to [begin, kept) stay valid.
void __dl_track_change(const void* container, const char* operation, const void* begin, const void* end, const void* kept);
// Checks a step from one slot to another, and returns the ticket to go on with.
unsigned __dl_track_step(unsigned ticket, const void* from, const void* to);

// A ticket for an iterator into a list, map or set, whose end is the container's own address.
unsigned __dl_track_nodes(const void* container);
// A node leaves its container: for another, or for good where `to` is null.
void __dl_track_departure(const void* container, const char* operation, const void* node, const void* to);
// An unordered container was free to rehash, which invalidates all its iterators.
void __dl_track_rehash(const void* container, const char* operation);

// Checks one use, and returns the ticket to go on with.
unsigned __dl_track_use(unsigned ticket, const void* at, int use);
// Checks that two iterators are valid and share a container.
void __dl_track_pair(unsigned ticket, const void* at, unsigned other_ticket, const void* other_at);
// Checks an iterator that is handed to a container.
void __dl_track_argument(const void* container, const char* operation, unsigned ticket, const void* at, int use);
// An operation needs an element at `index`, and there are only `size`.
void __dl_track_missing(const void* container, const char* operation, long index, unsigned size);

// Iterators follow the elements when two containers exchange them.
void __dl_track_swap(const void* container, const void* other);
void __dl_track_destruction(const void* container);
// A block of elements is about to be freed, which leaves references into it dangling.
void __dl_track_release(const void* container, const char* operation, const void* block);
