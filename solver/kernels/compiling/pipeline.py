"""Compiles a kernel together with its helpers, so that LLVM optimises their code only once.

`numba.njit` optimises every helper, with all that it calls, and makes machine code for it. Nested
five deep, the same code is compiled five times. Here a helper stays IR until a kernel links it.
This module holds most of the uses of Numba's private parts.
"""

import inspect
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

import llvmlite.binding as llvm
import numba
from numba import types
from numba.core import compiler, registry
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_lock import global_compiler_lock
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

Function = TypeVar("Function", bound=Callable[..., Any])

# Untyped, since a kernel calls an intrinsic without its first argument, the typing context.
intrinsic: Callable[[Any], Any] = numba.extending.intrinsic
TARGET: Any = registry.cpu_target


class _HelperLibrary(JITCodeLibrary):
    """One function's IR, simplified, with calls to the helpers that it needs."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        builder = llvm.create_pass_builder(self._codegen._tm, llvm.PipelineTuningOptions(1))
        for function in module.functions:
            if not function.is_declaration:
                passes = llvm.create_new_function_pass_manager()
                passes.add_sroa_pass()
                passes.add_instruction_combine_pass()
                passes.add_simplify_cfg_pass()
                passes.run(function, builder)

    def finalize(self) -> None:
        self._finalized = True

    def _link_helpers(self, module: Any) -> None:
        """Add all that the module calls, directly or not, as private functions."""
        own = {function.name for function in module.functions if not function.is_declaration}
        libraries = list(dict.fromkeys(self._linking_libraries))
        for library in libraries:
            if isinstance(library, _HelperLibrary):
                module.link_in(library._final_module, preserve=True)
                libraries += dict.fromkeys(
                    needed for needed in library._linking_libraries if needed not in libraries
                )
        # Numba's own functions come last, since the linker drops those that nothing calls yet.
        for library in libraries:
            if not isinstance(library, _HelperLibrary):
                module.link_in(library._get_module_for_linking(), preserve=True)
        for function in module.functions:
            if not function.is_declaration and function.name not in own:
                function.linkage = "internal"

    def _get_module_for_linking(self) -> Any:
        """For a caller that `numba.njit` compiles."""
        module = super()._get_module_for_linking().clone()
        self._link_helpers(module)
        return module


class _KernelLibrary(_HelperLibrary):
    def _get_module_for_linking(self) -> Any:
        """Numba stores this beside the machine code, for the names that it defines."""
        return JITCodeLibrary._get_module_for_linking(self)

    def finalize(self) -> None:
        module = self._final_module
        self._link_helpers(module)
        passes, builder = self._codegen._module_pass_manager()
        passes.run(module, builder)
        self._finalize_final_module()


def _compile(function: Any, arguments: tuple[Any, ...], library_type: Any, **options: bool) -> Any:
    flags = compiler.Flags()
    # Kernels allocate nothing, so they need no reference counts, which cost more than a move.
    common = {"nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": False}
    for name, value in (common | options).items():
        setattr(flags, name, value)
    library = library_type(TARGET.target_context.codegen(), function.__qualname__)
    library.enable_object_caching()
    contexts = TARGET.typing_context, TARGET.target_context
    with global_compiler_lock:
        return compiler.compile_extra(*contexts, function, arguments, None, flags, {}, library)


def compile_kernel(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """Machine code that Python can call. It releases the GIL."""
    return _compile(function, arguments, _KernelLibrary, release_gil=True)


def let_kernels_call(name: Any, function: Callable[..., Any], inline: bool) -> None:
    """Where compiled code calls the object `name`, have it run `function`."""
    parameters = inspect.signature(function)

    @cache
    def compiled(arguments: tuple[Any, ...]) -> Any:
        options = {"no_compile": True, "no_cpython_wrapper": True, "forceinline": inline}
        return _compile(function, arguments, _HelperLibrary, **options)

    class Template(AbstractTemplate):
        key = name

        def generic(self, positional: Any, named: Any) -> Any:
            given = parameters.bind(*positional, **named).arguments
            arguments = tuple(
                types.unliteral(given[key]) if key in given else types.Omitted(parameter.default)
                for key, parameter in parameters.parameters.items()
            )
            return compiled(arguments).signature.replace(pysig=parameters)

    def call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        result = compiled(signature.args)
        context.add_linking_libs([result.library])
        return context.call_internal(builder, result.fndesc, signature, values)

    infer_global(name, types.Function(Template))
    lower_builtin(name, types.VarArg(types.Any))(call)


def inlined(function: Function) -> Function:
    """Compile a helper into each kernel that calls it. Called from Python, it is plain Python."""
    let_kernels_call(function, function, inline=True)
    return function


def subroutine(function: Function) -> Function:
    """A helper that is too large to copy to every place that calls it."""
    let_kernels_call(function, function, inline=False)
    return function
