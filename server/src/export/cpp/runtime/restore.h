// Reads the tables that describe the end of elaboration.
template <class Row> using Rows = std::initializer_list<Row>;

struct AddressRow { ptr address; };

struct BytesRow { u32 offset, size; const char* bytes; };
void restore_memory(Rows<BytesRow> rows) {
  for (const auto& row : rows) std::memcpy(memory + row.offset, row.bytes, row.size);
}

// The image holds its pointers as offsets.
void restore_pointers(Rows<u32> offsets) {
  for (const u32 offset : offsets) store<ptr>(memory + offset, memory + load<i64>(memory + offset));
}

struct BlockRow { ptr address; u64 size, count; };
void restore_blocks(Rows<BlockRow> rows) {
  for (const auto& row : rows) blocks[row.address] = {row.size, row.count};
}

void restore_texts(Rows<AddressRow> rows) {
  for (const auto& row : rows) interned[row.address] = row.address;
}

struct ExitHandlerRow { u64 function; ptr object; };
void restore_exit_handlers(Rows<ExitHandlerRow> rows) {
  for (const auto& row : rows) dl_at_exit(ptr(row.function), row.object);
}

struct TypeRow { u64 id; const char* mangled_name; ptr storage; };
void restore_types(Rows<TypeRow> rows) {
  for (const auto& row : rows) type_infos[row.id] = {row.mangled_name, row.storage};
}

struct UpcastRow { u64 from, to; i64 offset; bool through_pointer; };
void restore_upcasts(Rows<UpcastRow> rows) {
  for (const auto& row : rows) upcasts[{row.from, row.to}] = {row.offset, row.through_pointer};
}

Object* holder_at(ptr address) { return address ? &object_at(address) : &root; }

struct ObjectRow { ptr address, parent; const char *name, *role; };
void restore_objects(Rows<ObjectRow> rows) {
  for (const auto& row : rows) add_object({row.address, row.name, holder_at(row.parent)}).role = row.role;
}

struct BindingRow { ptr port, channel; };
void restore_bindings(Rows<BindingRow> rows) {
  for (const auto& row : rows) object_at(row.port).interfaces.push_back(row.channel);
}

struct EventRow { ptr address; const char* name; };
void restore_events(Rows<EventRow> rows) {
  u32 index = 0;
  for (const auto& row : rows) events[*event_slot(row.address) = ++index].identity = {row.address, row.name};
}

struct EventNameRow { u32 event; ptr parent; };
void restore_event_names(Rows<EventNameRow> rows) {
  for (const auto& row : rows) {
    const Named& identity = events[row.event].identity;
    name_event(events[row.event], {identity.address, identity.name, holder_at(row.parent)});
  }
}

void restore_callbacks(Rows<AddressRow> rows) {
  for (const auto& row : rows) callback_objects.push_back(row.address);
}

struct ProcessRow { ptr address; Kind kind; ptr own_events; void (*start)(Process&); bool initialize, dynamic; i32 handles; };
void restore_processes(Rows<ProcessRow> rows) {
  Process* process = processes;
  for (const auto& row : rows) {
    set_up_process(*process, object_at(row.address), row.kind, row.own_events, row.start);
    process->id = u32(process - processes);
    process->initialize = row.initialize;
    process->dynamic = row.dynamic;
    process++->handles = row.handles;
  }
  make_room_in_lanes();
}

struct ChannelRow { ptr address; u32 first_event; bool many_writers; };
void restore_channels(Rows<ChannelRow> rows) {
  u32 index = 0;
  for (const auto& row : rows) {
    channel_slot(row.address) = index;
    channels[index++] = {row.address, row.many_writers, false, nullptr, 0, &events[row.first_event]};
  }
}

struct SensitivityRow { u32 process, event; };
void restore_sensitivities(Rows<SensitivityRow> rows) {
  for (const auto& row : rows) add_static(processes[row.process], events[row.event]);
}

// A method that runs as part of another's group counts as woken for ever, so nothing wakes it alone.
void make_follower(Process& method) { method.queued = true; }

struct ResetRow { u32 channel, process; bool level, asynchronous, active; };
void restore_resets(Rows<ResetRow> rows) {
  for (const auto& row : rows) {
    channels[row.channel].has_resets = true;
    resets[row.channel].push_back({&processes[row.process], row.level, row.asynchronous, row.active});
    processes[row.process].active_resets += row.active;
  }
}

struct MessageRow { i32 number; const char* text; };
void restore_messages(Rows<MessageRow> rows) {
  for (const auto& row : rows) message_texts[row.number] = row.text;
}
