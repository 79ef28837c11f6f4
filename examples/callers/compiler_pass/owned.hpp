// What a C++ caller puts around libnqv: handles that release themselves, and errors that throw.
#pragma once

#include <nqv/nqv.h>

#include <memory>
#include <stdexcept>

// Releases a handle at the end of its scope, so that one context can serve a whole compilation.
template <typename Handle> using Owned = std::unique_ptr<Handle, void (*)(Handle *)>;

inline void require(nqv_context *ctx, nqv_status status)
{
    if (status != NQV_OK)
        throw std::runtime_error(nqv_context_error(ctx));
}
