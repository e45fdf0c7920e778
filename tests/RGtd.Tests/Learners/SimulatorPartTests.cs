namespace RGtd.Tests;

/// <summary>What simulators are written with.</summary>
[TestClass]
public sealed class SimulatorPartTests
{
    [TestMethod]
    [TestCategory("Simd")]
    [DataRow(1, 8, 8)]
    [DataRow(2, 5, 16)]
    [DataRow(3, 7, 12)]
    [DataRow(4, 3, 32)]
    [DataRow(2, 1000, 32)]
    public void TilesAreThoseOfShiftedGrids(int dimensions, int tiles, int tilings)
    {
        double[] low = [.. Enumerable.Repeat(-1.0, dimensions)];
        double[] high = [.. Enumerable.Range(1, dimensions).Select(d => (double)d)];
        var coder = new TileCoder(low, high, tiles, tilings);
        int TileOf(double[] point, int grid)
        {
            int index = grid;
            for (int d = 0; d < dimensions; d++)
            {
                double shift = (double)(grid * ((2 * d) + 1) % tilings) / tilings;
                index = (index * (tiles + 1)) + (int)(((point[d] + 1) / (high[d] + 1) * tiles) + shift);
            }

            return index;
        }

        var random = new Random(3);
        IEnumerable<double[]> inside = Enumerable.Range(0, 200)
            .Select(_ => Array.ConvertAll(high, most => -1 + ((most + 1) * random.NextDouble())));
        foreach (double[] point in inside.Append(low).Append(high))
        {
            int[] expected = [.. Enumerable.Range(0, tilings).Select(grid => TileOf(point, grid))];
            CollectionAssert.AreEqual(expected, coder.Encode(point, new int[tilings + 9]).Indices.ToArray());
        }

        double[] outside = [.. high[..^1], Math.BitIncrement(high[^1])];
        Expect.Refusal<ArgumentException>(() => coder.Encode(outside, new int[tilings]), $"point[{dimensions - 1}]");
        Assert.Throws<ArgumentException>(() => coder.Encode([double.NaN, .. low[1..]], new int[tilings]));
    }

    [TestMethod]
    [TestCategory("Simd")]
    public void ThePortableCosineIsTheSystems()
    {
        var random = new Random(5);
        double Draw(int place) => (random.NextDouble() - 0.5) * Math.Pow(10, place % 10);
        double[] angles = [0, Math.PI / 2, -Math.PI, .. Enumerable.Range(0, 5000).Select(Draw)];
        Expect.Close(angles.Select(Math.Cos), angles.Select(PortableMath.Cos), 1e-15);
        Assert.IsTrue(double.IsNaN(PortableMath.Cos(double.PositiveInfinity)));
    }
}
