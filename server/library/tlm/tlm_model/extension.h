// Extensions of the generic payload, and the table in which a payload keeps them.
#pragma once

namespace tlm {

class [[deltalens::extension]] tlm_extension_base {
 public:
  virtual tlm_extension_base* clone() const = 0;
  virtual void copy_from(const tlm_extension_base&) = 0;
  virtual void free() { delete this; }

 protected:
  virtual ~tlm_extension_base() {}
};

template <class T> class tlm_extension : public tlm_extension_base {
 public:
  virtual ~tlm_extension() {}
  // The number of the type itself, which unlike a counter does not depend on which process asks first.
  static inline const unsigned int ID = (unsigned int)(unsigned long)__dl_type_of<T>();
};

[[deltalens::quiet]] inline unsigned int dl_extension_limit = 0;

// Above the ID of every extension that was ever set.
inline unsigned int max_num_extensions() { return dl_extension_limit; }

// A list in the order of IDs, without empty entries: tables with the same extensions are the same in memory.
template <class Extension> class dl_extension_table {
 public:
  struct entry {
    unsigned int id;
    Extension* extension;
    bool is_automatic;
    entry* next;
  };

  dl_extension_table() : m_first(nullptr) {}
  dl_extension_table(const dl_extension_table&) = delete;
  ~dl_extension_table() {
    while (m_first) set(m_first->id, nullptr);
  }

  entry* first() const { return m_first; }

  entry* find(unsigned int id) const {
    entry* found = m_first;
    while (found && found->id != id) found = found->next;
    return found;
  }

  Extension* get(unsigned int id) const {
    const entry* found = find(id);
    return found ? found->extension : nullptr;
  }

  // Returns the extension that was there. A null pointer removes it.
  Extension* set(unsigned int id, Extension* extension) {
    entry** link = &m_first;
    while (*link && (*link)->id < id) link = &(*link)->next;
    entry* found = *link;
    if (!found || found->id != id) {
      if (extension) *link = new entry{id, extension, false, found};
      return nullptr;
    }
    Extension* previous = found->extension;
    found->extension = extension;
    if (!extension) {
      *link = found->next;
      delete found;
    }
    return previous;
  }

 private:
  entry* m_first;
};

}  // namespace tlm
