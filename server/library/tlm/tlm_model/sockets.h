// Initiator and target sockets: a port for one direction of a protocol, and an export for the other.
#pragma once

#include <typeindex>

#include "stand_ins.h"

namespace tlm {

enum tlm_socket_category {
  TLM_UNKNOWN_SOCKET = 0,
  TLM_INITIATOR_SOCKET = 1,
  TLM_TARGET_SOCKET = 2,
  TLM_MULTI_SOCKET = 16,
  TLM_MULTI_INITIATOR_SOCKET = TLM_INITIATOR_SOCKET | TLM_MULTI_SOCKET,
  TLM_MULTI_TARGET_SOCKET = TLM_TARGET_SOCKET | TLM_MULTI_SOCKET
};

class tlm_base_socket_if {
 public:
  virtual sc_core::sc_port_base& get_port_base() = 0;
  virtual const sc_core::sc_port_base& get_port_base() const = 0;
  virtual sc_core::sc_export_base& get_export_base() = 0;
  virtual const sc_core::sc_export_base& get_export_base() const = 0;
  virtual unsigned int get_bus_width() const = 0;
  virtual std::type_index get_protocol_types() const = 0;
  virtual tlm_socket_category get_socket_category() const = 0;

  // The names of SystemC 3.
  sc_core::sc_port_base& get_base_port() { return get_port_base(); }
  const sc_core::sc_port_base& get_base_port() const { return get_port_base(); }
  sc_core::sc_export_base& get_base_export() { return get_export_base(); }
  const sc_core::sc_export_base& get_base_export() const { return get_export_base(); }
  bool is_multi_socket() const { return get_socket_category() & TLM_MULTI_SOCKET; }

