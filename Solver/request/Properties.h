// The table of properties, and what follows from it: the setters, the range checks, and the text
// that identifies a case in a checkpoint and in the pipeline's cache.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "request/Settings.h"

namespace elbm {

/// What a property has a say in.
enum class Effect {
  /// The flow, step by step. A checkpoint records it unless it is at its default, so the files
  /// from before it existed still fit.
  Physics,
  /// The same, but recorded at its default too. These are the properties of format version 1.
  RecordedPhysics,
  /// Where a run ends. It solves again, or goes on from its checkpoint.
  Ending,
  /// What is handed to the solver, such as the cells, or what is made of its result.
  Pipeline,
  /// No output: a change does not even run the pipeline.
  None
};

/// A row of the table, for some Settings as they stand. It sets their member, and is then outdated.
struct Property {
  struct Numbers {
    double* first;
    std::size_t count;
  };
  struct Choice {
    int number;
    std::function<void(int)> assign;
    std::vector<std::string_view> names;
  };
  struct Text {
    std::string* value;
    std::string_view ifEmpty;  // what the user sees and gives for an empty text
  };
  /// Any count of numbers.
  struct List {
    std::vector<double>* values;
  };
  using Member = std::variant<Numbers, int*, Index*, bool*, Choice, Text, List>;

  struct Range {
    double least = -1e300;
    double greatest = 1e300;
    std::string_view unit{};  // and any other remark on the limits
    bool orZero = false;      // whether 0 asks for an automatic value
  };
  /// Whether the case uses the property, and the condition in the user's words.
  struct Use {
    bool holds = true;
    std::string_view when{};
  };

  std::string_view name;
  Member member;
  Effect effect;
  Use use{};
  Range range{};

  /// Takes any value, to be checked later. Choices go by their numbers.
  void set(const std::vector<double>& values) const;
  void set(std::string_view text) const;
  /// The value as the user gives it: numbers to their last digit, and a choice by its name.
  std::string text() const;
  /// "Name = value"
  std::string line() const { return std::string(name) + " = " + text(); }
  /// Why the value is out of range, with the remedy; empty if it is not.
  std::string objection() const;
  std::vector<double> numbers() const;
};

/// Every property. One comes after those that decide whether it is used.
std::vector<Property> propertiesOf(Settings& settings);
/// The name must be in the table.
Property propertyNamed(std::string_view name, Settings& settings);

/// Throws InputError for a choice that does not exist, or a number that is used and out of range.
/// It takes no time, so it can go before the import of a large input.
void checkProperties(Settings settings);

}  // namespace elbm
