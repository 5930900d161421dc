"""A numba pipeline for kernels that only other kernels call.

numba optimises every function and turns it into machine code, and then does both again inside each caller.
Here such a function stays as LLVM IR until a kernel with an entry from Python links it in.
"""

from typing import Any

from llvmlite import binding
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _Library(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        """Left to the caller."""

    def _finalize_final_module(self) -> None:
        """numba stores each function's environment in a global, so only those are loaded."""
        environments = (
            str(value) for value in self._final_module.global_variables if "NumbaEnv" in value.name
        )
        self._codegen._add_module(binding.parse_assembly("\n".join(environments)))
        self._finalized = True


class LinkOnly(Compiler):
    def __init__(self, typing_context: Any, target_context: Any, library: Any, *others: Any) -> None:
        super().__init__(
            typing_context, target_context, _Library(target_context.codegen(), "kernel"), *others
        )
