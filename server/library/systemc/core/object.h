// The base of everything that has a place in the hierarchy. The scheduler keeps the names and the tree.
#pragma once

#include "report_handler.h"

namespace sc_core {

const char SC_HIERARCHY_CHAR = '.';

class sc_attr_base {
 public:
  sc_attr_base(const std::string& name) : name_(name) {}
  virtual ~sc_attr_base() {}
  const std::string& name() const { return name_; }

 private:
  std::string name_;
};

template <class T> class sc_attribute : public sc_attr_base {
 public:
  sc_attribute(const std::string& name) : sc_attr_base(name), value() {}
  sc_attribute(const std::string& name, const T& initial) : sc_attr_base(name), value(initial) {}
  T value;
};

class sc_attr_cltn {
 public:
  typedef sc_attr_base* elem_type;
  typedef std::vector<elem_type>::iterator iterator;
  typedef std::vector<elem_type>::const_iterator const_iterator;

  bool push_back(sc_attr_base* attribute) {
    if (!attribute || (*this)[attribute->name()]) return false;
    attributes_.push_back(attribute);
    return true;
  }
  sc_attr_base* operator[](const std::string& name) const {
    for (sc_attr_base* attribute : attributes_)
      if (attribute->name() == name) return attribute;
    return nullptr;
  }
  sc_attr_base* remove(const std::string& name) {
    for (sc_attr_base*& slot : attributes_) {
      if (slot->name() != name) continue;
      sc_attr_base* removed = dl::replace(slot, attributes_.back());
      attributes_.pop_back();
      return removed;
    }
    return nullptr;
  }
  void remove_all() { attributes_.clear(); }
  int size() const { return int(attributes_.size()); }
  iterator begin() { return attributes_.begin(); }
  iterator end() { return attributes_.end(); }
  const_iterator begin() const { return attributes_.begin(); }
  const_iterator end() const { return attributes_.end(); }

 private:
  std::vector<elem_type> attributes_;
};

namespace dl {

// What few objects ever need, made when first asked for.
struct ObjectExtras {
  sc_attr_cltn attributes;
  std::vector<sc_object*> objects;
  std::vector<sc_event*> events;
};

// Leaves the list alone as far as it is right, since a caller further up may be iterating over it.
template <class Item> const std::vector<Item*>& list_children(std::vector<Item*>& list, const void* parent, bool events) {
  unsigned count = 0;
  while (const void* child = __dl_child(parent, events, count)) {
    Item* item = static_cast<Item*>(const_cast<void*>(child));
    if (count == list.size()) list.push_back(item);
    else if (list[count] != item) list[count] = item;
    ++count;
  }
  while (list.size() > count) list.pop_back();
  return list;
}

inline sc_object* as_object(const void* address) { return static_cast<sc_object*>(const_cast<void*>(address)); }

inline std::vector<sc_object*> top_level_objects;
inline std::vector<sc_event*> top_level_events;

struct Unregistered {};

}  // namespace dl

// While it lives, new objects and events become children of the given one.
class sc_hierarchy_scope {
 public:
  explicit sc_hierarchy_scope(const sc_object* parent) : parent_(parent), entered_(true) { __dl_enter_scope(parent); }
  sc_hierarchy_scope(sc_hierarchy_scope&& other) : parent_(other.parent_), entered_(other.entered_) { other.entered_ = false; }
  ~sc_hierarchy_scope() {
    if (entered_) __dl_leave_scope(parent_);
  }
  static sc_hierarchy_scope get_root() { return sc_hierarchy_scope(nullptr); }

 private:
  const sc_object* parent_;
  bool entered_;
};

inline sc_simcontext* sc_get_curr_simcontext();

class [[deltalens::object]] sc_object {
 public:
  sc_object() : dl_extras_(nullptr) { __dl_create_object(this, dl::OBJECT, nullptr, "object"); }
  sc_object(const char* name) : dl_extras_(nullptr) { __dl_create_object(this, dl::OBJECT, name, "object"); }
  sc_object(const sc_object& other) : dl_extras_(nullptr) { __dl_create_object(this, dl::OBJECT, nullptr, other.basename()); }
  sc_object(dl::Role role, const char* name, const char* stem) : dl_extras_(nullptr) {
    __dl_create_object(this, role, name, stem);
  }
  explicit sc_object(dl::Unregistered) : dl_extras_(nullptr) {}
  sc_object& operator=(const sc_object&) { return *this; }
  virtual ~sc_object() {
    __dl_destroy_object(this);
    if (dl_extras_) delete dl_extras_;
  }

