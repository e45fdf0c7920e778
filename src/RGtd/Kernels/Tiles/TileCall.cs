using System.Runtime.CompilerServices;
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

    /// <summary>Where every step is recorded, weights that rested keep the measurements of the step before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Measure<T>(int firstBlock, int blocks, bool weightsRested)
        where T : struct, ILanes<T>
    {
        foreach (LaneNorm norm in Norms)
        {
            if (weightsRested && Every == 1)
            {
                norm.Repeat<T>(firstBlock, blocks);
            }
            else
            {
                norm.Measure(firstBlock, blocks);
            }
        }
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

    /// <summary>For each row, whether every number on its tape is 0. Only a kernel that can rest reads it.</summary>
    public ReadOnlySpan<bool> Rests;

    public Recording Recording;

    public Channels Channels;
}
