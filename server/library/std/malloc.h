// An old home of `malloc`.
#pragma once
#include <stdlib.h>
