// Exceptions, and the frames of functions that can wait.
//
// Such a function is a state machine. It returns whenever it waits or calls another of its kind, and `drive` resumes
// the innermost frame.

// Stands for any of the model's exceptions, the latest of `thrown`.
struct Unwind {};

#define GUARDED(call, handler) \
  try {                        \
    call;                      \
  } catch (Unwind) {           \
    goto handler;              \
  }

struct Frame {
  void (*resume)(Frame*);
  Frame* caller;
  Frame** pool;
  // Where to go on after the call that is under way, and after an exception from it. A handler of 0 is none.
  int state, handler;
};

Frame* top;
bool suspended;
// The result of the function that has just left its frame.
alignas(16) char result[16];

template <class F> F* enter(void (*resume)(Frame*)) {
  static Frame* pool;
  void* room = pool ? std::exchange(pool, pool->caller) : ::operator new(sizeof(F));
  F* frame = new (room) F();
  frame->resume = resume;
  frame->caller = top;
  frame->pool = &pool;
  top = frame;
  return frame;
}

HOT void leave() {
  Frame* frame = top;
  top = frame->caller;
  frame->caller = *frame->pool;
  *frame->pool = frame;
}

// Says whether a frame takes the exception.
bool seek_handler() {
  while (top && !top->handler) leave();
  if (top) top->state = top->handler;
  return top;
}

// An exception has left the innermost frame.
COLD void unwind_frame() {
  leave();
  if (!seek_handler()) throw Unwind();
}

__attribute__((noinline)) void drive() {
  while (top && !suspended) {
    try {
      top->resume(top);
    } catch (Unwind) {
      unwind_frame();
    }
  }
}

// For the scheduler's own calls of the model, which may have frames but never wait.
template <class Start> void run_to_end(Start start) {
  struct Saved {
    Frame* frame = std::exchange(top, nullptr);
    bool was_suspended = std::exchange(suspended, false);
    ~Saved() {
      top = frame;
      suspended = was_suspended;
    }
  } saved;
  start();
  drive();
  if (suspended) unsupported("a wait inside a function that the library calls back");
}

// Begins `function(argument)`.
void start_pointer(ptr function, ptr argument);

void call_pointer(ptr function, ptr argument) {
  run_to_end([=] { start_pointer(function, argument); });
}

struct Exception {
  ptr object, type, destroy;
  bool operator==(const Exception& other) const { return object == other.object; }
};
std::vector<Exception> thrown;
// Those whose handlers are running in the present process.
std::vector<Exception>& caught();

// How a handler for one type sees an exception of another, by those two.
struct Upcast {
  i64 offset;
  bool through_pointer;
};
std::map<std::pair<u64, u64>, Upcast> upcasts;

[[noreturn]] void dl_resume() { throw Unwind(); }

[[noreturn]] void dl_throw(ptr object, ptr type, ptr destroy) {
  thrown.push_back({object, type, destroy});
  dl_resume();
}

[[noreturn]] void dl_rethrow() {
  if (caught().empty()) crash("`throw;` runs while no exception is handled");
  thrown.push_back(caught().back());
  dl_resume();
}

ptr dl_catch(ptr type) {
  ptr address = thrown.back().object;
  if (type && type != thrown.back().type) {
    const auto found = upcasts.find({number_of(thrown.back().type), number_of(type)});
    if (found == upcasts.end()) return nullptr;
    const auto [offset, through_pointer] = found->second;
    if (!through_pointer) address += offset;
    else if (const ptr pointer = load<ptr>(address)) store<ptr>(address = dl_malloc(8), pointer + offset);
  }
  caught().push_back(thrown.back());
  thrown.pop_back();
  return address;
}

void dl_end_catch() {
  std::vector<Exception>& open = caught();
  const Exception exception = open.back();
  open.pop_back();
  if (std::count(thrown.begin(), thrown.end(), exception) || std::count(open.begin(), open.end(), exception)) return;
  if (exception.destroy) call_pointer(exception.destroy, exception.object);
  dl_free(exception.object);
}

i32 dl_uncaught_exceptions() { return i32(thrown.size()); }

std::vector<std::pair<ptr, ptr>> exit_handlers;

void dl_at_exit(ptr destroy, ptr object) { exit_handlers.emplace_back(destroy, object); }

[[noreturn]] void exit_at_once(i32 status) {
  std::fflush(nullptr);
  std::_Exit(status);
}

[[noreturn]] void exit_model(i32 status) {
  while (!exit_handlers.empty()) {
    const auto [destroy, object] = exit_handlers.back();
    exit_handlers.pop_back();
    call_pointer(destroy, object);
  }
  exit_at_once(status);
}

[[noreturn]] void dl_abort() { crash("it calls abort()"); }

[[noreturn]] void dl_assert_fail(ptr condition, ptr file, i32 line) {
  std::fflush(nullptr);
  std::fprintf(stderr, "%s:%d: The assertion '%s' failed.\n", file, line, condition);
  std::abort();
}
