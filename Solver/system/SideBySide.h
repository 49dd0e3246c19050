#pragma once

#include <functional>

#include "problem/Monitor.h"

namespace elbm {

/// Does that many jobs, several at once where there is more than one worker. The monitor hears of
/// them on the calling thread. If jobs fail, later ones are cancelled, and this throws what the
/// first of them threw: the same as if they had run in turn.
void sideBySide(int jobs, int workers, Monitor& monitor,
                const std::function<void(int, Monitor&)>& job);

}  // namespace elbm
