// The generic payload.
#pragma once

#include <cstring>
#include <string>
#include <systemc>

#include "extension.h"

#define TLM_BYTE_DISABLED 0x0
#define TLM_BYTE_ENABLED 0xff

namespace tlm {

class tlm_generic_payload;

class tlm_mm_interface {
 public:
  virtual void free(tlm_generic_payload*) = 0;
  virtual ~tlm_mm_interface() {}
};

enum tlm_command { TLM_READ_COMMAND, TLM_WRITE_COMMAND, TLM_IGNORE_COMMAND };

enum tlm_response_status {
  TLM_OK_RESPONSE = 1,
  TLM_INCOMPLETE_RESPONSE = 0,
  TLM_GENERIC_ERROR_RESPONSE = -1,
  TLM_ADDRESS_ERROR_RESPONSE = -2,
  TLM_COMMAND_ERROR_RESPONSE = -3,
  TLM_BURST_ERROR_RESPONSE = -4,
  TLM_BYTE_ENABLE_ERROR_RESPONSE = -5
};

enum tlm_gp_option { TLM_MIN_PAYLOAD, TLM_FULL_PAYLOAD, TLM_FULL_PAYLOAD_ACCEPTED };

class tlm_generic_payload {
 public:
  [[deltalens::makes_payload]] tlm_generic_payload() {}
  [[deltalens::makes_payload]] explicit tlm_generic_payload(tlm_mm_interface* manager) : m_mm(manager) {}
  tlm_generic_payload(const tlm_generic_payload&) = delete;
  tlm_generic_payload& operator=(const tlm_generic_payload&) = delete;
  virtual ~tlm_generic_payload() { free_all_extensions(); }

  void set_mm(tlm_mm_interface* manager) { m_mm = manager; }
  bool has_mm() const { return m_mm != nullptr; }
  int get_ref_count() const { return m_ref_count; }
  [[deltalens::acquires_payload]] void acquire() {
    DL_REQUIRE(m_mm, "the payload has no memory manager, which acquire() needs");
    ++m_ref_count;
  }
  [[deltalens::releases_payload]] void release() {
    DL_REQUIRE(m_mm, "the payload has no memory manager, which release() needs");
    DL_REQUIRE(m_ref_count > 0, "the payload is released more often than it was acquired");
    if (--m_ref_count == 0) m_mm->free(this);
  }
  void reset() {
    m_gp_option = TLM_MIN_PAYLOAD;
    free_extensions(true);
  }

  tlm_command get_command() const { return m_command; }
  [[deltalens::sets_attribute, deltalens::command]] void set_command(tlm_command command) { m_command = command; }
  bool is_read() const { return m_command == TLM_READ_COMMAND; }
  bool is_write() const { return m_command == TLM_WRITE_COMMAND; }
  [[deltalens::sets_attribute, deltalens::command]] void set_read() { m_command = TLM_READ_COMMAND; }
  [[deltalens::sets_attribute, deltalens::command]] void set_write() { m_command = TLM_WRITE_COMMAND; }
  sc_dt::uint64 get_address() const { return m_address; }
  [[deltalens::sets_attribute, deltalens::address]] void set_address(sc_dt::uint64 address) { m_address = address; }
  unsigned char* get_data_ptr() const { return m_data_ptr; }
  [[deltalens::sets_attribute, deltalens::data_pointer]] void set_data_ptr(unsigned char* data) { m_data_ptr = data; }
  [[deltalens::gets_attribute, deltalens::data_length]] unsigned int get_data_length() const { return m_data_length; }
  [[deltalens::sets_attribute, deltalens::data_length]] void set_data_length(unsigned int length) { m_data_length = length; }
  [[deltalens::gets_attribute, deltalens::streaming_width]] unsigned int get_streaming_width() const { return m_streaming_width; }
  [[deltalens::sets_attribute, deltalens::streaming_width]] void set_streaming_width(unsigned int width) { m_streaming_width = width; }
  [[deltalens::gets_attribute, deltalens::byte_enable_pointer]] unsigned char* get_byte_enable_ptr() const { return m_byte_enable; }
  [[deltalens::sets_attribute, deltalens::byte_enable_pointer]] void set_byte_enable_ptr(unsigned char* enables) { m_byte_enable = enables; }
  [[deltalens::gets_attribute, deltalens::byte_enable_pointer]] unsigned int get_byte_enable_length() const { return m_byte_enable_length; }
  [[deltalens::sets_attribute, deltalens::byte_enable_length]] void set_byte_enable_length(unsigned int length) { m_byte_enable_length = length; }
  bool is_dmi_allowed() const { return m_dmi; }
  void set_dmi_allowed(bool allowed) { m_dmi = allowed; }
  tlm_gp_option get_gp_option() const { return m_gp_option; }
  void set_gp_option(tlm_gp_option option) { m_gp_option = option; }

  tlm_response_status get_response_status() const { return m_response_status; }
  [[deltalens::sets_attribute, deltalens::response_status]] void set_response_status(tlm_response_status status) { m_response_status = status; }
  bool is_response_ok() const { return m_response_status > 0; }
  bool is_response_error() const { return m_response_status <= 0; }
  // The standard asks for the enumerator's own spelling.
  std::string get_response_string() const {
    struct named { tlm_response_status status; const char* spelling; };
#define DL_NAMED(status) named{status, #status}
    const named statuses[] = {DL_NAMED(TLM_BYTE_ENABLE_ERROR_RESPONSE), DL_NAMED(TLM_BURST_ERROR_RESPONSE),
                              DL_NAMED(TLM_COMMAND_ERROR_RESPONSE), DL_NAMED(TLM_ADDRESS_ERROR_RESPONSE),
                              DL_NAMED(TLM_GENERIC_ERROR_RESPONSE), DL_NAMED(TLM_INCOMPLETE_RESPONSE),
                              DL_NAMED(TLM_OK_RESPONSE)};
#undef DL_NAMED
    for (const named& each : statuses)
      if (each.status == m_response_status) return each.spelling;
    return "TLM_UNKNOWN_RESPONSE";
  }

