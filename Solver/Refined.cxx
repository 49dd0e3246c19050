#include "Refined.h"

#include <cmath>

#include "ErrorBar.h"
#include "lattice/Engine.h"
#include "request/Refinement.h"
#include "system/Pieces.h"

namespace elbm {
namespace {

/// The parts of a cell of one grid, along each axis, in another.
Cell partsIn(const Grid& fine, const Grid& coarse) {
  return {fine.cells[0] / coarse.cells[0], fine.cells[1] / coarse.cells[1],
          fine.cells[2] / coarse.cells[2]};
}

Cell wholeCellOf(const Cell& part, const Cell& parts) {
  return {part[0] / parts[0], part[1] / parts[1], part[2] / parts[2]};
}

/// An array of the coarse grid, or an empty one, repeated in each part of a cell.
template <class Value>
std::vector<Value> divided(const std::vector<Value>& values, const Grid& coarse, const Grid& fine) {
  const Index width = static_cast<Index>(values.size()) / coarse.size();
  const Cell parts = partsIn(fine, coarse);
  std::vector<Value> result;
  result.reserve(width * fine.size());
  forEachCell(Piece::whole(fine), [&](const Cell& part) {
    const auto first = values.begin() + width * coarse.index(wholeCellOf(part, parts));
    result.insert(result.end(), first, first + width);
  });
  return result;
}

class RefinedEngine : public Engine {
public:
  RefinedEngine(const Problem& problem, Problem refined, Ranks& ranks)
      : problem_(problem),
        refined_(std::move(refined)),
        ranks_(ranks),
        engine_(lattice::start(refined_, ranks)) {}

  void advance(Index limit, Monitor& monitor) override { engine_->advance(limit, monitor); }
  bool finished() const override { return engine_->finished(); }
  Outcome outcome() const override { return engine_->outcome(); }
  double timeStep() const override { return engine_->timeStep(); }
  void persist(Archive& archive) override { engine_->persist(archive); }

  Solution solution() override {
    Solution result = engine_->solution();
    result.flowRateError = flowRateErrorOf(refined_, result, ranks_);
    // A cell goes to the rank that has its first part.
    const Cell parts = partsIn(refined_.grid, problem_.grid);
    const Piece held = result.piece;
    Piece wanted;
    for (int a = 0; a < 3; ++a) {
      const auto cellsBefore = [&](Index part) { return (part + parts[a] - 1) / parts[a]; };
      result.piece.first[a] = cellsBefore(held.first[a]);
      result.piece.cells[a] = cellsBefore(held.first[a] + held.cells[a]) - result.piece.first[a];
      wanted.first[a] = parts[a] * result.piece.first[a];
      wanted.cells[a] = parts[a] * result.piece.cells[a];
    }
    const Fetch fetch(held, wanted, ranks_);
    const auto average = [&](std::vector<double>& field, Index width) {
      const std::vector<double> values = fetch.array(field.data(), held, width);
      const auto count = static_cast<double>(parts[0] * parts[1] * parts[2]);
      field.assign(width * result.piece.size(), 0);
      forEachCell(wanted, [&](const Cell& part) {
        const Index cell = result.piece.index(wholeCellOf(part, parts));
        for (Index k = 0; k < width; ++k) {
          field[width * cell + k] += values[width * wanted.index(part) + k] / count;
        }
      });
    };
    Fields& fields = result.fields;
    average(fields.density, 1);
    average(fields.velocity, 3);
    average(fields.pressure, 1);
    average(fields.temperature, 1);
    average(fields.pressureTensor, 6);
    fields.solid.clear();
    forEachCell(result.piece,
                [&](const Cell& cell) { fields.solid.push_back(problem_.isSolid(cell) ? 1 : 0); });
    for (WallLoad& load : result.loads) {
      load.cell = wholeCellOf(load.cell, parts);
    }
    result.grid = problem_.grid;
    return result;
  }

private:
  const Problem& problem_;
  Problem refined_;
  Ranks& ranks_;
  std::unique_ptr<Engine> engine_;
};

}  // namespace

std::optional<Problem> refinedProblem(const Problem& problem) {
  const int parts = problem.firstFormat ? 1 : latticeParts(problem.request, problem.setup);
  if (parts == 1) {
    return std::nullopt;
  }
  Problem refined = problem;
  for (int axis = 0; axis < problem.grid.dimension; ++axis) {
    refined.grid.cells[axis] *= parts;
    refined.grid.spacing[axis] /= parts;
  }
  auto pores = std::make_shared<Pores>(*problem.request.geometry.pores);
  Voxels& voxels = pores->voxels;
  voxels.grid = refined.grid;
  voxels.solid = divided(voxels.solid, problem.grid, refined.grid);
  for (auto* array : {&voxels.wallVelocity, &voxels.wallTemperature, &voxels.wallAccommodation}) {
    *array = divided(*array, problem.grid, refined.grid);
  }
  voxels.wallDistance.clear();  // the walls are the faces of the undivided cells
  refined.setup.gasPerCell = 1;
  refined.request.geometry.pores = std::move(pores);
  return refined;
}

std::unique_ptr<Engine> startRefined(const Problem& problem, Problem refined, Ranks& ranks) {
  return std::make_unique<RefinedEngine>(problem, std::move(refined), ranks);
}

}  // namespace elbm
