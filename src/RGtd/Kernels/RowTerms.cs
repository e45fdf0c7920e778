using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RGtd.CompilerServices;

namespace RGtd.Kernels;

/// <summary>The numbers ρr, g and u for a stretch of a batch, worked out once for all the learners that see it.</summary>
internal sealed class RowTerms(double discount)
{
    public const int Capacity = 256;
    private static readonly double[] Ones = [.. Enumerable.Repeat(1.0, Capacity)];
    private readonly double[] _rewards = new double[Capacity];
    private readonly double[] _discounts = new double[Capacity];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public KernelCall Prepare(scoped in TransitionBatch batch, int start, int featureCount)
    {
        int rows = Math.Min(Capacity, batch.Count - start);
        ReadOnlySpan<double> ratios = Ratios(in batch, start)[..rows];
        TensorPrimitives.Multiply(ratios, batch.Rewards.Slice(start, rows), _rewards);
        TensorPrimitives.Multiply(ratios, discount, _discounts);
        ReadOnlySpan<bool> terminated = batch.Terminated.IsEmpty ? [] : batch.Terminated.Slice(start, rows);
        Span<long> bits = MemoryMarshal.Cast<double, long>(_discounts.AsSpan(0, terminated.Length));
        for (int row = 0; row < bits.Length; row++)
        {
            bits[row] &= (terminated[row] ? 1L : 0L) - 1;
        }

        return new()
        {
            Features = ref MemoryMarshal.GetReference(batch.Features[(start * featureCount)..]),
            NextFeatures = ref MemoryMarshal.GetReference(batch.NextFeatures[(start * featureCount)..]),
            Rewards = ref _rewards[0],
            Discounts = ref _discounts[0],
            Rows = rows,
            FeatureCount = featureCount,
        };
    }

    public static ref double Weights(scoped in TransitionBatch batch, int start, Importance importance) =>
        ref MemoryMarshal.GetReference(importance == Importance.All ? Ratios(in batch, start) : Ones);

    private static ReadOnlySpan<double> Ratios(scoped in TransitionBatch batch, int start) => batch.Ratios.IsEmpty ? Ones : batch.Ratios[start..];
}
