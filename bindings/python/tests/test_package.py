"""The installed wheel: its command, its types, its manual, and what it leaves alone."""

import doctest
import importlib.metadata
import json
import math
import os
import re
import signal
import subprocess
import sys
import sysconfig
from fractions import Fraction
from pathlib import Path

import pytest

import argand

PACKAGE = Path(__file__).parents[1]
ROOT = PACKAGE.parents[1]
COMMAND = Path(sysconfig.get_path("scripts")) / "argand"
needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="looks at ELF files and libm")


def run(*arguments, **options):
    return subprocess.run(arguments, capture_output=True, text=True, timeout=280, **options)


def blocks(page, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)
    assert found
    return "\n".join(found)


def test_the_readmes_example_prints_what_its_comments_say(python):
    example = blocks("README.md", "python")
    assert python(example).splitlines() == re.findall(r"^print.*  # (.*)", example, re.M)


def test_the_manuals_examples_print_what_is_shown():
    page = "docs/python.md"
    test = doctest.DocTestParser().get_doctest(blocks(page, "pycon"), {}, page, page, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0


def test_the_docstrings_examples_print_what_is_shown():
    items = [argand, *(getattr(argand, name) for name in argand.__all__)]
    parser, scope = doctest.DocTestParser(), vars(argand) | {"math": math, "Fraction": Fraction}
    tests = [parser.get_doctest(it.__doc__, dict(scope), str(it), None, 0) for it in items]
    results = [doctest.DocTestRunner().run(test) for test in tests]
    assert sum(it.failed for it in results) == 0
    assert sum(it.attempted for it in results) > 15


def test_everything_public_is_documented():
    for name in argand.__all__:
        item = getattr(argand, name)
        members = vars(item).items() if isinstance(item, type) else ()
        public = [
            it for key, it in members if key[0] != "_" and (callable(it) or type(it) is property)
        ]
        assert all(it.__doc__ for it in [item, *public]), name


def test_the_stubs_match_the_module(tmp_path):
    config = PACKAGE / "pyproject.toml"
    done = run(
        sys.executable,
        "-m",
        "mypy.stubtest",
        "argand._native",
        "--mypy-config-file",
        config,
        cwd=tmp_path,
    )
    assert done.returncode == 0, done.stdout


def test_a_users_code_gets_precise_types(tmp_path):
    (tmp_path / "user.py").write_text(
        "from decimal import Decimal\n"
        "from typing import assert_type\n"
        "import argand\n"
        "x = argand.symbol('x')\n"
        "assert_type(1 - argand.abs(x) / 2, argand.Expr)\n"
        "assert_type((x < 1) & (0 <= x), argand.Condition)\n"
        "assert_type(argand.atan2(1, '2', digits=5), Decimal | argand.Undefined)\n"
        "assert_type(argand.N(x, into=float), float | argand.Undefined)\n"
        "assert_type(argand.Session().solve(x, x)[0]['x'], argand.Expr)\n"
        "assert_type(argand.audit(max).max_ulp, float)\n"
        "argand.N(x, round='up')  # type: ignore[call-overload]\n"
    )
    done = run(
        sys.executable,
        "-m",
        "mypy",
        "--strict",
        "--config-file",
        PACKAGE / "pyproject.toml",
        "user.py",
        cwd=tmp_path,
    )
    assert done.returncode == 0, done.stdout


def test_the_wheel_is_for_every_later_python_and_needs_no_package():
    distribution = importlib.metadata.distribution("argand")
    assert "Tag: cp311-abi3-" in distribution.read_text("WHEEL")
    assert all("extra ==" in it for it in distribution.requires)
    assert run(COMMAND, "--version").stdout == f"argand {argand.__version__}\n"


def test_a_build_without_m4_says_so_at_once(tmp_path):
    script = "import argand_build; argand_build.build_wheel('.')"
    bare = {"PATH": tmp_path, "GMP_MPFR_SYS_CACHE": tmp_path, "PYTHONPATH": PACKAGE / "backend"}
    done = run(sys.executable, "-B", "-c", script, env=bare, cwd=PACKAGE)
    assert done.returncode == 1
    assert "apt-get install m4" in done.stderr


def test_the_other_packages_are_optional(python):
    python("""
        import math, sys
        import argand

        optional = ["numpy", "sympy", "IPython", "mpmath", "gmpy2"]
        assert not any(name in sys.modules for name in optional)
        sys.modules.update(dict.fromkeys(optional))
        assert argand.N(argand.atan2(1, 1) * 4, into=float) == math.pi
        assert argand.audit(math.atan2, count=10).rows == 10
        for call in [lambda: argand.arctan2(1, 1), lambda: argand.to_sympy(1)]:
            try:
                call()
            except ModuleNotFoundError as error:
                assert "pip install" in error.__notes__[0]
            else:
                raise SystemExit("no error")
    """)


@needs_linux
@pytest.mark.skipif(bool(os.environ.get("ARGAND_FEATURES")), reason="built on the system's MPFR")
def test_gmp_and_mpfr_are_inside_and_hidden():
    for file in [COMMAND, argand._native.__file__]:
        assert not re.search("libgmp|libmpfr|libpython", run("ldd", file).stdout)
    symbols = run("nm", "--dynamic", argand._native.__file__).stdout
    assert "PyInit__native" in symbols
    assert not re.search("gmp|mpfr", symbols)


@needs_linux
@pytest.mark.parametrize("order", ["argand, gmpy2, flint", "flint, gmpy2, argand"])
def test_it_lives_beside_other_copies_of_gmp_and_mpfr(order, python):
    python(f"""
        import os, sys
        sys.setdlopenflags(os.RTLD_GLOBAL | os.RTLD_NOW)
        import {order}

        flint.ctx.prec = 3100
        with gmpy2.context(precision=3000, emin=-100, emax=100) as context:
            for n in range(1, 30):
                ours = argand.atan2(n, 7, into=gmpy2.mpfr)
                assert ours == gmpy2.atan2(n, 7)
                ball = flint.arb.atan2(flint.arb(n), flint.arb(7))
                digits = flint.arb(argand.atan2(n, 7, digits=800, into=str))
                assert abs(ball - digits) < flint.arb("1e-799")
            context.clear_flags()
            assert str(argand.N("exp(-10^6)", 3)) == "3.30E-434295"
            assert (context.emin, context.inexact, context.underflow) == (-100, False, False)
    """)


@pytest.mark.parametrize(
    ("arguments", "status", "printed"),
    [
        (["atan2(1, -1)"], 0, "3*pi/4\n"),
        (["sine(1)"], 1, ""),
        (["--no-such-flag"], 2, ""),
        (["--max-digits", "5", "N(pi, 6)"], 3, ""),
    ],
)
def test_the_command(arguments, status, printed):
    done = run(COMMAND, *arguments)
    assert (done.returncode, done.stdout) == (status, printed)


@needs_linux
def test_the_command_audits_a_library_as_the_package_audits_a_callable():
    flags = "--library libm.so.6 --symbol atan2 --generate hard --count 200 --json"
    report = json.loads(run(COMMAND, "audit", *flags.split()).stdout)
    assert report == json.loads(argand.audit(math.atan2, generate="hard", count=200).json)
    assert run(COMMAND, "audit", *flags.split(), "--max-ulp", "0.1").returncode == 4


@needs_linux
def test_the_command_has_the_repl_and_ctrl_c(tmp_path):
    import pexpect

    environment = os.environ | {"HOME": str(tmp_path), "XDG_STATE_HOME": str(tmp_path)}
    repl = pexpect.spawn(str(COMMAND), env=environment | {"TERM": "dumb"}, timeout=60)
    repl.sendline("atan2(1, -1)")
    repl.expect_exact("3*pi/4")
    repl.sendline("N(sin(1), 20000000)")
    repl.expect_exact("Ctrl-C cancels")
    repl.sendintr()
    repl.expect("interrupted")
    repl.sendeof()
    assert repl.wait() == 0

    with subprocess.Popen([COMMAND, "1; N(sin(1), 20000000)"], stdout=subprocess.PIPE) as script:
        assert script.stdout.readline() == b"1\n"
        script.send_signal(signal.SIGINT)
        assert script.wait(60) == 130
