#include "dsmc/sparta/SpartaShell.h"

#include <fmt/format.h>

namespace elbm::dsmc {
namespace {

std::string shellWord(const std::string& text) {
  std::string quoted = "'";
  for (const char letter : text) {
    quoted += letter == '\'' ? R"('\'')" : std::string(1, letter);
  }
  return quoted + "'";
}

constexpr const char* kMergeHead = R"sh(#!/bin/sh
# From ELBM for ParaView. SPARTA runs this at its end, to give a cell that walls divide one row.
# With <> the mean of the parts by volume, and w a part's velocity less the cell's,
#
#   n = <n>,  u = <n u> / <n>,  T = <n (T + m w.w / 3k)> / <n>,  P = <P + m n w w>,  q = <q>.
#
# ParaView reads the files with or without it. It leaves them alone if they have other columns.
set -eu
export LC_ALL=C flow={} moments={} mass={}
)sh";

// The first dump's numbers are counted by `sort`, so that only the divided cells are kept in
// memory.
constexpr const char* kMergeRows = R"sh(trap 'rm -f "$flow.new" "$moments.new"' EXIT
awk '/^ITEM: TIMESTEP/ && dumps++ { exit } NR > 9 { print $1 }' "$flow" | sort | uniq -c | awk '
function add(name, value) { sum[id, name] += value }
function mean(name, over) { return sum[id, over] > 0 ? sum[id, name] / sum[id, over] : 0 }
function addPart(  k, held) {
  held = more[2] * row[last - 4]
  add("V", more[2]); add("n", held); add("T", held * row[last])
  for (k = 1; k <= 3; ++k) {
    u[k] = row[last - 4 + k]
    add("u" k, held * u[k]); add("T", held * u[k] * u[k] * warming)
  }
  for (k = 1; k <= 9; ++k) add(k, more[2] * more[2 + k] + mass * held * u[one[k]] * u[two[k]])
}
function merge(  k, n, heat) {
  n = mean("n", "V"); heat = mean("T", "n"); a = id
  for (k = 2; k < last - 4; ++k) a = a " " row[k]
  a = a sprintf(" %.10g", n)
  for (k = 1; k <= 3; ++k) {
    u[k] = mean("u" k, "n"); heat -= u[k] * u[k] * warming; a = a sprintf(" %.10g", u[k])
  }
  a = a sprintf(" %.10g", heat); b = id sprintf(" %g", sum[id, "V"])
  for (k = 1; k <= 9; ++k) b = b sprintf(" %g", mean(k, "V") - mass * n * u[one[k]] * u[two[k]])
  for (k = split("V n T u1 u2 u3 1 2 3 4 5 6 7 8 9", names); k > 0; --k) delete sum[id, names[k]]
}
$1 > 1 { parts[$2] = $1; extra += $1 - 1 }
END {
  if (!extra) exit 1
  flow = ENVIRON["flow"]; moments = ENVIRON["moments"]; mass = ENVIRON["mass"]
  warming = mass / (3 * 1.380649e-23)
  split("1 2 3 1 2 1 0 0 0", one); split("1 2 3 2 3 3 0 0 0", two); u[0] = 0
  while ((getline a < flow) > 0) {
    if ((getline b < moments) <= 0) exit 1
    last = split(a, row); columns = split(b, more); id = row[1]
    if (id != more[1]) exit 1
    if (a ~ /^ITEM: CELLS/ && (a !~ /c v_n v_u v_v v_w v_T *$/ || columns != 13)) exit 1
    if (before ~ /NUMBER OF CELLS/) a = b = sprintf("%.0f", a - extra)
    before = a
    if (last > 6 && id in parts) {
      addPart()
      if (++seen[id] % parts[id]) continue
      merge()
    }
    print a > (flow ".new"); print b > (moments ".new")
  }
}' || exit 0
mv "$flow.new" "$flow"
mv "$moments.new" "$moments"
)sh";

}  // namespace

std::string spartaAllrun(const SpartaCase& sparta) {
  return fmt::format(R"sh(#!/bin/sh
# A SPARTA case from ELBM for ParaView: {}.
# It needs the SPARTA of {} or later. Afterwards, open the .flow file in ParaView.
#
#   sh Allrun [N [OPTIONS]]    runs it on N ranks, with SPARTA's own options, such as -k on -sf kk
#
# SPARTA names the program, unless it is spa_mpi or spa_serial on the PATH. MPIRUN names another
# launcher than mpirun, with its options. The option -in picks another case in this folder.
set -eu
program=$(command -v "${{SPARTA:-spa_mpi}}" || command -v "${{SPARTA:-spa_serial}}") ||
  {{ echo "SPARTA was not found. Set SPARTA to its program." >&2; exit 2; }}
case $program in /*) ;; *) program=$PWD/$program ;; esac
cd "$(dirname "$0")"
ranks=${{1:-1}}
case $ranks in 0* | *[!0-9]*) echo "$ranks is no number of ranks. Usage: sh Allrun [N]" >&2; exit 2 ;; esac
[ $# -eq 0 ] || shift
set -- "$program" -in {} "$@"
[ "$ranks" -gt 1 ] || exec "$@"
# shellcheck disable=SC2086
${{MPIRUN:-mpirun}} -n "$ranks" "$@"
# A build without MPI runs as that many copies, which write over each other's files.
grep -q " on $ranks procs" log.sparta ||
  {{ echo "log.sparta shows no run on $ranks ranks. Build $program with MPI." >&2; exit 1; }}
)sh",
                     descriptionOf(sparta.setup), spartaVersion(sparta),
                     shellWord(sparta.names.script));
}

std::string spartaMerge(const SpartaNames& names, const Molecule& molecule) {
  return fmt::format(kMergeHead, shellWord("./" + names.averages), shellWord("./" + names.moments),
                     molecule.mass) +
         kMergeRows;
}

}  // namespace elbm::dsmc
