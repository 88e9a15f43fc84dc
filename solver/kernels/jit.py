"""The decorators that compile a kernel. They reach into numba, whose version is pinned."""

import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

# Code for no particular processor can be shipped, and gives the same plans on every machine.
os.environ.setdefault("NUMBA_CPU_NAME", "generic")

import numba
from numba.core import caching, types

from solver.kernels import store

Function = TypeVar("Function", bound=Callable[..., Any])

# Without numba's runtime there is no reference counting, which would dominate these loops.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def entry(function: Function) -> Function:
    """A kernel that Python calls. Its machine code is kept on disk."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    dispatcher._cache = _Cache(function)
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    """A kernel that only other kernels call."""
    return _inner(function, forceinline=False)


def inline(function: Function) -> Function:
    """A kernel so small that passing its arguments would cost more than its work."""
    return _inner(function, forceinline=True)


def _inner(function: Function, *, forceinline: bool) -> Function:
    dispatcher = numba.njit(no_cpython_wrapper=True, forceinline=forceinline, **_OPTIONS)(function)
    template_for = dispatcher.get_call_template
    # numba would compile it again for each literal and each width of integer passed to it.
    dispatcher.get_call_template = lambda args, kws: template_for(tuple(map(_widened, args)), kws)
    return cast(Function, dispatcher)


def _widened(argument: Any) -> Any:
    plain = types.unliteral(argument)
    return types.int64 if isinstance(plain, types.Integer) and plain.signed else plain


class _Locator(caching._CacheLocator):  # type: ignore[misc]
    """Keys the cache by the kernels' text, not by their path and time, so that it can move."""

    def __init__(self, source: str) -> None:
        self._py_file = source

    @classmethod
    def from_function(cls, _function: Any, source: str) -> "_Locator":
        return cls(source)

    def get_cache_path(self) -> str:
        return str(store.folder())

    def get_source_stamp(self) -> str:
        return store.stamp()

    def get_disambiguator(self) -> str:
        return "0"


class _Storage(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_Locator,)


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """A damaged or read-only cache costs a compilation, never the plan."""

    _impl_class = _Storage

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        # numba's own key names the exact version of macOS. The stamp covers the rest.
        _system, processor, features = codegen.magic_tuple()
        return signature, processor, features

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except (OSError, EOFError, pickle.UnpicklingError):
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            super().save_overload(signature, compiled)
