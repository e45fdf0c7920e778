namespace RGtd.Kernels;

/// <summary>A copy of some steps in single precision, made once for all the learners that see them.</summary>
internal sealed class SingleRows(int capacity, int featureCount)
{
    // Those who lay features out in lanes may write four vectors past the end.
    private const int Spare = 64;

    private readonly NumberBuffer _features = new((capacity * featureCount) + Spare, Precision.Single);
    private readonly NumberBuffer _nextFeatures = new((capacity * featureCount) + Spare, Precision.Single);
    private readonly NumberBuffer _columns = new(capacity * StepColumns.Kinds, Precision.Single);

    public ref float Features => ref Unsafe.As<double, float>(ref _features.First);

    public ref float NextFeatures => ref Unsafe.As<double, float>(ref _nextFeatures.First);

    /// <param name="count">Their number, over all streams.</param>
    public void Fill(in StepRows rows, int count)
    {
        _features.Write(0, rows.Features[..(count * featureCount)]);
        _nextFeatures.Write(0, rows.NextFeatures[..(count * featureCount)]);
        FillColumns(rows.Columns, count);
    }

    /// <summary>Copies only the numbers of the steps, where the features are already here.</summary>
    public void FillColumns(StepColumns columns, int count)
    {
        for (int column = 0; column < StepColumns.Kinds; column++)
        {
            if (columns.Needs((StepColumn)column))
            {
                _columns.Write(column * capacity, columns[(StepColumn)column][..count]);
            }
        }
    }

    /// <summary>Points a call at this copy, from a place in the columns on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Redirect(ref SweepCall call, int offset)
    {
        call.Features = ref Unsafe.As<double, byte>(ref _features.At(offset * featureCount));
        call.NextFeatures = ref Unsafe.As<double, byte>(ref _nextFeatures.At(offset * featureCount));
        call.Columns = ref Unsafe.As<double, byte>(ref _columns.At(offset));
        call.NumberBytes = sizeof(float);
    }
}
