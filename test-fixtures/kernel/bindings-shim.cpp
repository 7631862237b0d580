// Linked into a model beside the real SystemC library. It writes each binding that the kernel is given, and at the end
// of elaboration each object, to the file in KERNEL_BINDINGS, and stops. Fields are separated by tabs.
#include <dlfcn.h>

#include <cstdlib>
#include <fstream>
#include <systemc>
#include <tlm>

using namespace sc_core;

namespace {

std::ofstream& out() {
  static std::ofstream file(std::getenv("KERNEL_BINDINGS"));
  return file;
}

template <class Function> Function* real(const char* symbol) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, symbol));
}

void print_interface(const sc_object& user, sc_interface* interface) {
  auto* channel = dynamic_cast<sc_object*>(interface);
  out() << "interface\t" << user.name() << '\t' << interface << '\t' << (channel ? channel->name() : "") << std::endl;
}

const char* role_of(sc_object* object) {
  if (dynamic_cast<sc_port_base*>(object) || dynamic_cast<sc_export_base*>(object)) return "port";
  if (dynamic_cast<sc_module*>(object)) return "module";
  return dynamic_cast<sc_prim_channel*>(object) ? "channel" : "other";
}

void print_objects(const std::vector<sc_object*>& objects) {
  for (sc_object* object : objects) {
    out() << "object\t" << object->name() << '\t' << role_of(object) << std::endl;
    if (auto* exported = dynamic_cast<sc_export_base*>(object)) print_interface(*object, exported->get_interface());
    if (auto* socket = dynamic_cast<tlm::tlm_base_socket_if*>(object))
      out() << "socket\t" << object->name() << '\t' << socket->get_base_port().name() << '\t'
            << socket->get_base_export().name() << std::endl;
    print_objects(object->get_child_objects());
  }
}

}  // namespace

void sc_port_base::bind(sc_interface& interface) {
  print_interface(*this, &interface);
  real<void(sc_port_base*, sc_interface&)>("_ZN7sc_core12sc_port_base4bindERNS_12sc_interfaceE")(this, interface);
}

void sc_port_base::bind(sc_port_base& outer) {
  out() << "outer\t" << name() << '\t' << outer.name() << std::endl;
  real<void(sc_port_base*, sc_port_base&)>("_ZN7sc_core12sc_port_base4bindERS0_")(this, outer);
}

void sc_simcontext::prepare_to_simulate() {
  print_objects(sc_get_top_level_objects());
  std::_Exit(0);
}
