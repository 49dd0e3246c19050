#include "dsmc/foam/FoamRun.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <fstream>

#include "dsmc/foam/FoamMesh.h"

namespace elbm::dsmc {
namespace {

// decomposePar rewrites the particles as barycentric coordinates, but keeps this file. A rank that
// still looked for positions would find no particles, and run to the end.
constexpr const char* kCloudProperties = R"(geometry positions;
// Each rank of a decomposed case has its particles as coordinates. Launchers name the rank differently.
#sinclude "<case>/processor${{OMPI_COMM_WORLD_RANK}}/0/uniform/lagrangian/dsmc/decomposed"
#sinclude "<case>/processor${{PMI_RANK}}/0/uniform/lagrangian/dsmc/decomposed"
#sinclude "<case>/processor${{PMIX_RANK}}/0/uniform/lagrangian/dsmc/decomposed"

processor0 {{ particleCount {}; }}
)";

constexpr const char* kFoamAllrun = R"sh(#!/bin/sh
# A dsmcFoam case from ELBM for ParaView: {description}.
# It needs the OpenFOAM of openfoam.com, v1912 or later. Afterwards, open the .foam file in ParaView.
#
#   sh Allrun [N]    runs it on N ranks. MPIRUN names another launcher than mpirun, with its options.
set -eu
cd "$(dirname "$0")"
ranks=${{1:-1}}
case $ranks in 0* | *[!0-9]*) echo "$ranks is no number of ranks. Usage: sh Allrun [N]" >&2; exit 2 ;; esac
export WM_PROJECT_DIR="${{WM_PROJECT_DIR:-/usr/share/openfoam}}"
logged() {{
  log=log.$1
  shift
  "$@" >"$log" 2>&1 || {{ tail -n 20 "$log" >&2; exit 1; }}
}}

logged blockMesh blockMesh
if [ "$ranks" -eq 1 ]; then
  logged dsmcFoam dsmcFoam
else
  # Slabs across the longest axis, unless the case has a decomposeParDict of your own.
  split=system/decomposeParDict
  if [ ! -e $split ]; then
    split=system/slabsDict
    echo "FoamFile {{ version 2.0; format ascii; class dictionary; object decomposeParDict; }}
numberOfSubdomains $ranks; method simple; coeffs {{ n ({slabs}); }}" >$split
  fi
  logged decomposePar decomposePar -force -copyUniform -decomposeParDict "$PWD/$split"
  for cloud in processor*/0/uniform/lagrangian/dsmc; do
    echo "geometry coordinates;" >>"$cloud/cloudProperties"
  done
  set -- dsmcFoam -parallel -decomposeParDict "$PWD/$split"
  # conda-forge's build looks for its MPI library in a folder that it does not have.
  if [ -n "${{FOAM_LIBBIN:-}}" ] && [ "${{FOAM_MPI:-}}" = sys-mpich ] && [ ! -e "$FOAM_LIBBIN/sys-mpich" ]; then
    for library in "$FOAM_LIBBIN"/mpich*/libPstream.so; do
      [ ! -e "$library" ] || set -- env LD_PRELOAD="$library" "$@"
    done
  fi
  # shellcheck disable=SC2086
  logged dsmcFoam ${{MPIRUN:-mpirun}} -n "$ranks" "$@"
  # A mesh in time 0 is written again beside the results, without what reconstructPar needs.
  for mesh in processor*/*/polyMesh; do
    if [ ! -d 0/polyMesh ] || [ -e "$mesh/cellProcAddressing" ]; then continue; fi
    cp "${{mesh%%/*}}"/0/polyMesh/*ProcAddressing "$mesh"
    mkdir -p "${{mesh#*/}}"
    cp 0/polyMesh/* "${{mesh#*/}}"
  done
  logged reconstructPar reconstructPar
fi
# dsmcFoam exits with 0 even if it has lost its particles.
grep "Number of dsmc particles" log.dsmcFoam | tail -n 1 | grep "= {particles}$" ||
  {{ echo "The run does not have the case's {particles} particles. See log.dsmcFoam." >&2; exit 1; }}
)sh";

bool isOfARun(const std::filesystem::path& path) {
  const std::string name = path.filename().string();
  std::error_code error;
  if (name.rfind("processor", 0) == 0) {
    return std::filesystem::exists(path / "constant", error) ||
           std::filesystem::exists(path / "0", error);
  }
  return name != "0" && name.find_first_not_of("0123456789.e+-") == std::string::npos &&
         std::filesystem::exists(path / "boundaryT", error);
}

}  // namespace

void addFoamRun(CaseFolder& folder, const Setup& setup, Plan& plan, Index particles) {
  const std::string cloud = "0/uniform/lagrangian/dsmc/";
  addFoamFile(folder, cloud + "cloudProperties", "dictionary",
              fmt::format(kCloudProperties, particles));
  folder.add(cloud + "decomposed", "geometry coordinates;\n");
  const Cell& cells = plan.grid.cells;
  std::array<const char*, 3> slabs = {"1", "1", "1"};
  slabs[std::max_element(cells.begin(), cells.end()) - cells.begin()] = "$ranks";
  folder.addAllrun(
      fmt::format(kFoamAllrun, fmt::arg("description", descriptionOf(setup)),
                  fmt::arg("slabs", fmt::join(slabs, " ")), fmt::arg("particles", particles)),
      plan.warnings);
}

void setEarlierRunAside(const CaseFolder& folder, Plan& plan) {
  namespace fs = std::filesystem;
  std::error_code error;
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder.path(), error)) {
    if (isOfARun(entry.path())) {
      names.push_back(entry.path().filename().string());
    }
  }
  if (names.empty()) {
    return;
  }
  std::sort(names.begin(), names.end());
  fs::path aside;
  for (int number = 1; aside.empty() || fs::exists(aside, error); ++number) {
    aside = folder.path() / fmt::format("earlier-run-{}", number);
  }
  fs::create_directories(aside / "constant", error);
  for (auto name = names.begin(); name != names.end() && !error; ++name) {
    fs::rename(folder.path() / *name, aside / *name, error);
  }
  if (error) {
    plan.warnings.push_back(fmt::format(
        "{} holds the times of an earlier run, such as {}, which are not this case's and could not "
        "be moved: {}. Move them before you run it.",
        folder.path().string(), names[0], error.message()));
    return;
  }
  // With these, ParaView can still open it.
  fs::rename(folder.path() / "constant/polyMesh", aside / "constant/polyMesh", error);
  std::ofstream(aside / folder.mainName()).flush();
  plan.warnings.push_back(fmt::format(
      "The folder held the times of an earlier run, such as {}. They were moved into {}.", names[0],
      aside.string()));
}

}  // namespace elbm::dsmc
