#include "request/Properties.h"

#include <fmt/ranges.h>

#include <algorithm>

#include "problem/Assert.h"
#include "request/Require.h"

namespace elbm {
namespace {

template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace

std::vector<double> Property::numbers() const {
  using Values = std::vector<double>;
  return std::visit(
      Overloaded{[](const Numbers& x) { return Values(x.first, x.first + x.count); },
                 [](const Choice& x) { return Values{1.0 * x.number}; },
                 [](const Text&) { return Values(); }, [](const List& x) { return *x.values; },
                 [](auto* x) { return Values{static_cast<double>(*x)}; }},
      member);
}

void Property::set(const std::vector<double>& values) const {
  ELBM_ASSERT(std::holds_alternative<List>(member) || values.size() == numbers().size());
  std::visit(Overloaded{[&](const Numbers& x) { std::copy_n(values.begin(), x.count, x.first); },
                        [&](const Choice& x) { x.assign(static_cast<int>(values[0])); },
                        [](const Text&) {}, [&](const List& x) { *x.values = values; },
                        [&](auto* x) { *x = static_cast<std::decay_t<decltype(*x)>>(values[0]); }},
             member);
}

void Property::set(std::string_view text) const {
  const Text& target = std::get<Text>(member);
  *target.value = text == target.ifEmpty ? "" : text;
}

std::string Property::text() const {
  if (const auto* given = std::get_if<Text>(&member)) {
    return std::string(given->value->empty() ? given->ifEmpty : *given->value);
  }
  const std::vector<double> values = numbers();
  if (const auto* choice = std::get_if<Choice>(&member); choice && objection().empty()) {
    return std::string(choice->names[static_cast<std::size_t>(values[0])]);
  }
  const std::string list = fmt::to_string(fmt::join(values, ", "));
  return values.size() != 1 ? "[" + list + "]" : list;
}

std::string Property::objection() const {
  const auto* choice = std::get_if<Choice>(&member);
  for (const double value : numbers()) {
    if (choice && !(value >= 0 && value < static_cast<double>(choice->names.size()))) {
      return fmt::format("{} = {} is not one of the choices. Choose from {}.", name, value,
                         fmt::join(choice->names, ", "));
    }
    if (use.holds && !(value >= range.least && value <= range.greatest) &&
        !(range.orZero && value == 0)) {
      return outOfRange(name, value, range.least, range.greatest, range.unit);
    }
  }
  return {};
}

Property propertyNamed(std::string_view name, Settings& settings) {
  const std::vector<Property> table = propertiesOf(settings);
  const auto row = std::find_if(table.begin(), table.end(),
                                [&](const Property& each) { return each.name == name; });
  ELBM_ASSERT(row != table.end());
  return *row;
}

void checkProperties(Settings settings) {
  for (const Property& property : propertiesOf(settings)) {
    if (const std::string objection = property.objection(); !objection.empty()) {
      throw InputError(objection);
    }
  }
}

}  // namespace elbm
