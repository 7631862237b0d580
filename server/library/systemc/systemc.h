// IEEE 1666 SystemC, with its names and the common ones of the standard library in the global namespace.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "systemc"

#include "dt/global_names.h"

using namespace sc_core;

using std::ios;
using std::streambuf;
using std::streampos;
using std::streamsize;
using std::iostream;
using std::istream;
using std::ostream;
using std::cin;
using std::cout;
using std::cerr;
using std::endl;
using std::flush;
using std::dec;
using std::hex;
using std::oct;
using std::showbase;
using std::noshowbase;
using std::fstream;
using std::ifstream;
using std::ofstream;
using std::size_t;
