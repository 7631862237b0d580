// Converts the transactions of an initiator whose endianness is not the host's.
#pragma once

#include <vector>

#include "payload.h"

namespace tlm {

enum tlm_endianness { TLM_UNKNOWN_ENDIAN, TLM_LITTLE_ENDIAN, TLM_BIG_ENDIAN };

inline tlm_endianness get_host_endianness() { return TLM_LITTLE_ENDIAN; }
inline bool host_has_little_endianness() { return true; }
inline bool has_host_endianness(tlm_endianness endianness) { return endianness == TLM_LITTLE_ENDIAN; }

// Holds a converted transaction's arrays, and where each of its bytes came from.
class tlm_endian_context : public tlm_extension<tlm_endian_context> {
 public:
  tlm_extension_base* clone() const override { return nullptr; }
  void copy_from(const tlm_extension_base&) override {}

  static tlm_endian_context& of(tlm_generic_payload& transaction) {
    if (!transaction.get_extension<tlm_endian_context>()) transaction.set_extension(new tlm_endian_context);
    return *transaction.get_extension<tlm_endian_context>();
  }

  // The initiator's words lie in host order, at addresses that count from the other end of a word and of the bus.
  void convert(tlm_generic_payload& transaction, unsigned int word, unsigned int bus, unsigned int width,
               bool needs_enables) {
    const unsigned int length = transaction.get_data_length(), offset = transaction.get_address() & (bus - 1);
    const unsigned int new_width = (offset + width + bus - 1) & ~(bus - 1), new_length = new_width * (length / width);
    const unsigned char* enables = transaction.get_byte_enable_ptr();
    m_original = transaction.get_data_ptr();
    if (m_data.size() < new_length) m_data.resize(new_length);
    m_enables.assign(new_length, TLM_BYTE_DISABLED);
    m_sources.assign(new_length, -1);
    for (unsigned int i = 0; i < length; ++i) {
      if (enables && !enables[i % transaction.get_byte_enable_length()]) continue;
      const unsigned int in_order = i - i % word + (word - 1 - i % word);
      const unsigned int place = in_order / width * new_width + ((offset + in_order % width) ^ (bus - 1));
      m_sources[place] = i;
      m_enables[place] = TLM_BYTE_ENABLED;
      if (transaction.is_write()) m_data[place] = m_original[i];
    }
    transaction.set_address(transaction.get_address() - offset);
    transaction.set_data_ptr(m_data.data());
    transaction.set_data_length(new_length);
    if (needs_enables) transaction.set_streaming_width(new_width);
    if (!needs_enables && !enables) return;
    transaction.set_byte_enable_ptr(m_enables.data());
    transaction.set_byte_enable_length(new_length);
  }

  // Drops what follows the last byte that is transferred.
  void trim(tlm_generic_payload& transaction) const {
    unsigned int length = m_sources.size();
    while (length > 1 && m_sources[length - 1] < 0) --length;
    transaction.set_data_length(length);
    transaction.set_streaming_width(length);
    transaction.set_byte_enable_length(length);
  }

  void leave_data_in_place() { m_sources.clear(); }

  void return_read_data(const tlm_generic_payload& transaction) const {
    if (!transaction.is_read()) return;
    for (unsigned int place = 0; place < m_sources.size(); ++place)
      if (m_sources[place] >= 0) m_original[m_sources[place]] = m_data[place];
  }

 private:
  unsigned char* m_original = nullptr;
  std::vector<unsigned char> m_data, m_enables;
  std::vector<int> m_sources;
};

template <class DATAWORD> inline void tlm_to_hostendian_generic(tlm_generic_payload* transaction, unsigned int bus) {
  const unsigned int length = transaction->get_data_length(), width = transaction->get_streaming_width();
  tlm_endian_context::of(*transaction)
      .convert(*transaction, sizeof(DATAWORD), bus, width && width < length ? width : length, true);
}

template <class DATAWORD> inline void tlm_to_hostendian_word(tlm_generic_payload* transaction, unsigned int bus) {
  tlm_endian_context& context = tlm_endian_context::of(*transaction);
  context.convert(*transaction, sizeof(DATAWORD), bus, transaction->get_data_length(), true);
  context.trim(*transaction);
}

template <class DATAWORD> inline void tlm_to_hostendian_aligned(tlm_generic_payload* transaction, unsigned int bus) {
  tlm_endian_context& context = tlm_endian_context::of(*transaction);
  if (sizeof(DATAWORD) == bus) context.leave_data_in_place();
  else context.convert(*transaction, sizeof(DATAWORD), bus, transaction->get_data_length(), false);
}

template <class DATAWORD> inline void tlm_to_hostendian_single(tlm_generic_payload* transaction, unsigned int bus) {
  tlm_endian_context::of(*transaction).leave_data_in_place();
  const sc_dt::uint64 address = transaction->get_address(), offset = address & (bus - 1);
  transaction->set_address(address - offset + (bus - offset - sizeof(DATAWORD)));
}

inline void tlm_from_hostendian(tlm_generic_payload* transaction) {
  tlm_endian_context::of(*transaction).return_read_data(*transaction);
}

template <class DATAWORD> inline void tlm_from_hostendian_generic(tlm_generic_payload* transaction, unsigned int) {
  tlm_from_hostendian(transaction);
}
template <class DATAWORD> inline void tlm_from_hostendian_word(tlm_generic_payload* transaction, unsigned int) {
  tlm_from_hostendian(transaction);
}
template <class DATAWORD> inline void tlm_from_hostendian_aligned(tlm_generic_payload* transaction, unsigned int) {
  tlm_from_hostendian(transaction);
}
template <class DATAWORD> inline void tlm_from_hostendian_single(tlm_generic_payload* transaction, unsigned int) {
  tlm_from_hostendian(transaction);
}

}  // namespace tlm
