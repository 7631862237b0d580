// The Debian packages, or else the projects, from which well-known headers come.

/** By package, the headers and the folders of headers that it brings. */
const HEADERS: Readonly<Record<string, string>> = {
  catch2: "catch2/",
  "cppzmq-dev": "zmq.hpp zmq_addon.hpp",
  "doctest-dev": "doctest/ doctest.h",
  "libabsl-dev": "absl/",
  "libasio-dev": "asio/ asio.hpp",
  "libbenchmark-dev": "benchmark/",
  "libboost-dev": "boost/",
  "libbz2-dev": "bzlib.h",
  "libcapstone-dev": "capstone/",
  "libcereal-dev": "cereal/",
  "libcli11-dev": "CLI/",
  "libconfig++-dev": "libconfig.h++",
  "libcurl4-openssl-dev": "curl/",
  "libcxxopts-dev": "cxxopts.hpp",
  "libeigen3-dev": "Eigen/ eigen3/",
  "libelf-dev": "libelf.h gelf.h",
  "libfdt-dev": "libfdt.h",
  "libfftw3-dev": "fftw3.h",
  "libfmt-dev": "fmt/",
  "libgflags-dev": "gflags/",
  "libglib2.0-dev": "glib.h",
  "libgmock-dev": "gmock/",
  "libgmp-dev": "gmp.h gmpxx.h",
  "libgoogle-glog-dev": "glog/",
  "libgsl-dev": "gsl/",
  "libgtest-dev": "gtest/",
  "libjpeg-dev": "jpeglib.h",
  "libjsoncpp-dev": "json/json.h jsoncpp/",
  "liblua5.4-dev": "lua.h lua.hpp lauxlib.h lualib.h",
  "liblz4-dev": "lz4.h lz4frame.h",
  "libncurses-dev": "curses.h ncurses.h",
  "libopencv-dev": "opencv2/",
  "libpcap-dev": "pcap.h pcap/",
  "libpng-dev": "png.h",
  "libprotobuf-dev": "google/protobuf/",
  "libpugixml-dev": "pugixml.hpp",
  "libreadline-dev": "readline/",
  "libsdl2-dev": "SDL.h SDL2/",
  "libslirp-dev": "libslirp.h slirp/",
  "libsqlite3-dev": "sqlite3.h",
  "libssl-dev": "openssl/",
  "libtclap-dev": "tclap/",
  "libtinyxml2-dev": "tinyxml2.h",
  "libusb-1.0-0-dev": "libusb.h libusb-1.0/",
  "libvncserver-dev": "rfb/",
  "libx11-dev": "X11/",
  "libxml2-dev": "libxml/",
  "libzmq3-dev": "zmq.h",
  "linux-libc-dev": "linux/ asm/",
  "nlohmann-json3-dev": "nlohmann/",
  "pybind11-dev": "pybind11/",
  "python3-dev": "Python.h",
  "rapidjson-dev": "rapidjson/",
  verilator: "verilated.h verilated_sc.h verilated_vcd_c.h verilated_vcd_sc.h",
  "zlib1g-dev": "zlib.h",
};

/** Where packages put headers that their users include as if those lay at the top. */
export const PACKAGE_FOLDERS = "eigen3 jsoncpp SDL2 libxml2 opencv4 lua5.4 lua5.3 libusb-1.0 slirp".split(" ");

/** The libraries of the SystemC world that Debian lacks. */
const UPSTREAM: Readonly<Record<string, string>> = {
  "Accellera's CCI (github.com/accellera-official/cci)": "cci_configuration cci_configuration.h",
  "Accellera's SCV": "scv.h",
  "Accellera's SystemC AMS": "systemc-ams systemc-ams.h",
  "UVM-SystemC (github.com/accellera-official/uvm-systemc)": "uvm uvm.h",
  "AC Datatypes (github.com/hlslibs/ac_types)": "ac_int.h ac_fixed.h ac_float.h ac_complex.h ac_channel.h ac_sc.h",
  "AC Simutils (github.com/hlslibs/ac_simutils)": "ac_assert.h ccs_types.h mc_scverify.h mc_typeconv.h",
  "Connections (github.com/hlslibs/matchlib_connections)": "connections/connections.h",
  "Xilinx's HLS types (github.com/Xilinx/HLS_arbitrary_Precision_Types)": "ap_int.h ap_fixed.h",
};

function ownerOf(header: string, table: Readonly<Record<string, string>>): string | undefined {
  const brings = (entry: string): boolean => (entry.endsWith("/") ? header.startsWith(entry) : header === entry);
  return Object.entries(table).find(([, entries]) => entries.split(" ").some(brings))?.[0];
}

export const packageOf = (header: string): string | undefined => ownerOf(header, HEADERS);
export const upstreamOf = (header: string): string | undefined => ownerOf(header, UPSTREAM);
