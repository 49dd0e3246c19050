// One cell of an axisymmetric flow (kinetic/Axisymmetric.cxx). A molecule's azimuth phi falls as it
// flies, from pi towards 0, which couples each azimuth to the one before it:
//
//   c_x df/dx + c_r df/dr + (kappa / r) (f - f_before) + nu f = source,   f_after = 2 f - f_before.
//
// f_before and f_after lie half a step Delta to either side in phi, and kappa = c_phi cot(Delta/2).
// This is the diamond scheme (Lewis and Miller 1984, chapter 4), which conserves mass, and is exact
// for a uniform stream. The first azimuth has none before it, and takes f - f_before from the shape
// of the collision's target.
//
// The Galerkin equations are those of CellSolve-inl.h with the weight r. Along x they are still a
// complex number. Along r they are a 2 x 2 matrix, in which the upwind face counts by
// r_face / r_node. Like that file, this one has no include guard.

HWY_BEFORE_NAMESPACE();
namespace elbm::kinetic::HWY_NAMESPACE {

class RoundCell {
public:
  /// The radii of the upwind face, and of the upwind and the downwind node.
  RoundCell(double face, const std::array<double, 2>& nodes)
      : inverseRadii{1 / nodes[0], 1 / nodes[1]},
        entry{2 * kNear * face / nodes[0], 2 * kFar * face / nodes[1]} {}

  /// Replaces the source with f, given |c| / width along x and r, and kappa.
  HWY_INLINE void solve(Vec rate, const Vecs<2>& k, Vec kappa, Vecs<4>& z) const {
    const Vec shared = hn::MulAdd(all(2), k[0], rate);
    const Vec imaginary = k[0] * all(-kRoot2);
    const Vec a = shared + kappa * all(inverseRadii[0]) + k[1] * all(entry[0] * kNear - kRoot3);
    const Vec b = k[1] * all(entry[0] * kFar + kRoot3);
    const Vec c = k[1] * all(entry[1] * kNear - kRoot3);
    const Vec d = shared + kappa * all(inverseRadii[1]) + k[1] * all(entry[1] * kFar + kRoot3);
    const Vec real = a * d - imaginary * imaginary - b * c;
    const Vec other = imaginary * (a + d);
    const Vec inverse = all(1) / hn::MulAdd(real, real, other * other);
    z[1] = z[1] * all(nodeScale(1));
    z[3] = z[3] * all(nodeScale(1));
    const Vecs<4> top = {
        {d * z[0] - imaginary * z[1] - b * z[2], d * z[1] + imaginary * z[0] - b * z[3],
         a * z[2] - imaginary * z[3] - c * z[0], a * z[3] + imaginary * z[2] - c * z[1]}};
    for (int n = 0; n < 4; n += 2) {
      z[n] = (top[n] * real + top[n + 1] * other) * inverse;
      z[n + 1] = (top[n + 1] * real - top[n] * other) * inverse * all(1 / nodeScale(1));
    }
  }

  std::array<double, 2> inverseRadii;
  std::array<double, 2> entry;  // what each node gains of k times that which enters along r
};

}  // namespace elbm::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
