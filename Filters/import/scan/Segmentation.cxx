#include "import/scan/Segmentation.h"

#include <fmt/ranges.h>
#include <vtkDataArray.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "import/Brightness.h"
#include "import/scan/Threshold.h"
#include "problem/Errors.h"

namespace elbm::vtk {
namespace {

/// An image of up to this many values is one of labels, not of grey levels.
constexpr std::size_t kMostLabels = 12;

/// The values that occur, but no more than it takes to tell that they are not labels.
std::set<double> levelsOf(const std::vector<double>& values) {
  std::set<double> levels;
  double last = NAN;
  for (auto value = values.begin(); value != values.end() && levels.size() <= kMostLabels;
       ++value) {
    if (*value != last && !std::isnan(*value)) {
      levels.insert(last = *value);
    }
  }
  return levels;
}

void requireFinite(const std::vector<double>& values, const std::vector<Phase>& phases,
                   vtkDataArray* mask, const Grid& samples) {
  Index first = 0;
  Index count = 0;
  for (Index i = 0; i < samples.size(); ++i) {
    if (!std::isfinite(values[i]) && phases[i] < Phase::Outside && count++ == 0) {
      first = i;
    }
  }
  if (count > 0) {
    throw InputError(fmt::format(
        "MaskArray = {} holds {} in {} sample(s), first at ({}). Replace them with the value of "
        "solid or of gas.",
        mask->GetName() != nullptr ? mask->GetName() : "Automatic",
        std::isnan(values[first]) ? "NaN" : "infinity", count,
        fmt::join(samples.cell(first), ", ")));
  }
}

/// A palette's indices stand for themselves here.
std::vector<double> labelValuesOf(vtkDataArray* labels) {
  if (labels->GetLookupTable() == nullptr || labels->GetNumberOfComponents() > 1) {
    return brightnessOf(labels);
  }
  std::vector<double> values(labels->GetNumberOfTuples());
  for (vtkIdType i = 0; i < labels->GetNumberOfTuples(); ++i) {
    values[i] = labels->GetComponent(i, 0);
  }
  return values;
}

/// Gives the phase to the samples with one of the labels, and returns the labels that none has.
std::vector<double> markLabels(const std::vector<double>& values, bool single,
                               const std::vector<double>& labels, Phase phase,
                               std::vector<Phase>& phases) {
  std::vector<double> missing;
  for (const double label : labels) {
    const double stored = single && std::abs(label) < 1e38 ? static_cast<float>(label) : label;
    bool found = false;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (values[i] == stored && phases[i] != Phase::Hidden) {
        phases[i] = phase;
        found = true;
      }
    }
    if (!found) {
      missing.push_back(label);
    }
  }
  return missing;
}

void applyLabels(vtkDataArray* labels, const ImportOptions& options, Segmentation& made) {
  for (const double label : options.gasLabels) {
    if (std::count(options.outsideLabels.begin(), options.outsideLabels.end(), label) > 0) {
      throw InputError(fmt::format(
          "GasLabels and OutsideLabels both hold {}. Give each label to one of them.", label));
    }
  }
  const std::vector<double> values = labelValuesOf(labels);
  const auto apply = [&](std::string_view property, const std::vector<double>& given, Phase phase) {
    const std::vector<double> missing =
        markLabels(values, labels->GetDataType() == VTK_FLOAT, given, phase, made.phases);
    if (missing.empty()) {
      return;
    }
    const std::set<double> levels = levelsOf(values);
    const std::string text = fmt::format(
        "{} = [{}] holds {}, which no sample of Input has. Choose from its values: {:g}{}.",
        property, fmt::join(given, ", "), fmt::join(missing, " and "), fmt::join(levels, ", "),
        levels.size() > kMostLabels ? " and more" : "");
    if (phase == Phase::Gas && missing.size() == given.size()) {
      throw InputError(text);
    }
    made.warnings.push_back(text);
  };
  apply("GasLabels", options.gasLabels, Phase::Gas);
  apply("OutsideLabels", options.outsideLabels, Phase::Outside);
}

/// Why the automatic threshold may not part gas from solid, if there is a reason.
std::optional<std::string> doubtOf(const Threshold& found, const std::vector<double>& values,
                                   bool anyHidden) {
  constexpr double kOnePeak = 0.7;  // a separability a little above that of normal noise
  constexpr double kNotableOutliers = 1e-3;
  constexpr std::string_view kRemedy = "Set Thresholding = Manual and Threshold";
  const std::set<double> levels = levelsOf(values);
  if (levels.size() <= 2) {
    return std::nullopt;
  }
  if (levels.size() <= kMostLabels) {
    return fmt::format(
        "Input has {} levels ({:g}), which were split into gas and solid by guess, at {:.4g}. If "
        "they are labels, list those of the gas in GasLabels.",
        levels.size(), fmt::join(levels, ", "), found.level);
  }
  if (found.morePhases) {
    return fmt::format(
        "Input's values show more than two phases, which were split into gas and solid by guess, "
        "at {:.4g}. {}.",
        found.level, kRemedy);
  }
  if (found.outliers > kNotableOutliers) {
    return fmt::format(
        "Input has {:.2g}% of its values far from the rest. They were taken for outliers, and the "
        "rest were split at {:.4g}. If they are the solid or the gas: {}.",
        100 * found.outliers, found.level, kRemedy);
  }
  // Hidden samples may be the other phase, which the Threshold filter has taken away.
  if (found.separability < (anyHidden ? kClearlyTwoPhases : kOnePeak)) {
    return fmt::format(
        "Input's values do not fall clearly into two phases, so the threshold of {:.4g} is a "
        "guess, and may split noise. {}, or smooth the image first.",
        found.level, kRemedy);
  }
  return std::nullopt;
}

void applyThreshold(std::vector<double>& values, bool anyHidden, const ImportOptions& options,
                    Segmentation& made) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = made.phases[i] < Phase::Outside ? values[i] : NAN;
  }
  double level = options.threshold;
  if (options.thresholding == Thresholding::Automatic) {
    const Threshold found = automaticThreshold(values);
    level = found.level;
    if (const auto doubt = doubtOf(found, values, anyHidden)) {
      made.warnings.push_back(*doubt);
    }
  }
  made.threshold = level;
  const bool brightIsSolid = options.solidIs == SolidIs::Bright;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (made.phases[i] < Phase::Outside) {
      made.phases[i] = (values[i] > level) == brightIsSolid ? Phase::Solid : Phase::Gas;
    }
  }
}

