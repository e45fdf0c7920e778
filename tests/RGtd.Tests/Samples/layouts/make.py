"""Writes the samples in this folder with NumPy and h5py. The tests state the values that they must give."""

import h5py
import numpy as np

log = np.loadtxt("../reference/log.csv", delimiter=",", skiprows=1)
reference = {
    "observations": log[:, 0:3],
    "next_observations": log[:, 3:6],
    "rewards": log[:, 6],
    "rho": log[:, 7],
    "terminals": log[:, 8] == 1,
}

with h5py.File("d4rl.hdf5", "w") as file:
    for name, values in reference.items():
        file.create_dataset(
            name, data=values, chunks=(7, 2)[: values.ndim], compression="gzip", shuffle=True, fletcher32=True
        )
    file["infos/qpos"] = np.zeros((20, 2), "f4")
    file["metadata/algorithm"] = "SAC"
    file["metadata/policy/weight"] = np.ones(20, "f4")

with h5py.File("latest.hdf5", "w", libver="latest", userblock_size=512) as file:
    for name, values in reference.items():
        file.create_dataset(name, data=values, chunks=True, maxshape=(None, *values.shape[1:]), compression="lzf")

typed = {
    "id": np.array([2**53 + 1, -(2**63)]),
    "unsigned": np.array([2**64 - 1, 0], "u8"),
    "small": np.array([-3, 4], "i1"),
    "half": np.array([0.5, np.nan], "f2"),
    "flag": np.array([True, False]),
    "bytes": np.array([b"left", b""]),
    "big": np.array([1.5, -2], ">f8"),
    "bigint": np.array([258, -2], ">i4"),
    "complex": np.array([1j, 2]),
}
np.savez_compressed("types.npz", name=np.array(["höhe", ""]), **typed)
with h5py.File("types.hdf5", "w") as file:
    file["name"] = ["höhe", ""]
    for name, values in typed.items():
        file[name] = values

with h5py.File("long.hdf5", "w") as file:
    steps = np.arange(70_000)
    file.create_dataset("rewards", data=(steps % 11).astype("u1"), compression="lzf")
    file.create_dataset("obs", data=np.stack([steps % 7, steps % 5, steps % 3], 1).astype("i2"), compression="gzip")

with h5py.File("noise.hdf5", "w", libver="latest") as file:
    # LZF cannot shrink the first chunk, which is then stored as it is.
    noise = np.array([pow(3, 100 + i, 2**64) if i < 16 else 7 for i in range(32)], "u8")
    file.create_dataset("rewards", data=noise, chunks=(16,), compression="lzf")
    file.create_dataset("shuffled", data=noise, chunks=(16,), compression="lzf", shuffle=True, fletcher32=True)
    file.create_dataset("checked", data=np.stack([noise, noise[::-1]], 1), chunks=(16, 1), fletcher32=True)
    file.create_dataset("growing", data=np.ones((32, 2), "u1"), chunks=(16, 1), maxshape=(32, 9))
    assert file["shuffled"].id.get_chunk_info(0).filter_mask == 2

with h5py.File("minari.hdf5", "w", libver="latest") as file:
    for episode, steps in [(10, 1), (2, 2)]:
        group = file.create_group(f"episode_{episode}")
        group["observations/place"] = episode * 10 + np.arange(steps + 1)
        group["rewards"] = episode + np.arange(steps) / 2
        group["terminations"] = (np.arange(steps) == steps - 1) & (episode == 2)

with h5py.File("d3rlpy.h5", "w", libver="latest") as file:
    file["columns"] = ["observations", "rewards", "terminated"]
    file["num_episodes"] = 2
    for episode in range(2):
        file[f"observations_{episode}"] = np.array([[1, 2], [3, 4]], "f4") + 10 * episode
        file[f"rewards_{episode}"] = np.array([[5], [6]], "f4")
        file[f"terminated_{episode}"] = episode == 0

# The value 10 * step + environment, for 3 steps of 2 environments.
place = 10 * np.arange(3)[:, None] + np.arange(2)
buffer = {"observations": np.stack([place, -place], 2), "rewards": place}
np.savez_compressed("buffer-filling.npz", pos=2, full=False, rho=1.0, **buffer)
np.savez_compressed("buffer-full.npz", pos=1, full=True, **{name: np.asfortranarray(buffer[name]) for name in buffer})
with h5py.File("buffer.hdf5", "w", libver="latest") as file:
    file.update(buffer)

np.savez_compressed("extra-row.npz", obs=np.arange(12).reshape(3, 2, 2), reward=[7, 8], done=[[[0]], [[1]]], rho=[1])
