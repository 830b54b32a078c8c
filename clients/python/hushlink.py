"""Hushlink on NumPy arrays: design, verify, simulate, and serve a scheme of your own.

Problems, designs and answers are dicts with the keys of docs/problems.md. The command is the
one that HUSHLINK names, else that of the package around this file, else `hushlink` on the path.
"""
import atexit
import contextlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import traceback
import warnings
from pathlib import Path

import numpy as np

__all__ = ["design", "verify", "simulate", "serve", "HushlinkError"]

_COMPLEX_KEYS = {"h1", "h2", "g1", "g2", "W", "Psi", "beam"}
_REAL_KEYS = {"covariance2", "worstCaseLeakage", "worstCaseLeakageMrc"}
# The axes of a channel after the blocks, without and with an array at the eavesdroppers.
_AXES = {
    "h": [["antenna"]],
    "g1": [["eavesdropper"], ["eavesdropper", "element"]],
    "g2": [["eavesdropper", "antenna"], ["eavesdropper", "element", "antenna"]],
}


class HushlinkError(Exception):
    """The command refused its input, or failed."""


def design(problem, scheme="optimal", **parameters):
    """Solves one problem, as in design(problem, "risk-limited", risk=1e-4)."""
    settings = [f"--set={key}={value}" for key, value in parameters.items()]
    return _ask(("design", f"--scheme={scheme}", *settings), problem)


def verify(problem, design, tolerance=1e-9, combining="selection"):
    """Judges a design: a dict with sourcePower, W (or beam) and Psi."""
    flags = ("verify", f"--tolerance={tolerance}", f"--combining={combining}")
    return _ask(flags, {**problem, **design})


def simulate(scenario=None, channels=None, out=None, workers=None, allow_commands=None):
    """Runs a scenario, given as a dict or as a file, and returns its summary.

    channels: h1 and h2 [blocks, N], g1 [blocks, K] and g2 [blocks, K, N], and maybe g1Hat and
        g2Hat. Eavesdroppers with arrays have an axis M after K. g1=None means no direct link.
    out: the run folder to keep, with its report.
    allow_commands: whether schemes may start programs. By default a dict may, and a file may not.
    """
    is_file = isinstance(scenario, (str, os.PathLike))
    if is_file and channels is not None:
        raise HushlinkError("channels need a scenario that is a dict, got a file")
    with tempfile.TemporaryDirectory(prefix="hushlink-") as scratch:
        folder = Path(out or Path(scratch, "run")).resolve()
        flags = [f"--out={folder}", *([] if out else ["--no-report"])]
        flags += [f"--workers={workers}"] if workers else []
        flags += ["--allow-commands"] if (not is_file if allow_commands is None else allow_commands) else []
        if is_file:
            _run("run", os.path.abspath(scenario), *flags)
        else:
            keys = {"name": "scenario", **(scenario or {})}
            if channels is not None:
                saved = _save_channels(channels, folder.with_name(f"{folder.name}-channels.npz"))
                keys["channel"] = {**keys.get("channel", {}), **saved}
            _run_keys(keys, flags)
        return json.loads((folder / "summary.json").read_text(encoding="utf-8"))


def serve(scheme):
    """Answers each problem on standard input with scheme(problem), until the input ends."""
    # Solvers print from C too, so the descriptor itself must lead elsewhere.
    answers = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)
    sys.stdout.flush()
    sys.stdout = sys.stderr
    for line in sys.stdin:
        try:
            answer = _dumps(scheme(_loads(line)))
        except Exception as error:
            traceback.print_exc()
            answer = json.dumps({"error": f"{type(error).__name__}: {error}"})
        print(answer, file=answers, flush=True)


def _command():
    built = Path(__file__).resolve().parent.parent.parent / "dist" / "cli.js"
    named = os.environ.get("HUSHLINK") or (str(built) if built.exists() else "hushlink")
    words = ["node", named] if named.endswith(".js") else [named]
    program = shutil.which(words[0])
    if not program:
        raise HushlinkError(f"cannot find {words[0]}. Install Node, and set HUSHLINK to the package's dist/cli.js")
    return [program, *words[1:]]


def _encode(value):
    """An array goes as {re, im}, so that two real numbers are never taken for a pair."""
    array = np.asarray(value)
    if array.dtype.kind not in "biufc":
        raise TypeError(f"expected numbers, got {type(value).__name__}")
    if np.iscomplexobj(array):
        return {"re": array.real.tolist(), "im": array.imag.tolist()}
    return array.item() if array.size == 1 else {"re": array.tolist()}


