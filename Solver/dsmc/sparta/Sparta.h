#pragma once

#include <string>
#include <vector>

#include "dsmc/sampling/SeedField.h"
#include "problem/Monitor.h"
#include "request/Settings.h"

namespace elbm::dsmc {

/// Writes a SPARTA case and returns the warnings. For FileName = d/seed.sparta that file holds the
/// particles or the cells, and d/in.seed is the script, to be run in d. The first rank
/// writes the files, and has all the warnings.
std::vector<std::string> writeSparta(const SeedField& field, const Export& options, Form form,
                                     Monitor& monitor);

}  // namespace elbm::dsmc