  tlm_extension_base* get_extension(unsigned int id) const { return m_extensions.get(id); }
  tlm_extension_base* set_extension(unsigned int id, tlm_extension_base* extension) {
    if (id >= dl_extension_limit) dl_extension_limit = id + 1;
    return m_extensions.set(id, extension);
  }
  tlm_extension_base* set_auto_extension(unsigned int id, tlm_extension_base* extension) {
    DL_REQUIRE(m_mm, "the payload has no memory manager, which set_auto_extension() needs");
    tlm_extension_base* previous = set_extension(id, extension);
    if (extension && !previous) m_extensions.find(id)->is_automatic = true;
    return previous;
  }

  template <class T> T* get_extension() const { return static_cast<T*>(m_extensions.get(T::ID)); }
  template <class T> void get_extension(T*& extension) const { extension = static_cast<T*>(m_extensions.get(T::ID)); }
  template <class T> T* set_extension(T* extension) { return static_cast<T*>(set_extension(T::ID, extension)); }
  template <class T> T* set_auto_extension(T* extension) {
    return static_cast<T*>(set_auto_extension(T::ID, extension));
  }
  template <class T> void clear_extension(const T* = nullptr) { m_extensions.set(T::ID, nullptr); }
  template <class T> void release_extension(T* = nullptr) {
    auto* found = m_extensions.find(T::ID);
    if (found && m_mm) found->is_automatic = true;
    else if (found) m_extensions.set(T::ID, nullptr)->free();
  }
  // The table has room for any extension.
  void resize_extensions() {}
  void free_all_extensions() { free_extensions(false); }

  [[deltalens::copies_payload]] void deep_copy_from(const tlm_generic_payload& other) {
    m_command = other.m_command;
    m_address = other.m_address;
    m_data_length = other.m_data_length;
    m_response_status = other.m_response_status;
    m_byte_enable_length = other.m_byte_enable_length;
    m_streaming_width = other.m_streaming_width;
    m_gp_option = other.m_gp_option;
    m_dmi = other.m_dmi;
    if (m_data_ptr && other.m_data_ptr) std::memcpy(m_data_ptr, other.m_data_ptr, m_data_length);
    if (m_byte_enable && other.m_byte_enable) std::memcpy(m_byte_enable, other.m_byte_enable, m_byte_enable_length);
    for (auto* theirs = other.m_extensions.first(); theirs; theirs = theirs->next) {
      if (tlm_extension_base* ours = m_extensions.get(theirs->id)) ours->copy_from(*theirs->extension);
      else if (m_mm) set_auto_extension(theirs->id, theirs->extension->clone());
      else set_extension(theirs->id, theirs->extension->clone());
    }
  }

  void update_extensions_from(const tlm_generic_payload& other) {
    for (auto* theirs = other.m_extensions.first(); theirs; theirs = theirs->next)
      if (tlm_extension_base* ours = m_extensions.get(theirs->id)) ours->copy_from(*theirs->extension);
  }

  [[deltalens::sets_attribute, deltalens::response_status]] void update_original_from(const tlm_generic_payload& other, bool use_byte_enable_on_read = true) {
    update_extensions_from(other);
    m_response_status = other.m_response_status;
    m_dmi = other.m_dmi;
    if (!is_read() || !m_data_ptr || !other.m_data_ptr || m_data_ptr == other.m_data_ptr) return;
    for (unsigned int i = 0; i < m_data_length; ++i)
      if (!m_byte_enable || !use_byte_enable_on_read || m_byte_enable[i % m_byte_enable_length])
        m_data_ptr[i] = other.m_data_ptr[i];
  }

 private:
  void free_extensions(bool only_automatic) {
    // Freeing one may change the table, so each search starts afresh.
    for (;;) {
      auto* found = m_extensions.first();
      while (found && only_automatic && !found->is_automatic) found = found->next;
      if (!found) return;
      m_extensions.set(found->id, nullptr)->free();
    }
  }

  [[deltalens::address, deltalens::has_getter]] sc_dt::uint64 m_address = 0;
  [[deltalens::command, deltalens::has_getter]] tlm_command m_command = TLM_IGNORE_COMMAND;
  [[deltalens::data_pointer, deltalens::has_getter]] unsigned char* m_data_ptr = nullptr;
  [[deltalens::data_length, deltalens::has_getter]] unsigned int m_data_length = 0;
  [[deltalens::response_status, deltalens::has_getter]] tlm_response_status m_response_status = TLM_INCOMPLETE_RESPONSE;
  bool m_dmi = false;
  [[deltalens::byte_enable_pointer]] unsigned char* m_byte_enable = nullptr;
  [[deltalens::byte_enable_length, deltalens::has_getter]] unsigned int m_byte_enable_length = 0;
  [[deltalens::streaming_width, deltalens::has_getter]] unsigned int m_streaming_width = 0;
  tlm_gp_option m_gp_option = TLM_MIN_PAYLOAD;
  dl_extension_table<tlm_extension_base> m_extensions;
  [[deltalens::memory_manager]] tlm_mm_interface* m_mm = nullptr;
  [[deltalens::reference_count, deltalens::has_getter, deltalens::quiet]] unsigned int m_ref_count = 0;
};

}  // namespace tlm