 protected:
  virtual ~tlm_base_socket_if() {}
};

// A socket calls through `Outgoing` and is called through `Incoming`.
template <class Outgoing, class Incoming> class dl_socket_parts {
 public:
  virtual ~dl_socket_parts() {}
  virtual sc_core::sc_port_b<Outgoing>& get_base_port() = 0;
  virtual const sc_core::sc_port_b<Outgoing>& get_base_port() const = 0;
  virtual Incoming& get_base_interface() = 0;
  virtual const Incoming& get_base_interface() const = 0;
  virtual sc_core::sc_export<Incoming>& get_base_export() = 0;
  virtual const sc_core::sc_export<Incoming>& get_base_export() const = 0;
};

template <unsigned int BUSWIDTH = 32, class FW_IF = tlm_fw_transport_if<>, class BW_IF = tlm_bw_transport_if<>>
class tlm_base_initiator_socket_b : public dl_socket_parts<FW_IF, BW_IF> {};

template <unsigned int BUSWIDTH = 32, class FW_IF = tlm_fw_transport_if<>, class BW_IF = tlm_bw_transport_if<>>
class tlm_base_target_socket_b : public dl_socket_parts<BW_IF, FW_IF> {};

template <class FW_IF, class BW_IF>
inline void dl_connect(dl_socket_parts<FW_IF, BW_IF>& initiator, dl_socket_parts<BW_IF, FW_IF>& target) {
  FW_IF& forward = target.get_base_interface();
  initiator.get_base_port().bind(forward);
  BW_IF& backward = initiator.get_base_interface();
  target.get_base_port().bind(backward);
  dl_join(forward, backward, &initiator.get_base_port(), &target.get_base_port());
  if (auto* exported = dynamic_cast<sc_core::sc_export_base*>(&target))
    __dl_note_target_socket(&initiator.get_base_port(), exported);
}

// Joins a module's socket to the one that stands for it on the module around it.
template <class Outgoing, class Incoming>
inline void dl_nest(dl_socket_parts<Outgoing, Incoming>& inner, dl_socket_parts<Outgoing, Incoming>& outer) {
  inner.get_base_port().bind(outer.get_base_port());
  outer.get_base_export().bind(inner.get_base_export());
}

template <class FW_IF, class BW_IF>
constexpr bool dl_is_base_protocol = __dl_is_same<FW_IF, tlm_fw_transport_if<>> && __dl_is_same<BW_IF, tlm_bw_transport_if<>>;

inline const char* dl_part_name(const char* socket, const char* suffix) {
  return sc_core::sc_gen_unique_name((std::string(socket) + suffix).c_str());
}

template <unsigned int BUSWIDTH = 32, class FW_IF = tlm_fw_transport_if<>, class BW_IF = tlm_bw_transport_if<>,
          int N = 1, sc_core::sc_port_policy POL = sc_core::SC_ONE_OR_MORE_BOUND>
class [[deltalens::socket, deltalens::output]] tlm_base_initiator_socket : public tlm_base_socket_if,
                                  public tlm_base_initiator_socket_b<BUSWIDTH, FW_IF, BW_IF>,
                                  public sc_core::sc_port<FW_IF, N, POL> {
 public:
  typedef FW_IF fw_interface_type;
  typedef BW_IF bw_interface_type;
  typedef sc_core::sc_port<FW_IF, N, POL> port_type;
  typedef sc_core::sc_export<BW_IF> export_type;
  typedef tlm_base_target_socket_b<BUSWIDTH, FW_IF, BW_IF> base_target_socket_type;
  typedef tlm_base_initiator_socket_b<BUSWIDTH, FW_IF, BW_IF> base_type;

  tlm_base_initiator_socket()
      : port_type(sc_core::sc_gen_unique_name("tlm_base_initiator_socket")),
        m_export(sc_core::sc_gen_unique_name("tlm_base_initiator_socket_export")) {}
  explicit tlm_base_initiator_socket(const char* name)
      : port_type(name), m_export(dl_part_name(this->basename(), "_export")) {}

  const char* kind() const override { return "tlm_base_initiator_socket"; }

  virtual void bind(base_target_socket_type& target) { dl_connect<FW_IF, BW_IF>(*this, target); }
  virtual void bind(base_type& outer) { dl_nest<FW_IF, BW_IF>(*this, outer); }
  virtual void bind(BW_IF& backward) { get_base_export().bind(backward); }
  void operator()(base_target_socket_type& target) { bind(target); }
  void operator()(base_type& outer) { bind(outer); }
  void operator()(BW_IF& backward) { bind(backward); }

  sc_core::sc_port_b<FW_IF>& get_base_port() override { return *this; }
  const sc_core::sc_port_b<FW_IF>& get_base_port() const override { return *this; }
  BW_IF& get_base_interface() override { return m_export; }
  const BW_IF& get_base_interface() const override { return *m_export.operator->(); }
  export_type& get_base_export() override { return m_export; }
  const export_type& get_base_export() const override { return m_export; }

  sc_core::sc_port_base& get_port_base() override { return *this; }
  const sc_core::sc_port_base& get_port_base() const override { return *this; }
  sc_core::sc_export_base& get_export_base() override { return m_export; }
  const sc_core::sc_export_base& get_export_base() const override { return m_export; }
  unsigned int get_bus_width() const override { return BUSWIDTH; }
  std::type_index get_protocol_types() const override { return typeid(FW_IF); }
  tlm_socket_category get_socket_category() const override { return TLM_INITIATOR_SOCKET; }

  int dl_add_target(const char* name) override {
    if constexpr (dl_is_base_protocol<FW_IF, BW_IF>) {
      if (!m_export.get_interface()) return 0;
      BW_IF& backward = get_base_interface();
      dl_target* target = new dl_target(backward);
      dl_join<FW_IF>(*target, backward, &get_base_port(), nullptr);
      target->start(name);
      get_base_port().bind(*target);
      return DL_BLOCKING | DL_NON_BLOCKING;
    }
    return 0;
  }

 protected:
  export_type m_export;
};

template <unsigned int BUSWIDTH = 32, class FW_IF = tlm_fw_transport_if<>, class BW_IF = tlm_bw_transport_if<>,
          int N = 1, sc_core::sc_port_policy POL = sc_core::SC_ONE_OR_MORE_BOUND>
class [[deltalens::socket, deltalens::input]] tlm_base_target_socket : public tlm_base_socket_if,
                               public tlm_base_target_socket_b<BUSWIDTH, FW_IF, BW_IF>,
                               public sc_core::sc_export<FW_IF> {
 public:
  typedef FW_IF fw_interface_type;
  typedef BW_IF bw_interface_type;
  typedef sc_core::sc_port<BW_IF, N, POL> port_type;
  typedef sc_core::sc_export<FW_IF> export_type;
  typedef tlm_base_initiator_socket_b<BUSWIDTH, FW_IF, BW_IF> base_initiator_socket_type;
  typedef tlm_base_target_socket_b<BUSWIDTH, FW_IF, BW_IF> base_type;

  tlm_base_target_socket()
      : export_type(sc_core::sc_gen_unique_name("tlm_base_target_socket")),
        m_port(sc_core::sc_gen_unique_name("tlm_base_target_socket_port")) {}
  explicit tlm_base_target_socket(const char* name)
      : export_type(name), m_port(dl_part_name(this->basename(), "_port")) {}

  const char* kind() const override { return "tlm_base_target_socket"; }

  virtual void bind(base_initiator_socket_type& initiator) { dl_connect<FW_IF, BW_IF>(initiator, *this); }
  virtual void bind(base_type& inner) { dl_nest<BW_IF, FW_IF>(inner, *this); }
  void bind(FW_IF& forward) override { export_type::bind(forward); }
  void operator()(base_initiator_socket_type& initiator) { bind(initiator); }
  void operator()(base_type& inner) { bind(inner); }
  void operator()(FW_IF& forward) { bind(forward); }

  // These reach the initiators.
  int size() const { return m_port.size(); }
  BW_IF* operator->() { return m_port.operator->(); }
  BW_IF* operator[](int index) { return m_port[index]; }

  sc_core::sc_port_b<BW_IF>& get_base_port() override { return m_port; }
  const sc_core::sc_port_b<BW_IF>& get_base_port() const override { return m_port; }
  FW_IF& get_base_interface() override { return *export_type::operator->(); }
  const FW_IF& get_base_interface() const override { return *export_type::operator->(); }
  export_type& get_base_export() override { return *this; }
  const export_type& get_base_export() const override { return *this; }

  sc_core::sc_port_base& get_port_base() override { return m_port; }
  const sc_core::sc_port_base& get_port_base() const override { return m_port; }
  sc_core::sc_export_base& get_export_base() override { return *this; }
  const sc_core::sc_export_base& get_export_base() const override { return *this; }
  unsigned int get_bus_width() const override { return BUSWIDTH; }
  std::type_index get_protocol_types() const override { return typeid(FW_IF); }
  tlm_socket_category get_socket_category() const override { return TLM_TARGET_SOCKET; }

  int dl_add_initiator(const char* first, const char* second) override {
    if constexpr (dl_is_base_protocol<FW_IF, BW_IF>) {
      if (!this->get_interface()) return 0;
      FW_IF& forward = get_base_interface();
      dl_initiator* initiator = new dl_initiator(forward, first, second);
      dl_join<FW_IF, BW_IF>(forward, *initiator, nullptr, &get_base_port());
      get_base_port().bind(*initiator);
      return initiator->transports();
    }
    return 0;
  }

 protected:
  port_type m_port;
};

template <unsigned int BUSWIDTH = 32, class TYPES = tlm_base_protocol_types, int N = 1,
          sc_core::sc_port_policy POL = sc_core::SC_ONE_OR_MORE_BOUND>
class tlm_initiator_socket
    : public tlm_base_initiator_socket<BUSWIDTH, tlm_fw_transport_if<TYPES>, tlm_bw_transport_if<TYPES>, N, POL> {
  typedef tlm_base_initiator_socket<BUSWIDTH, tlm_fw_transport_if<TYPES>, tlm_bw_transport_if<TYPES>, N, POL>
      base_socket_type;

 public:
  tlm_initiator_socket() {}
  explicit tlm_initiator_socket(const char* name) : base_socket_type(name) {}

  const char* kind() const override { return "tlm_initiator_socket"; }
  std::type_index get_protocol_types() const override { return typeid(TYPES); }
};

template <unsigned int BUSWIDTH = 32, class TYPES = tlm_base_protocol_types, int N = 1,
          sc_core::sc_port_policy POL = sc_core::SC_ONE_OR_MORE_BOUND>
class tlm_target_socket
    : public tlm_base_target_socket<BUSWIDTH, tlm_fw_transport_if<TYPES>, tlm_bw_transport_if<TYPES>, N, POL> {
  typedef tlm_base_target_socket<BUSWIDTH, tlm_fw_transport_if<TYPES>, tlm_bw_transport_if<TYPES>, N, POL>
      base_socket_type;

 public:
  tlm_target_socket() {}
  explicit tlm_target_socket(const char* name) : base_socket_type(name) {}

  const char* kind() const override { return "tlm_target_socket"; }
  std::type_index get_protocol_types() const override { return typeid(TYPES); }
};

}  // namespace tlm
