"""Calls from a kernel to a function, which is compiled as a part of it."""

from collections.abc import Callable
from functools import cache
from typing import Any

from numba import types
from numba.core import compiler, registry
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from tsdash.numerics.optimisation import Part
from tsdash.numerics.pipeline import Pipeline


def make_callable(
    name: Callable[..., Any], choose: Callable[..., Callable[..., Any] | None], **options: Any
) -> None:
    """Let kernels call `name`.

    `choose` gets the types of the arguments, and returns the function to compile, or None if it
    has none for them. `options` are Numba's.
    """

    @cache
    def compiled(kinds: tuple[Any, ...]) -> Any:
        if not (function := choose(*kinds)):
            return None
        target, flags = registry.cpu_target, compiler.Flags()
        target.options.parse_as_flags(flags, {"nopython": True, "error_model": "numpy", **options})
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        contexts = target.typing_context, target.target_context
        part = Part(target.target_context.codegen(), function.__name__)
        return compiler.compile_extra(*contexts, function, kinds, None, flags, {}, part, Pipeline)

    class Template(AbstractTemplate):
        key = name

        def generic(self, kinds: Any, keywords: Any) -> Any:
            # A literal has a type of its own, which would compile the function again.
            found = None if keywords else compiled(tuple(map(types.unliteral, kinds)))
            return found and found.signature

    infer_global(name, types.Function(Template))

    @lower_builtin(name, types.VarArg(types.Any))
    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        found = compiled(signature.args)
        context.add_linking_libs([found.library])
        return context.call_internal(builder, found.fndesc, signature, arguments)
