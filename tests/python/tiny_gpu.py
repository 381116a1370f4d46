"""A framework of GPU arrays that is just large enough to give and take DLPack, straight on CUDA's runtime."""

import ctypes as c

import numpy as np
import polybatch

TO_GPU, TO_HOST, NON_BLOCKING, CUDA = 1, 2, 1, 2
CODES = {"i": 0, "u": 1, "f": 2, "b": 6}


def _runtime():
    """What the package's own calls go to: a preloaded stand-in, or the library that it links."""
    for library in c.CDLL(None), c.CDLL(polybatch._core.__file__):
        if hasattr(library, "cudaMalloc"):
            return library
    return None


runtime = _runtime()


def call(name, *arguments):
    status = getattr(runtime, name)(*arguments)
    assert status == 0, f"{name} gave error {status}"


def gpus():
    count = c.c_int()
    return count.value if runtime is not None and runtime.cudaGetDeviceCount(c.byref(count)) == 0 else 0


class Tensor(c.Structure):
    """DLManagedTensor."""

    _fields_ = (
        *(("data", c.c_void_p), ("device_type", c.c_int32), ("device", c.c_int32), ("ndim", c.c_int32)),
        *(("code", c.c_uint8), ("bits", c.c_uint8), ("lanes", c.c_uint16)),
        *(("shape", c.POINTER(c.c_int64)), ("strides", c.POINTER(c.c_int64)), ("offset", c.c_uint64)),
        *(("context", c.c_void_p), ("deleter", c.c_void_p)),
    )


lent = {}  # the tensors that their consumers have not given back, by address
Deleter = c.CFUNCTYPE(None, c.c_void_p)
give_back = Deleter(lambda address: lent.pop(address) and None)
new_capsule = c.PYFUNCTYPE(c.py_object, c.c_void_p, c.c_char_p, c.c_void_p)(("PyCapsule_New", c.pythonapi))
capsule_pointer = c.PYFUNCTYPE(c.c_void_p, c.py_object, c.c_char_p)(("PyCapsule_GetPointer", c.pythonapi))
NAME = b"dltensor"


class Array:
    def __init__(self, pointer, shape, dtype, device, strides=None, offset=0, keep=None, event=None):
        self.pointer, self.shape, self.dtype, self.device = pointer, shape, np.dtype(dtype), device
        self.strides, self.offset, self.keep, self.event = strides, offset, keep, event

    def __dlpack_device__(self):
        return CUDA, self.device

    def __dlpack__(self, stream=None):
        if self.event is not None and stream not in (None, -1):
            call("cudaSetDevice", self.device)
            call("cudaStreamWaitEvent", c.c_void_p(stream), self.event, 0)
        numbers = c.c_int64 * len(self.shape)
        tensor = Tensor(
            self.pointer,
            CUDA,
            self.device,
            len(self.shape),
            CODES[self.dtype.kind],
            8 * self.dtype.itemsize,
            1,
        )
        tensor.shape, tensor.offset, tensor.deleter = (
            numbers(*self.shape),
            self.offset,
            c.cast(give_back, c.c_void_p),
        )
        if self.strides is not None:
            tensor.strides = numbers(*self.strides)
        lent[c.addressof(tensor)] = tensor, self
        return new_capsule(c.addressof(tensor), NAME, None)

    def numpy(self):
        host = np.empty(self.shape, self.dtype)
        call("cudaSetDevice", self.device)
        call(
            "cudaMemcpy",
            c.c_void_p(host.ctypes.data),
            c.c_void_p(self.pointer),
            c.c_size_t(host.nbytes),
            TO_HOST,
        )
        return host


def array(host, view=lambda whole: whole, device=0):
    """A copy on the GPU, or a view of that. The copy is only queued, from pinned memory in a stream of its own."""
    host = np.ascontiguousarray(host)
    pointer, pinned, stream, event = (c.c_void_p() for _ in range(4))
    call("cudaSetDevice", device)
    call("cudaMalloc", c.byref(pointer), c.c_size_t(host.nbytes + 8))
    call("cudaMallocHost", c.byref(pinned), c.c_size_t(host.nbytes + 8))
    c.memmove(pinned, host.ctypes.data, host.nbytes)
    call("cudaStreamCreateWithFlags", c.byref(stream), NON_BLOCKING)
    call("cudaMemcpyAsync", pointer, pinned, c.c_size_t(host.nbytes), TO_GPU, stream)
    call("cudaEventCreate", c.byref(event))
    call("cudaEventRecord", event, stream)
    part = view(host)
    strides = [stride // host.itemsize for stride in part.strides]
    return Array(
        pointer.value,
        part.shape,
        host.dtype,
        device,
        strides,
        part.ctypes.data - host.ctypes.data,
        event=event,
    )


def from_dlpack(other):
    """The capsule is kept unconsumed, so that its own destructor frees the memory."""
    capsule = other.__dlpack__(stream=1)
    tensor = Tensor.from_address(capsule_pointer(capsule, NAME))
    assert (tensor.device_type, tensor.device) == tuple(
        other.__dlpack_device__()
    ) and tensor.device_type == CUDA
    kind = next(kind for kind, code in CODES.items() if code == tensor.code)
    shape = tuple(tensor.shape[: tensor.ndim])
    return Array(tensor.data + tensor.offset, shape, f"{kind}{tensor.bits // 8}", tensor.device, keep=capsule)
