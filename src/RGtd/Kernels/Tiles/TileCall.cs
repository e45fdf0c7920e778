using RGtd.CompilerServices;

namespace RGtd.Kernels;

/// <summary>Which rows of a call are followed by a measurement.</summary>
/// <param name="Norms">What is measured.</param>
/// <param name="FirstRow">The first such row, counted from 0. It may lie past the last.</param>
/// <param name="Every">The distance to the next.</param>
internal readonly record struct Recording(LaneNorm[] Norms, int FirstRow, int Every)
{
    public static Recording None { get; } = new([], FirstRow: 1 << 30, Every: 1 << 30);

    /// <summary>The same, for a call that starts some rows later.</summary>
    public Recording After(int rows)
    {
        int past = rows - FirstRow;
        return this with { FirstRow = past <= 0 ? -past : (Every - (past % Every)) % Every };
    }
}

/// <summary>The operands of a <see cref="TileKernel"/>.</summary>
internal ref struct TileCall
{
    public SweepCall Steps;

    public ref byte Tape;

    /// <summary>The distance between the tape's rows, in numbers.</summary>
    public nint TapeStride;

    /// <summary>The features to visit in each row; null for all of them.</summary>
    public ActiveFeatures? Active;

    public Recording Recording;

    public Channels Channels;
}
