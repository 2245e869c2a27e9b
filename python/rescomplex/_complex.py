"""The resultant complex as an object."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _core
from ._errors import InvalidInput, translated
from ._pictures import Picture
from ._request import LocalOptions, Request

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from scipy.sparse import csc_array
    from typing_extensions import Unpack


class BasisElement(NamedTuple):
    """The element χ^exponent e_subset of a term of the complex."""

    subset: tuple[int, ...]
    exponent: tuple[int, ...]


class Minor(NamedTuple):
    """The admissible minor of d_i, as indices into the bases of C_(i-1) and C_i."""

    rows: list[int]
    columns: list[int]


class Facet(NamedTuple):
    """The lattice points m of the shifted polytope have `normal`·m ≤ `height` + `divisor`."""

    normal: list[int]
    height: int
    divisor: int


class Block(NamedTuple):
    """So many diagonal blocks of an admissible minor, with their size and, up to sign, their determinant."""

    size: int
    times: int
    determinant: Any


class Working(NamedTuple):
    """The steps of the Cayley formula, all in factored form.

    `blocks` and `determinants` have an entry for each minor M_i. `cancelled` is what numerator and
    denominator share, or None if the denominator is 0, so that the resultant is a limit.
    """

    blocks: list[list[Block]]
    determinants: list[Any]
    cancelled: Any
    resultant: Any


class ResultantComplex:
    """The complex 0 → C_n → … → C_1 → C_0 → 0 whose determinant is the resultant.

    `lift` has a height, or None, for each point of `supports`, and `shift` is the Canny–Emiris vector.
    By default the subdivision is the lexicographic one, and the shift one that makes the complex small.
    A notebook shows the complex as a picture.

    >>> sturmfels = [[(0, 0), (2, 2), (1, 3)], [(0, 0), (2, 0), (1, 2)], [(3, 0), (1, 1)]]
    >>> complex = ResultantComplex(sturmfels, shift=[0, "2/3"])
    >>> complex.ranks, [d.shape for d in complex.differentials]
    ([23, 27, 4], [(23, 27), (27, 4)])
    """

    def __init__(
        self,
        polynomials: Any,
        unknowns: Any = None,
        *,
        lift: Any = None,
        shift: Any = None,
        dense: bool = False,
        homogeneous: bool = False,
        **options: Unpack[LocalOptions],
    ) -> None:
        request = Request(polynomials, unknowns, options, LocalOptions, dense, lift, shift, homogeneous)
        self._source, self._core = request.source, request.send(_core.complex)

    @property
    def ranks(self) -> list[int]:
        """The ranks of C_0, …, C_n."""
        return self._core.ranks()

    @property
    def degrees(self) -> list[int]:
        """The degree of the resultant in the coefficients of each polynomial."""
        return self._core.degrees()

    @property
    def essential(self) -> list[int] | None:
        """The indices of the essential subfamily; None if the resultant is 1."""
        return self._core.essential()

    @property
    def multiplicity(self) -> int:
        """The exponent of the irreducible eliminant in the resultant; 0 if the resultant is 1."""
        return self._core.multiplicity()

    @property
    def sign(self) -> int:
        """The s in Res = s · det M_1 / det M_2 · det M_3 / …, for the `minors` M_i."""
        return self._core.sign()

    @cached_property
    def supports(self) -> list[list[tuple[int, ...]]]:
        """The exponents of each polynomial. Those of a SymPy expression come largest first."""
        return [list(map(tuple, support)) for support in self._core.supports()]

    @cached_property
    def coefficients(self) -> list[Any]:
        """The coefficients c_1, c_2, …, through the points of all supports in turn."""
        return [self._source.value(value) for value in self._core.coefficients()]

    @cached_property
    def lift(self) -> list[list[Fraction | None]]:
        """The lift in use."""
        with translated():
            return [[height and Fraction(*height) for height in row] for row in self._core.lift()]

    @cached_property
    def shift(self) -> list[Fraction]:
        """The shift in use."""
        return [Fraction(*coordinate) for coordinate in self._core.shift()]

    @cached_property
    def cells(self) -> list[list[list[int]]]:
        """For each cell of the mixed subdivision and each polynomial, indices into its support."""
        return self._core.cells()

    @cached_property
    def facets(self) -> list[Facet]:
        """Those of the sum of the Newton polytopes."""
        return [Facet(*facet) for facet in self._core.facets()]

    @cached_property
    def _terms(self) -> list[list[tuple[list[int], list[int], bool]]]:
        return self._core.terms()

    @cached_property
    def bases(self) -> list[list[BasisElement]]:
        """The bases of C_0, …, C_n, each sorted by subset and then by exponent."""
        return [[BasisElement(tuple(s), tuple(m)) for s, m, _ in basis] for basis in self._terms]

    @cached_property
    def admissible(self) -> list[list[int]]:
        """For each of C_0, …, C_n, the indices of its admissible basis elements."""
        return [[k for k, (*_, chosen) in enumerate(basis) if chosen] for basis in self._terms]

    @cached_property
    def minors(self) -> list[Minor]:
        """The admissible minors of d_1, …, d_n, in an order that makes them block triangular."""
        return [Minor(*minor) for minor in self._core.minors()]

    @cached_property
    def differentials(self) -> list[csc_array[Any]]:
        """d_1, …, d_n, where d_i maps C_i to C_(i-1). An entry ±k stands for ±c_k."""
        import numpy as np
        from scipy.sparse import csc_array

        ranks, matrices = self.ranks, []
        for i, entries in enumerate(self._core.differentials()):
            rows, columns, labels = np.frombuffer(entries, np.int64).reshape(-1, 3).T
            matrices.append(csc_array((labels, (rows, columns)), shape=(ranks[i], ranks[i + 1])))
        return matrices

    def differentials_at(self, coefficients: ArrayLike) -> list[csc_array[Any]]:
        """The differentials with these numbers for c_1, c_2, …."""
        import numpy as np

        values, count = np.asarray(coefficients), sum(map(len, self.supports))
        if values.shape != (count,):
            raise InvalidInput(f"expected {count} coefficients, found an array of shape {values.shape}")
        if values.dtype.kind not in "ifc":
            raise TypeError(f"coefficients must be signed integers, floats or complex, not {values.dtype}")
        matrices = [d.copy() for d in self.differentials]
        for d in matrices:
            d.data = np.sign(d.data) * values[abs(d.data) - 1]
        return matrices

    def determinant(self) -> Any:
        """The determinant of this very complex, which is the resultant."""
        with translated():
            return self._source.value(self._core.determinant())

    def working(self) -> Working:
        """Groh's formula on the admissible `minors`, step by step."""
        with translated():
            minors, cancelled, resultant = self._core.working()
        value = self._source.value
        return Working(
            blocks=[[Block(size, times, value(own)) for size, times, own in blocks] for _, blocks in minors],
            determinants=[value(determinant) for determinant, _ in minors],
            cancelled=None if cancelled is None else value(cancelled),
            resultant=value(resultant),
        )

    def export(self, format: Literal["text", "json", "m2"] = "json") -> str:
        """The whole complex, as the command `complex` writes it. As JSON it is an input again."""
        with translated():
            return self._core.export(format)

    def svg(self) -> Picture:
        """A picture of the mixed subdivision and the differentials."""
        with translated():
            return Picture(self._core.svg())

    def _repr_svg_(self) -> str:
        return str(self.svg())

    def __repr__(self) -> str:
        return f"<ResultantComplex of ranks {self.ranks}>"
