using RGtd.Simd;

namespace RGtd.Simulation;

/// <summary>A stretch of transitions for some runs, one run per lane. It is drawn once, and every setting learns from it.</summary>
internal abstract class LaneSamples
{
    /// <summary>The most steps of one run.</summary>
    public const long MostSteps = 1L << 50;

    protected const int MostRows = 256;

    private const int MostRowsInLanes = 64;

    private readonly long[] _steps;
    private int _rows;

    protected LaneSamples(int featureCount, LaneLayout layout)
    {
        FeatureCount = featureCount;
        Lanes = layout.Lanes;
        Width = layout.Width;

        // Enough rows to make a kernel call cheap, and few enough to stay in the second-level cache.
        Capacity = Math.Clamp(6_000 / (Lanes * featureCount), 8, Lanes == 1 ? MostRows : MostRowsInLanes) & ~7;

        _steps = new long[Capacity];

        // The transposition may write four vectors past the end.
        int length = (Capacity * Lanes * featureCount) + (4 * Width);
        Features = new(length);
        NextFeatures = new(length);
        Columns = new(Capacity * Lanes, layout.Columns);
        Columns.Singles = layout.Precision == Precision.Single ? new(Columns.Capacity, featureCount) : null;
    }

    public int Capacity { get; }

    /// <summary>How many rows have been drawn.</summary>
    public long Drawn { get; private set; }

    /// <summary>The place of each of the latest rows in its stream, counted from 0.</summary>
    public ReadOnlySpan<long> Steps => _steps.AsSpan(0, _rows);

    protected int FeatureCount { get; }

    protected int Lanes { get; }

    protected int Width { get; }

    protected AlignedBuffer<double> Features { get; }

    protected AlignedBuffer<double> NextFeatures { get; }

    /// <summary>The numbers of the steps, as [row][lane].</summary>
    protected StepColumns Columns { get; }

    /// <summary>How many rows come before a step of the stream.</summary>
    public virtual long RowsBefore(long step) => step;

    /// <summary>Draws the next rows of every run. They are valid until the next draw.</summary>
    public StepRows Next(int rows)
    {
        _rows = rows;
        Number(_steps.AsSpan(0, rows));
        Draw(rows);
        Drawn += rows;
        var drawn = new StepRows(Features.Span, NextFeatures.Span, Columns, rows);
        if (Columns.Singles is { } singles)
        {
            Narrow(in drawn, singles);
        }

        return drawn;
    }

    /// <summary>Gives the next rows their places in the stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected virtual void Number(Span<long> steps)
    {
        for (int row = 0; row < steps.Length; row++)
        {
            steps[row] = Drawn + row;
        }
    }

    protected abstract void Draw(int rows);

    /// <summary>Completes the copy in single precision.</summary>
    protected virtual void Narrow(in StepRows drawn, SingleRows singles) => singles.Fill(in drawn, drawn.Count * Lanes);

    /// <summary>Writes the numbers of a step.</summary>
    protected void Describe(int row, int lane, in DrawnStep step, double discount) =>
        Columns.Write((row * Lanes) + lane, in step, discount, _steps[row]);
}
