"""How to ask each peer for a resultant, and how to read its answer."""

import ast
import json
import os
import re
import shutil
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

# Probabilistic linear algebra, with normal forms in place of a second basis and without; then the default.
MSOLVE_SETTINGS = [["-l", "44", "-d", "4"], ["-l", "44"], ["-l", "2"]]


@dataclass
class Case:
    """A system, as the product reports it, in names that every peer accepts."""

    name: str
    path: Path
    supports: list[list[list[int]]]
    coefficients: list[list[str]]
    parameters: list[str]
    modulus: int
    lift: list[list[int | None]]
    shift: list[str]
    is_generic: bool

    @property
    def unknowns(self) -> list[str]:
        return [f"u{i}" for i in range(len(self.supports) - 1)]

    def rename(self, text: str) -> str:
        """Calls the parameters p0, p1, …"""
        names = {name: f"p{i}" for i, name in enumerate(self.parameters)}
        return re.sub(r"[A-Za-z]\w*", lambda match: names.get(match[0], match[0]), text)

    @property
    def names(self) -> list[str]:
        return [self.rename(name) for name in self.parameters]

    @property
    def polynomials(self) -> list[str]:
        """Expanded, since not every peer reads brackets."""

        def terms(point: list[int], coefficient: str) -> Iterator[str]:
            monomial = "".join(f"*{x}^{e}" for x, e in zip(self.unknowns, point, strict=True) if e)
            for term in self.rename(coefficient).replace(" - ", " + -").split(" + "):
                yield term + monomial

        return [
            "+".join(term for pair in zip(*rows, strict=True) for term in terms(*pair)).replace("+-", "-")
            for rows in zip(self.supports, self.coefficients, strict=True)
        ]


@dataclass
class Task:
    """A command that prints `answer POLYNOMIAL`, and perhaps `seconds TIME` without its start-up."""

    peer: str
    command: list[str]
    # Reads those lines from elsewhere than standard output.
    printed: Callable[[], str] | None = None
    # Dixon's matrix gives a multiple of the resultant, and elimination a divisor.
    is_exact: bool = True


def script(directory: Path, name: str, text: str) -> str:
    (directory / name).write_text(text)
    return str(directory / name)


def braces(value: Any) -> str:
    return json.dumps(value).replace("[", "{").replace("]", "}").replace('"', "")


def vertex_lift(supports: list[list[list[int]]], lift: list[list[int | None]]) -> str:
    """Defines `supp` and `heights`. ResultantComplexes lifts only the vertices, in its own order."""
    return f"""supp = {braces(supports)};
        heights = apply(#supp, j -> apply(entries transpose vertices convexHull transpose matrix supp#j,
            v -> ({braces(lift)})#j#(position(supp#j, p -> p == apply(v, x -> lift(x, ZZ))))));"""


def macaulay2(case: Case, directory: Path, program: str) -> Iterator[Task]:
    base = f"(ZZ/{case.modulus})" if case.modulus else "QQ"
    ring = f"{base}[{','.join(case.names)}]" if case.names else base

    def task(peer: str, package: str, prepare: str, call: str) -> Task:
        text = f"""needsPackage "{package}"; needsPackage "Polyhedra"; {prepare}
            timed = elapsedTiming ({call});
            stdio << "seconds " << toString timed#0 << endl << "answer " << toString timed#1 << endl;"""
        return Task(peer, [program, "--script", script(directory, f"{peer}.m2", text)])

    system = f"A = {ring}; R = A[{','.join(case.unknowns)}]; F = {{{','.join(case.polynomials)}}};"
    if case.is_generic:
        prepare = f"A = QQ[{','.join(case.names)}]; {vertex_lift(case.supports, case.lift)}"
        call = f"resultantComplex(A, supp, heights, {braces(case.shift)})"
        yield task("ResultantComplexes", "ResultantComplexes", prepare, f"CayleyFormula {call}")
    if not all(is_dense(support) for support in case.supports) or case.is_generic:
        yield task("SparseResultants", "SparseResultants", system, "sparseResultant F")
    # On other supports the classical resultant is another polynomial, or 0.
    for algorithm in ("Poisson", "Macaulay"):
        if all(is_dense(support) for support in case.supports) or not case.is_generic:
            peer = task(algorithm, "Resultants", system, f'affineResultant(F, Algorithm => "{algorithm}")')
            peer.is_exact = all(is_dense(support) for support in case.supports)
            yield peer


