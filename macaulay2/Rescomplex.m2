newPackage(
    "Rescomplex",
    Version => "0.1.0",
    Headline => "sparse resultants and resultant complexes, by the command rescomplex",
    Keywords => {"Toric Geometry"},
    Configuration => {"arguments" => ""},
    PackageExports => {"Complexes"},
    PackageImports => {"Polyhedra"})

export {"calcResultant", "resultantComplex", "CayleyFormula", "polynomials", "randomLift",
    "mixedSubdivision", "CannyEmirisCoef", "solveEquations", "runRescomplex"}

-- Calling the command

program = null
furtherArguments = (options currentPackage).Configuration#"arguments"

json = x -> (
    if x === null then "null"
    else if instance(x, VisibleList) then concatenate("[", between(",", json \ toList x), "]")
    else format toString x)

-- The output for an input file with this text. Notes are passed on.
callWithText = (arguments, text) -> (
    if program === null then program = findProgram("rescomplex", "rescomplex --version",
        AdditionalPaths => {homeDirectory | ".cargo/bin"});
    file := temporaryFileName();
    file << text << close;
    outcome := runProgram(program, demark(" ", {arguments, furtherArguments, "<", format file}), RaiseError => false);
    removeFile file;
    messages := lines outcome#"error";
    if outcome#"return value" != 0 then error("rescomplex: ",
        if #messages == 0 then "it was stopped" else replace(if match("^\\{\"", text)
            then "^error: (standard input, [^:]*: )?" else "^error: (standard input, )?", "", first messages));
    scan(messages, message -> stderr << "-- " << message << endl);
    outcome#"output")

-- The same for these keys. A place in that file would mean nothing to the caller.
call = (arguments, input) -> callWithText(arguments,
    concatenate("{", demark(",", apply(input, (key, value) -> format key | ":" | json value)), "}"))

-- Coefficients as text, and back

