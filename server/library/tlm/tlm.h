// The same as <tlm>.
#pragma once

#include <tlm>
