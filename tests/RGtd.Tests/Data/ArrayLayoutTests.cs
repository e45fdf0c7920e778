using System.Numerics;

namespace RGtd.Tests;

/// <summary>The samples were written by NumPy and h5py, with Samples/layouts/make.py.</summary>
[TestClass]
public sealed class ArrayLayoutTests
{
    [TestMethod]
    [DataRow("types.npz")]
    [DataRow("types.hdf5")]
    public void IntegersKeepEveryDigitAndTextIsText(string name)
    {
        Read(name, "id", "unsigned", "small")
            .Are("9007199254740993|18446744073709551615|-3", "-9223372036854775808|0|4");
        Read(name, "half", "flag", "bytes", "name").Are("0.5|1|left|höhe", "|0||");
        Expect.Refusal<InvalidDataException>(() => Read(name, "complex"), "complex", "cannot be read");
    }

    [TestMethod]
    public void CompressedArraysAreReadAcrossChunksAndBlocks()
    {
        string[] expected = [.. Enumerable.Range(0, 70_000).Select(i => Invariant($"{i % 11}|{i % 7}|{i % 3}"))];
        Read("long.hdf5", "rewards", "obs_0", "obs_2").Are(expected);
    }

    [TestMethod]
    public void AChunkThatLzfCouldNotShrinkIsReadAsItIs()
    {
        string[] expected = [.. Enumerable.Range(0, 32).Select(i => Invariant($"{Noise(i)}|{Noise(i)}"))];
        Read("noise.hdf5", "rewards", "shuffled").Are(expected);
    }

    [TestMethod]
    public void ChunksThatLieSideBySideAreKeptApart()
    {
        string[] expected = [.. Enumerable.Range(0, 32).Select(i => Invariant($"{Noise(i)}|{Noise(31 - i)}"))];
        Read("noise.hdf5", "checked_0", "checked_1").Are(expected);
    }

    [TestMethod]
    public void WhatTheHdf5LibraryWouldMisreadIsRefused()
    {
        Expect.Refusal<InvalidDataException>(() => Read("noise.hdf5", "growing"), "'growing'", "maxshape");
        Expect.Refusal<InvalidDataException>(() => Read("types.hdf5", "big"), "'big'", "big-endian");
        Read("types.npz", "big", "bigint").Are("1.5|258", "-2|-2");
    }

    [TestMethod]
    public void MinariEpisodesComeInNumericOrderWithTheirLastObservation() =>
        Read("minari.hdf5", "episode", "observations.place", "next_observations.place", "rewards", "terminations")
            .Are("0|20|21|2|0", "0|21|22|2.5|1", "1|100|101|10|0");

    [TestMethod]
    public void AD3rlpyEpisodeEndsInItsLastRow() =>
        Read("d3rlpy.h5", "episode", "observations_1", "rewards_0", "terminated", "truncated")
            .Are("0|2|5|0|0", "0|4|6|1|0", "1|12|5|0|0", "1|14|6|0|1");

    [TestMethod]
    public void ABufferGivesEachStepOfEachEnvironmentAndSaysSo()
    {
        RowsRead read = Read("buffer.hdf5", "rewards", "observations_0");
        read.Are("0|0", "1|1", "10|10", "11|11", "20|20", "21|21");
        CollectionAssert.AreEqual((int[])[0, 1, 0, 1, 0, 1], read.Sequences);
        Assert.Contains("2 environments", read.Notes);
        Assert.Contains("[episode][step]", read.Warnings);
    }

    [TestMethod]
    public void OnlyTheFilledStepsOfABufferAreRead() => Read("buffer-filling.npz", "rewards").Are("0", "1", "10", "11");

    [TestMethod]
    public void AFullBufferBeginsAfterTheRowThatHoldsItsNewestNextState() =>
        Read("buffer-full.npz", "rewards", "observations_1", "next_observations_1")
            .Are("20|-20|0", "21|-21|-1", "0|0|-10", "1|-1|-11");

    [TestMethod]
    public void AnExtraObservationGivesTheNextStatesAndFurtherAxesAreFlattened() =>
        Read("extra-row.npz", "obs_1", "next_obs_3", "reward", "done_0").Are("1|7|7|0", "5|11|8|1");

    [TestMethod]
    public void AKnownArrayThatDoesNotFitIsNamed()
    {
        Assert.Contains("'rho' is left out", Read("buffer-filling.npz", "rewards").Notes);
        Expect.Refusal<InvalidDataException>(
            () => Read("extra-row.npz", "rho"), "reward has the shape (2), and rho has (1)");
    }

    private static BigInteger Noise(int i) => i < 16 ? BigInteger.ModPow(3, 100 + i, BigInteger.Pow(2, 64)) : 7;

    private static RowsRead Read(string name, params string[] columns) =>
        RowsRead.Of(Sample.Path("layouts/" + name), columns);
}
