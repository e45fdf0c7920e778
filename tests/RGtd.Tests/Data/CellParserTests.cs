using System.Globalization;

namespace RGtd.Tests;

[TestClass]
public sealed class CellParserTests
{
    [TestMethod]
    public void LongDecimalsGetTheSameBitsAsFromTheRuntime()
    {
        var random = new Random(3);
        List<string> cells =
            ["9007199254740993.0", "4503599627370496.5", "0.1000000000000000055", "-0.0", "9007199254740993"];
        for (int i = 0; i < 200_000; i++)
        {
            string padded = random.NextInt64().ToString(CultureInfo.InvariantCulture).PadLeft(21, '0');
            string digits = padded[random.Next(8)..];
            cells.Add((i % 2 == 0 ? "-" : "") + digits.Insert(1 + random.Next(digits.Length - 1), "."));
        }

        var builder = new SeriesBuilder(ColumnMemory.Heap);
        cells.ForEach(cell => builder.AddText(cell));
        Series column = builder.ToSeries("x", new("file", row => cells[row]));
        foreach ((int row, string cell) in cells.Index())
        {
            Assert.AreEqual(double.Parse(cell, CultureInfo.InvariantCulture), column[row], cell);
        }
    }
}
