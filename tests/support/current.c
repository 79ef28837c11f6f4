#include "current.h"

_Thread_local nqv_context *current;
