"""Lets kernels hand each other named tuples of arrays by address.

numba passes a tuple by value, which for the tables is some 400 machine words at every call. That is slow to
run and far slower to compile. Inside a kernel a reference reads exactly as its tuple does, by field name.
"""

import zlib
from typing import Any, cast

from numba.core import cgutils, types
from numba.core.imputils import impl_ret_borrowed, lower_cast, lower_getattr_generic
from numba.core.typeconv import Conversion
from numba.core.typing.templates import AttributeTemplate
from numba.extending import NativeValue, infer_getattr, models, register_model, unbox


class Reference(types.Type):
    """The address of a named tuple, on the stack of a caller that keeps its arrays alive."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(name=f"&{target}")

    @property
    def mangling_args(self) -> tuple[str, tuple[Any, ...]]:
        """A short symbol: the whole type's would run to kilobytes."""
        return f"{self.target.instance_class.__name__}_{zlib.crc32(self.name.encode()):x}", ()

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if other == self.target else None

    def can_convert_to(self, context: Any, other: Any) -> Any:
        return Conversion.safe if other == self.target else None


def referenced(kind: Any) -> Any:
    """A reference in place of a named tuple that holds arrays; any other type as it is."""
    holds_arrays = isinstance(kind, types.BaseNamedTuple) and any(
        isinstance(referenced(part), types.Array | Reference) for part in cast(Any, kind)
    )
    return Reference(kind) if holds_arrays else kind


def take_references_from_python(dispatcher: Any) -> None:
    """Makes calls from Python use the code compiled for references, and find it without delay."""
    compile_for, add_overload = dispatcher.compile, dispatcher.add_overload

    def add_under_both_names(compiled: Any) -> None:
        add_overload(compiled)
        plain = [kind.target if isinstance(kind, Reference) else kind for kind in compiled.signature.args]
        if plain != list(compiled.signature.args):
            dispatcher._insert([kind._code for kind in plain], compiled.entry_point, compiled.objectmode)

    dispatcher.compile = lambda kinds: compile_for(tuple(map(referenced, kinds)))
    dispatcher.add_overload = add_under_both_names


@register_model(Reference)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Reference) -> None:
        super().__init__(manager, kind, manager.lookup(kind.target).get_value_type().as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):
    key = Reference

    def generic_resolve(self, kind: Reference, name: str) -> Any:  # type: ignore[override]
        fields = kind.target.fields
        return referenced(kind.target[fields.index(name)]) if name in fields else None


@lower_getattr_generic(Reference)
def _read_field(context: Any, builder: Any, kind: Reference, address: Any, name: str) -> Any:
    index = kind.target.fields.index(name)
    field, part = cgutils.gep_inbounds(builder, address, 0, index), referenced(kind.target[index])
    return (
        field
        if isinstance(part, Reference)
        else impl_ret_borrowed(context, builder, part, builder.load(field))
    )


@lower_cast(types.BaseNamedTuple, Reference)
def _take_address(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    return cgutils.alloca_once_value(builder, value)


@lower_cast(Reference, types.BaseNamedTuple)
def _follow(context: Any, builder: Any, source: Any, target: Any, address: Any) -> Any:
    return builder.load(address)


@unbox(Reference)
def _from_python(kind: Reference, value: Any, context: Any) -> Any:
    native = context.unbox(kind.target, value)
    address = cgutils.alloca_once_value(context.builder, native.value)
    return NativeValue(address, is_error=native.is_error, cleanup=native.cleanup)