def is_dense(support: list[list[int]]) -> bool:
    """Whether the Newton polytope is a standard simplex."""
    n, degree = len(support[0]), max(sum(point) for point in support)
    return all([degree * (i == k) for i in range(n)] in support for k in range(n + 1))


def singular(case: Case, directory: Path) -> Iterator[Task]:
    if not case.names or not shutil.which("Singular"):
        return
    ring = f"ring r = {case.modulus}, ({','.join(case.unknowns + case.names)}), dp;"
    system = f'{ring} short = 0; ideal F = {",".join(case.polynomials)}; system("--ticks-per-sec", 1000000);'
    is_pair = len(case.unknowns) == 1
    call = "resultant(F[1], F[2], u0)" if is_pair else f"eliminate(F, {'*'.join(case.unknowns)})[1]"
    text = f"""{system} int t = rtimer; poly a = {call}; t = rtimer - t;
        "seconds " + string(t) + "e-6"; "answer " + string(a); quit;"""
    yield Task("Singular", ["Singular", "-q", script(directory, "system.sing", text)], is_exact=is_pair)


def flint(case: Case, directory: Path) -> Iterator[Task]:
    if len(case.unknowns) > 1:
        return
    if case.names:
        context = "nmod" if case.modulus else "fmpz"
        options = f", modulus={case.modulus}" if case.modulus else ""
        ring = f"flint.{context}_mpoly_ctx.get({['u0', *case.names]}{options})"
        prepare = f"""kind, ring = flint.{context}_mpoly, {ring}
f, g = (kind(text, ring) for text in {case.polynomials}); variable = ['u0']"""
    else:
        rows = []
        for support, values in zip(case.supports, case.coefficients, strict=True):
            known = {point[0]: value for point, value in zip(support, values, strict=True)}
            rows.append([known.get(k, "0") for k in range(max(known) + 1)])
        kind = f"flint.nmod_poly(row, {case.modulus})" if case.modulus else "flint.fmpz_poly(row)"
        prepare = f"f, g = ({kind} for row in ([flint.fmpz(c) for c in r] for r in {rows})); variable = []"
    text = f"""import flint, time
{prepare}
start = time.perf_counter(); a = f.resultant(g, *variable)
print("seconds", time.perf_counter() - start); print("answer", a)"""
    yield Task("FLINT", [sys.executable, script(directory, "peer.py", text)])


def pari(case: Case, directory: Path) -> Iterator[Task]:
    if len(case.unknowns) > 1 or not shutil.which("gp"):
        return
    one = f"Mod(1, {case.modulus})" if case.modulus else "1"
    f, g = (f"{one}*{pari_polynomial(case, index)}" for index in range(2))
    text = f"""u0; f = {f}; g = {g};
        t = getwalltime(); n = 0; until(getwalltime() - t >= 100, a = polresultant(f, g, u0); n++);
        print("seconds ", strprintf("%.6f", (getwalltime() - t)/n/1000.)); a = liftall(a);
        expand(p, m) = if(type(p) == "t_POL", for(k = 0, poldegree(p), \\
            expand(polcoef(p, k), Str(m, "*", variable(p), "^", k))), if(p, print1("+", p, m)));
        print1("answer 0"); expand(a, ""); print(); quit;"""
    yield Task("PARI/GP", ["gp", "-q", "-f", "-s", "1G", script(directory, "system.gp", text)])


