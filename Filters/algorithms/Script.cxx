#include "algorithms/Script.h"

#include <vtkPython.h>
#include <vtkSmartPyObject.h>

#include <atomic>

namespace elbm::vtk {
namespace {

std::atomic<bool> interrupted = false;
int waitingDepth = 0;  // of the call that the interrupt is for; 0 while none is queued

/// The number of Python calls that are under way on this thread.
int callDepth() {
  if (Py_IsInitialized() == 0) {
    return 0;
  }
  const vtkPythonScopeGilEnsurer lock(true);
  int depth = 0;
  for (PyFrameObject* frame = PyEval_GetFrame(); frame != nullptr; ++depth) {
    frame = PyFrame_GetBack(frame);
    Py_XDECREF(frame);  // a running frame stays alive
  }
  return depth;
}

bool pythonHandlesInterrupts() {
  const vtkSmartPyObject module(PyImport_ImportModule("_signal"));
  const vtkSmartPyObject handler(module ? PyObject_CallMethod(module, "getsignal", "i", SIGINT)
                                        : nullptr);
  return handler && PyCallable_Check(handler) != 0;
}

int interruptScript(void* /*unused*/) {
  // VTK ends the process if an observer, such as one of progress, is interrupted.
  if (callDepth() > waitingDepth) {
    return Py_AddPendingCall(interruptScript, nullptr);
  }
  interrupted = false;
  waitingDepth = 0;
  if (pythonHandlesInterrupts()) {
    PyErr_SetInterrupt();
    return 0;
  }
  PyErr_SetNone(PyExc_KeyboardInterrupt);
  return -1;
}

void onInterrupt(int /*signal*/) { interrupted = true; }

}  // namespace

bool scriptIsRunning() { return callDepth() > 0; }

InterruptTrap::InterruptTrap() : depth_(callDepth()) {
  sigaction(SIGINT, nullptr, &previous_);
  if (previous_.sa_handler == SIG_IGN || previous_.sa_handler == onInterrupt) {
    depth_ = 0;
  }
  if (depth_ > 0) {
    struct sigaction action {};
    action.sa_handler = onInterrupt;
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    sigaction(SIGINT, &action, nullptr);
  }
}

InterruptTrap::~InterruptTrap() {
  if (depth_ == 0) {
    return;
  }
  sigaction(SIGINT, &previous_, nullptr);
  if (interrupted && waitingDepth == 0) {
    waitingDepth = depth_;
    Py_AddPendingCall(interruptScript, nullptr);
  }
}

bool InterruptTrap::sprung() { return interrupted; }

}  // namespace elbm::vtk
