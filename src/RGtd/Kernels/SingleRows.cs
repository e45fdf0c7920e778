using System.Runtime.CompilerServices;
using RGtd.CompilerServices;
using RGtd.Simd;

namespace RGtd.Kernels;

/// <summary>A copy of some steps in single precision, made once for all the learners that see them.</summary>
internal sealed class SingleRows(int capacity, int featureCount)
{
    private readonly NumberBuffer _features = new(capacity * featureCount, Precision.Single);
    private readonly NumberBuffer _nextFeatures = new(capacity * featureCount, Precision.Single);
    private readonly NumberBuffer _columns = new(capacity * StepColumns.Kinds, Precision.Single);

    /// <param name="rows">The steps.</param>
    /// <param name="count">Their number, over all streams.</param>
    public void Fill(in StepRows rows, int count)
    {
        _features.Write(0, rows.Features[..(count * featureCount)]);
        _nextFeatures.Write(0, rows.NextFeatures[..(count * featureCount)]);
        for (int column = 0; column < StepColumns.Kinds; column++)
        {
            if (rows.Columns.Needs((StepColumn)column))
            {
                _columns.Write(column * capacity, rows.Columns[(StepColumn)column][..count]);
            }
        }
    }

    /// <summary>Points a call at this copy, from a place in the columns on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Redirect(ref SweepCall call, int offset)
    {
        call.Features = ref Calls.Bytes(ref _features.At(offset * featureCount));
        call.NextFeatures = ref Calls.Bytes(ref _nextFeatures.At(offset * featureCount));
        call.Columns = ref Calls.Bytes(ref _columns.At(offset));
    }
}