def pari_polynomial(case: Case, index: int) -> str:
    """By its coefficients, since a long sum is too deep for its parser."""
    known = {
        point[0]: value for point, value in zip(case.supports[index], case.coefficients[index], strict=True)
    }
    return f"Polrev([{','.join(case.rename(known.get(k, '0')) for k in range(max(known) + 1))}], u0)"


def giac(case: Case, directory: Path) -> Iterator[Task]:
    is_pair = len(case.unknowns) == 1
    if not (is_pair or case.names) or not shutil.which("giac"):
        return
    field = f" % {case.modulus}" if case.modulus else ""
    call = "resultant(F[0], F[1], u0)" if is_pair else f"eliminate(F, [{','.join(case.unknowns)}])[0]"
    result = directory / "result.giac"
    # Its clock moves only between statements, and by hundredths of a second. So a short call is repeated.
    text = f"""F := [{",".join(case.polynomials)}]{field}:;
        start := time():; a := {call}:; first := time() - start:;
        n := when(first < 0.2, ceil(0.2/(first + 0.002)), 0):;
        start := time():; for (k := 0; k < n; k++) {{ a := {call}; }}:;
        t := when(n == 0, first, (time() - start)/n):;
        file := fopen("{result}"):; fprint(file, Unquoted, t, " ", string(expand(a % 0))):; fclose(file):;"""

    def printed() -> str:
        seconds, answer = result.read_text().split(" ", 1)
        return f"seconds {seconds}\nanswer {answer}"

    yield Task("giac", ["giac", script(directory, "system.giac", text)], printed, is_exact=is_pair)


def msolve_commands(program: Path, file: str, *options: str) -> list[list[str]]:
    """One for each setting, on two threads."""
    return [
        [str(program.resolve()), "-t", "2", *setting, *options, "-f", file] for setting in MSOLVE_SETTINGS
    ]


def msolve_eliminant(output: str, variables: int) -> list[int] | None:
    """The first polynomial of its parametrisation; None if that is not in the last variable."""
    try:
        _, (_, _, _, names, form, (_, (first, *_))) = ast.literal_eval(output.strip().rstrip(":"))
    except (SyntaxError, TypeError, ValueError):
        return None
    is_last = len(names) == variables and not any(form[:-1]) and names == sorted(names)
    return first[1] if is_last else None


def msolve(case: Case, directory: Path, program: str) -> Iterator[Task]:
    """It takes one parameter as one more unknown, and no prime beyond 31 bits."""
    if len(case.names) != 1 or case.modulus >= 2**31:
        return
    names = [*case.unknowns, "z"]
    polynomials = ",\n".join(case.polynomials).replace(case.names[0], "z")
    file = script(directory, "system.ms", f"{','.join(names)}\n{case.modulus}\n{polynomials}\n")
    result = directory / "result.ms"

    def answer() -> str:
        coefficients = msolve_eliminant(result.read_text(), len(names)) or [0]
        return "answer " + "+".join(f"{c}*{case.names[0]}^{k}" for k, c in enumerate(coefficients))

    command = [program, "-t", str(os.cpu_count()), "-P", "2", "-f", file, "-o", str(result)]
    for setting in MSOLVE_SETTINGS:
        yield Task("msolve", [*command, *setting], answer, is_exact=False)


def drsolve(case: Case, directory: Path) -> Iterator[Task]:
    program = os.environ.get("DRSOLVE")
    if not program:
        return
    text = f"{','.join(case.unknowns)}\n{case.modulus}\n{','.join(case.polynomials)}\n"
    result = directory / "result.dr"
    command = [program, "--threads", str(os.cpu_count()), "-f", script(directory, "system.dr", text)]

    def answer() -> str:
        return "answer " + result.read_text().split("Resultant:")[1].strip().splitlines()[0]

    yield Task("DRSolve", [*command, "-o", str(result)], answer, is_exact=False)