  const char* name() const { return __dl_name(this, false, true); }
  const char* basename() const { return __dl_name(this, false, false); }
  virtual const char* kind() const { return "sc_object"; }
  virtual void print(std::ostream& out = std::cout) const { out << name(); }
  virtual void dump(std::ostream& out = std::cout) const { out << "name = " << name() << "\nkind = " << kind() << "\n"; }
  virtual void trace(sc_trace_file*) const {}
  sc_simcontext* simcontext() const { return sc_get_curr_simcontext(); }

  sc_object* get_parent_object() const { return dl::as_object(__dl_parent(this, false)); }
  sc_object* get_parent() const { return get_parent_object(); }
  virtual const std::vector<sc_object*>& get_child_objects() const { return dl::list_children(dl_extras().objects, this, false); }
  virtual const std::vector<sc_event*>& get_child_events() const { return dl::list_children(dl_extras().events, this, true); }

  bool add_attribute(sc_attr_base& attribute) { return attr_cltn().push_back(&attribute); }
  sc_attr_base* get_attribute(const std::string& name) const { return attr_cltn()[name]; }
  sc_attr_base* remove_attribute(const std::string& name) { return attr_cltn().remove(name); }
  void remove_all_attributes() { attr_cltn().remove_all(); }
  int num_attributes() const { return attr_cltn().size(); }
  sc_attr_cltn& attr_cltn() const { return dl_extras().attributes; }

  virtual sc_hierarchy_scope get_hierarchy_scope() { return sc_hierarchy_scope(get_parent_object()); }

  // The scheduler calls these on modules, ports, exports and primitive channels only.
  virtual void before_end_of_elaboration() {}
  virtual void end_of_elaboration() {}
  virtual void start_of_simulation() {}
  virtual void end_of_simulation() {}

  // SystemC 2.3 has these only where it was built with an experimental option, which is off by default.
  typedef unsigned phase_cb_mask;
  phase_cb_mask register_simulation_phase_callback(phase_cb_mask) {
    const std::string advice = ".\nPlease recompile SystemC with \"SC_ENABLE_SIMULATION_PHASE_CALLBACKS\" defined.";
    dl::raise(SC_WARNING, 550, (name() + advice).c_str());
    return 0;
  }
  phase_cb_mask unregister_simulation_phase_callback(phase_cb_mask mask) { return register_simulation_phase_callback(mask); }

 private:
  [[deltalens::quiet]] dl::ObjectExtras& dl_extras() const {
    if (!dl_extras_) dl_extras_ = new dl::ObjectExtras;
    return *dl_extras_;
  }

  mutable dl::ObjectExtras* dl_extras_;
};

typedef sc_object sc_object_host;

inline sc_object* sc_get_parent(const sc_object* object) { return object->get_parent_object(); }
inline const char* sc_gen_unique_name(const char* stem, bool preserve_first = false) {
  return __dl_unique_name(stem, preserve_first);
}
inline sc_object* sc_find_object(const char* name) { return dl::as_object(__dl_find(name, false)); }
inline sc_object* sc_get_current_object() { return dl::as_object(__dl_current_scope()); }
inline const std::vector<sc_object*>& sc_get_top_level_objects(const sc_simcontext* = nullptr) {
  return dl::list_children(dl::top_level_objects, nullptr, false);
}
inline const std::vector<sc_event*>& sc_get_top_level_events(const sc_simcontext* = nullptr) {
  return dl::list_children(dl::top_level_events, nullptr, true);
}

inline const char* sc_get_hierarchical_name(const sc_object* parent, const char* name) { return __dl_reserve_name(parent, name, 0); }
inline const char* sc_get_hierarchical_name(const char* name) { return __dl_reserve_name(nullptr, name, 0); }
inline bool sc_hierarchical_name_exists(const sc_object* parent, const char* name) { return __dl_reserve_name(parent, name, 0); }
inline bool sc_hierarchical_name_exists(const char* name) { return __dl_reserve_name(nullptr, name, 0); }
inline bool sc_register_hierarchical_name(const sc_object* parent, const char* name) { return __dl_reserve_name(parent, name, 1); }
inline bool sc_register_hierarchical_name(const char* name) { return __dl_reserve_name(nullptr, name, 1); }
inline bool sc_unregister_hierarchical_name(const sc_object* parent, const char* name) { return __dl_reserve_name(parent, name, 2); }
inline bool sc_unregister_hierarchical_name(const char* name) { return __dl_reserve_name(nullptr, name, 2); }

}  // namespace sc_core
