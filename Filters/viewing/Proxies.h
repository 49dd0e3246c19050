// Short ways to read and drive ParaView's proxies on the client.
#pragma once

#include <vtkBoundingBox.h>
#include <vtkClientServerStream.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSession.h>
#include <vtkSMSourceProxy.h>

#include <array>
#include <string>
#include <string_view>

namespace elbm::vtk {

using Triple = std::array<double, 3>;

/// Calls a method of the proxy itself. By name, so that the plugin need not link to ParaView's
/// views. Every argument must be given, and a bool as 0 or 1.
template <class... Arguments>
void callByName(vtkSMProxy* proxy, const char* method, const Arguments&... arguments) {
  vtkClientServerStream stream;
  stream << vtkClientServerStream::Invoke << proxy << method;
  (stream << ... << arguments) << vtkClientServerStream::End;
  proxy->GetSession()->ExecuteStream(vtkPVSession::CLIENT, stream, /*ignore_errors=*/true);
}

/// The kind of proxy, as in ParaView's XML.
inline std::string_view kindOf(vtkSMProxy* proxy) {
  return proxy != nullptr && proxy->GetXMLName() != nullptr ? proxy->GetXMLName() : "";
}

inline std::string textOf(vtkSMProxy* proxy, const char* property, unsigned int element = 0) {
  const vtkSMPropertyHelper values(proxy, property, /*quiet=*/true);
  const char* text = element < values.GetNumberOfElements() ? values.GetAsString(element) : nullptr;
  return text != nullptr ? text : "";
}

/// The name in a property that selects an array, such as ColorArrayName.
inline std::string arrayOf(vtkSMProxy* proxy, const char* property) {
  return textOf(proxy, property, 4);
}

/// Zeros where the proxy lacks the property.
inline Triple tripleOf(vtkSMProxy* proxy, const char* property) {
  Triple values{};
  if (proxy->GetProperty(property) != nullptr) {
    vtkSMPropertyHelper(proxy, property).Get(values.data(), 3);
  }
  return values;
}

inline void setTriple(vtkSMProxy* proxy, const char* property, const Triple& values) {
  vtkSMPropertyHelper(proxy, property).Set(values.data(), 3);
}

/// What a filter or a display is applied to, or null.
inline vtkSMSourceProxy* inputOf(vtkSMProxy* proxy) {
  const vtkSMPropertyHelper input(proxy, "Input", /*quiet=*/true);
  return input.GetNumberOfElements() > 0 ? vtkSMSourceProxy::SafeDownCast(input.GetAsProxy())
                                         : nullptr;
}

/// What is known of that input's data, or null. Nothing is run for it.
inline vtkPVDataInformation* inputDataOf(vtkSMProxy* proxy) {
  vtkSMSourceProxy* input = inputOf(proxy);
  return input != nullptr
             ? input->GetDataInformation(vtkSMPropertyHelper(proxy, "Input").GetOutputPort())
             : nullptr;
}

inline vtkBoundingBox boxOf(vtkPVDataInformation* data) {
  std::array<double, 6> bounds{};
  data->GetBounds(bounds.data());
  return {bounds.data()};
}

/// Whether a filter or a display is applied to a result, or to what other filters have made of one.
/// Not all of them hand the field data on.
inline bool isOfResult(vtkSMProxy* proxy) {
  for (; inputOf(proxy) != nullptr; proxy = inputOf(proxy)) {
    if (inputDataOf(proxy)->GetArrayInformation("ELBMFormat", vtkDataObject::FIELD) != nullptr) {
      return true;
    }
  }
  return false;
}

/// POINT or CELL, wherever the data has the array; else -1.
inline int associationOf(vtkPVDataInformation* data, const std::string& array) {
  for (const int association : {vtkDataObject::POINT, vtkDataObject::CELL}) {
    if (data->GetArrayInformation(array.c_str(), association) != nullptr) {
      return association;
    }
  }
  return -1;
}

/// 0 where the data has no Velocity.
inline double greatestSpeedIn(vtkPVDataInformation* data) {
  const int association = associationOf(data, "Velocity");
  return association < 0
             ? 0
             : data->GetArrayInformation("Velocity", association)->GetComponentFiniteRange(-1)[1];
}

}  // namespace elbm::vtk
