// All of SystemC, and the standard headers that models count on it to bring.
#pragma once

#include <algorithm>
#include <climits>
#include <cmath>
#include <cstdint>
#include <ctime>
#include <fstream>
#include <functional>
#include <limits>
#include <list>
#include <map>
#include <memory>
#include <sstream>
#include <type_traits>
#include <utility>

#include "../channels/clock.h"
#include "../channels/fifo.h"
#include "../channels/host.h"
#include "../channels/resolved.h"
#include "../channels/stub.h"
#include "../channels/synchronisation.h"
#include "../fast-path/run.h"
#include "../tracing/trace.h"
#include "callers.h"
#include "containers.h"
#include "context.h"
#include "initializer.h"
#include "scheduler_calls.h"
#include "spawn.h"
#include "vector.h"
