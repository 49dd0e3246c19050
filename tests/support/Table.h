#pragma once

#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace elbm::test {

/// The rows of a file of numbers in tests/data, without its header.
inline std::vector<std::vector<double>> readTable(const std::string& name) {
  std::ifstream file(std::string(ELBM_TEST_DATA) + "/" + name);
  std::vector<std::vector<double>> rows;
  std::string line;
  std::getline(file, line);
  while (std::getline(file, line)) {
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) {
      rows.back().push_back(std::stod(cell));
    }
  }
  if (rows.empty()) {
    throw std::runtime_error("No rows in " + name);
  }
  return rows;
}

}  // namespace elbm::test
