#include "dsmc/sparta/SpartaSetup.h"

#include <fmt/ranges.h>

#include "dsmc/domain/GasDomain.h"

namespace elbm::dsmc {

std::string spartaSetup(const SeedField& field, const Plan& plan, const SpartaWalls& walls) {
  const Blocks& blocks = plan.blocks;
  std::vector<std::string> cuts;
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<Index> firsts;
    for (Index block = 0; block <= blocks.count(axis); ++block) {
      firsts.push_back(blocks.firstCell(
          {axis == 0 ? block : 0, axis == 1 ? block : 0, axis == 2 ? block : 0})[axis]);
    }
    cuts.push_back(fmt::format("[{}]", fmt::join(firsts, ",")));
  }
  std::vector<Index> runs = {0};  // of blocks of gas and of solid, by turns
  forEachCell(Piece::whole(blocks.numbering()), [&](const Cell& block) {
    runs.resize(runs.size() + (blocks.isGas(block) == (runs.size() % 2 == 0) ? 1 : 0));
    ++runs.back();
  });
  const Grid& seed = field.flow.grid;
  std::vector<std::string> ports;  // each facet as 6 times its cell, and its face from -x to +z
  std::vector<std::string> vessels;
  for (std::size_t k = 0; walls.domain() != nullptr && k < walls.domain()->ports().size(); ++k) {
    const GasDomain::Port& port = walls.domain()->ports()[k];
    std::vector<Index> facets;
    for (const Facet& facet : port.facets) {
      facets.push_back(6 * seed.index(facet.cell) + Index{2} * facet.axis + (facet.side + 1) / 2);
    }
    ports.push_back(fmt::format("[{}]", fmt::join(facets, ",")));
    vessels.push_back(fmt::format("[[{}], [{}]]", fmt::join(port.vessel.first, ","),
                                  fmt::join(port.vessel.cells, ",")));
  }
  return fmt::format(
      "{{\"Version\": 1,\n\"Dimension\": {},\n\"Origin\": [{}],\n\"Spacing\": [{}],\n"
      "\"Cuts\": [{}],\n\"Runs\": [{}],\n\"Facets\": [{}],\n\"Vessels\": [{}],\n"
      "\"MolecularMass\": {},\n\"FieldData\": {{{}}}}}\n",
      seed.dimension, fmt::join(seed.origin, ", "), fmt::join(seed.spacing, ", "),
      fmt::join(cuts, ", "), fmt::join(runs, ","), fmt::join(ports, ", "), fmt::join(vessels, ", "),
      plan.molecule.mass, field.fieldData);
}

}  // namespace elbm::dsmc
