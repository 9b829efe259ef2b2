"""How LLVM optimises a kernel: once, and without unrolling its loops.

Numba optimises a function together with all that it calls, and makes machine code of the whole, at
every level of calls. A likelihood under a minimiser is six levels deep. Here a function that a
kernel calls is a `Part`, and only the outermost kernel becomes machine code. Most loops run over a
few lags, so unrolling and vectorising them would slow both the compiler and the code.
"""

from typing import Any

from llvmlite import binding
from numba.core import codegen


class Whole(codegen.JITCodeLibrary):
    """The code of a kernel that Python calls, with all its parts."""

    def _passes(self) -> Any:
        options = binding.create_pipeline_tuning_options(speed_level=2)
        options.loop_unrolling = options.loop_interleaving = options.loop_vectorization = False
        return binding.create_pass_builder(self._codegen._tm, options)

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                builder = self._passes()
                passes = builder.getFunctionPassManager()
                passes.add_refprune_pass()  # Numba's, which removes needless reference counting
                passes.run(function, builder)

    def _optimize_final_module(self) -> None:
        builder = self._passes()
        passes = builder.getModulePassManager()
        passes.add_refprune_pass()
        passes.run(self._final_module, builder)


class Part(Whole):
    """Code that is only ever linked into other code."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
