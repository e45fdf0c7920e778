using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RGtd.CompilerServices;

namespace RGtd.Kernels;

/// <summary>Gathers the operands of a kernel, for one block. Step sizes are rows with a stride between them.</summary>
internal static class Calls
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static KernelCall OneStep(scoped in StepRows rows, OneStepRule rule, ref double state, int count, ref double stepSizes, int stride) => new()
    {
        State = ref state,
        Features = ref MemoryMarshal.GetReference(rows.Features),
        NextFeatures = ref MemoryMarshal.GetReference(rows.NextFeatures),
        Rewards = ref rows.Columns.At(rule.Channels.Reward, rows.Offset),
        Discounts = ref rows.Columns.At(rule.Channels.Discount, rows.Offset),
        Weights = ref rows.Columns.At(rule.Channels.Weight, rows.Offset),
        StepSizes = ref stepSizes,
        StepSizeStride = stride,
        Rows = rows.Count,
        Blocks = 1,
        FeatureCount = count,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SweepCall Sweeps(scoped in StepRows rows, ref double state, int count, ref double stepSizes, int stride) => new()
    {
        State = ref Bytes(ref state),
        Features = ref Bytes(ref MemoryMarshal.GetReference(rows.Features)),
        NextFeatures = ref Bytes(ref MemoryMarshal.GetReference(rows.NextFeatures)),
        Columns = ref Bytes(ref rows.Columns.At(default, rows.Offset)),
        ColumnStride = rows.Columns.Capacity,
        StepSizes = ref Bytes(ref stepSizes),
        StepSizeStride = stride,
        Count = count,
        Rows = rows.Count,
        Blocks = 1,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref byte Bytes(ref double first) => ref Unsafe.As<double, byte>(ref first);
}
