// A target socket for many initiators. Its callbacks are told which one calls.
#pragma once

#include "multi_socket_bases.h"

namespace tlm_utils {

template <class TYPES> class dl_numbered_forward_path;

// A socket of this kind, whatever its module is.
template <class TYPES>
class dl_multi_target : public dl_bindings<dl_multi_target<TYPES>, dl_numbered_forward_path<TYPES>> {
 public:
  typedef typename TYPES::tlm_payload_type transaction_type;
  typedef typename TYPES::tlm_phase_type phase_type;
  typedef tlm::tlm_sync_enum sync_enum_type;

  virtual sync_enum_type dl_nb_transport_fw(int id, transaction_type&, phase_type&, sc_core::sc_time&) = 0;
  virtual void dl_b_transport(int id, transaction_type&, sc_core::sc_time&) = 0;
  virtual unsigned int dl_transport_dbg(int id, transaction_type&) = 0;
  virtual bool dl_get_direct_mem_ptr(int id, transaction_type&, tlm::tlm_dmi&) = 0;
  virtual int dl_transports() const = 0;
};

template <class TYPES>
class dl_numbered_forward_path : public tlm::tlm_fw_transport_if<TYPES>, public tlm::dl_registered_transports {
  typedef typename TYPES::tlm_payload_type payload;

 public:
  dl_numbered_forward_path(dl_multi_target<TYPES>& socket, int id) : m_socket(socket), m_id(id) {}

  int dl_transports() const override { return m_socket.dl_innermost().dl_transports(); }

  tlm::tlm_sync_enum nb_transport_fw(payload& transaction, typename TYPES::tlm_phase_type& phase,
                                     sc_core::sc_time& delay) override {
    return m_socket.dl_innermost().dl_nb_transport_fw(m_id, transaction, phase, delay);
  }
  void b_transport(payload& transaction, sc_core::sc_time& delay) override {
    m_socket.dl_innermost().dl_b_transport(m_id, transaction, delay);
  }
  unsigned int transport_dbg(payload& transaction) override {
    return m_socket.dl_innermost().dl_transport_dbg(m_id, transaction);
  }
  bool get_direct_mem_ptr(payload& transaction, tlm::tlm_dmi& grant) override {
    return m_socket.dl_innermost().dl_get_direct_mem_ptr(m_id, transaction, grant);
  }

 private:
  dl_multi_target<TYPES>& m_socket;
  int m_id;
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types, unsigned int N = 0,
          sc_core::sc_port_policy POL = sc_core::SC_ONE_OR_MORE_BOUND>
class multi_passthrough_target_socket : public multi_target_base<BUSWIDTH, TYPES, N, POL>,
                                        public dl_multi_target<TYPES>,
                                        public dl_target_callbacks<MODULE, TYPES, true> {
  typedef multi_target_base<BUSWIDTH, TYPES, N, POL> socket_type;
  typedef tlm::tlm_fw_transport_if<TYPES> forward_type;
  typedef tlm::tlm_base_target_socket_b<BUSWIDTH, forward_type, tlm::tlm_bw_transport_if<TYPES>> any_target;

 public:
  typedef socket_type base_type;
  typedef typename TYPES::tlm_payload_type transaction_type;
  typedef typename TYPES::tlm_phase_type phase_type;
  typedef tlm::tlm_sync_enum sync_enum_type;

  explicit multi_passthrough_target_socket(
      const char* name = sc_core::sc_gen_unique_name("multi_passthrough_target_socket"))
      : socket_type(name),
        dl_target_callbacks<MODULE, TYPES, true>(this, "/OSCI_TLM-2/multi_socket"),
        m_unused(*this, 0) {}

  using socket_type::bind;
  void bind(any_target& inner) override {
    auto* multi = dynamic_cast<dl_multi_target<TYPES>*>(&inner);
    if (!multi) return this->m_reporter.error("Only a multi-socket can be bound hierarchically to a multi-socket.");
    this->dl_enclose(*multi);
    inner.get_base_port().bind(this->m_port);
  }

  unsigned int size() const { return this->dl_binding_count(); }

  using socket_type::get_base_export;
  using socket_type::get_base_interface;
  forward_type& get_base_interface() override { return this->dl_new_path(); }
  // An ordinary socket around this one asks for the export, and is one binding.
  sc_core::sc_export<forward_type>& get_base_export() override {
    if (!this->get_interface()) socket_type::bind(this->dl_new_path());
    return *this;
  }

  int dl_transports() const override { return this->dl_registered(); }
  sync_enum_type dl_nb_transport_fw(int id, transaction_type& transaction, phase_type& phase,
                                    sc_core::sc_time& delay) override {
    if (this->m_non_blocking.module) return this->m_non_blocking.call(id, transaction, phase, delay);
    this->m_reporter.error("Call to nb_transport_fw without a registered callback for nb_transport_fw.");
    return tlm::TLM_COMPLETED;
  }
  void dl_b_transport(int id, transaction_type& transaction, sc_core::sc_time& delay) override {
    if (this->m_blocking.module) this->m_blocking.call(id, transaction, delay);
    else this->m_reporter.error("Call to b_transport without a registered callback for b_transport.");
  }
  unsigned int dl_transport_dbg(int id, transaction_type& transaction) override {
    return this->m_debug.module ? this->m_debug.call(id, transaction) : 0;
  }
  bool dl_get_direct_mem_ptr(int id, transaction_type& transaction, tlm::tlm_dmi& grant) override {
    if (this->m_direct_memory.module) return this->m_direct_memory.call(id, transaction, grant);
    grant.allow_none();
    grant.set_start_address(0);
    grant.set_end_address(~0ULL);
    return false;
  }

 protected:
  void before_end_of_elaboration() override {
    if (!this->get_interface()) socket_type::bind(m_unused);
  }

 private:
  // An export must be bound, though calls arrive through the paths.
  dl_numbered_forward_path<TYPES> m_unused;
};

template <class MODULE, unsigned int BUSWIDTH = 32, class TYPES = tlm::tlm_base_protocol_types, unsigned int N = 0>
using multi_passthrough_target_socket_optional =
    multi_passthrough_target_socket<MODULE, BUSWIDTH, TYPES, N, sc_core::SC_ZERO_OR_MORE_BOUND>;

}  // namespace tlm_utils
