// Dense algebra with the widest vectors that the processor has. Eigen fixes its instruction set
// when it is compiled, and a BLAS would bring threads of its own into ParaView.
#pragma once

#include "problem/Assert.h"
#include "problem/Grid.h"

namespace elbm {

/// A matrix that something else owns, stored by columns.
struct Dense {
  double* data = nullptr;
  Index rows = 0;
  Index columns = 0;
  Index stride = rows;  // from one column to the next

  double* column(Index j) const { return data + j * stride; }
  double& operator()(Index i, Index j) const { return data[i + j * stride]; }
  Dense block(Index i, Index j, Index height, Index width) const {
    return {column(j) + i, height, width, stride};
  }
};

/// Adds factor a b to c. Large products use threads, which leave no trace in the result.
void multiplyAdd(const Dense& c, const Dense& a, const Dense& b, double factor = 1);

/// Adds a x to y.
void multiplyAddWide(double* y, const Dense& a, const double* x);
inline void multiplyAdd(double* y, const Dense& a, const double* x) {
  if (a.rows >= 8) {  // fewer fill no wide vector, and are not worth the dispatch
    multiplyAddWide(y, a, x);
    return;
  }
  for (Index i = 0; i < a.rows; ++i) {
    double sum = y[i];
    for (Index j = 0; j < a.columns; ++j) {
      sum += a(i, j) * x[j];
    }
    y[i] = sum;
  }
}

/// Inverts in place, without pivoting: for the identity less a contraction, or the like.
void invert(const Dense& a);

}  // namespace elbm
