// The exceptions that polybatch throws. Each message is a complete sentence for the user.
#pragma once
#include <stdexcept>

namespace polybatch {

/// The base of every polybatch exception.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The run failed: I/O, a device or memory. The command line exits with status 1.
class RunError : public Error {
 public:
  using Error::Error;
};

/// Bad usage or input. The command line exits with status 2.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A result disagreed with the reference path. The command line exits with status 3.
class VerificationError : public Error {
 public:
  using Error::Error;
};

/// A callback for progress returned false. An output file stays as it was, and a checkpoint can be resumed.
class Cancelled : public Error {
 public:
  using Error::Error;
};

}  // namespace polybatch
