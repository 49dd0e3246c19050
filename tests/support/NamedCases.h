// Tests that run on each case of a table.
#pragma once

#include <gtest/gtest.h>

#include <map>
#include <string>

#include "problem/Case.h"

namespace elbm::test {

using NamedCases = std::map<std::string, Case (*)()>;

class OnNamedCase : public testing::TestWithParam<NamedCases::value_type> {
public:
  static std::string name(const testing::TestParamInfo<ParamType>& test) {
    return test.param.first;
  }

protected:
  static Case steady() { return GetParam().second(); }
  static Case stepped(Index steps) {
    Case request = steady();
    request.run = Run::Steps;
    request.maximumSteps = steps;
    return request;
  }
};

}  // namespace elbm::test
