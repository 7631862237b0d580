// The design's objects, events and processes, and their names.
struct Object : Named {
  const char* role = "object";
  std::vector<Object*> children;
  std::vector<Event*> events;
  // Of a port: the addresses of its `sc_interface`s.
  std::vector<ptr> interfaces;
  Process* process = nullptr;
};

struct Reset {
  Process* process;
  bool level, asynchronous, active;
};

// A primitive channel. All but its address is for signals.
struct Channel {
  ptr address;
  bool many_writers, has_resets;
  Process* writer;
  u64 writer_stamp;
  // Its change, then its positive and its negative edge.
  Event* events;
};

// What elaboration made lies in these arrays, and is found through its offset in `memory`.
Process processes[PROCESS_COUNT + 1];
Channel channels[CHANNEL_COUNT + 1];
bool requested[CHANNEL_COUNT + 1];
Event events[EVENT_COUNT + 1];
std::vector<Reset> resets[CHANNEL_COUNT + 1];
u32 channel_index[CHANNEL_SPAN / 8 + 1], event_index[EVENT_SPAN + 1];
std::unordered_map<ptr, Event*> later_events;
std::vector<Process*> spawned;

HOT Process& process_with(u32 id) { return !SPAWNS || id < PROCESS_COUNT ? processes[id] : *spawned[id - PROCESS_COUNT]; }

Object root;
std::unordered_map<ptr, Object*> objects;
std::map<std::string, Object*> objects_by_name;
std::map<std::string, Event*> events_by_name;
std::map<std::string, int> name_counters;
std::vector<Object*> scopes;

HOT bool in_process() { return state.current; }

std::vector<Exception>& caught() {
  static std::vector<Exception> outside_processes;
  return state.current ? state.current->caught : outside_processes;
}

HOT u32& channel_slot(ptr address) { return channel_index[u64(address - memory - FIRST_CHANNEL) / 8]; }
HOT Channel& channel_at(ptr address) { return channels[channel_slot(address)]; }

HOT u32* event_slot(ptr address) {
  const u64 offset = number_of(address) - number_of(memory + FIRST_EVENT);
  return offset <= EVENT_SPAN ? &event_index[offset] : nullptr;
}

Event* known_event(ptr address) {
  if (const u32* slot = event_slot(address); slot && *slot) return &events[*slot];
  const auto found = later_events.find(address);
  return found == later_events.end() ? nullptr : found->second;
}

__attribute__((noinline)) Event& later_event(ptr address) {
  Event*& event = later_events[address];
  if (!event) (event = new Event)->identity.address = address;
  return *event;
}

HOT Event& event_at(ptr address) {
  const u32* slot = event_slot(address);
  return slot && *slot ? events[*slot] : later_event(address);
}

Object* known_object(ptr address) {
  const auto found = objects.find(address);
  return found == objects.end() ? nullptr : found->second;
}

Object& object_at(ptr address) {
  if (Object* object = known_object(address)) return *object;
  crash("a SystemC object is used outside its lifetime");
}

// The last item takes its place, as in Accellera's kernel.
template <class T> bool remove_from(std::vector<T*>& list, T* item) {
  const auto found = std::find(list.rbegin(), list.rend(), item);
  if (found == list.rend()) return false;
  *found = list.back();
  list.pop_back();
  return true;
}

// The library model's functions that the scheduler calls.
void library_raise(i32 severity, i32 number, ptr detail);
ptr library_kind_of(ptr object);

COLD void warn(i32 number, const std::string& detail = "") { library_raise(1, number, intern(detail)); }
COLD void error(i32 number, const std::string& detail = "") { library_raise(2, number, intern(detail)); }

Object& scope() { return !scopes.empty() ? *scopes.back() : state.current ? *state.current->object : root; }

std::string unique_name(const std::string& stem, bool preserve_first = false) {
  const int count = name_counters[scope().name + " " + stem]++;
  return count == 0 && preserve_first ? stem : stem + "_" + std::to_string(count);
}

