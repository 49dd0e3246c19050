// ELBM_ASSERT states what a function assumes of its caller. It is checked in every build, and
// throws, so a broken assumption ends a run with a Status and never gives a result or ends
// ParaView. It is not for the user's input, which gets an InputError.
//
// Work that is done for each node or velocity uses assert() instead, which `./dev sanitize` checks.
#pragma once

#include <cassert>
#include <stdexcept>
#include <string>

namespace elbm {

[[noreturn, gnu::cold, gnu::noinline]] inline void failAssertion(const char* condition,
                                                                 const char* function) {
  throw std::logic_error(std::string("ELBM has a fault: ") + function + " assumes " + condition +
                         ". Please report it, with the case's properties.");
}

}  // namespace elbm

#define ELBM_ASSERT(condition) ((condition) ? void() : ::elbm::failAssertion(#condition, __func__))
