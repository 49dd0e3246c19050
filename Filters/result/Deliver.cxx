#include "result/Deliver.h"

#include <vtkCellData.h>
#include <vtkExtentTranslator.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkTable.h>
#include <vtkUnsignedCharArray.h>

#include "parallel/Extents.h"
#include "result/Arrays.h"
#include "system/Pieces.h"

namespace elbm::vtk {
namespace {

using Pipeline = vtkStreamingDemandDrivenPipeline;

/// The cells that downstream asks of this rank, without their ghosts.
Piece askedFor(vtkInformation* request, const Piece& kept, const Ranks& ranks) {
  const int piece = request->Get(Pipeline::UPDATE_PIECE_NUMBER());
  const int pieces = std::max(1, request->Get(Pipeline::UPDATE_NUMBER_OF_PIECES()));
  if (pieces == ranks.count() && piece == ranks.rank()) {
    return kept;
  }
  int* whole = request->Get(Pipeline::WHOLE_EXTENT());
  Extent extent{};
  vtkNew<vtkExtentTranslator>()->PieceToExtentThreadSafe(piece, pieces, 0, whole, extent.data(),
                                                         vtkExtentTranslator::BLOCK_MODE, 0);
  return cellsIn(extent.data(), pointsIn(whole));
}

/// ParaView's parallel writers need the same arrays on every rank.
void matchGhostArrays(vtkImageData* image, Ranks& ranks) {
  vtkCellData* cells = image->GetCellData();
  const bool has = cells->HasArray(vtkCellData::GhostArrayName()) != 0;
  if (ranks.greatest(has ? 1 : 0) > 0 && !has) {
    const vtkIdType count = image->GetNumberOfCells();
    std::fill_n(addArray<vtkUnsignedCharArray>(cells, vtkCellData::GhostArrayName(), count), count,
                0);
  }
}

void deliverImage(vtkInformation* request, Ranks& ranks, vtkImageData* image) {
  matchGhostArrays(image, ranks);
  const int* whole = request->Get(Pipeline::WHOLE_EXTENT());
  const Piece kept = cellsIn(image->GetExtent());
  const Piece asked = askedFor(request, kept, ranks);
  const Piece wanted =
      grown(asked, request->Get(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS()), cellsIn(whole));
  if (ranks.greatest(wanted == kept && wanted == asked ? 0 : 1) == 0) {
    return;
  }
  fetchArrays(image->GetCellData(), kept, wanted, ranks);
  image->SetExtent(extentOf(wanted, whole).data());
  image->GenerateGhostArray(extentOf(asked, whole).data());
}

void dropRows(vtkTable* table) {
  vtkNew<vtkDataSetAttributes> columns;
  columns->CopyStructure(table->GetRowData());
  table->SetRowData(columns);
}

}  // namespace

void deliver(vtkDataObject* kept, vtkInformation* outputInformation, Ranks& ranks,
             vtkDataObject* output) {
  output->ShallowCopy(kept);
  if (auto* image = vtkImageData::SafeDownCast(output); image != nullptr && ranks.count() > 1) {
    deliverImage(outputInformation, ranks, image);
  }
  if (auto* table = vtkTable::SafeDownCast(output); table != nullptr && ranks.rank() > 0) {
    dropRows(table);
  }
}

}  // namespace elbm::vtk
