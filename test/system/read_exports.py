import json

import numpy as np
import scipy.io

summary = json.load(open("run/summary.json"))
loaders = {"mat": lambda path: scipy.io.loadmat(path, squeeze_me=True), "npz": np.load}
for extension, load in loaders.items():
    table, rows = (load(f"run/{stem}.{extension}") for stem in ("summary", "records"))
    assert list(table["schemes"]) == ["optimal", "nullspace"]
    assert list(table["relay_power"]) == [1, 2, 4]
    assert table["sinr_low"][2, 1] == summary["points"][2]["schemes"]["nullspace"]["metrics"]["sinr"]["low"]
    assert rows["W"].shape == (300, 4, 4) and rows["g2"].shape == (300, 2, 4)

    for g, noise, sinr in [
        (rows["h2"], 0.05, rows["sinr"]),
        (rows["g2"][:, 1], 0.01, rows["eavesdropperSinrRelayed"][:, 1]),
    ]:
        through = np.einsum("bi,bij->bj", g.conj(), rows["W"])
        signal = rows["sourcePower"] * abs((through * rows["h1"]).sum(1)) ** 2
        jamming = np.einsum("bi,bij,bj->b", g.conj(), rows["Psi"], g).real
        assert np.allclose(signal / (0.001 * (abs(through) ** 2).sum(1) + jamming + noise), sinr, rtol=1e-9)
    own = (rows["point"] == 2) & (rows["scheme"] == 1)
    assert np.isclose(rows["sinr"][own].mean(), table["sinr"][2, 1], rtol=1e-12)
    print(extension)