def _decode(keys):
    for key in _COMPLEX_KEYS.intersection(keys):
        keys[key] = np.array(keys[key], float).view(complex)[..., 0][()]
    for key in _REAL_KEYS.intersection(keys):
        keys[key] = np.array(keys[key], float)
    return keys


def _dumps(value):
    return json.dumps(value, default=_encode)


def _loads(line):
    return json.loads(line, object_hook=_decode)


def _report(stderr, failed):
    """Passes the command's warnings on, and raises its errors."""
    lines = stderr.splitlines()
    for line in lines:
        if line.startswith("warning: "):
            warnings.warn(line[len("warning: "):].replace("standard input: ", "", 1), stacklevel=4)
    if failed:
        errors = [line[len("error: "):] for line in lines if line.startswith("error: ")]
        raise HushlinkError("\n".join(errors or lines[-10:]) or "hushlink ended without an answer")


class _Pipe:
    """A command that stays open, since starting it takes far longer than a design does."""

    def __init__(self, words):
        self.log = tempfile.TemporaryFile("a+b", buffering=0)
        self.logged = 0
        self.process = subprocess.Popen(
            [*_command(), *words], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self.log
        )

    def ask(self, text):
        """The answer's line, which is empty if the command has ended, and what it said meanwhile."""
        with contextlib.suppress(BrokenPipeError):
            self.process.stdin.write(text.encode() + b"\n")
            self.process.stdin.flush()
        line = self.process.stdout.readline()
        self.log.seek(self.logged)
        said = self.log.read()
        self.logged += len(said)
        return line, said.decode(errors="replace")

    def close(self):
        self.process.kill()
        with contextlib.suppress(BrokenPipeError):
            self.process.stdin.close()
        self.process.stdout.close()
        self.process.wait()
        self.log.close()


# By process and words, the one that was used last at the end. A forked child starts its own.
_pipes = {}
_MAX_PIPES = 4
_lock = threading.Lock()


@atexit.register
def _close_pipes(keep=0):
    own = [key for key in _pipes if key[0] == os.getpid()]
    for key in own[::-1][keep:]:
        _pipes.pop(key).close()


def _ask(words, value):
    text, key = _dumps(value), (os.getpid(), words)
    with _lock:
        pipe, line = _pipes.pop(key, None) or _Pipe(words), b""
        try:
            line, said = pipe.ask(text)
        finally:
            # After an interrupt, the next problem would get this one's answer.
            if line:
                _pipes[key] = pipe
            else:
                pipe.close()
        _close_pipes(keep=_MAX_PIPES)
    _report(said, failed=not line)
    answer = _loads(line)
    if answer["status"] == "invalid":
        raise HushlinkError(re.sub(r"standard input(:\d+)+: ", "", answer["error"]))
    return answer


def _run(*words):
    done = subprocess.run([*_command(), *words], capture_output=True, encoding="utf-8", errors="replace")
    _report(done.stderr, failed=done.returncode != 0)


def _plain(value):
    return os.fspath(value) if isinstance(value, os.PathLike) else np.asarray(value).tolist()


def _run_keys(keys, flags):
    """A scenario's paths and commands start from its folder, so it is written into the current one."""
    descriptor, path = tempfile.mkstemp(".json", ".hushlink-", os.getcwd())
    try:
        with os.fdopen(descriptor, "w", encoding="utf-8") as file:
            json.dump(keys, file, default=_plain)
        _run("run", path, *flags)
    finally:
        os.remove(path)


def _save_channels(channels, path):
    arrays = {name: np.asarray(each, complex) for name, each in channels.items() if each is not None}
    variables = {name: "none" for name in channels if name not in arrays}
    for name, array in arrays.items():
        forms = _AXES.get("h" if name in ("h1", "h2") else name.replace("Hat", ""))
        if not forms:
            raise HushlinkError(f"expected the channels h1, h2, g1, g2, g1Hat or g2Hat, got {name}")
        axes = [["block", *form] for form in forms if len(form) + 1 == array.ndim]
        if not axes:
            raise HushlinkError(f"{name}: expected the axes [block, {', '.join(forms[0])}], got the shape {array.shape}")
        variables[name] = {"axes": axes[0]}
    path.parent.mkdir(parents=True, exist_ok=True)
    np.savez(path, **arrays)
    return {"model": "file", "path": str(path), "variables": variables}
