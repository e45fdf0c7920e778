using RGtd.CompilerServices;
using RGtd.Simd;

namespace RGtd.Simulation;

/// <summary>A stretch of transitions for some runs, one run per lane. It is drawn once, and every setting learns from it.</summary>
internal abstract class LaneSamples
{
    /// <summary>The most steps of one run.</summary>
    public const long MostSteps = 1L << 50;

    protected const int MostRows = 32;

    protected LaneSamples(int featureCount, LaneLayout layout)
    {
        FeatureCount = featureCount;
        Lanes = layout.Lanes;
        Width = layout.Width;

        // Enough rows to make a kernel call cheap, and few enough to stay in the second-level cache.
        Capacity = Math.Clamp(12_000 / (Lanes * featureCount), 8, MostRows) & ~7;

        // The transposition may write four vectors past the end.
        int length = (Capacity * Lanes * featureCount) + (4 * Width);
        Features = new(length);
        NextFeatures = new(length);
        Rewards = new(Capacity * Lanes);
        Discounts = new(Capacity * Lanes);
        Ratios = new(Capacity * Lanes);
        Ones = new(Capacity * Lanes);
        Ones.Span.Fill(1);
    }

    public int Capacity { get; }

    protected int FeatureCount { get; }

    protected int Lanes { get; }

    protected int Width { get; }

    protected AlignedBuffer<double> Features { get; }

    protected AlignedBuffer<double> NextFeatures { get; }

    protected AlignedBuffer<double> Rewards { get; }

    protected AlignedBuffer<double> Discounts { get; }

    protected AlignedBuffer<double> Ratios { get; }

    private AlignedBuffer<double> Ones { get; }

    /// <summary>Draws the next rows of every run.</summary>
    public abstract void Draw(int rows);

    public KernelCall Call(int rows, Importance importance, double[] stepSizes) => new()
    {
        Features = ref Features.First,
        NextFeatures = ref NextFeatures.First,
        Rewards = ref Rewards.First,
        Discounts = ref Discounts.First,
        Weights = ref (importance == Importance.All ? Ratios : Ones).First,
        StepSizes = ref stepSizes[0],
        StepSizeStride = 1,
        Rows = rows,
    };
}
