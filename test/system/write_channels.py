"""Saves one set of channels in many ways, and prints the names."""
import json
import os

import h5py
import numpy as np
import scipy.io

rng = np.random.default_rng(1)
shapes = {"h1": (7, 3), "h2": (7, 3), "g1": (7, 2), "g2": (7, 2, 3)}
# Whole numbers, which every type holds exactly.
data = {name: rng.integers(1, 99, shape) - 1j * rng.integers(1, 99, shape) for name, shape in shapes.items()}
one = {**data, "g1": data["g1"][:, 0], "g2": data["g2"][:, 0]}


def each(change, arrays=data):
    return {name: change(array) for name, array in arrays.items()}


def table(arrays, eavesdroppers):
    parts = each(lambda array: array.astype(complex).ravel().view(float).tolist(), arrays)
    return {"rows": 7, "antennas": 3, "eavesdroppers": eavesdroppers, "arrays": [1] * eavesdroppers, **parts}


def named(name):
    print(name)
    return name


real, last = each(np.real), each(lambda array: np.moveaxis(array, 0, -1))
json.dump({"all": table(data, 2), "one": table(one, 1), "real": table(real, 2)}, open("expected.json", "w"))

np.savez(named("plain.npz"), **data, note=np.array("text"))
np.savez_compressed(named("single.npz"), **each(lambda array: array.astype(np.complex64)))
np.savez(named("fortran-big-endian.npz"), **each(lambda array: np.asfortranarray(array.astype(">c16"))))
np.savez(named("real.npz"), **real)
np.savez(named("one.npz"), **one)
os.mkdir(named("folder"))
for name, array in data.items():
    np.save(f"folder/{name}.npy", array)

scipy.io.savemat(named("last.mat"), {**last, "note": "text"}, do_compression=True)
scipy.io.savemat(named("struct.mat"), {"capture": each(lambda array: array.astype(np.complex64))})
scipy.io.savemat(named("real-integers.mat"), each(lambda array: array.astype(np.uint8), real))
scipy.io.savemat(named("one-v4.mat"), one, format="4")
scipy.io.savemat(named("one-last.mat"), each(lambda array: array.T, one))

for file_name, group in [("v73.mat", ""), ("v73-struct.mat", "capture/")]:
    with h5py.File(named(file_name), "w", userblock_size=512) as file:
        for name, array in last.items():
            values = np.ascontiguousarray(array.T).view([("real", float), ("imag", float)])
            file.create_dataset(group + name, data=values, compression="gzip").attrs["MATLAB_class"] = np.bytes_("double")
    with open(file_name, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


with h5py.File(named("plain-groups.h5"), "w") as file:
    for name, array in data.items():
        file[f"run/{name}/real"], file[f"run/{name}/imag"] = array.real, array.imag.astype(">f4")

# MATLAB keeps cells, and the fields of a struct array, as references to datasets in #refs#.
with h5py.File(named("v73-cells.mat"), "w", userblock_size=512) as file:
    store = file.create_group("#refs#")

    def references(name, arrays):
        cells = file.create_dataset(name, (len(arrays), 1), dtype=h5py.ref_dtype)
        for i, array in enumerate(arrays):
            values = np.ascontiguousarray(np.atleast_2d(array).T).view([("real", float), ("imag", float)])
            cell = store.create_dataset(f"r{len(store)}", data=values)
            cell.attrs["MATLAB_class"] = np.bytes_("double")
            cells[i, 0] = cell.ref
        return cells

    for name in ("h1", "h2"):
        references(name, data[name]).attrs["MATLAB_class"] = np.bytes_("cell")
    for name in ("g1", "g2"):
        references(f"eve/{name}", last[name])
with open("v73-cells.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")
