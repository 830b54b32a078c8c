"""A scheme for `command: [python3, example_scheme.py]`: matched filters, and noise beside h2."""
import numpy as np
import hushlink


def matched(problem):
    h1, h2, budget = problem["h1"], problem["h2"], problem["relayPowerMax"]
    power = problem["sourcePowerMax"]
    receive, send = h1 / np.linalg.norm(h1), h2 / np.linalg.norm(h2)
    gain = np.sqrt(budget / 2 / (power * np.linalg.norm(h1) ** 2 + problem["relayNoise"]))
    beside = np.eye(len(h2)) - np.outer(send, send.conj())
    return dict(sourcePower=power, W=gain * np.outer(send, receive.conj()),
                Psi=budget / 2 * beside / max(len(h2) - 1, 1))


hushlink.serve(matched)
