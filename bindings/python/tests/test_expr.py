import copy
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest

import argand
from argand import Condition, Expr, _native

x, y = argand.symbols("x, y")

TREES = [
    "-(x + y) + sin(x)*(y - 1)",
    "0/x",
    "1e300000000 + 2^-100000000",
    "atan2(y, x)^(2/3) where x > 0 or integer(y) and y != 1",
    "piecewise((x, 0 < x <= 1), (undefined, x == 2), (log(x, 3), true))",
    "max(x, y, pi, e)",
    "undefined",
]


@pytest.mark.parametrize(
    ("built", "text"),
    [
        (1 - x / 2, "1 - x/2"),
        (2 / x + x * 3, "2/x + 3x"),
        (2**x - x**2, "2^x - x^2"),
        (x % 3 + 3 % x, "mod(x, 3) + mod(3, x)"),
        (x // 2 + 2 // x, "floor(x/2) + floor(2/x)"),
        (-abs(+x), "-abs(x)"),
        (Fraction(1, 3) * x + Decimal("0.1") + "y", "x/3 + 0.1 + y"),
        (argand.log(x, 2) + argand.log(x), "log(x, 2) + ln(x)"),
        (x.where((x > 0) & (y <= 1) | x.equals(y)), "x where x > 0 and y <= 1 or x == y"),
        (argand.piecewise((1, ~(x >= 0)), (2, "true")), "piecewise((1, x < 0), (2, true))"),
    ],
)
def test_operators_build_what_the_text_says(built, text):
    assert built == Expr(text)
    assert hash(built) == hash(Expr(text))


def test_every_function_of_the_language_is_there_with_its_help():
    for name in sorted(set(_native.function_names().values())):
        function = getattr(argand, name)
        assert f"{name}(" in function.__doc__
        assert pickle.loads(pickle.dumps(function)) is function
    with pytest.raises(argand.InvalidError, match="no function `sin` of 2"):
        argand.sin(1, 2)


def test_a_star_import_hides_no_builtin():
    import builtins

    assert not set(argand.__all__) & set(dir(builtins))


def test_a_rational_is_one_key_with_the_number():
    assert {Expr(2): "a", Expr("1/2"): "b"} == {2: "a", 0.5: "b"}
    assert Expr("0.1") == Decimal("0.1") == Expr(Fraction(1, 10))
    assert Expr("0.1") != 0.1
    assert x != "x"
    assert x != 1


def test_a_condition_is_a_bool_only_if_that_is_proved():
    assert 3 < argand.pi < Fraction(22, 7)
    assert not argand.undefined >= 0
    assert x**2 + 1 > 0
    assert not Expr("sin(pi)")
    with pytest.raises(argand.UndecidedError, match="&"):
        _ = 0 < x < 1


def test_a_comparison_of_forms_is_not_taken_for_a_claim():
    for call in [argand.prove, argand.Session().assume, lambda it: argand.solve(it, x)]:
        with pytest.raises(TypeError, match="equals"):
            call(x + 1 == y)


def test_values_and_conditions_do_not_mix():
    with pytest.raises(argand.InvalidError, match="not a condition"):
        Expr("x > 0")
    with pytest.raises(argand.InvalidError, match="not a value"):
        Condition("x")
    for wrong in [x > 0, None, 1j, True, [1]]:
        with pytest.raises(TypeError):
            x + wrong


@pytest.mark.parametrize("name", ["pi", "x + 1", "2", "sin", "", "a b"])
def test_a_symbol_needs_a_free_name(name):
    with pytest.raises(argand.ArgandError):
        argand.symbol(name)


def test_a_tree_can_be_walked():
    angle = argand.atan2(y, x - 1).where(argand.integer(y))
    value, condition = angle.args
    assert (angle.op, value.op, value.args) == ("where", "atan2", (y, x - 1))
    assert (condition.op, condition.args, condition.variables) == ("integer", (y,), ("y",))
    assert angle.variables == ("x", "y")


@pytest.mark.parametrize("tree", [*map(Expr, TREES), Condition("x < 1 or false")], ids=str)
def test_pickles_and_copies_are_equal(tree):
    for twin in [pickle.loads(pickle.dumps(tree)), copy.copy(tree), copy.deepcopy(tree)]:
        assert twin == tree
        assert (type(twin), hash(twin)) == (type(tree), hash(tree))


def test_a_deep_tree_overflows_no_stack():
    deep = x
    for _ in range(30_000):
        deep = argand.sin(deep)
    assert pickle.loads(pickle.dumps(deep)) == deep
    assert len(str(deep)) == 5 * 30_000 + 1
    assert deep._repr_latex_() is None
    with pytest.raises(argand.LimitError) as caught:
        argand.simplify(deep)
    assert caught.value.limit == "nesting"
    with pytest.raises(argand.LimitError):
        Expr(str(deep))


def test_a_shared_graph_is_never_written_out():
    wide = x
    for _ in range(100):
        wide = argand.atan2(wide, wide + 1)
    assert pickle.loads(pickle.dumps(wide)) == wide
    assert str(wide).endswith("...")
    assert wide.variables == ("x",)


def test_a_panic_is_an_ordinary_exception():
    # No public call is known to panic, but the native one leaves this check to rug.
    with pytest.raises(argand.InternalError, match="division by zero"):
        _native.Node.rational("1", "0")
    with pytest.raises(argand.InternalError):
        _native.Engine().leading_bits(argand.pi._node, 0, "upward")
    assert argand.simplify("x + x") == 2 * x