-- The generators of A over its prime ring, and a function that writes an element in their names
-- v_0, v_1, .... A quotient is lifted, which is sound because the resultant commutes with ring maps.
spelling = A -> (
    if A === ZZ or A === QQ then return ({}, toString);
    if instance(A, QuotientRing) and ambient A === ZZ then return ({}, c -> toString lift(c, ZZ));
    B := if instance(A, PolynomialRing) then coefficientRing A
        else if instance(A, FractionField) then baseRing A
        else if instance(A, QuotientRing) or instance(A, GaloisField) then ambient A
        else error("coefficients in ", toString A, " are not exact, or not supported");
    if not isCommutative A then error "expected a commutative ring";
    (below, write) := spelling B;
    below = apply(below, v -> promote(v, A));
    if instance(A, FractionField) then (below, c -> "(" | write numerator c | ")/(" | write denominator c | ")")
    else if not instance(A, PolynomialRing) then (below, c -> write lift(c, B))
    else (below | gens A, c -> concatenate("0", apply(listForm c, (exponent, factor) -> {"+(", write factor, ")",
        for k to #exponent - 1 list if exponent#k == 0 then continue
        else {"*v_", toString(#below + k), "^", toString exponent#k}}))))

-- Macaulay2 copies a sum for each term that it adds, so long sums are taken in packs.
readPolynomial = (text, variables, A) -> (
    text = replace("([0-9]+)/([0-9]+)", "ratio(\\1,\\2)", replace(" - ", " + -", text));
    ratio := (a, b) -> promote(a, A) // promote(b, A);
    parts := apply(pack(100, separate(" \\+ ", text)),
        terms -> promote((value("(v, ratio) -> " | demark("+", terms)))(variables, ratio), A));
    while #parts > 1 do parts = sum \ pack(8, parts);
    first parts)

-- Systems: a ring, supports, a coefficient for each point, a lift and a shift

System = new Type of HashTable

-- Each further argument is a lift, which is a list of lists, or a shift, or null.
system = (A, supp, coeffs, further) -> (
    isLift := x -> instance(x, List) and #x > 0 and all(x, row -> instance(row, VisibleList));
    (lifts, shifts) := (select(further, isLift), select(further, x -> x =!= null and not isLift x));
    if #lifts > 1 or #shifts > 1 then error "expected at most one lift and one shift";
    if not all(shifts, shift -> instance(shift, VisibleList) and all(shift, x -> instance(x, ZZ) or instance(x, QQ)))
    then error "expected a shift that is a list of rational numbers";
    new System from {"ring" => A, "coefficients" => coeffs, "geometry" => {("supports", supp)}
        | apply(lifts, L -> ("lift", onAllPoints(supp, L))) | apply(shifts, shift -> ("shift", shift))})

-- A lift is given on the vertices alone, in the order in which Polyhedra lists them.
corners = support -> entries transpose lift(vertices convexHull transpose matrix support, ZZ)

onAllPoints = (supp, L) -> (
    if #L != #supp then error("expected a lift of ", toString(#supp), " lists, one for each polynomial");
    apply(#supp, j -> (
        points := corners supp#j;
        if #points != #L#j then error("expected ", toString(#points), " heights in list ", toString(j + 1),
            " of the lift, one for each vertex, but found ", toString(#L#j));
        heights := hashTable apply(points, toList L#j, identity);
        apply(supp#j, point -> if heights#?point then heights#point))))

ofPolynomials = (f, further) -> (
    if #f == 0 or not all(f, g -> instance(g, RingElement)) or not same(ring \ f) or not instance(ring f#0, PolynomialRing)
    then error "expected polynomials of one ring A[x_1..x_n]";
    if #f != numgens ring f#0 + 1 then error("expected ", toString(numgens ring f#0 + 1),
        " polynomials, since all variables of their ring are eliminated; parameters belong in its coefficient ring");
    terms := listForm \ f;
    system(coefficientRing ring f#0, applyTable(terms, first), applyTable(terms, last), further))

-- The list c, cut up so that it has one entry for each point.
onPoints = (c, supp) -> (
    if #c < sum(supp, length) then error("expected ", toString sum(supp, length), " coefficients, one for each point");
    k := -1;
    applyTable(supp, point -> c#(k = k + 1)))

-- To the command, a modulus such as 9 is the field of that size. So such a ring is reached through the integers.
resultantOf = (S, formula) -> (
    A := S#"ring";
    (variables, write) := spelling A;
    text := first lines call("--quiet --formula " | formula, S#"geometry" | {
        ("coefficients", applyTable(S#"coefficients", write)), ("modulus", if isPrime char A then char A)});
    parts := apply(separate("\\)/\\(", replace("^\\(|\\)$", "", text)), part -> readPolynomial(part, variables, A));
    if #parts == 1 then parts#0 else if isField A then parts#0 / parts#1 else parts#0 // parts#1)

-- JSON differs from Macaulay2's lists only in its punctuation.
fromJson = text -> concatenate apply(select("\"[^\"]*\"|[^\"]+", text), part -> if part#0 == "\"" then part
    else replace("\\]", "}", replace("\\[", "{", replace(":", "=>", replace("\\{", "hashTable{", part)))))

exported = geometry -> value fromJson call("complex --format json", geometry)

complexOf = S -> (
    found := exported S#"geometry";
    (A, coeffs, n) := (S#"ring", flatten S#"coefficients", #found#"ranks" - 1);
    entry := e -> (e#0, e#1) => if e#2 > 0 then coeffs#(e#2 - 1) else -coeffs#(-e#2 - 1);
    C := complex apply(found#"differentials", d ->
        map(A^(d#"rows"), A^(d#"columns"), if #d#"entries" == 0 then 0 else entry \ d#"entries"));
    parts := apply(n + 1, i -> (
        bySubset := partition(element -> element#"subset", found#"terms"#i);
        apply(sort subsets(n + 1, i), subset -> if bySubset#?subset then bySubset#subset else {})));
    mon := apply(parts, part -> applyTable(part, element -> matrix apply(element#"exponent", x -> {x})));
    choice := prepend(null, apply(drop(parts, 1), part -> applyTable(part, element -> element#"admissible")));
    C.cache#System = (S, mon, choice);
    (C, mon, choice))

-- The calls of Groh's package ResultantComplexes

calcResultant = method(Dispatch => Thing)
calcResultant List := f -> calcResultant(1 : f)
calcResultant Sequence := arguments -> (
    f := first arguments;
    if not instance(f, List) then error "expected a list of polynomials";
    S := ofPolynomials(f, toList drop(arguments, 1));
    if any(f, g -> g == 0) then 0_(S#"ring") else resultantOf(S, "cayley"))

resultantComplex = method(Dispatch => Thing)
resultantComplex List := f -> resultantComplex(1 : f)
resultantComplex Sequence := arguments -> complexOf (
    if #arguments >= 1 and instance(arguments#0, List) then ofPolynomials(arguments#0, toList drop(arguments, 1))
    else if #arguments >= 2 and instance(arguments#0, PolynomialRing) and instance(arguments#1, List)
    then system(arguments#0, arguments#1, onPoints(gens arguments#0, arguments#1), toList drop(arguments, 2))
    else error "expected a list of polynomials, or a polynomial ring and a list of supports")

CayleyFormula = method()
CayleyFormula(Complex, List, List) := (C, mon, choice) -> (
    if C.cache#?System and drop(C.cache#System, 1) === (mon, choice)
    then return resultantOf(first C.cache#System, "minors");
    -- A complex from elsewhere: the formula as it is written.
    (rows, parts) := (toList(0 ..< rank C_0), new MutableList from {1_(ring C), 1_(ring C)});
    for i from 1 to #choice - 1 do (
        isChosen := flatten choice#i;
        columns := positions(isChosen, identity);
        if #isChosen != rank C_i or #columns != #rows then error "the choice does not fit the complex";
        parts#(1 - i % 2) *= det submatrix(dd^C_i, rows, columns);
        rows = positions(isChosen, chosen -> not chosen));
    if parts#1 == 0 then error "a minor in the denominator vanishes; calcResultant has a value there";
    parts#0 // parts#1)

polynomials = method()
polynomials(List, List, List) := (c, x, supp) -> apply(supp, onPoints(c, supp), (points, coeffs) ->
    sum(points, coeffs, (point, coefficient) -> coefficient * product(x, point, (variable, e) -> variable^e)))

randomLift = method()
randomLift(List, ZZ) := (f, m) -> apply(f, g -> apply(corners exponents g, point -> -random(m + 1)))

mixedSubdivision = method()
mixedSubdivision(List, Matrix) := (points, L) -> (
    supp := apply(points, columns -> entries transpose lift(columns, ZZ));
    if numrows L != 1 or numcols L != sum(supp, length)
    then error("expected a lift of one row with ", toString sum(supp, length), " heights, one for each point");
    (exported {("supports", supp), ("lift", onPoints(first entries L, supp))})#"cells")

CannyEmirisCoef = method()
CannyEmirisCoef(Sequence, Matrix) := (halfspaces, shift) -> apply(entries lift(first halfspaces, ZZ), normal -> (
    moved := sum(normal, flatten entries shift, times) / abs gcd normal;
    if moved == floor moved then error "the shift leaves lattice points on a facet";
    floor moved))

-- Questions as text

-- A list has one line for each entry, which is a string or a polynomial.
asText = input -> if instance(input, String) then input else demark("\n;\n", prepend("version: 1", toString \ input))

-- The code that the command writes assigns to these names, which must not be the caller's.
runRescomplex = method()
runRescomplex(String, String) := runRescomplex(String, List) := (arguments, input) -> value concatenate(
    "A := result := named := privateNames := null;\n",
    callWithText(arguments | " --format m2", asText input), "\nresult")

solveEquations = method()
solveEquations String := solveEquations List := input -> solveEquations(input, "")
solveEquations(String, String) := solveEquations(List, String) := (input, arguments) -> (
    found := value fromJson callWithText("solve --format json " | arguments, asText input);
    if not found#?"solutions" then error "expected a list of roots; runRescomplex gives the other answers";
    number := x -> if not instance(x, String) then (if x#1 == 0 then numeric x#0 else toCC(x#0, x#1))
        else if match("^[0-9]+$", x) then value x else x;
    apply(found#"solutions", root -> hashTable apply(found#"variables", root#"point", (name, x) -> (name, number x))))

beginDocumentation()

doc ///
Node
  Key
    Rescomplex
  Headline
    sparse resultants and resultant complexes, by the command rescomplex
  Description
    Text
      The calls are those of Friedemann Groh's package ResultantComplexes, with lift and shift optional.
      The command @TT "rescomplex"@ does the work. It is looked for on the path, in @TT "~/.cargo/bin"@,
      and in the directory @TT "programPaths#\"rescomplex\""@. The configuration option @TT "\"arguments\""@
      is added to each call, as in @TT "--threads 4 --max-rank 5e6"@.
Node
  Key
    solveEquations
    (solveEquations, String)
    (solveEquations, List)
    (solveEquations, String, String)
    (solveEquations, List, String)
  Headline
    the roots that some equations and conditions ask for
  Usage
    solveEquations text
    solveEquations(text, options)
  Description
    Text
      The input is the text of a file for the command, or a list of its lines as strings or polynomials.
      It may have inequalities, definitions, matrices, degrees and LaTeX. Each root is a hash table from the
      names to their values, with angles in radians. The options are those of the command.
    Example
      solveEquations {"r := 2", "x^2 + y^2 = r^2", "y = x", "x > 0"}
      solveEquations("x^2 = a", "--set a=1 --ring Z/8")
Node
  Key
    runRescomplex
    (runRescomplex, String, String)
    (runRescomplex, String, List)
  Headline
    the result of any command for an input as text
  Usage
    runRescomplex(command, text)
  Description
    Text
      The input is as for @TO solveEquations@. A polynomial lies in a new ring.
    Example
      runRescomplex("discriminant --eliminate t", "det([[a, b], [b, c]] - t*eye(2))")
Node
  Key
    calcResultant
    (calcResultant, List)
    (calcResultant, Sequence)
  Headline
    the sparse resultant
  Usage
    calcResultant f
    calcResultant(f, L, shift)
  Description
    Text
      The resultant in $A$ of $n+1$ polynomials in $A[x_1,\dots,x_n]$, with its multiplicity.
      Neither the lift nor the shift changes it, not even its sign.
    Example
      R = QQ[a, b][x];
      calcResultant {x^2 - a, x - b}
Node
  Key
    resultantComplex
    (resultantComplex, List)
    (resultantComplex, Sequence)
  Headline
    the resultant complex, its bases and its admissible sets
  Usage
    (C, mon, choice) = resultantComplex(f, L, shift)
    (C, mon, choice) = resultantComplex(A, supp, L, shift)
  Description
    Text
      The system is a list of polynomials, or supports whose coefficients are the variables of a ring.
      The lift has a height for each vertex of each Newton polytope, in the order of @TT "vertices"@.
      The lift, the shift or both may be left out.

      @TT "mon#i#s"@ lists the exponents of the basis of $C_i$ for the $s$-th subset of $i$ polynomials,
      and @TT "choice#i#s"@ marks the admissible ones.
    Example
      supp = {{{0,0},{2,2},{1,3}}, {{0,0},{2,0},{1,2}}, {{3,0},{1,1}}};
      (C, mon, choice) = resultantComplex(QQ[c_1..c_8], supp, {0, 2/3});
      C
Node
  Key
    CayleyFormula
    (CayleyFormula, Complex, List, List)
  Headline
    the determinant of a resultant complex
  Usage
    CayleyFormula(C, mon, choice)
  Description
    Text
      For what @TO resultantComplex@ returned, the command evaluates the alternating product of the
      admissible minors, block by block, and takes a limit where a denominator vanishes. For any other
      complex, Macaulay2 takes the determinants of the chosen minors, which gives it up to sign.
Node
  Key
    polynomials
    (polynomials, List, List, List)
  Headline
    the polynomials with given coefficients, variables and supports
  Usage
    polynomials(c, x, supp)
Node
  Key
    randomLift
    (randomLift, List, ZZ)
  Headline
    a height between -m and 0 for each vertex of each Newton polytope
  Usage
    randomLift(f, m)
Node
  Key
    mixedSubdivision
    (mixedSubdivision, List, Matrix)
  Headline
    the cells of a tight mixed subdivision
  Usage
    mixedSubdivision(points, L)
  Description
    Text
      The columns of each matrix of the list are the points of one support, and the one row of $L$ has a
      height for each of them in turn. A cell is a list of indices into each support.
    Example
      mixedSubdivision({matrix {{0, 1}}, matrix {{0, 2}}}, matrix {{0, 1, 0, 0}})
Node
  Key
    CannyEmirisCoef
    (CannyEmirisCoef, Sequence, Matrix)
  Headline
    the coefficients of the Canny-Emiris divisor
  Usage
    CannyEmirisCoef(facets P, shift)
  Description
    Text
      For the primitive outer normal $u$ of each facet and the column $\delta$, the integer
      $\lfloor u \cdot \delta \rfloor$.
    Example
      CannyEmirisCoef((matrix {{-1, 0}, {0, -1}, {1, 1}}, matrix {{0}, {0}, {1}}), matrix {{1/2}, {2/3}})
///
