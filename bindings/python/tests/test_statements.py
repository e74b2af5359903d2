import copy
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest

import argand
from argand import Condition, Expr, Limits, Session, pi

x, y = argand.symbols("x y")


def undecided():
    return Session(limits=Limits(steps=1)).prove("sin(x)^4 - cos(x)^4 == sin(x)^2 - cos(x)^2")


def test_transformations():
    assert argand.evaluate(argand.atan2(1, -1)) == 3 * pi / 4
    assert argand.expand((x + 1) ** 2) == x**2 + 2 * x + 1
    assert argand.diff(x**3 * y, x, "x", y) == 6 * x
    assert argand.subs(x - y, {x: y}, y=x) == y - x
    assert argand.series(argand.atan(x), x, order=4) == x - x**3 / 3
    assert argand.series(argand.atan(x), x, math.inf, 2) == pi / 2 - 1 / x
    assert argand.rewrite(argand.atan2(y, x), "half_angle").op == "piecewise"
    assert argand.decide((x**2 >= 0) & (y > 0)) == (y > 0)
    assert argand.dms(argand.atan2(120, -85), 3) == "125°18'40.368\""
    assert argand.dms("1/0") == argand.undefined
    with pytest.raises(argand.InvalidError, match="not the name of a variable"):
        argand.diff(x, x + 1)


def test_undefined_says_why():
    result = argand.subs(1 + argand.atan2(y, x), x=0, y=0)
    assert result.is_undefined
    assert (result.reason, result.subexpression) == ("atan2 at the origin", argand.atan2(0, 0))
    assert isinstance(result + 1, argand.Undefined)
    assert argand.undefined.reason is None


def test_limits():
    assert argand.limit(argand.atan(x), x, "-inf") == -pi / 2
    assert argand.limit(1 / x, x, 0, "left") == -math.inf
    assert argand.limit(argand.atan2(y, -1), y, 0).sides == (-pi, pi)
    assert argand.limit(1 / x, x, 0).sides == (-math.inf, math.inf)


def test_verdicts():
    assert argand.prove((argand.sin(x) ** 2).equals(1 - argand.cos(x) ** 2))
    false = argand.prove("atan2(y, x) == 2*atan(y/(hypot(x, y) + x))")
    assert not false
    assert false.counterexample == argand.Counterexample(
        {"x": -1, "y": 0}, (pi, argand.undefined), "domain-only"
    )
    assert undecided().truth is None
    with pytest.raises(argand.UndecidedError, match="rewrite steps"):
        bool(undecided())


def test_explanations():
    session = Session()
    session.assume("-pi < t <= pi")
    explanation = session.explain("atan2(sin(t), cos(t))")
    assert explanation.result == explanation.steps[-1].after == Expr("t")
    assert explanation.steps[0].rule == "polar-angle"
    assert explanation.steps[0].condition.variables == ("t",)


def test_extrema():
    found = argand.maximize((x - argand.atan(x)).where("0 <= x <= 1"), 5)
    assert (found.outcome, found.value, found.exact) == ("value", Decimal("0.21460"), 1 - pi / 4)
    assert found.place == argand.Place({"x": 1}, None, True)
    assert argand.minimize(argand.atan(x)).place.approach == argand.Approach(
        "x", -math.inf, "right"
    )
    assert argand.maximize(x).outcome == "unbounded"
    assert argand.maximize(x.where(x**2 < 0)).outcome == "undefined"


def test_solutions():
    assert [it.values for it in argand.solve([x + y - 3, "x - y == 1"], x, y)] == [{"x": 2, "y": 1}]
    assert [it[x] for it in argand.solve([x**2 - 2, x > 0], x)] == [argand.sqrt(2)]
    assert not argand.solve(x**2 + 1, x)
    wave = argand.solve("2*sin(x) == 1", x)[0]
    assert wave.integers == ("n",)
    assert argand.subs(wave[x], n=1) == 13 * pi / 6
    assert argand.subs(wave[x], n=0.5).is_undefined
    (fixed,) = argand.solve(argand.cos(x) - x, x, digits=10)
    assert fixed.digits == {"x": Decimal("0.7390851332")}
    assert fixed.roots[0].between[0] < Fraction("0.7390851332") < fixed.roots[0].between[1]
    with pytest.raises(argand.UndecidedError):
        argand.solve("tan(x) == x", x)


@pytest.mark.parametrize(
    ("program", "kind", "value"),
    [
        ("atan2(1, -1)", "exact", 3 * pi / 4),
        ("N(pi, 3)", "digits", Decimal("3.14")),
        ("atan2(0, 0)", "undefined", argand.undefined),
        ("a := 1", "nothing", None),
        ("x > 1", "condition", x > 1),
        ("[1, 2] + [x, y]", "vector", (x + 1, y + 2)),
        ("limit(ln(x), x, 0, right)", "infinite", -math.inf),
        ("export(pi, python)", "code", "math.pi"),
        ("atan2_ieee(-1, inf)", "float", "-0"),
        ("prove(1 < 2)", "verdict", argand.prove("1 < 2")),
        ("solve(x^2 == 4, x)", "solutions", argand.solve("x^2 == 4", x)),
        ("maximize(sin(x), 3)", "extremum", argand.maximize("sin(x)", 3)),
        ("explain(sqrt(x^2))", "steps", argand.explain("sqrt(x^2)")),
    ],
)
def test_replies_are_typed_and_can_be_pickled(program, kind, value):
    reply = Session().run(program)
    assert (reply.kind, reply.value, type(reply.value)) == (kind, value, type(value))
    assert pickle.loads(pickle.dumps(reply)) == reply


