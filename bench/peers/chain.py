"""The link's two slots in vectorised single-precision NumPy.

Reads a block as JSON, and prints the nanoseconds per symbol and each receiver's mean SINR.
chain.c says what a factored block holds.
"""
import json
import sys
import time

import numpy as np

job = json.load(sys.stdin)
blocks, symbols = job["blocks"], job["symbols"]
rng = np.random.default_rng(1)


def matrix(key):
    parts = np.array(job[key], dtype=np.float64)
    return (parts[..., 0] + 1j * parts[..., 1]).astype(np.complex64)


def noise(rows, deviation):
    parts = rng.standard_normal((rows, 2 * symbols), dtype=np.float32)
    return parts.view(np.complex64) * (deviation * np.float32(0.5**0.5))


h1, g1, W, jam, heard = (matrix(key) for key in ("h1", "g1", "W", "jam", "heard"))
amplitude = np.float32(job["sourcePower"] ** 0.5)
relay_noise = np.float32(job["relayNoise"] ** 0.5)
receiver_noise = np.sqrt(np.array(job["receiverNoise"], dtype=np.float32))[:, None]
total = np.zeros(len(receiver_noise))

started = time.perf_counter()
for _ in range(blocks):
    s = noise(1, np.float32(1))
    z = (amplitude * h1)[:, None] * s + noise(len(h1), relay_noise)
    u = noise(len(jam), np.float32(1))
    r = np.concatenate([W @ z, u]) if job["factored"] else W @ z + jam.T @ u
    y = np.concatenate([heard.conj() @ r, (amplitude * g1)[:, None] * s])
    y += noise(len(y), receiver_noise)
    energy = np.vdot(s, s).real
    gain = y @ s[0].conj() / energy
    rest = (y - gain[:, None] * s).view(np.float32)
    total += (symbols - 2) * np.abs(gain) ** 2 / np.einsum("ij,ij->i", rest, rest) - 1 / energy
seconds = time.perf_counter() - started
print(1e9 * seconds / (blocks * symbols), *(total / blocks))
