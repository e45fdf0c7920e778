namespace RGtd.Tests;

/// <summary>Seeded transitions with features of about unit length.</summary>
internal sealed class RandomRows
{
    private readonly int _count;

    public RandomRows(int featureCount, int rows)
    {
        var random = new Random(featureCount);
        double[] Uniform(int length, double low, double high) => [.. Enumerable.Range(0, length).Select(_ => low + ((high - low) * random.NextDouble()))];
        double scale = 1 / Math.Sqrt(_count = featureCount);
        (Features, Next) = (Uniform(rows * featureCount, -scale, scale), Uniform(rows * featureCount, -scale, scale));
        (Rewards, Ratios, Terminated) = (Uniform(rows, -1, 1), Array.ConvertAll(Uniform(rows, -0.2, 2), x => Math.Max(0, x)), Array.ConvertAll(Uniform(rows, 0, 1), x => x < 0.1));
    }

    public double[] Features { get; }

    public double[] Next { get; }

    public double[] Rewards { get; }

    public double[] Ratios { get; }

    public bool[] Terminated { get; }

    public TransitionBatch Batch(Range? range = null)
    {
        (int first, int rows) = (range ?? ..).GetOffsetAndLength(Rewards.Length);
        return new(Features.AsSpan(first * _count, rows * _count), Rewards.AsSpan(first, rows), Next.AsSpan(first * _count, rows * _count), Ratios.AsSpan(first, rows), Terminated.AsSpan(first, rows));
    }

    public void Feed(Action<double[], double, double[], double, bool> update)
    {
        for (int row = 0; row < Rewards.Length; row++)
        {
            update(Features[(row * _count)..((row + 1) * _count)], Rewards[row], Next[(row * _count)..((row + 1) * _count)], Ratios[row], Terminated[row]);
        }
    }
}
