"""Numba's compiler as the kernels use it. Arrays are indexed as in C: a variable is never negative.

Numba's own code for `x[i]` allows for a negative i. It is ten times as long, which slows both the
compiler and a likelihood's short loops. A negative constant, as in `x[-1]`, works as in Python.
"""

import gc
from typing import Any

from numba import types
from numba.core import cgutils, compiler, compiler_machinery, lowering, typed_passes
from numba.core.datamodel import default_manager

from tsdash.numerics.optimisation import Whole


class _Lower(lowering.Lower):
    def pre_lower(self) -> None:
        super().pre_lower()
        if not self.flags.forceinline:  # a copy at each call would be optimised again
            self.function.attributes.add("noinline")

    def lower_getitem(self, kind: Any, expression: Any, array: Any, index: Any, call: Any) -> Any:
        if address := self._address(array, index):
            element = self.builder.load(address)
            return self.context.cast(self.builder, element, call.return_type, kind)
        return super().lower_getitem(kind, expression, array, index, call)

    def lower_setitem(self, array: Any, index: Any, value: Any, call: Any) -> Any:
        if address := self._address(array, index):
            kinds = self.typeof(value.name), call.args[0].dtype
            element = self.context.cast(self.builder, self.loadvar(value.name), *kinds)
            return self.builder.store(element, address)
        return super().lower_setitem(array, index, value, call)

    def _address(self, array: Any, index: Any) -> Any:
        """The address of one number in a contiguous array; None for any other kind of indexing."""
        kind, index_kind = self.typeof(array.name), self.typeof(index.name)
        is_tuple = isinstance(index_kind, types.BaseTuple)
        kinds = list(index_kind) if is_tuple else [index_kind]
        if not (
            isinstance(kind, types.Array)
            and (kind.layout, kind.ndim, kind.aligned) == ("C", len(kinds), True)
            and kind.dtype != types.boolean
            and all(types.unliteral(x) == types.intp for x in kinds)
            and all(getattr(x, "literal_value", 0) >= 0 for x in kinds)
        ):
            return None
        builder, fields, places = self.builder, self.loadvar(array.name), self.loadvar(index.name)
        field = default_manager[kind].get_field_position
        offset = None
        for axis, place in enumerate(
            cgutils.unpack_tuple(builder, places) if is_tuple else [places]
        ):
            length = builder.extract_value(fields, [field("shape"), axis])
            if self.context.enable_boundscheck:  # which then refuses a negative index too
                cgutils.do_boundscheck(self.context, builder, place, length, axis)
            offset = builder.add(builder.mul(offset, length), place) if axis else place
        return builder.gep(builder.extract_value(fields, field("data")), [offset], inbounds=True)


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.NativeLowering):
    _name = "tsdash_lowering"
    lowering_class = _Lower


class Pipeline(compiler.CompilerBase):
    """Numba's usual passes, with this module's indexing."""

    def compile_extra(self, function: Any) -> Any:
        if self.state.library is None:
            self.state.library = Whole(self.state.targetctx.codegen(), function.__name__)
            self.state.library.enable_object_caching()
        was_collecting = gc.isenabled()
        gc.disable()  # the compiler makes millions of objects, and each collection walks them all
        try:
            return super().compile_extra(function)
        finally:
            if was_collecting:
                gc.enable()

    def define_pipelines(self) -> list[Any]:
        manager = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        manager.passes = [
            (_Lowering if step is typed_passes.NativeLowering else step, title)
            for step, title in manager.passes
        ]
        manager.finalize()
        return [manager]
