using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace RGtd.CompilerServices;

/// <summary>A rule of any form, compiled into sweeps over the features. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ISweeps
{
    /// <summary>Applies the steps of a call, in order.</summary>
    static abstract void Run<T, TLayout>(in SweepCall operands)
        where T : struct, ILanes<T>
        where TLayout : struct, ILayout;

    /// <summary>The same arithmetic, for learners on a shared stream.</summary>
    static abstract TileKernel Tiles<T>()
        where T : struct, ILanes<T>;
}

/// <summary>What the lanes of a vector hold, and so how a call's operands are read. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ILayout
{
    /// <summary>Where a step's features start.</summary>
    static abstract ref byte Row<T>(ref byte features, in SweepCall operands, nint row, nint block)
        where T : struct, ILanes<T>;

    /// <summary>The next stretch of those features.</summary>
    static abstract T Feature<T>(ref byte row, nint index)
        where T : struct, ILanes<T>;

    /// <summary>One of a step's numbers.</summary>
    static abstract T Column<T>(in SweepCall operands, StepColumn column, nint row, nint block)
        where T : struct, ILanes<T>;

    /// <summary>α.</summary>
    static abstract T StepSize<T>(in SweepCall operands, nint row, nint block)
        where T : struct, ILanes<T>;

    /// <summary>A dot product, from the sums of a sweep.</summary>
    static abstract T Total<T>(T sums)
        where T : struct, ILanes<T>;

    /// <summary>A vector with 0 in the lanes that lie past the last feature.</summary>
    static abstract T Mask<T>(T value, in SweepCall operands, nint index)
        where T : struct, ILanes<T>;
}

/// <summary>The operands of a sweeping kernel, already checked. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Design", "CA1051", Justification = "Only a field can hold a reference.")]
public ref struct SweepCall
{
    /// <summary>For each block: the setting terms, the scalars, and then the vectors of each stretch of features.</summary>
    public ref byte State;

    /// <summary>φ.</summary>
    public ref byte Features;

    /// <summary>φ′.</summary>
    public ref byte NextFeatures;

    /// <summary>The length of a sweep.</summary>
    public nint Count;

    /// <summary>The number of steps.</summary>
    public nint Rows;

    /// <summary>The number of blocks.</summary>
    public nint Blocks;

    internal ref byte Columns;
    internal ref byte StepSizes;

    // For one learner: all bits set in each lane that has a feature.
    internal ref byte Masks;

    // The distances between columns and between rows of step sizes, in numbers.
    internal nint ColumnStride;
    internal nint StepSizeStride;
}
