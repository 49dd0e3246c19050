// Tiny cases that between them store every kind of state, and their checkpoints as bytes.
#pragma once

#include <cstring>
#include <fstream>
#include <iterator>
#include <map>
#include <string>

#include "checkpoint/Format.h"
#include "support/Masks.h"

namespace elbm::test {

/// By name. Each is for Run = Steady; with Run = Steps it takes 60 steps.
inline std::map<std::string, Case> tinyRuns(Run run) {
  Case channel;
  channel.model = Model::ELBGK;
  channel.knudsen = 0.05;
  channel.geometry.resolution = 6;
  channel.geometry.length = 2e-6;
  channel.threads = 1;
  channel.run = run;
  channel.maximumSteps = run == Run::Steps ? 60 : channel.maximumSteps;

  Case duct = channel;
  duct.geometry.shape = Shape::Duct;
  duct.geometry.resolution = 4;
  duct.drive = Drive::Force;

  Case post = channel;
  post.ends = Ends::Periodic;
  post.accommodation = 0.8;
  const auto isPost = [](const Vector3& p) { return std::hypot(p[0] - 3, p[1] - 2.5) < 1.2; };
  post = onVoxels(post, voxelsOf({8, 6, 1}, isPost), Sides::Wall, 9);

  Case cavity = channel;
  cavity.geometry.shape = Shape::Cavity;
  cavity.geometry.length = 1e-6;
  cavity.geometry.resolution = 4;
  cavity.drive = Drive::Wall;

  const auto kinetic = [](Case request) {
    request.model = Model::Kinetic;
    request.velocities = 4;
    request.knudsen = 0.5;
    return request;
  };
  return {{"LatticeChannel", channel},
          {"LatticeDuct", duct},
          {"LatticePost", post},
          {"KineticChannel", kinetic(channel)},
          {"KineticCavity", kinetic(cavity)},
          {"KineticPost", kinetic(post)}};
}

inline std::string bytesOf(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

/// The bytes with a length and a checksum in their header that fit them.
inline std::string resealed(std::string bytes) {
  using namespace checkpoint;
  bytes.resize(std::max(bytes.size() / kWordBytes * kWordBytes, sizeof(Header)));
  const auto put = [&](std::size_t offset, Word word) { std::memcpy(&bytes[offset], &word, 8); };
  put(offsetof(Header, words), bytes.size() / kWordBytes);
  const std::size_t summed = kFirstSummedWord * kWordBytes;
  put(offsetof(Header, checksum),
      checksumOf(&bytes[summed], bytes.size() - summed, kFirstSummedWord));
  return bytes;
}

}  // namespace elbm::test
