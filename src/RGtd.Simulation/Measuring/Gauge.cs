using System.Numerics;
using System.Runtime.CompilerServices;

namespace RGtd.Simulation;

/// <summary>Measures one metric in all lanes at once. Each lane sums in the same order, so its place does not matter.</summary>
internal sealed class Gauge(Metric metric, AffineNorm norm)
{
    private readonly double[][] _rows = norm.Map.ToRowArrays();
    private readonly double[] _targets = [.. norm.Target];

    public Metric Metric => metric;

    public double At(Column weights) => norm.At(weights);

    /// <param name="weights">θ as [feature][lane].</param>
    /// <param name="results">Gets one number for each lane; a multiple of 8 long.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(ReadOnlySpan<double> weights, Span<double> results)
    {
        for (int lane = 0; lane < results.Length; lane += Vector<double>.Count)
        {
            var squares = new Vector<double>(norm.Floor * norm.Floor);
            for (int r = 0; r < _rows.Length; r++)
            {
                double[] row = _rows[r];
                var residual = new Vector<double>(-_targets[r]);
                for (int i = 0; i < row.Length; i++)
                {
                    residual += new Vector<double>(weights[((i * results.Length) + lane)..]) * row[i];
                }

                squares += residual * residual;
            }

            Vector.SquareRoot(squares).CopyTo(results[lane..]);
        }
    }
}
