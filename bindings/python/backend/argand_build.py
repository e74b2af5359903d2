"""The build backend: maturin's, with the `argand` command added to the wheel.

maturin builds a library or a program, but not both. So this builds the root crate's own binary, and
leaves it in the folder from which maturin takes a wheel's scripts.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NoReturn, TypeAlias

import maturin
from maturin import (
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]

Settings: TypeAlias = Mapping[str, Any] | None

DATA = Path("argand._native.data")

# Without these maturin would fetch a Rust toolchain unasked, and warn of this backend.
os.environ["MATURIN_NO_INSTALL_RUST"] = "1"
os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


class UnsupportedOperation(Exception):
    """The name by which a front end knows to build the wheel straight from the tree."""


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> NoReturn:
    # maturin would pack the root's manifest without the examples and benchmarks that it lists.
    raise UnsupportedOperation("argand has no source distribution; build a wheel from a checkout")


def cargo_options(config_settings: Settings) -> dict[str, str]:
    """Those of maturin's options that the command must share with the library."""
    parser = argparse.ArgumentParser(allow_abbrev=False)
    parser.add_argument("--profile", default="release")
    for name in ["--features", "--target", "--target-dir"]:
        parser.add_argument(name)
    options, _ = parser.parse_known_args(maturin.get_maturin_pep517_args(config_settings))
    return {name.replace("_", "-"): value for name, value in vars(options).items() if value}


def gmp_is_cached() -> bool:
    """Whether gmp-mpfr-sys has kept an earlier build, in which case it needs no tools."""
    caches = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    usual = [caches / "gmp-mpfr-sys", Path.home() / "Library/Caches/gmp-mpfr-sys"]
    chosen = os.environ.get("GMP_MPFR_SYS_CACHE")
    return any(any(Path(it).rglob("libmpfr.a")) for it in ([chosen] if chosen else usual))


def check_tools(options: Mapping[str, str]) -> None:
    """Stops at once, and not minutes into the build, if a tool is missing."""
    if "system-libs" in options.get("features", "") or gmp_is_cached():
        return
    missing = [tool for tool in ["m4", "make", "diff"] if not shutil.which(tool)]
    if missing:
        sys.exit(
            f"argand builds GMP and MPFR from source, which needs {' and '.join(missing)}.\n"
            "On Debian or Ubuntu: apt-get install m4 make diffutils"
        )


def build_command(options: Mapping[str, str]) -> str:
    """Compiles the `argand` command, and returns its path."""
    arguments = ["cargo", "build", "--locked"]
    # Naming both packages gives the dependencies the features that they have in maturin's build.
    arguments += ["--package=argand-python", "--package=argand", "--bin=argand"]
    arguments += [f"--{name}={value}" for name, value in options.items()]
    arguments += ["--message-format=json-render-diagnostics"]
    built = subprocess.run(arguments, stdout=subprocess.PIPE, check=False)
    if built.returncode:
        sys.exit("the `argand` command did not compile")
    messages = map(json.loads, built.stdout.splitlines())
    return next(str(it["executable"]) for it in messages if it.get("executable"))


def with_command(build: Callable[[str, Settings, str | None], str]) -> Callable[..., str]:
    def hook(
        wheel_directory: str,
        config_settings: Settings = None,
        metadata_directory: str | None = None,
    ) -> str:
        options = cargo_options(config_settings)
        check_tools(options)
        command = build_command(options)
        try:
            (DATA / "scripts").mkdir(parents=True, exist_ok=True)
            shutil.copy(command, DATA / "scripts")
            name = build(wheel_directory, config_settings, metadata_directory)
        finally:
            shutil.rmtree(DATA, ignore_errors=True)
        with zipfile.ZipFile(Path(wheel_directory, name)) as wheel:
            if not any(".data/scripts/argand" in it for it in wheel.namelist()):
                sys.exit(f"maturin did not take the `argand` command from {DATA}")
        return name

    return hook


build_wheel = with_command(maturin.build_wheel)
build_editable = with_command(maturin.build_editable)
