// The home of `alloca`.
#pragma once
#include <stdlib.h>
