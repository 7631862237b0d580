// Gives glibc's own headers the model's declarations.
#pragma once
#include <pthread.h>
