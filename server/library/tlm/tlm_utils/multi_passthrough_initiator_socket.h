// An initiator socket for many targets. Its callbacks are told which one calls.
#pragma once

#include "multi_socket_bases.h"

namespace tlm_utils {

template <class TYPES> class dl_numbered_backward_path;

// A socket of this kind, whatever its module is.
template <class TYPES>
class dl_multi_initiator : public dl_bindings<dl_multi_initiator<TYPES>, dl_numbered_backward_path<TYPES>> {
 public:
  virtual tlm::tlm_sync_enum dl_nb_transport_bw(int id, typename TYPES::tlm_payload_type&,
                                                typename TYPES::tlm_phase_type&, sc_core::sc_time&) = 0;
  virtual void dl_invalidate_direct_mem_ptr(int id, sc_dt::uint64 start, sc_dt::uint64 end) = 0;
};

template <class TYPES> class dl_numbered_backward_path : public tlm::tlm_bw_transport_if<TYPES> {
 public:
  dl_numbered_backward_path(dl_multi_initiator<TYPES>& socket, int id) : m_socket(socket), m_id(id) {}

  tlm::tlm_sync_enum nb_transport_bw(typename TYPES::tlm_payload_type& transaction,
                                     typename TYPES::tlm_phase_type& phase, sc_core::sc_time& delay) override {
    return m_socket.dl_innermost().dl_nb_transport_bw(m_id, transaction, phase, delay);
  }
  void invalidate_direct_mem_ptr(sc_dt::uint64 start, sc_dt::uint64 end) override {
    m_socket.dl_innermost().dl_invalidate_direct_mem_ptr(m_id, start, end);
  }

 private:
  dl_multi_initiator<TYPES>& m_socket;
  int m_id;
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types, unsigned int N = 0,
          sc_core::sc_port_policy POL = sc_core::SC_ONE_OR_MORE_BOUND>
class multi_passthrough_initiator_socket : public multi_init_base<BUSWIDTH, TYPES, N, POL>,
                                           public dl_multi_initiator<TYPES>,
                                           public dl_initiator_callbacks<MODULE, TYPES, true> {
  typedef multi_init_base<BUSWIDTH, TYPES, N, POL> socket_type;
  typedef tlm::tlm_bw_transport_if<TYPES> backward_type;
  typedef tlm::tlm_base_initiator_socket_b<BUSWIDTH, tlm::tlm_fw_transport_if<TYPES>, backward_type> any_initiator;

 public:
  typedef socket_type base_type;
  typedef typename TYPES::tlm_payload_type transaction_type;
  typedef typename TYPES::tlm_phase_type phase_type;
  typedef tlm::tlm_sync_enum sync_enum_type;

  explicit multi_passthrough_initiator_socket(
      const char* name = sc_core::sc_gen_unique_name("multi_passthrough_initiator_socket"))
      : socket_type(name),
        dl_initiator_callbacks<MODULE, TYPES, true>(this, "/OSCI_TLM-2/multi_socket"),
        m_unused(*this, 0) {}

  using socket_type::bind;
  void bind(any_initiator& outer) override {
    auto* multi = dynamic_cast<dl_multi_initiator<TYPES>*>(&outer);
    if (!multi) return dl_nest_in_single(outer);
    multi->dl_enclose(*this);
    this->get_base_port().bind(outer.get_base_port());
  }

  unsigned int size() const { return this->dl_binding_count(); }

  using socket_type::get_base_interface;
  backward_type& get_base_interface() override { return this->dl_new_path(); }

  sync_enum_type dl_nb_transport_bw(int id, transaction_type& transaction, phase_type& phase,
                                    sc_core::sc_time& delay) override {
    if (this->m_non_blocking.module) return this->m_non_blocking.call(id, transaction, phase, delay);
    this->m_reporter.error("Call to nb_transport_bw without a registered callback for nb_transport_bw");
    return tlm::TLM_COMPLETED;
  }
  void dl_invalidate_direct_mem_ptr(int id, sc_dt::uint64 start, sc_dt::uint64 end) override {
    if (this->m_invalidation.module) this->m_invalidation.call(id, start, end);
  }

 protected:
  void before_end_of_elaboration() override {
    if (!this->m_export.get_interface()) this->m_export.bind(m_unused);
  }

 private:
  // An ordinary socket around this one is one binding.
  void dl_nest_in_single(any_initiator& outer) {
    this->get_base_port().bind(outer.get_base_port());
    outer.get_base_export().bind(this->dl_new_path());
  }

  // An export must be bound, though calls arrive through the paths.
  dl_numbered_backward_path<TYPES> m_unused;
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types, unsigned int N = 0>
using multi_passthrough_initiator_socket_optional =
    multi_passthrough_initiator_socket<MODULE, BUSWIDTH, TYPES, N, sc_core::SC_ZERO_OR_MORE_BOUND>;

}  // namespace tlm_utils
