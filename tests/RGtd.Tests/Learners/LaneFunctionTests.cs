using System.Numerics;
using System.Runtime.InteropServices;
using RGtd.CompilerServices;
using RGtd.Simd;

namespace RGtd.Tests;

/// <summary>What a lane gets from a function depends neither on its neighbours nor on the width.</summary>
[TestClass]
[TestCategory("Simd")]
public sealed class LaneFunctionTests
{
    private static readonly double[] Extremes =
    [
        0, -0.0, 1e-310, 1e-40, 88, 89, -100, -104, 699.9, 700.1, 709.7, 709.8, -708.5, -740, -746, 1e300, -1e300,
        double.PositiveInfinity, double.NegativeInfinity, double.NaN,
    ];

    private static readonly Dictionary<string, Func<double, double>> Plain = new()
    {
        ["exp"] = Math.Exp,
        ["log"] = Math.Log,
        ["sqrt"] = Math.Sqrt,
        ["pow"] = x => Math.Pow(x, 0.5),
    };

    [TestMethod]
    [DataRow("exp")]
    [DataRow("log")]
    [DataRow("sqrt")]
    [DataRow("pow")]
    public void AFunctionGivesTheSameBitsInAnyCompany(string function)
    {
        Check<double>(function, tolerance: 1e-15, smallest: 1e-320);
        Check<float>(function, tolerance: 3e-7, smallest: 1e-44);
    }

    private static void Check<TNumber>(string function, double tolerance, double smallest)
        where TNumber : unmanaged, IFloatingPointIeee754<TNumber>
    {
        var random = new Random(1);
        double Draw(int i) => i % 7 == 0 ? Extremes[i / 7 % Extremes.Length] : 40 * (random.NextDouble() - 0.5);
        TNumber[] inputs = [.. Enumerable.Range(0, 4096).Select(i => TNumber.CreateTruncating(Draw(i)))];
        TNumber Alone(TNumber x) => Apply<Lanes128<TNumber>, TNumber>(function, [x, x, x, x])[0];
        TNumber[] alone = Array.ConvertAll(inputs, Alone);

        CollectionAssert.AreEqual(alone, Apply<Lanes128<TNumber>, TNumber>(function, inputs));
        CollectionAssert.AreEqual(alone, Apply<Lanes256<TNumber>, TNumber>(function, inputs));
        CollectionAssert.AreEqual(alone, Apply<Lanes512<TNumber>, TNumber>(function, inputs));
        foreach ((int i, TNumber input) in inputs.Index())
        {
            double exact = Plain[function](double.CreateChecked(input));
            double wanted = double.CreateChecked(TNumber.CreateTruncating(exact));
            double found = double.CreateChecked(alone[i]);
            double allowed = (tolerance * Math.Abs(wanted)) + smallest;
            bool isNear = double.IsFinite(wanted) && Math.Abs(found - wanted) <= allowed;
            Assert.IsTrue(isNear || found.Equals(wanted), $"{function}({input}) is {wanted}, not {found}");
        }
    }

    private static TNumber[] Apply<T, TNumber>(string function, TNumber[] inputs)
        where T : struct, ILanes<T>
        where TNumber : unmanaged
    {
        TNumber[] results = [.. inputs];
        foreach (ref T lanes in MemoryMarshal.Cast<TNumber, T>(results.AsSpan()))
        {
            lanes = function switch
            {
                "exp" => T.Exp(lanes),
                "log" => T.Log(lanes),
                "sqrt" => T.Sqrt(lanes),
                _ => T.Pow(lanes, T.Broadcast(0.5)),
            };
        }

        return results;
    }
}
