// C's spellings of `alignas` and `alignof`, which the front end knows.
#pragma once

#define __alignas_is_defined 1
#define __alignof_is_defined 1
