namespace RGtd.Kernels;

/// <summary>The addresses of one step's operands for one block, in memory that is pinned.</summary>
internal struct RowCursor
{
    public nint Features;
    public nint NextFeatures;
    public nint Columns;
    public nint StepSizes;

    /// <summary>The same step for a later block.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly RowCursor ForBlock<T, TLayout>(nint block, nint featureCount)
        where T : struct
    {
        RowCursor moved = this;
        nint bytes = block * Unsafe.SizeOf<T>();
        if (typeof(TLayout) == typeof(OwnStreams))
        {
            moved.Features += bytes * featureCount;
            moved.NextFeatures += bytes * featureCount;
            moved.Columns += bytes;
        }
        else
        {
            moved.StepSizes += bytes;
        }

        return moved;
    }

    [MethodImpl(AggressiveInlining)]
    public void Advance(nint featureBytes, nint columnBytes, nint stepSizeBytes)
    {
        Features += featureBytes;
        NextFeatures += featureBytes;
        Columns += columnBytes;
        StepSizes += stepSizeBytes;
    }
}
