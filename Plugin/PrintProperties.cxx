// Writes the table of properties to a file as JSON, for what is written in Python.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <fstream>

#include "request/Properties.h"

int main(int count, char** arguments) try {
  // Of each kind of Member.
  constexpr std::array kTypes = {"float", "int", "int", "bool", "choice", "text", "float"};
  constexpr std::array kEffects = {"Physics", "Physics", "Ending", "Pipeline", "None"};
  elbm::Settings defaults;
  elbm::Settings forInput = elbm::Settings::forInput();
  std::vector<std::string> rows;
  for (const elbm::Property& row : elbm::propertiesOf(defaults)) {
    const auto* choice = std::get_if<elbm::Property::Choice>(&row.member);
    rows.push_back(fmt::format(
        R"({:?}: {{"type": "{}", "default": {:?}, "default_for_input": {:?}, "choices": [{:?}], )"
        R"("least": {}, "greatest": {}, "unit": {:?}, "when": {:?}, "effect": "{}"}})",
        row.name, kTypes.at(row.member.index()), row.text(),
        elbm::propertyNamed(row.name, forInput).text(),
        fmt::join(choice != nullptr ? choice->names : std::vector<std::string_view>(), ", "),
        row.range.least, row.range.greatest, row.range.unit, row.use.when,
        kEffects.at(static_cast<std::size_t>(row.effect))));
  }
  std::ofstream file(count == 2 ? arguments[1] : "");
  file << fmt::format("{{\n{}\n}}\n", fmt::join(rows, ",\n")) << std::flush;
  return file ? 0 : 1;
} catch (const std::exception&) {
  return 1;
}
