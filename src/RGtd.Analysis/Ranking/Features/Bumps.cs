using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RGtd.Analysis;

/// <summary>Gaussian bumps exp(−‖x − centre‖²/scale), at centres that are drawn far apart, as in k-means++.</summary>
internal sealed class Bumps
{
    private readonly double[] _squares;

    /// <param name="sample">Some points, as rows, whose mean is about 0.</param>
    /// <param name="recipe">Their width and their number. There are fewer if the points run out.</param>
    /// <param name="random">Draws the centres.</param>
    public Bumps(MatrixView sample, Recipe recipe, Random random)
    {
        (int[] chosen, double spacing) = Draw(sample, recipe.Bumps, random);
        Centres = new([.. chosen.SelectMany(row => sample.Row(row).ToArray())], chosen.Length, sample.Columns);
        _squares = Array.ConvertAll(chosen, row => Loops.Dot(sample.Row(row), sample.Row(row)));
        Spread = Math.Max(1e-100, Loops.Dot(sample.Values, sample.Values) / sample.Rows);
        Scale = (recipe.Spreads * Spread) + (recipe.Spacings * Math.Max(spacing, 1e-4 * Spread));
    }

    public MatrixView Centres { get; }

    /// <summary>The mean squared length of the points.</summary>
    public double Spread { get; }

    public double Scale { get; }

    public int Count => Centres.Rows;

    /// <summary>Writes a row of bumps for each point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(MatrixView points, MatrixView bumps)
    {
        for (int row = 0; row < points.Rows; row++)
        {
            bumps.Row(row).Fill(-Loops.Dot(points.Row(row), points.Row(row)) / Scale);
            Loops.AddTo(bumps.Row(row), -1 / Scale, _squares);
        }

        BlockedProduct.Add(bumps, points, Centres.Transposed, 2 / Scale);
        for (int row = 0; row < points.Rows; row++)
        {
            Exponentiate(bumps.Row(row));
        }
    }

    /// <summary>It stops at e⁻⁴⁰, since products of smaller numbers would be subnormal and slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Exponentiate(Span<double> values)
    {
        const double Least = -40;
        const int Width = 8;
        Span<double> rest = stackalloc double[Width];
        int whole = values.Length / Width * Width;
        values[whole..].CopyTo(rest);
        for (int i = 0; i <= whole; i += Width)
        {
            Span<double> some = i < whole ? values.Slice(i, Width) : rest;
            Exp(Vector512.MaxNative(Vector512.Create<double>(some), Vector512.Create(Least))).CopyTo(some);
        }

        rest[..(values.Length - whole)].CopyTo(values[whole..]);
    }

    /// <summary>
    /// (1 + y + … + y⁶/6!)⁶⁴ with y = x/64. A bump need only be smooth and always the same, and this is within 10⁻¹¹ of
    /// eˣ from −40 to 0, at a fraction of the cost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Exp(Vector512<double> x)
    {
        Vector512<double> one = Vector512<double>.One;
        Vector512<double> y = x * (1.0 / 64);
        Vector512<double> sum = one + (y * (1.0 / 6));
        sum = one + (y * (1.0 / 5) * sum);
        sum = one + (y * (1.0 / 4) * sum);
        sum = one + (y * (1.0 / 3) * sum);
        sum = one + (y * (1.0 / 2) * sum);
        sum = one + (y * sum);
        for (int squaring = 0; squaring < 6; squaring++)
        {
            sum *= sum;
        }

        return sum;
    }

    /// <summary>The chance of each further centre follows its squared distance from the nearest so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Chosen, double Spacing) Draw(MatrixView sample, int count, Random random)
    {
        var distances = new double[sample.Rows];
        Array.Fill(distances, double.PositiveInfinity);
        List<int> chosen = [];
        for (int next = random.Next(sample.Rows); chosen.Count < count && next >= 0;)
        {
            chosen.Add(next);
            double total = 0;
            for (int row = 0; row < sample.Rows; row++)
            {
                distances[row] = Math.Min(distances[row], Loops.SquaredDistance(sample.Row(row), sample.Row(next)));
                total += distances[row];
            }

            next = total > 1e-12 ? Loops.PlaceAt(random.NextDouble() * total, distances) : -1;
        }

        return ([.. chosen], distances.Average());
    }
}