void checkSolidShare(const ImportOptions& options, Segmentation& made) {
  constexpr double kNextToNothing = 2e-3;
  const auto count = [&](Phase phase) {
    return static_cast<double>(std::count(made.phases.begin(), made.phases.end(), phase));
  };
  const double solid = count(Phase::Solid);
  const double gas = count(Phase::Gas);
  if (gas == 0 && count(Phase::Hidden) > 0) {
    throw InputError(
        "Input is all solid where it is shown, and what is hidden is never gas. Give the scan "
        "without the filter that hid the gas, or change SolidIs if the gas is what is shown.");
  }
  if (gas == static_cast<double>(made.phases.size())) {
    if (!made.threshold) {
      made.warnings.push_back(fmt::format("GasLabels = [{}] leaves no solid cell. List fewer.",
                                          fmt::join(options.gasLabels, ", ")));
    } else if (options.thresholding == Thresholding::Manual) {
      made.warnings.push_back(
          fmt::format("Threshold = {} with SolidIs = {} leaves no solid cell. Choose one within "
                      "the mask's range.",
                      *made.threshold, nameOf(options.solidIs)));
    }
  } else if (solid > 0 && solid < kNextToNothing * gas) {
    made.warnings.push_back(fmt::format(
        "Input has next to nothing solid: {} sample(s), or {:.2g}%. If that is not the device, "
        "check SolidIs, and set GasLabels or Thresholding = Manual and Threshold.",
        solid, 100 * solid / (solid + gas)));
  }
}

}  // namespace

Segmentation segment(vtkDataArray* mask, vtkDataArray* labels, const Grid& samples,
                     const std::vector<unsigned char>& hidden, const ImportOptions& options) {
  Segmentation made;
  made.phases.assign(samples.size(), Phase::Solid);
  std::transform(hidden.begin(), hidden.end(), made.phases.begin(),
                 [](unsigned char is) { return is != 0 ? Phase::Hidden : Phase::Solid; });
  if (!options.gasLabels.empty() || !options.outsideLabels.empty()) {
    applyLabels(labels, options, made);
  }
  made.brightness = brightnessOf(mask);
  requireFinite(made.brightness, made.phases, mask, samples);
  if (options.gasLabels.empty()) {
    applyThreshold(made.brightness, !hidden.empty(), options, made);
  }
  checkSolidShare(options, made);
  return made;
}

}  // namespace elbm::vtk
