#include "dsmc/files/Manifest.h"

#include <fmt/format.h>
#include <zlib.h>

#include <fstream>
#include <locale>
#include <utility>
#include <vector>

namespace elbm::dsmc {
namespace {

/// The first line, with the format's version. Each later line is a size, a checksum and a name.
constexpr std::string_view kHeading = "ELBM files 1";

}  // namespace

void Fingerprint::add(std::string_view bytes) {
  if (!bytes.empty()) {  // zlib takes a null pointer as a request to start again
    size += bytes.size();
    checksum = crc32_z(checksum, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  }
}

Manifest::Manifest(std::filesystem::path folder) : folder_(std::move(folder)) {
  std::ifstream stream(folder_ / kFileName);
  stream.imbue(std::locale::classic());
  std::string line;
  if (!std::getline(stream, line) || line != kHeading) {
    return;
  }
  Fingerprint print;
  while (stream >> print.size >> print.checksum && stream.ignore() && std::getline(stream, line)) {
    record(line, print);
  }
}

bool Manifest::vouchesFor(const std::string& name) const {
  const auto entry = files_.find(name);
  std::error_code error;
  if (entry == files_.end() || file_size(folder_ / name, error) != entry->second.size) {
    return false;
  }
  std::ifstream stream(folder_ / name, std::ios::binary);
  std::vector<char> block(1 << 20);
  Fingerprint found;
  while (stream) {
    stream.read(block.data(), static_cast<std::streamsize>(block.size()));
    found.add({block.data(), static_cast<std::size_t>(stream.gcount())});
  }
  return found.size == entry->second.size && found.checksum == entry->second.checksum;
}

std::string Manifest::text() const {
  std::string lines = fmt::format("{}\n", kHeading);
  for (const auto& [name, print] : files_) {
    lines += fmt::format("{} {} {}\n", print.size, print.checksum, name);
  }
  return lines;
}

}  // namespace elbm::dsmc
