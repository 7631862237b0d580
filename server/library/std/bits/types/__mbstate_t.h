// Gives glibc's own headers the model's declarations.
#pragma once
#include <wchar.h>