def test_a_reply_to_prove_is_as_true_as_its_verdict():
    assert not Session().run("prove(1 > 2)")


def test_a_session_keeps_its_state_and_a_copy_its_own():
    session = Session(digits=5)
    session.define("a", Fraction(1, 3))
    session.assume(x > 0, "y == 2")
    twin = copy.copy(session)
    reply = session.run("N(a)")
    assert (str(reply), reply.exact, reply.number) == ("0.33333", Fraction(1, 3), 1)
    assert session.simplify(abs(x)) == x
    assert (session.N(y), session.N(y, into=float)) == (2, 2.0)
    assert session.definitions == ("a := 1/3",)
    session.forget()
    session.digits = 2
    assert (session.assumptions, session.N(pi)) == ((), Decimal("3.1"))
    assert (twin.assumptions, twin.digits) == ((Condition("x > 0 and y == 2"),), 5)
    assert argand.simplify(abs(x)) == abs(x)
    with pytest.raises(argand.InvalidError, match="contradicts"):
        twin.assume(x < 0)
    with pytest.raises(TypeError, match="cannot be pickled"):
        pickle.dumps(twin)


def test_notations():
    assert Session(notation="excel").run("ATAN2(1, 2)").value == argand.atan2(2, 1)
    assert "read as" in Session().run("Math.atan2(1, 2)").notes[0]
    with pytest.raises(argand.InvalidError, match="expected python, sympy"):
        Session(notation="cobol")


def test_rules(tmp_path):
    session = Session()
    session.add_rule("right", argand.atan2(y, x), argand.atan(y / x), when=x > 0)
    assert session.apply("atan2(t, 2)", "right") == Expr("atan(t/2)")
    with pytest.raises(argand.InvalidError, match="when"):
        session.add_rule("careless", argand.atan2(y, x), argand.atan(y / x))
    script = tmp_path / "rules.argand"
    script.write_text("a := 1\nrule wrong: sin(x) -> x\n")
    with pytest.raises(argand.InvalidError, match=r"rules\.argand:2"):
        session.load(script)
    with pytest.raises(FileNotFoundError, match="missing"):
        session.load(tmp_path / "missing")
    assert session.definitions == ()
    script.write_text("a := 1\n")
    session.load(script)
    assert session.definitions == ("a := 1",)


def test_an_error_has_its_span_in_characters_and_its_hints():
    session, program = Session(), "a := 2π\nθ + sine(x); b := 1"
    with pytest.raises(argand.ParseError) as caught:
        session.run(program)
    for error in [caught.value, pickle.loads(pickle.dumps(caught.value))]:
        assert error.source[slice(*error.span)] == "sine"
        assert error.hints == ("did you mean `sin`?",)
        assert str(error).splitlines()[1:3] == ["    θ + sine(x); b := 1", "        ^^^^"]
    assert session.definitions == ("a := 2*pi",)
    for text in ["1 + sine(x)", "sine(x) + 1", "sine(x) > 0", "x > 0 and sine(x) < 1"]:
        with pytest.raises(argand.ParseError) as caught:
            argand.prove(text)
        assert text[slice(*caught.value.span)] == "sine"


def test_a_formula_with_a_call_of_a_session_points_to_run():
    for text, name in [("1 + diff(x^2, x)", "diff"), ("N(pi, 5)", "N"), ("re(1 + i) > 0", "re")]:
        with pytest.raises(argand.ParseError) as caught:
            argand.Expr(text)
        assert caught.value.hints == (f"`{name}` needs a session: pass the text to its `run`",)
    for text in ["sin", "sin(1, 2)", "2 3", "sine(x)", "c(x + 1)"]:
        with pytest.raises(argand.ParseError) as caught:
            argand.Expr(text)
        assert "session" not in str(caught.value)


def test_limits_are_named_and_can_be_set():
    session = Session(limits=Limits(digits=10, steps=1, seconds=math.inf))
    for call in [lambda: session.N(pi, 11), lambda: session.run("N(pi, 11)")]:
        with pytest.raises(argand.LimitError, match=r"Limits\(digits=") as caught:
            call()
        assert caught.value.limit == "digits"
    assert session.simplify("sin(x)^2 + cos(x)^2").cut_short == "steps"
    session.limits = Limits()
    assert session.simplify("sin(x)^2 + cos(x)^2").cut_short is None
    with pytest.raises(argand.InvalidError):
        Limits(seconds=math.nan)


def test_a_solution_goes_into_subs():
    (solution,) = argand.solve([x + y - 3, x - y - 1], [x, y])
    assert dict(solution) == {"x": 2, "y": 1}
    assert list(solution) == ["x", "y"]
    assert argand.subs(x**y + x, solution) == 4
    (ratio,) = argand.solve("a*x - 1", x)
    assert argand.subs(argand.subs(x, ratio), a=0) == argand.undefined
