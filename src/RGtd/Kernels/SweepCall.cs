namespace RGtd.Kernels;

/// <summary>The operands of a kernel, already checked.</summary>
internal ref struct SweepCall
{
    /// <summary>The blocks of learners, one after another.</summary>
    public ref byte State;

    /// <summary>φ and φ′, as [row][feature], or [row][block][feature][lane] for own streams.</summary>
    public ref byte Features;
    public ref byte NextFeatures;

    /// <summary>The numbers of the steps, as [column][row], or [column][row][block][lane] for own streams.</summary>
    public ref byte Columns;

    /// <summary>α, as [row], or [row][block][lane] on a shared stream.</summary>
    public ref byte StepSizes;

    /// <summary>The distances between columns and between rows of step sizes, in numbers.</summary>
    public nint ColumnStride;
    public nint StepSizeStride;

    public nint Rows;
    public nint Blocks;
    public nint FeatureCount;
    public nint NumberBytes;
    public nint BlockBytes;

    /// <summary>The number of lanes that have steps of their own, or 1.</summary>
    public nint Streams;

    /// <summary>Aligned room for the coefficients of two blocks.</summary>
    public nint Parking;

    /// <summary>The same call for some of its steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly SweepCall Slice(nint start, nint rows)
    {
        nint stepBytes = start * Streams * NumberBytes;
        SweepCall part = this;
        part.Features = ref Unsafe.Add(ref Features, stepBytes * FeatureCount);
        part.NextFeatures = ref Unsafe.Add(ref NextFeatures, stepBytes * FeatureCount);
        part.Columns = ref Unsafe.Add(ref Columns, stepBytes);
        part.StepSizes = ref Unsafe.Add(ref StepSizes, start * StepSizeStride * NumberBytes);
        part.Rows = rows;
        return part;
    }
}