Named identify(ptr address, const std::string& wanted, const std::string& stem) {
  const std::string prefix = &scope() == &root ? "" : scope().name + ".";
  std::string legal = wanted.empty() ? unique_name(stem) : wanted;
  std::replace_if(legal.begin(), legal.end(), [](u8 c) { return c == '.' || std::isspace(c); }, '_');
  if (!wanted.empty() && legal != wanted) warn(ILLEGAL_CHARACTERS, wanted + " substituted by " + legal);
  std::string basename = legal;
  while (objects_by_name.count(prefix + basename) || events_by_name.count(prefix + basename))
    basename = unique_name(basename);
  if (basename != legal)
    warn(OBJECT_EXISTS, prefix + legal + ". Latter declaration will be renamed to " + prefix + basename);
  return {address, prefix + basename, &scope()};
}

Object& add_object(const Named& identity) {
  Object* object = new Object;
  static_cast<Named&>(*object) = identity;
  identity.parent->children.push_back(objects[identity.address] = objects_by_name[identity.name] = object);
  return *object;
}

void name_event(Event& event, const Named& identity) {
  event.identity = identity;
  identity.parent->events.push_back(events_by_name[identity.name] = &event);
}

void dl_create_object(ptr address, i32 role, ptr name, ptr stem) {
  if (role != 0) unsupported("a module, a port or a channel that is made after elaboration");
  add_object(identify(address, text_at(name), text_at(stem)));
}

void retire(Process& process);

// Its children move to the top level, under their old names.
void dl_destroy_object(ptr address) {
  Object* object = known_object(address);
  if (!object) return;
  objects.erase(address);
  objects_by_name.erase(object->name);
  remove_from(object->parent->children, object);
  for (Object* child : object->children) (child->parent = &root)->children.push_back(child);
  for (Event* event : object->events) (event->identity.parent = &root)->events.push_back(event);
  if (Process* holder = object->parent->process) retire(*holder);
  if (!object->process) delete object;
}

const Named& identity_at(ptr address, bool is_event) {
  return is_event ? event_at(address).identity : static_cast<const Named&>(object_at(address));
}

ptr dl_name(ptr address, bool is_event, bool whole) {
  const std::string& name = identity_at(address, is_event).name;
  return intern(whole ? name : name.substr(name.rfind('.') + 1));
}

ptr dl_parent(ptr address, bool is_event) {
  const Object* parent = identity_at(address, is_event).parent;
  return parent ? parent->address : nullptr;
}

ptr dl_child(ptr address, bool is_event, i32 index) {
  const Object& parent = known_object(address) ? object_at(address) : root;
  if (is_event) return u64(index) < parent.events.size() ? parent.events[index]->identity.address : nullptr;
  return u64(index) < parent.children.size() ? parent.children[index]->address : nullptr;
}

ptr dl_find(ptr given, bool is_event) {
  const std::string name = text_at(given);
  if (is_event) return events_by_name.count(name) ? events_by_name[name]->identity.address : nullptr;
  return objects_by_name.count(name) ? objects_by_name[name]->address : nullptr;
}

ptr dl_unique_name(ptr stem, bool preserve_first) {
  if (text_at(stem).empty()) error(UNIQUE_NAME_FROM_NULL);
  return intern(unique_name(text_at(stem).empty() ? "unnamed" : stem, preserve_first));
}

void dl_enter_scope(ptr address) { scopes.push_back(known_object(address) ? &object_at(address) : &root); }
void dl_leave_scope(ptr) { scopes.pop_back(); }
ptr dl_current_scope() { return scope().address; }
i32 dl_bind_count(ptr port) { return i32(object_at(port).interfaces.size()); }

COLD void dl_object_error(ptr address, i32 number, ptr given) {
  const Object& object = object_at(address);
  if (number == EXPORT_HAS_NO_INTERFACE) return error(number, object.name);
  const std::string detail = text_at(given).empty() ? "" : text_at(given) + ": ";
  error(number, detail + object.role + " '" + object.name + "' (" + library_kind_of(address) + ")");
}

std::map<i32, const char*> message_texts;
std::set<std::string> deprecations;

ptr dl_message_text(i32 number) { return message_texts.count(number) ? intern(message_texts[number]) : nullptr; }

i32 dl_message_number(ptr type) {
  for (const auto& [number, text] : message_texts)
    if (text_at(type) == text) return number;
  return -1;
}

COLD void dl_deprecated(const char* message) {
  if (deprecations.insert(message).second) library_raise(0, DEPRECATED, intern(message));
}
